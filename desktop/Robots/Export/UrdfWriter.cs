using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Robots;

/// <summary>
/// Writes a config as URDF. A link stands at its joint, as URDF wants, so what a Denavit-Hartenberg row adds after the joint goes into
/// the link's shapes and its children's origins.
/// </summary>
internal sealed class UrdfWriter
{
    /// <summary>Metres: the radius of the rods that show a robot without capsules.</summary>
    private const float RodRadius = 0.005f;

    private readonly RobotConfig config;
    private readonly XElement robot = new("robot");
    private readonly Dictionary<Frame, string> links = [];
    private readonly HashSet<string> taken;

    private UrdfWriter(RobotConfig config)
    {
        this.config = config;
        taken = [.. config.Model.Tree.Frames.Select(frame => frame.Name)];
    }

    public static string Write(RobotConfig config)
    {
        var writer = new UrdfWriter(config);
        writer.robot.Add(new XAttribute("name", string.Concat(config.Name.Where(c => XmlConvert.IsXmlChar(c) || char.IsSurrogate(c)))));
        foreach (Frame frame in config.Model.Tree.Frames) writer.Add(frame);
        return $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{writer.robot.ToString().ReplaceLineEndings("\n")}\n";
    }

    private static XElement Tag(string name, params (string Key, object Value)[] attributes) =>
        new(name, attributes.Select(pair => new XAttribute(pair.Key, pair.Value is float number ? Text(number) : pair.Value)));

    /// <summary>Rounded to what a float can mean, so that the noise of a right angle's cosine reads as zero.</summary>
    private static string Text(params float[] numbers) =>
        string.Join(' ', numbers.Select(number => ((float)Math.Round(number, 7) + 0f).ToString("0.#######", CultureInfo.InvariantCulture)));

    private static XElement Origin(Transform pose)
    {
        var angles = new Vector3();
        pose.GetRollPitchYaw(angles);
        return Tag("origin", ("xyz", Text(pose.X, pose.Y, pose.Z)), ("rpy", Text(angles.X, angles.Y, angles.Z)));
    }

    /// <summary>A pose in a frame, as seen from that frame's link.</summary>
    private static Transform InLink(Frame frame, Transform pose)
    {
        var result = new Transform();
        result.SetProduct(frame.Offset ?? new Transform(), pose);
        return result;
    }

    private static Transform InLink(Frame frame, float x, float y, float z) => InLink(frame, new Transform { X = x, Y = y, Z = z });

    private static XElement Inertial(Frame frame, Inertia body)
    {
        (string, float)[] tensor =
            [("ixx", body.Xx), ("ixy", body.Xy), ("ixz", body.Xz), ("iyy", body.Yy), ("iyz", body.Yz), ("izz", body.Zz)];
        XElement inertia =
            Tag("inertia", [.. tensor.Select(entry => (entry.Item1, (object)entry.Item2.ToString(CultureInfo.InvariantCulture)))]);
        return new XElement("inertial", Origin(InLink(frame, body.X, body.Y, body.Z)), Tag("mass", ("value", body.Mass)), inertia);
    }

    /// <summary>URDF has no capsule, so it is a cylinder between two balls.</summary>
    private static IEnumerable<XElement> Capsule(string use, Transform from, Transform to, float radius)
    {
        XElement Shape(Transform pose, XElement geometry) => new(use, Origin(pose), new XElement("geometry", geometry));
        yield return Shape(new Transform { X = from.X, Y = from.Y, Z = from.Z }, Tag("sphere", ("radius", radius)));
        var way = new Vector3(to.X - from.X, to.Y - from.Y, to.Z - from.Z);
        if (way.Length() < 1e-6f) yield break;
        yield return Shape(new Transform { X = to.X, Y = to.Y, Z = to.Z }, Tag("sphere", ("radius", radius)));
        var middle = new Transform { X = (from.X + to.X) / 2, Y = (from.Y + to.Y) / 2, Z = (from.Z + to.Z) / 2 };
        middle.SetRollPitchYaw(0, MathF.Atan2(float.Hypot(way.X, way.Y), way.Z), MathF.Atan2(way.Y, way.X));
        yield return Shape(middle, Tag("cylinder", ("radius", radius), ("length", way.Length())));
    }

