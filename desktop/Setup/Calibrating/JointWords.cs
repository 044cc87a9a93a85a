using System.Numerics;
using ArmController.Kinematics;
using ArmController.Robots;
using Transform = ArmController.Geometry.Transform;

namespace ArmController.Setup;

/// <summary>Tells a person, from the geometry, which way a joint counts and what to measure it by.</summary>
internal static class JointWords
{
    private static readonly (Vector3 Way, string Pointing, string Seen)[] Directions =
    [
        (Vector3.UnitX, "forward", "the front"), (-Vector3.UnitX, "backward", "the front"),
        (Vector3.UnitY, "left", "the robot's left"), (-Vector3.UnitY, "right", "the robot's left"),
        (Vector3.UnitZ, "up", "above"), (-Vector3.UnitZ, "down", "above"),
    ];

    public static string Unit(Joint joint) => joint.Type == JointType.Revolute ? "degrees" : "mm";

    public static string Describe(RobotConfig config, Posture posture, Joint joint)
    {
        ServoSpec servo = config.Section<ServoConfig>().Servos[joint.Index];
        KinematicTree tree = config.Model.Tree;
        float[] values = posture.Joints;
        Frame frame = tree.Frames.First(candidate => candidate.Joint == joint);
        double factor = servo.Drives[joint.Index];
        var turned = new Geometry.Vector3();
        Place(tree, frame, values).Rotate(frame.Axis, turned);
        Vector3 axis = new Vector3(turned.X, turned.Y, turned.Z) * Math.Sign(factor);
        var nearest = Directions.MaxBy(direction => Vector3.Dot(direction.Way, axis));
        string sum = servo.Coupled ? $"Its servo sets {Sum(config, servo)}, so measure that. " : "";
        if (joint.Type == JointType.Prismatic) return $"{sum}It counts millimetres {nearest.Pointing}.";

        string words = $"{sum}It counts {(Vector3.Dot(nearest.Way, Vector3.One) > 0 ? "anticlockwise" : "clockwise")}, seen from {nearest.Seen}.";
        if (Pointer(config, frame, axis, values) is not ({ } name, var line)) return $"{words} Its park angle is {Degrees(posture.ParkOf(joint.Index))}.";
        double now = posture.Values[joint.Index];
        string[] marks = [.. Directions.Where(direction => Math.Abs(Vector3.Dot(direction.Way, axis)) < 0.3)
            .Select(direction => (direction.Pointing, Turn: Math.Atan2(Vector3.Dot(axis, Vector3.Cross(line, direction.Way)), Vector3.Dot(line, direction.Way))))
            .OrderBy(mark => Math.Abs(mark.Turn)).Take(3).OrderBy(mark => mark.Turn)
            .Select(mark => $"{mark.Pointing} at {Degrees(now + mark.Turn * Math.Abs(factor))}")];
        return marks.Length == 0 ? words : $"{words} Seen so, the line from {name} points {string.Join(", ", marks)}.";
    }

    /// <summary>What a coupled servo sets, such as "shoulder + elbow".</summary>
    public static string Sum(RobotConfig config, ServoSpec servo) => string.Join(" + ", Terms(config, servo)
        .Select(term => term.Factor == 1 ? term.Name : $"{Dialogue.Format(term.Factor, 4)} {term.Name}")).Replace("+ -", "- ");

    /// <summary>A coupled servo's <c>drives</c> as the file gives it.</summary>
    public static IEnumerable<(string Name, double Factor)> Terms(RobotConfig config, ServoSpec servo) =>
        config.Joints.Where(joint => servo.Drives[joint.Index] != 0).Select(joint => (joint.Name, servo.Table.Table("drives").Number(joint.Name)));

    private static string Degrees(double radians) => Dialogue.Format(double.RadiansToDegrees(radians));

    private static Vector3 Point(Transform pose) => new(pose.X, pose.Y, pose.Z);

    /// <summary>The pose of a frame's joint, before that has turned.</summary>
    private static Transform Place(KinematicTree tree, Frame frame, float[] values)
    {
        var pose = new Transform();
        if (frame.Parent is not null) tree.GetPose(frame.Parent, values, pose);
        pose.SetProduct(pose, frame.Origin);
        return pose;
    }

    /// <summary>The first line between two later joints that stands well out from the axis, as it looks along the axis.</summary>
    private static (string? Name, Vector3 Line) Pointer(RobotConfig config, Frame frame, Vector3 axis, float[] values)
    {
        KinematicTree tree = config.Model.Tree;
        var points = new List<(string Name, Vector3 At)>();
        for (Frame? next = frame; next is not null; next = tree.Frames.Where(child => child.Parent == next).MaxBy(child => Point(child.Origin).Length()))
        {
            points.Add((next.Name, Point(Place(tree, next, values))));
        }

        (string Name, Vector3 Line)[] lines = [.. points.Zip(points.Skip(1), (from, to) => ($"{from.Name} to {to.Name}", to.At - from.At - axis * Vector3.Dot(axis, to.At - from.At)))];
        float longest = lines.Select(line => line.Line.Length()).DefaultIfEmpty().Max();
        return lines.FirstOrDefault(line => line.Line.Length() > Math.Max(0.015, 0.4 * longest));
    }
}
