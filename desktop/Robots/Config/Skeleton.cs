using ArmController.Geometry;
using ArmController.Kinematics;
using Point = System.Numerics.Vector3;

namespace ArmController.Robots;

/// <summary>Where a tree's frames, axes and masses are in its base frame, for one set of joint values.</summary>
internal sealed class Skeleton
{
    private readonly Dictionary<Frame, Transform> poses = [];

    public Skeleton(KinematicTree tree, float[] values)
    {
        foreach (Frame frame in tree.Frames)
        {
            Transform pose = poses[frame] = new Transform();
            frame.GetLocalPose(values, pose);
            if (frame.Parent is not null) pose.SetProduct(poses[frame.Parent], pose);
        }

        Masses = [.. tree.Frames.Where(frame => frame.Inertia is not null)
            .Select(frame => (frame, frame.Inertia.Mass, Apply(poses[frame], new Point(frame.Inertia.X, frame.Inertia.Y, frame.Inertia.Z))))];
    }

    public (Frame Frame, float Mass, Point At)[] Masses { get; }

    public float Mass => Masses.Sum(body => body.Mass);

    public Point CentreOfMass => Masses.Aggregate(Point.Zero, (sum, body) => sum + body.Mass * body.At) / Mass;

    public Transform this[Frame frame] => poses[frame];

    public static Point PositionOf(Transform pose) => new(pose.X, pose.Y, pose.Z);

    public static Point Rotate(Rotation r, Point v) =>
        new(r.R00 * v.X + r.R01 * v.Y + r.R02 * v.Z, r.R10 * v.X + r.R11 * v.Y + r.R12 * v.Z, r.R20 * v.X + r.R21 * v.Y + r.R22 * v.Z);

    public static Point Apply(Transform pose, Point point) => Rotate(pose, point) + PositionOf(pose);

    /// <summary>A frame and those that carry it, the base last.</summary>
    public static IEnumerable<Frame> PathOf(Frame frame)
    {
        for (Frame? at = frame; at is not null; at = at.Parent) yield return at;
    }

    /// <summary>A point of a joint's axis, and its direction.</summary>
    public (Point At, Point Direction) AxisOf(Frame frame)
    {
        var joint = new Transform();
        joint.SetProduct(poses[frame.Parent], frame.Origin);
        return (PositionOf(joint), Rotate(joint, new Point(frame.Axis.X, frame.Axis.Y, frame.Axis.Z)));
    }

    /// <summary>The torque that a revolute joint must give under an upright torso, with upward forces on frames beside the links' weights.</summary>
    public float HoldingTorque(Frame joint, params (Frame Frame, float Newtons)[] supports)
    {
        (Point at, Point direction) = AxisOf(joint);
        return -Masses.Select(body => (body.Frame, Newtons: -body.Mass * Walking.CartTable.Gravity, body.At))
            .Concat(supports.Select(support => (support.Frame, support.Newtons, At: PositionOf(poses[support.Frame]))))
            .Where(force => PathOf(force.Frame).Contains(joint))
            .Sum(force => Point.Dot(direction, Point.Cross(force.At - at, force.Newtons * Point.UnitZ)));
    }
}
