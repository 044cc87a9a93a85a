using System.Globalization;
using System.Xml.Linq;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;
using Point = System.Numerics.Vector3;

namespace ArmController.Simulator;

/// <summary>A config as MuJoCo's XML: a biped free on a floor, or an arm on a fixed base with nothing to touch.</summary>
internal sealed class MujocoModel
{
    public const double Timestep = 0.002;

    /// <summary>
    /// Estimates for a hobby servo: the seconds in which its unloaded motor gains speed, which give the rotor's inertia, and its gears'
    /// dry friction as a share of the stall torque.
    /// </summary>
    private const double MotorSeconds = 0.025, GearFriction = 0.03;

    private const float SoleThickness = 0.004f;

    private readonly RobotConfig config;
    private readonly BipedConfig legs;
    private readonly Func<double> massFactor;

    public MujocoModel(RobotConfig config, Func<double> massFactor)
    {
        (this.config, this.massFactor) = (config, massFactor);
        legs = config.Section<BipedConfig>();
        Frame root = config.Model.Tree.Frames[0];
        XElement trunk = BodyOf(root);
        if (legs.IsBiped) trunk.AddFirst(new XElement("freejoint"));
        trunk.Add(Element("site", ("name", "imu"), ("pos", Text(root.Inertia?.X ?? 0, root.Inertia?.Y ?? 0, root.Inertia?.Z ?? 0))));
        Frame[] followers = [.. Moving.Where(frame => frame.Coupling is not null)];

        // Soles touch the floor and each other; the rest of the robot only the floor. A contact is as hard as the time step allows.
        Xml = new XElement(
            "mujoco",
            Element("compiler", ("angle", "radian"), ("inertiafromgeom", "false"), ("balanceinertia", "true"), ("boundmass", "1e-5"), ("boundinertia", "1e-9")),
            Element("option", ("timestep", Text(Timestep)), ("cone", "elliptic"), ("impratio", "10")),
            Element("size", ("njmax", "400"), ("nconmax", "100")),
            new XElement(
                "default",
                Element("geom", ("contype", "1"), ("conaffinity", "0"), ("solref", "0.005 1"), ("friction", Text(config.Section<PhysicsConfig>().FloorFriction, 0, 0))),
                Element("equality", ("solref", "0.005 1"), ("solimp", "0.999 0.999 0.001"))),
            new XElement("worldbody", legs.IsBiped ? Element("geom", ("type", "plane"), ("size", "0 0 1"), ("conaffinity", "1")) : null, trunk),
            new XElement("tendon", followers.Select(TendonOf)),
            new XElement("equality", followers.Select(frame => Element("tendon", ("tendon1", NameOf(frame)), ("polycoef", Text(frame.Coupling.Offset, 0, 0, 0, 0))))),
            new XElement("sensor", Element("gyro", ("site", "imu")), Element("accelerometer", ("site", "imu")))).ToString();
    }

    public string Xml { get; }

    /// <summary>The frames that have a joint, driven or not, in MuJoCo's order.</summary>
    public List<Frame> Moving { get; } = [];

    private static XElement Element(string name, params (string Name, string Value)[] attributes) => new(name, attributes.Select(a => new XAttribute(a.Name, a.Value)));

    private static string Text(params double[] values) => string.Join(' ', values.Select(value => value.ToString("G9", CultureInfo.InvariantCulture)));

    private static string Text(Point p) => Text(p.X, p.Y, p.Z);

    private static Transform RestPoseOf(Frame frame)
    {
        var pose = new Transform();
        pose.SetProduct(frame.Origin, frame.Offset ?? new Transform());
        return pose;
    }

    private string NameOf(Frame frame) => $"frame{Array.IndexOf(config.Model.Tree.Frames, frame)}";

    private XElement BodyOf(Frame frame)
    {
        Transform t = RestPoseOf(frame);
        XElement body = Element("body", ("pos", Text(t.X, t.Y, t.Z)), ("xyaxes", Text(t.R00, t.R10, t.R20, t.R01, t.R11, t.R21)));
        if (frame.Inertia is { } m)
        {
            const double Least = 1e-9;
            double k = massFactor();
            string tensor = Text(k * m.Xx + Least, k * m.Yy + Least, k * m.Zz + Least, k * m.Xy, k * m.Xz, k * m.Yz);
            body.Add(Element("inertial", ("mass", Text(k * m.Mass)), ("pos", Text(m.X, m.Y, m.Z)), ("fullinertia", tensor)));
        }

        if (frame == config.Model.Tool && config.Model.Payload > 0)
        {
            body.Add(new XElement("body", Element("inertial", ("mass", Text(config.Model.Payload)), ("pos", "0 0 0"), ("diaginertia", "1e-9 1e-9 1e-9"))));
        }

        if (frame.Joint is not null || frame.Coupling is not null) body.Add(JointOf(frame));
        if (legs.IsBiped) body.Add(ShapeOf(frame, legs.Biped));
        foreach (Frame child in config.Model.Tree.Frames.Where(other => other.Parent == frame)) body.Add(BodyOf(child));
        return body;
    }

    private XElement JointOf(Frame frame)
    {
        Moving.Add(frame);
        var back = new Transform();
        if (frame.Offset is not null) back.SetInverse(frame.Offset);
        XElement joint = Element(
            "joint",
            ("name", NameOf(frame)),
            ("type", (frame.Joint?.Type ?? frame.Coupling.Type) == JointType.Revolute ? "hinge" : "slide"),
            ("pos", Text(Skeleton.PositionOf(back))),
            ("axis", Text(Skeleton.Rotate(back, new Point(frame.Axis.X, frame.Axis.Y, frame.Axis.Z)))));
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

    /// <summary>A box for a sole. Elsewhere only enough to fall on: a ball at each joint above the ankles, and a larger one for the torso.</summary>
    private XElement? ShapeOf(Frame frame, Walking.Biped biped)
    {
        if (frame == legs.LeftSole || frame == legs.RightSole)
        {
            string size = Text(biped.SoleLength / 2, biped.SoleWidth / 2, SoleThickness / 2);
            return Element("geom", ("type", "box"), ("size", size), ("pos", Text(0, 0, SoleThickness / 2)), ("contype", "3"), ("conaffinity", "2"));
        }

        if (frame.Parent is null) return Element("geom", ("size", Text(biped.HalfStance)), ("pos", Text(frame.Inertia?.X ?? 0, frame.Inertia?.Y ?? 0, frame.Inertia?.Z ?? 0)));
        if (frame.Joint is null || legs.IsAnkle(frame)) return null;
        var back = new Transform();
        if (frame.Offset is not null) back.SetInverse(frame.Offset);
        return Element("geom", ("size", Text(legs.JointRadius)), ("pos", Text(Skeleton.PositionOf(back))));
    }

    /// <summary>A length that is the follower's value less its leaders' part, which an equality holds at the coupling's offset.</summary>
    private XElement TendonOf(Frame follower)
    {
        XElement tendon = Element("fixed", ("name", NameOf(follower)));
        tendon.Add(Element("joint", ("joint", NameOf(follower)), ("coef", "1")));
        tendon.Add(follower.Coupling.Leaders.Zip(follower.Coupling.Factors, (leader, factor) =>
            Element("joint", ("joint", NameOf(Moving.First(frame => frame.Joint == leader))), ("coef", Text(-factor)))));
        return tendon;
    }
}
