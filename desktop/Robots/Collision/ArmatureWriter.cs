using ArmController.Firmware.Motion.Collision;
using ArmController.Kinematics;
using Vector3 = System.Numerics.Vector3;

namespace ArmController.Robots;

/// <summary>
/// Writes the walk by which an <see cref="Armature"/> finds some points of a robot. It walks it itself, with every joint at zero.
/// </summary>
internal sealed class ArmatureWriter
{
    private const float Speck = 1e-6f;

    /// <summary>Opcodes of the walk in one slice.</summary>
    private const int SliceEffort = 1750;

    private readonly KinematicTree tree;
    private readonly List<(Hinge? Body, Vector3 Point)> marked = [];
    private Vector3 x, y, z, at;
    private int effort;

    /// <summary>Takes each point with the hinges from the base to it.</summary>
    public ArmatureWriter(KinematicTree tree, IReadOnlyList<(Hinge[] Path, Vector3 Point)> points)
    {
        this.tree = tree;
        Followers = [.. tree.Frames.Where(frame => frame.Coupling is not null)];
        foreach (Hinge[] branch in points.Select(each => each.Path).OrderByDescending(path => path.Length))
        {
            if (marked.Exists(each => each.Body == branch.LastOrDefault())) continue;
            if (Strides.Count > 0) Add(ArmatureStep.Restart, 40);
            (x, y, z, at) = (Vector3.UnitX, Vector3.UnitY, Vector3.UnitZ, Vector3.Zero);
            for (int i = -1; i < branch.Length; i++)
            {
                Hinge? body = i < 0 ? null : branch[i], next = branch.ElementAtOrDefault(i + 1);
                Cross(body, next);
                foreach (Vector3 point in points.Where(each => each.Path.LastOrDefault() == body).Select(each => each.Point))
                {
                    Mark(body, point);
                }

                if (next is not null) Enter(next);
            }
        }
    }

    public List<byte> Strides { get; } = [];

    public List<float> Numbers { get; } = [];

    public Frame[] Followers { get; }

    public int PointCount => marked.Count;

    /// <summary>Where a point's x is in the armature's points; below zero if it is not marked.</summary>
    public int PlaceOf(Hinge? body, Vector3 point) =>
        3 * marked.FindIndex(each => each.Body == body && Vector3.Distance(each.Point, point) < 10 * Speck);

    public Armature Build() =>
        new([.. Strides], [.. Numbers], [.. Followers.Select(frame => frame.Coupling)], tree.Joints.Length, PointCount);

    /// <summary>Moves with a hinge, and turns on about it until x is square to the next one's axis.</summary>
    private void Cross(Hinge? hinge, Hinge? next)
    {
        Vector3 across = next is null ? x : Vector3.Cross(z, next.Axis);
        if (across.Length() < Speck) across = next!.Pivot - at;
        float angle = MathF.Atan2(Vector3.Dot(across, y), Vector3.Dot(across, x)), offset = hinge?.Frame.Coupling?.Offset ?? 0;
        int none = tree.Joints.Length + Followers.Length;
        int value = hinge is null ? none : hinge.Frame.Joint?.Index ?? tree.Joints.Length + Array.IndexOf(Followers, hinge.Frame);
        if (hinge is { Slides: true })
        {
            Add(ArmatureStep.Slide, 50, -offset);
            Strides.Add((byte)value);
            (value, offset) = (none, 0);
        }

        if (value == none && Math.Abs(angle) < Speck) return;
        Add(ArmatureStep.Turn, 105, angle - offset);
        Strides.Add((byte)value);
        (float sin, float cos) = MathF.SinCos(angle);
        (x, y) = (x * cos + y * sin, y * cos - x * sin);
    }

    private void Enter(Hinge hinge)
    {
        // Any point of the axis will do, so no way along it is walked.
        Vector3 way = hinge.Pivot - at;
        if (!hinge.Slides) GoTo(hinge.Pivot - hinge.Axis * Vector3.Dot(way, hinge.Axis));
        float cos = Vector3.Dot(hinge.Axis, z), sin = -Vector3.Dot(hinge.Axis, y);
        if (cos > 0 && Math.Abs(sin) < Speck) return;
        Add(ArmatureStep.Twist, 85, cos, sin);
        (y, z) = (y * cos + z * sin, z * cos - y * sin);
    }

    private void Mark(Hinge? body, Vector3 point)
    {
        if (PlaceOf(body, point) >= 0) return;
        GoTo(point);
        Add(ArmatureStep.Mark, 35);
        marked.Add((body, point));
    }

    private void GoTo(Vector3 point)
    {
        foreach ((int stride, Vector3 axis) in new[] { (ArmatureStep.X, x), (ArmatureStep.Y, y), (ArmatureStep.Z, z) })
        {
            float way = Vector3.Dot(point - at, axis);
            if (Math.Abs(way) < Speck) continue;
            Add(stride, 40, way);
            at += axis * way;
        }
    }

    private void Add(int stride, int opcodes, params ReadOnlySpan<float> numbers)
    {
        if ((effort += opcodes) > SliceEffort)
        {
            Strides.Add(ArmatureStep.Pause);
            effort = opcodes;
        }

        Strides.Add((byte)stride);
        Numbers.AddRange(numbers);
    }
}
