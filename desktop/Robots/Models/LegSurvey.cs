using ArmController.Geometry;
using ArmController.Kinematics;
using static System.FormattableString;
using Point = System.Numerics.Vector3;

namespace ArmController.Robots;

/// <summary>Finds which way a file's biped faces, and the joint values in which its legs hang straight with their soles level.</summary>
internal sealed class LegSurvey
{
    /// <summary>Sines of the angles within which an axis counts as lying along another, and a link as hanging straight enough.</summary>
    private const float Aligned = 0.01f, NearlyPlumb = 0.17f;

    private static readonly Point[] Axes = [Point.UnitX, Point.UnitY, Point.UnitZ];

    private readonly KinematicTree tree;
    private readonly Transform toTorso = new();
    private Skeleton pose;

    public LegSurvey(RobotFile robot, Frame leftTip, Frame rightTip, List<string> notes)
    {
        tree = robot.Tree;
        Values = new float[tree.Joints.Length];
        pose = new Skeleton(tree, Values);
        Frame[] trunk = LegReader.JointsOf(KinematicTree.CommonAncestor(leftTip, rightTip));
        Legs = [.. new[] { leftTip, rightTip }.Select(tip => LegReader.JointsOf(tip).Except(trunk).ToArray())];
        foreach ((Frame tip, Frame[] leg) in new[] { leftTip, rightTip }.Zip(Legs)
            .Where(pair => pair.Second.Length is not (2 or 3 or 5 or 6)))
        {
            string joints = leg.Length == 0 ? "" : $" ({RobotFile.List([.. leg.Select(robot.JointNameOf)])})";
            throw new InputException($"{robot.File}: the leg to {tip.Name} has {leg.Length} joints of its own{joints}; a leg needs 2, 3, 5 or 6");
        }

        Face(robot, notes);
        foreach (Frame[] leg in Legs) Straighten(leg);
        string[] turned =
        [
            .. from joint in tree.Joints
               where Values[joint.Index] != 0
               select Invariant($"{joint.Name} at {Values[joint.Index] * joint.UserUnits:0.#}"),
        ];
        if (turned.Length > 0) notes.Add($"The legs stand straight with {string.Join(", ", turned)}. Those angles are the config's zeros.");
    }

    /// <summary>The joints of the left leg and of the right, from the hip down.</summary>
    public Frame[][] Legs { get; }

    /// <summary>The file's joint values for straight legs.</summary>
    public float[] Values { get; }

    /// <summary>A frame's pose with straight legs, with x forward, y to the left, and the origin between the hips.</summary>
    public Transform PoseOf(Frame frame)
    {
        var result = new Transform();
        result.SetProduct(toTorso, pose[frame]);
        return result;
    }

    /// <summary>A joint's axis in the same frame. One that lies nearly along x, y or z is put exactly there.</summary>
    public (Point At, Point Direction) AxisOf(Frame joint)
    {
        (Point at, Point direction) = pose.AxisOf(joint);
        direction = Skeleton.Rotate(toTorso, direction);
        Point nearest = Nearest(direction, Axes);
        return (Skeleton.Apply(toTorso, at), Point.Cross(direction, nearest).Length() < Aligned ? nearest : direction);
    }

    /// <summary>Of some lines, the direction that is nearest to a vector.</summary>
    private static Point Nearest(Point vector, IEnumerable<Point> lines) =>
        lines.SelectMany(line => new[] { line, -line }).MaxBy(line => Point.Dot(line, vector));

    private static Point Across(Point vector, Point axis) => vector - Point.Dot(vector, axis) * axis;

    private static string Named(Point way)
    {
        Point nearest = Nearest(way, Axes);
        int axis = Array.IndexOf(Axes, Point.Abs(nearest));
        return $"{(Point.Dot(way, nearest) < 0.99 ? "roughly " : "")}{(nearest[axis] < 0 ? '-' : '+')}{"xyz"[axis]}";
    }

    /// <summary>
    /// Left is from one hip to the other. The first joint's axis is fixed in the torso, so it tells up unless it pitches or is skew.
    /// </summary>
    private void Face(RobotFile robot, List<string> notes)
    {
        ((Point leftHip, Point first), Point rightHip) = (pose.AxisOf(Legs[0][0]), pose.AxisOf(Legs[1][0]).At);
        Point middle = (leftHip + rightHip) / 2, rising = middle - (pose.AxisOf(Legs[0][^1]).At + pose.AxisOf(Legs[1][^1]).At) / 2;
        Point left = Point.Normalize(leftHip - rightHip);
        rising = Across(rising, left);
        if (Point.Distance(leftHip, rightHip) < 0.001 || !(rising.Length() > 0.001))
        {
            throw new InputException($"{robot.File}: {robot.JointNameOf(Legs[0][0])} and {robot.JointNameOf(Legs[1][0])} must be hips that lie "
                + "side by side, above their ankles");
        }

        Point up = Math.Abs(Point.Dot(first, left)) > Aligned ? Nearest(rising, Axes)
            : Legs[0].Length == 6 ? Nearest(rising, [first])
            : Legs[0].Length == 5 ? Nearest(rising, [Point.Cross(first, left)])
            : Nearest(rising, [first, Point.Cross(first, left)]);
        up = Point.Normalize(Across(up, left));
        Point ahead = Point.Cross(left, up);
        toTorso.SetRotation(ahead.X, ahead.Y, ahead.Z, left.X, left.Y, left.Z, up.X, up.Y, up.Z);
        Point shift = -Skeleton.Rotate(toTorso, middle);
        toTorso.SetPosition(shift.X, shift.Y, shift.Z);
        notes.Add($"The robot faces {Named(ahead)} of {tree.Frames[0].Name}, and {Named(up)} is up. If it faces the other way, swap the legs.");
    }

    /// <summary>From the hip down, turns each joint so that the next one's axis is square to the torso, or its link hangs plumb.</summary>
    private void Straighten(Frame[] leg)
    {
        foreach ((int i, Frame frame) in leg.Index().Where(pair => pair.Item.Joint?.Type == JointType.Revolute))
        {
            (Point at, Point axis) = AxisOf(frame);
            if (!Axes.Contains(Point.Abs(axis))) return;
            Point now, wanted;
            if (i == leg.Length - 1)
            {
                // A sole is taken to be square to its link's frame.
                Transform foot = PoseOf(frame);
                (now, wanted) = (Nearest(Point.UnitZ, Axes.Select(way => Skeleton.Rotate(foot, way))), Point.UnitZ);
            }
            else if (AxisOf(leg[i + 1]) is var next && Point.Cross(axis, next.Direction).Length() > Aligned)
            {
                // Below the hip of a long leg comes a roll, then three pitches and a roll; a short leg keeps whatever is nearest.
                now = next.Direction;
                wanted = Nearest(now, i + 2 == leg.Length || leg.Length - i == 6 ? [Point.UnitX] : leg.Length - i == 5
                    ? [Point.UnitY] : Axes);
            }
            else
            {
                (now, wanted) = (Point.Normalize(Across(next.At - at, axis)), -Point.UnitZ);
                if (!(Point.Distance(now, wanted) > NearlyPlumb)) continue;
            }

            (now, wanted) = (Across(now, axis), Across(wanted, axis));
            float angle = MathF.Atan2(Point.Dot(axis, Point.Cross(now, wanted)), Point.Dot(now, wanted));
            if (wanted.Length() < Aligned || Math.Abs(angle) < 1e-3) continue;
            Values[frame.Joint.Index] = angle;
            pose = new Skeleton(tree, Values);
        }
    }
}
