using System.Xml.Linq;
using ArmController.Kinematics;
using ArmController.Robots;
using static ArmController.Simulator.Mjcf;

namespace ArmController.Simulator;

/// <summary>A biped as MuJoCo's XML, free on a floor.</summary>
internal sealed class MujocoModel
{
    private const float SoleThickness = 0.004f;

    private readonly RobotConfig config;
    private readonly BipedConfig legs;
    private readonly Func<double> massFactor;

    public MujocoModel(RobotConfig config, Func<double> massFactor)
    {
        (this.config, this.massFactor) = (config, massFactor);
        legs = config.Section<BipedConfig>();
        Frame root = config.Model.Tree.Frames[0];
        XElement trunk = TreeOf(root);
        trunk.AddFirst(new XElement("freejoint"));
        trunk.Add(Element("site", ("name", "imu"), ("pos", CentreOf(root))));
        Frame[] followers = [.. Moving.Where(frame => frame.Coupling is not null)];
        string friction = Text(config.Section<PhysicsConfig>().FloorFriction, 0, 0);

        // Soles touch the floor and each other; the rest of the robot only the floor. A contact is as hard as the time step allows.
        Xml = new XElement(
            "mujoco",
            Compiler,
            Element("option", ("timestep", Text(Timestep)), ("cone", "elliptic"), ("impratio", "10")),
            Element("size", ("njmax", "400"), ("nconmax", "100")),
            new XElement(
                "default",
                Element("geom", ("contype", "1"), ("conaffinity", "0"), ("solref", "0.005 1"), ("friction", friction)),
                Element("equality", ("solref", "0.005 1"), ("solimp", "0.999 0.999 0.001"))),
            new XElement("worldbody", Element("geom", ("type", "plane"), ("size", "0 0 1"), ("conaffinity", "1")), trunk),
            new XElement("tendon", followers.Select(frame => TendonOf(frame, NameOf(frame), NamesOf))),
            new XElement("equality", followers.Select(frame => EqualityOf(frame, NameOf(frame)))),
            new XElement("sensor", Element("gyro", ("site", "imu")), Element("accelerometer", ("site", "imu")))).ToString();
    }

    public string Xml { get; }

    /// <summary>The frames that have a joint, driven or not, in MuJoCo's order.</summary>
    public List<Frame> Moving { get; } = [];

    private static string CentreOf(Frame frame) => Text(frame.Inertia?.X ?? 0, frame.Inertia?.Y ?? 0, frame.Inertia?.Z ?? 0);

    private string NameOf(Frame frame) => $"frame{Array.IndexOf(config.Model.Tree.Frames, frame)}";

    private IEnumerable<string> NamesOf(Joint joint) => Moving.Where(frame => frame.Joint == joint).Select(NameOf);

    private XElement TreeOf(Frame frame)
    {
        XElement body = BodyOf(frame, massFactor, frame == config.Model.Tool ? config.Model.Payload : 0);
        if (frame.Joint is not null || frame.Coupling is not null) body.Add(ServoOf(frame));
        body.Add(ShapeOf(frame, legs.Biped!));
        foreach (Frame child in config.Model.Tree.Frames.Where(other => other.Parent == frame)) body.Add(TreeOf(child));
        return body;
    }

    private XElement ServoOf(Frame frame)
    {
        Moving.Add(frame);
        XElement joint = JointOf(frame, NameOf(frame));
        if (frame.Joint is not { } driven) return joint;

        // A motor's torque falls with its speed, from stall to nothing. That is a damper, which the engine integrates implicitly.
        ServoSpec servo = config.Section<ServoConfig>().Servos[driven.Index];
        double damping = servo.StallTorque / servo.Speed, overrun = 2 * ModelConfig.UnitOf(driven.Type);
        joint.SetAttributeValue("damping", Text(damping));
        joint.SetAttributeValue("armature", Text(damping * MotorSeconds));
        joint.SetAttributeValue("frictionloss", Text(GearFriction * servo.StallTorque));
        joint.SetAttributeValue("limited", !driven.Continuous);
        joint.SetAttributeValue("range", Text(driven.Lower - overrun, driven.Upper + overrun));
        return joint;
    }

    /// <summary>A box for a sole. Elsewhere only enough to fall on: a ball at each joint above the ankles, and one for the torso.</summary>
    private XElement? ShapeOf(Frame frame, Walking.Biped biped)
    {
        if (frame == legs.LeftSole || frame == legs.RightSole)
        {
            string size = Text(biped.SoleLength / 2, biped.SoleWidth / 2, SoleThickness / 2), lifted = Text(0, 0, SoleThickness / 2);
            return Element("geom", ("type", "box"), ("size", size), ("pos", lifted), ("contype", "3"), ("conaffinity", "2"));
        }

        if (frame.Parent is null) return Element("geom", ("size", Text(biped.HalfStance)), ("pos", CentreOf(frame)));
        if (frame.Joint is null || legs.IsAnkle(frame)) return null;
        return Element("geom", ("size", Text(legs.JointRadius)), ("pos", Text(Skeleton.PositionOf(PivotOf(frame)))));
    }
}
