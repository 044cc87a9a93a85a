using System.Numerics;
using Transform = ArmController.Geometry.Transform;

namespace ArmController.Robots;

/// <summary>A box around a cloud of tip positions, or a rectangle if they lie in a plane, with one known set of joint values for each of its cells.</summary>
internal sealed class WorkspaceBox
{
    private const int Cells = 16;

    /// <summary>Random joint values seldom stretch an arm fully, so the box is this much larger on every side.</summary>
    private const float Margin = 0.05f;

    private readonly Vector3 u = Vector3.UnitX, v = Vector3.UnitY, w = Vector3.UnitZ, corner, extent;
    private readonly Dictionary<(int, int, int), List<(Vector3 Place, float[] Values)>> known = [];

    public WorkspaceBox(WorkspacePoint[] cloud)
    {
        Vector3[] points = [.. cloud.Select(point => new Vector3(point.X, point.Y, point.Z))];
        Vector3 first = points[0], along = points.Select(point => point - first).MaxBy(side => side.Length());
        Vector3 normal = points.Select(point => Vector3.Cross(along, point - first)).MaxBy(cross => cross.Length());
        IsFlat = normal.Length() > 1e-4f * along.LengthSquared() && points.All(point => Math.Abs(Vector3.Dot(point - first, normal)) < 2e-6f * normal.Length());
        if (IsFlat)
        {
            (u, w) = (Vector3.Normalize(along), Vector3.Normalize(normal));
            v = Vector3.Cross(w, u);
        }

        Vector3[] places = [.. points.Select(point => new Vector3(Vector3.Dot(point, u), Vector3.Dot(point, v), Vector3.Dot(point, w)))];
        Vector3 low = places.Aggregate(Vector3.Min), span = places.Aggregate(Vector3.Max) - low;
        (corner, extent) = (low - Margin * span, (1 + 2 * Margin) * span);
        if (IsFlat) (corner.Z, extent.Z) = (low.Z + span.Z / 2, 0);
        Size = (double)extent.X * extent.Y * (IsFlat ? 1 : extent.Z);
        foreach ((Vector3 place, WorkspacePoint point) in places.Zip(cloud))
        {
            if (!known.TryGetValue(CellOf(place), out var cell)) known[CellOf(place)] = cell = [];
            if (cell.Count < 16) cell.Add((place, point.Values));
        }
    }

    public bool IsFlat { get; }

    /// <summary>m³, or m² if it is flat.</summary>
    public double Size { get; }

    /// <summary>Moves the target to a random point, and returns the known joint values nearest it, or null if no cell around it has any.</summary>
    public float[]? Pick(Random random, Transform target)
    {
        Vector3 place = corner + extent * new Vector3(random.NextSingle(), random.NextSingle(), random.NextSingle());
        Vector3 point = place.X * u + place.Y * v + place.Z * w;
        target.SetPosition(point.X, point.Y, point.Z);
        (int x, int y, int z) = CellOf(place);
        (float Distance, float[]? Values) nearest = (float.MaxValue, null);
        for (int i = 0; i < 27; i++)
        {
            if (!known.TryGetValue((x + i % 3 - 1, y + i / 3 % 3 - 1, z + i / 9 - 1), out var cell)) continue;
            foreach ((Vector3 other, float[] values) in cell)
            {
                float distance = Vector3.DistanceSquared(place, other);
                if (distance < nearest.Distance) nearest = (distance, values);
            }
        }

        return nearest.Values;
    }

    private (int, int, int) CellOf(Vector3 place)
    {
        int Along(int axis) => extent[axis] > 0 ? (int)((place[axis] - corner[axis]) / extent[axis] * Cells) : 0;
        return (Along(0), Along(1), Along(2));
    }
}
