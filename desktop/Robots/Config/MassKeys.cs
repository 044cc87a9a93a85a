using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Robots;

/// <summary><c>mass_kg</c>, <c>com</c> and <c>inertia</c>, of a link, the base, the tool or a point.</summary>
internal static class MassKeys
{
    public const double MaxMass = 10000;

    /// <summary>The radius in metres of the rod that stands for a link with no inertia given.</summary>
    private const float RodRadius = 0.01f;

    /// <summary>The frame's body, or null if it has no mass. By default it is a uniform rod from its joint to the links that it carries.</summary>
    public static Inertia? Read(ConfigTable table, Frame frame, Frame[] links)
    {
        bool shaped = table.Has("com") | table.Has("inertia");
        if (shaped && !table.Has("mass_kg")) throw table.Missing("mass_kg", "is missing: 'com' and 'inertia' need a mass");
        float mass = (float)table.Number("mass_kg", 0, 0, MaxMass);
        Inertia body = Rod(mass, StartOf(frame), EndOf(frame, links));
        if (table.Has("com"))
        {
            double[] com = table.Numbers("com", 3, null, -JointKeys.MaxLength, JointKeys.MaxLength);
            (body.X, body.Y, body.Z) = ((float)(com[0] / 1000), (float)(com[1] / 1000), (float)(com[2] / 1000));
        }

        if (table.Find("inertia") is { } given)
        {
            int count = given is List<object> { Count: 3 } ? 3 : 6;
            float[] entries = [.. table.Numbers("inertia", count, null, -1e12, 1e12).Select(entry => (float)(entry / 1e6)), 0, 0, 0];
            if (entries.Take(3).Any(entry => entry < 0)) throw table.Error("inertia", "must start with xx, yy and zz, none of them negative");
            (body.Xx, body.Yy, body.Zz, body.Xy, body.Xz, body.Yz) = (entries[0], entries[1], entries[2], entries[3], entries[4], entries[5]);
        }

        return mass > 0 ? body : null;
    }

    /// <summary>A standard DH frame stands at the far end of its link.</summary>
    private static Vector3 StartOf(Frame frame)
    {
        var joint = new Transform();
        if (frame.Offset is not null) joint.SetInverse(frame.Offset);
        return new Vector3(joint.X, joint.Y, joint.Z);
    }

    private static Vector3 EndOf(Frame frame, Frame[] links)
    {
        Transform[] next = [.. links.Where(link => link.Parent == frame).Select(link => link.Origin)];
        return next.Length == 0 ? new Vector3() : new Vector3(next.Average(t => t.X), next.Average(t => t.Y), next.Average(t => t.Z));
    }

    private static Inertia Rod(float mass, Vector3 start, Vector3 end)
    {
        var u = new Vector3(end.X - start.X, end.Y - start.Y, end.Z - start.Z);
        float length = u.Normalize();
        float across = mass * (3 * RodRadius * RodRadius + length * length) / 12, extra = mass * RodRadius * RodRadius / 2 - across;
        var body = new Inertia { Mass = mass, X = (start.X + end.X) / 2, Y = (start.Y + end.Y) / 2, Z = (start.Z + end.Z) / 2 };
        (body.Xx, body.Yy, body.Zz) = (across + extra * u.X * u.X, across + extra * u.Y * u.Y, across + extra * u.Z * u.Z);
        (body.Xy, body.Xz, body.Yz) = (extra * u.X * u.Y, extra * u.X * u.Z, extra * u.Y * u.Z);
        return body;
    }
}