    private static string TypeOf(JointType type, bool continuous) =>
        continuous ? "continuous" : type == JointType.Revolute ? "revolute" : "prismatic";

    private static XElement Limit(bool continuous, float lower, float upper, float effort, float speed) => continuous
        ? Tag("limit", ("effort", effort), ("velocity", speed))
        : Tag("limit", ("lower", lower), ("upper", upper), ("effort", effort), ("velocity", speed));

    private string Fresh(string name)
    {
        while (!taken.Add(name)) name += "_";
        return name;
    }

    private void Add(Frame frame)
    {
        bool moves = frame.Joint is not null || frame.Coupling is not null;
        links[frame] = moves || (frame.Parent is not null && frame.Name == "base") ? Fresh(frame.Name + "_link") : frame.Name;
        XElement link = Tag("link", ("name", links[frame]));
        if (frame.Inertia is { Mass: > 0 } body) link.Add(Inertial(frame, body));
        link.Add(Shapes(frame));
        robot.Add(link);
        if (frame.Parent is null) return;

        Transform origin = InLink(frame.Parent, frame.Origin);
        if (frame.Coupling is { } coupling) AddFollower(frame, coupling, origin);
        else if (frame.Joint is not { } joint) AddJoint(Fresh(frame.Name + "_joint"), "fixed", links[frame.Parent], links[frame], origin);
        else AddJoint(joint.Name, TypeOf(joint.Type, joint.Continuous), links[frame.Parent], links[frame], origin)
            .Add(Axis(frame), Limit(joint.Continuous, joint.Lower, joint.Upper, Effort(joint), joint.MaxSpeed));
    }

    private static XElement Axis(Frame frame) => Tag("axis", ("xyz", Text(frame.Axis.X, frame.Axis.Y, frame.Axis.Z)));

    private float Effort(Joint joint) => (float)config.Section<ServoConfig>().Servos[joint.Index].StallTorque;

    private XElement AddJoint(string name, string type, string parent, string child, Transform origin)
    {
        XElement joint = Tag("joint", ("name", name), ("type", type));
        joint.Add(Tag("parent", ("link", parent)), Tag("child", ("link", child)), Origin(origin));
        robot.Add(joint);
        return joint;
    }

    /// <summary>A URDF joint mimics one other, so a joint with several leaders becomes as many on one axis.</summary>
    private void AddFollower(Frame frame, Coupling coupling, Transform origin)
    {
        string parent = links[frame.Parent];
        for (int i = 0; i < coupling.Leaders.Length; i++)
        {
            (Joint leader, float factor, bool last) = (coupling.Leaders[i], coupling.Factors[i], i == coupling.Leaders.Length - 1);
            string name = last ? frame.Name : Fresh($"{frame.Name}_by_{leader.Name}"), child = last ? links[frame] : Fresh(name + "_link");
            if (!last) robot.Add(Tag("link", ("name", child)));
            float offset = last ? coupling.Offset : 0, one = offset + factor * leader.Lower, other = offset + factor * leader.Upper;
            bool continuous = leader.Continuous && coupling.Type == JointType.Revolute;
            AddJoint(name, TypeOf(coupling.Type, continuous), parent, child, i == 0 ? origin : new Transform()).Add(
                Axis(frame),
                Limit(continuous, Math.Min(one, other), Math.Max(one, other), Effort(leader), Math.Abs(factor) * leader.MaxSpeed),
                Tag("mimic", ("joint", leader.Name), ("multiplier", factor), ("offset", offset)));
            parent = child;
        }
    }

    private IEnumerable<XElement> Shapes(Frame frame)
    {
        IReadOnlyList<Capsule> capsules = config.Section<CollisionConfig>().Capsules;
        if (capsules.Count == 0)
        {
            return config.Model.Tree.Frames.Where(child => child.Parent == frame)
                .SelectMany(child => Capsule("visual", new Transform(), InLink(frame, child.Origin), RodRadius));
        }

        string[] uses = ["visual", "collision"];
        return
            from use in uses
            from capsule in capsules
            where capsule.Frame == frame
            let start = InLink(frame, capsule.From.X, capsule.From.Y, capsule.From.Z)
            from shape in Capsule(use, start, InLink(frame, capsule.To.X, capsule.To.Y, capsule.To.Z), capsule.Radius)
            select shape;
    }
}
