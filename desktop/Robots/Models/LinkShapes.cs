using ArmController.Geometry;
using Vector3 = System.Numerics.Vector3;

namespace ArmController.Robots;

/// <summary>The collision shapes of the URDF links that move as one, and the capsule that holds them all.</summary>
internal sealed class LinkShapes
{
    private readonly List<(Vector3 From, Vector3 To, float Radius)> parts = [];

    /// <summary>One of the shapes is a mesh, or cannot be read, so their size is not known.</summary>
    private bool unknown;

    /// <summary>Adds the shapes of a link, which has this pose in the frame of the capsule.</summary>
    public void Add(XmlTag? link, Transform pose)
    {
        foreach (XmlTag collision in link?.Children.Where(child => child.Name == "collision") ?? [])
        {
            try
            {
                var place = new Transform();
                UrdfReader.ReadOrigin(collision, place);
                place.SetProduct(pose, place);
                if (Read(collision.Child("geometry")?.Children.FirstOrDefault()) is not (var half, > 0 and var radius)) unknown = true;
                else parts.Add((Apply(place, -half), Apply(place, half), radius));
            }
            catch (InputException)
            {
                unknown = true;
            }
        }
    }

    /// <summary>Along the longest shape; null if there is none, or the size of one is not known.</summary>
    public (Vector3 From, Vector3 To, float Radius)? Fit()
    {
        if (unknown || parts.Count == 0) return null;
        (Vector3 start, Vector3 end, _) = parts.MaxBy(part => Vector3.Distance(part.From, part.To));
        (Vector3 At, float Radius)[] balls = [.. parts.SelectMany(part => new[] { (part.From, part.Radius), (part.To, part.Radius) })];
        if (start == end) end = balls.MaxBy(ball => Vector3.Distance(ball.At, start)).At;
        Vector3 axis = start == end ? Vector3.UnitZ : Vector3.Normalize(end - start);
        float[] along = [.. balls.Select(ball => Vector3.Dot(ball.At - start, axis))];
        float radius = balls.Max(ball => Vector3.Cross(ball.At - start, axis).Length() + ball.Radius);
        return (start + along.Min() * axis, start + along.Max() * axis, radius);
    }

    /// <summary>Half of a shape's centre line, and the radius about that which holds it.</summary>
    private static (Vector3 Half, float Radius)? Read(XmlTag? shape)
    {
        if (shape?.Name is "cylinder" or "capsule" or "sphere")
        {
            return (Vector3.UnitZ * (float)shape.Number("length", 0) / 2, (float)shape.Number("radius", 0));
        }

        if (shape?.Name != "box") return null;
        double[] size = shape.Triple("size", [0, 0, 0]);
        Vector3 corner = Vector3.Abs(new Vector3((float)size[0], (float)size[1], (float)size[2])) / 2;
        Vector3 half = new[] { Vector3.UnitX, Vector3.UnitY, Vector3.UnitZ }.Select(axis => axis * corner).MaxBy(side => side.Length());
        return (half, Vector3.Distance(corner, half));
    }

    private static Vector3 Apply(Transform pose, Vector3 point)
    {
        var result = new Geometry.Vector3(point.X, point.Y, point.Z);
        pose.Apply(result, result);
        return new Vector3(result.X, result.Y, result.Z);
    }
}
