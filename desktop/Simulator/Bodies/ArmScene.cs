using System.Xml.Linq;
using ArmController.Kinematics;
using ArmController.Robots;
using static ArmController.Simulator.Mjcf;
using Point = System.Numerics.Vector3;

namespace ArmController.Simulator;

/// <summary>
/// An arm on a table as MuJoCo's XML. A servo's joint is two in a row: the motor with its gears, and the play. The gripper is a pair of
/// flat jaws that end at the tool's point. A block comes last, so that positions and velocities are numbered alike until there.
/// </summary>
internal sealed class ArmScene
{
    /// <summary>Metres between the open jaws. Like their other sizes, it is an estimate for a hobby arm.</summary>
    public const double JawGap = 0.06;

    private const float JawLength = ArmShapes.TipLength, JawWidth = 0.02f, JawThickness = 0.004f;
    private const int Table = ArmShapes.Table, Block = ArmShapes.Block;

    private readonly RobotConfig config;
    private readonly ModelConfig model;
    private readonly IReadOnlyList<ArmServo> servos;
    private readonly Func<double> massFactor;
    private readonly ArmShapes shapes;

    public ArmScene(RobotConfig config, IReadOnlyList<ArmServo> servos, Func<double> massFactor)
    {
        (this.config, this.servos, this.massFactor) = (config, servos, massFactor);
        model = config.Section<VirtualConfig>().Model;
        shapes = new ArmShapes(config, model);
        Frame[] followers = [.. model.Tree.Frames.Where(frame => frame.Coupling is not null)];
        XElement arm = Link(model.Tree.Frames[0]);
        string friction = Text(config.Section<PhysicsConfig>().FloorFriction, 0, 0);

        // Contacts, stops and dry friction are as hard as the time step allows; soft friction would let a link creep through its play.
        const string Quick = "0.004 1", Hard = "0.9999 0.9999 0.001";
        Xml = new XElement(
            "mujoco",
            Compiler,
            Element("option", ("timestep", Text(Timestep)), ("cone", "elliptic"), ("impratio", "10")),
            Element("size", ("njmax", "400"), ("nconmax", "100")),
            new XElement(
                "default",
                Element("geom", ("conaffinity", "0"), ("solref", Quick), ("solimp", "0.99 0.99 0.001"), ("friction", friction)),
                Element("joint", ("solreflimit", Quick), ("solimplimit", Hard), ("solreffriction", Quick), ("solimpfriction", Hard)),
                Element("equality", ("solref", Quick), ("solimp", "0.999 0.999 0.001"))),
            new XElement(
                "worldbody",
                Element("geom", ("type", "plane"), ("size", "0 0 1"), ("contype", "0"), ("conaffinity", Text(Table))),
                arm,
                BlockBody()),
            new XElement("contact", shapes.Pairs()),
            new XElement("tendon", followers.Select(frame => TendonOf(frame, NameOf(frame), JointsOf))),
            new XElement(
                "equality",
                followers.Select(frame => EqualityOf(frame, NameOf(frame))),
                Slots.Contains(null) ? Element("joint", ("joint1", "jaw1"), ("joint2", "jaw-1")) : null)).ToString();
    }

    public string Xml { get; }

    /// <summary>The frame of each of the arm's joints in MuJoCo's order: a servo's twice, and null for each jaw.</summary>
    public List<Frame?> Slots { get; } = [];

    private static XElement With(XElement element, params (string Name, double Value)[] numbers)
    {
        foreach ((string name, double value) in numbers) element.SetAttributeValue(name, Text(value));
        return element;
    }

    private static XElement Limited(XElement joint, double lower, double upper)
    {
        joint.SetAttributeValue("limited", true);
        joint.SetAttributeValue("range", Text(lower, upper));
        return joint;
    }

    private string NameOf(Frame frame) => $"frame{Array.IndexOf(model.Tree.Frames, frame)}";

    private string[] JointsOf(Joint joint) =>
        [.. model.Tree.Frames.Where(frame => frame.Joint == joint).SelectMany(frame => new[] { NameOf(frame), NameOf(frame) + "play" })];

    private XElement Link(Frame frame)
    {
        XElement body = BodyOf(frame, massFactor, frame == model.Tool ? model.Payload : 0);
        if (frame.Joint is { } joint)
        {
            body.Add(Drive(frame, joint));
            Slots.AddRange([frame, frame]);
        }
        else if (frame.Coupling is not null)
        {
            body.Add(JointOf(frame, NameOf(frame)));
            Slots.Add(frame);
        }

        body.Add(shapes.Of(frame));
        if (frame == model.Tool && config.Section<ServoConfig>().Gripper is not null) body.Add(Jaw(1), Jaw(-1));
        foreach (Frame child in model.Tree.Frames.Where(other => other.Parent == frame)) body.Add(Link(child));
        return body;
    }

    /// <summary>A motor's torque falls with its speed. That is a damper, which the engine integrates implicitly.</summary>
    private XElement[] Drive(Frame frame, Joint joint)
    {
        const double LeastPlay = 1e-5;
        ArmServo servo = servos[joint.Index];
        double overrun = 2 * ModelConfig.UnitOf(joint.Type), half = Math.Max(servo.Play / 2, LeastPlay);
        XElement motor = With(JointOf(frame, NameOf(frame)), ("damping", servo.Damping), ("armature", servo.Inertia));
        XElement play = With(JointOf(frame, NameOf(frame) + "play"), ("damping", servo.Damping / 20), ("armature", servo.Inertia / 100));
        if (!joint.Continuous) Limited(motor, joint.Lower - overrun, joint.Upper + overrun);
        return [With(motor, ("frictionloss", servo.GearFriction)), With(Limited(play, -half, half), ("frictionloss", servo.LinkFriction))];
    }

    private XElement Jaw(int side)
    {
        Slots.Add(null);
        Point along = ToolAxis.Of(model), across = along.Y == 0 ? Point.UnitY : Point.UnitX;
        Point size = (Point.Abs(along) * JawLength + across * JawThickness + Point.Abs(Point.Cross(along, across)) * JawWidth) / 2;
        XElement slide = Element("joint", ("name", $"jaw{side}"), ("type", "slide"), ("axis", Text(side * across)));
        return new XElement(
            "body",
            Inertial(1e-4, 1e-8),
            With(slide, ("armature", 0.2), ("damping", 40)),
            Element(
                "geom",
                ("type", "box"),
                ("size", Text(size)),
                ("pos", Text((side * JawThickness * across - JawLength * along) / 2)),
                ("contype", Text(Block))));
    }

    private XElement? BlockBody()
    {
        if (config.Section<BlockConfig>().Block is not { Size: var size } block) return null;
        double[] moments = [.. size.Select(edge => block.Mass * (size.Sum(each => each * each) - edge * edge) / 12)];
        return new XElement(
            "body",
            new XAttribute("pos", Text(block.At[0], block.At[1], size[2] / 2)),
            new XElement("freejoint"),
            Element("inertial", ("mass", Text(block.Mass)), ("pos", "0 0 0"), ("diaginertia", Text(moments))),
            Element(
                "geom",
                ("type", "box"),
                ("size", Text(size[0] / 2, size[1] / 2, size[2] / 2)),
                ("contype", Text(Table)),
                ("conaffinity", Text(Block))));
    }
}
