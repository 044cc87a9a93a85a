using System.Globalization;
using System.Xml.Linq;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;
using Point = System.Numerics.Vector3;

namespace ArmController.Simulator;

/// <summary>The pieces of MuJoCo's XML that every robot's model is made of.</summary>
internal static class Mjcf
{
    public const double Timestep = 0.002;

    /// <summary>
    /// Estimates for a hobby servo: the seconds in which its unloaded motor gains speed, which give the rotor's inertia, and its gears'
    /// dry friction as a share of the stall torque.
    /// </summary>
    public const double MotorSeconds = 0.025, GearFriction = 0.03;

    public static XElement Compiler => Element(
        "compiler",
        ("angle", "radian"),
        ("inertiafromgeom", "false"),
        ("balanceinertia", "true"),
        ("boundmass", "1e-5"),
        ("boundinertia", "1e-9"));

    public static XElement Element(string name, params (string Name, string Value)[] attributes) =>
        new(name, attributes.Select(a => new XAttribute(a.Name, a.Value)));

    public static string Text(params double[] values) =>
        string.Join(' ', values.Select(value => value.ToString("G9", CultureInfo.InvariantCulture)));

    public static string Text(Point p) => Text(p.X, p.Y, p.Z);

    /// <summary>A body with no joint yet, where its frame is at zero, with its mass times a factor and a payload at its origin.</summary>
    public static XElement BodyOf(Frame frame, Func<double> massFactor, double payload)
    {
        var t = new Transform();
        t.SetProduct(frame.Origin, frame.Offset ?? new Transform());
        XElement body = Element("body", ("pos", Text(t.X, t.Y, t.Z)), ("xyaxes", Text(t.R00, t.R10, t.R20, t.R01, t.R11, t.R21)));
        if (frame.Inertia is { } m)
        {
            const double Least = 1e-9;
            double k = massFactor();
            string tensor = Text(k * m.Xx + Least, k * m.Yy + Least, k * m.Zz + Least, k * m.Xy, k * m.Xz, k * m.Yz);
            body.Add(Element("inertial", ("mass", Text(k * m.Mass)), ("pos", Text(m.X, m.Y, m.Z)), ("fullinertia", tensor)));
        }

        if (payload > 0) body.Add(new XElement("body", Inertial(payload, 1e-9)));
        return body;
    }

    /// <summary>A mass at a body's origin, with the same moment of inertia about every axis.</summary>
    public static XElement Inertial(double mass, double moment) =>
        Element("inertial", ("mass", Text(mass)), ("pos", "0 0 0"), ("diaginertia", Text(moment, moment, moment)));

    /// <summary>From a frame back to its joint.</summary>
    public static Transform PivotOf(Frame frame)
    {
        var back = new Transform();
        if (frame.Offset is not null) back.SetInverse(frame.Offset);
        return back;
    }

    /// <summary>A free hinge or slide on a frame's axis.</summary>
    public static XElement JointOf(Frame frame, string name) => Element(
        "joint",
        ("name", name),
        ("type", (frame.Joint?.Type ?? frame.Coupling.Type) == JointType.Revolute ? "hinge" : "slide"),
        ("pos", Text(Skeleton.PositionOf(PivotOf(frame)))),
        ("axis", Text(Skeleton.Rotate(PivotOf(frame), new Point(frame.Axis.X, frame.Axis.Y, frame.Axis.Z)))));

    /// <summary>A length that is the follower's value less its leaders' part, which <see cref="EqualityOf"/> holds.</summary>
    public static XElement TendonOf(Frame follower, string name, Func<Joint, IEnumerable<string>> namesOf)
    {
        XElement tendon = Element("fixed", ("name", name));
        tendon.Add(Element("joint", ("joint", name), ("coef", "1")));
        foreach ((Joint leader, float factor) in follower.Coupling.Leaders.Zip(follower.Coupling.Factors))
        {
            tendon.Add(namesOf(leader).Select(each => Element("joint", ("joint", each), ("coef", Text(-factor)))));
        }

        return tendon;
    }

    public static XElement EqualityOf(Frame follower, string name) =>
        Element("tendon", ("tendon1", name), ("polycoef", Text(follower.Coupling.Offset, 0, 0, 0, 0)));
}
