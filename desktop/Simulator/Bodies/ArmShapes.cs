using System.Xml.Linq;
using ArmController.Kinematics;
using ArmController.Robots;
using static ArmController.Simulator.Mjcf;
using Point = System.Numerics.Vector3;

namespace ArmController.Simulator;

/// <summary>
/// What an arm's links touch with in MuJoCo: the config's capsules, or rods if it has none. Either kind stops short of the tool's point, to
/// which a thin needle leads, so that the point can reach the table at any tilt and a block fits between the jaws.
/// </summary>
internal sealed class ArmShapes
{
    /// <summary>The bits for what a shape can touch.</summary>
    public const int Table = 1, Block = 2;

    /// <summary>Metres.</summary>
    public const float TipLength = 0.04f;

    private const float UsualRadius = 0.012f, TipRadius = 0.0005f;

    private readonly RobotConfig config;
    private readonly ModelConfig truth;
    private readonly Skeleton parked;
    private readonly List<Capsule> capsules;

    public ArmShapes(RobotConfig config, ModelConfig truth)
    {
        (this.config, this.truth) = (config, truth);
        parked = new Skeleton(config.Model.Tree, [.. config.Joints.Select(joint => joint.Park)]);
        capsules = [.. config.Section<CollisionConfig>().Capsules];
        if (capsules.Count == 0) capsules = [.. config.Model.Tree.Frames.Skip(1).SelectMany(Rods)];
    }

    /// <summary>The shapes of a frame of the true model.</summary>
    public IEnumerable<XElement> Of(Frame frame)
    {
        Frame stated = config.Model.Tree.Frames[Array.IndexOf(truth.Tree.Frames, frame)];
        foreach ((int n, Capsule capsule) in capsules.Index().Where(each => each.Item.Frame == stated))
        {
            (Point from, Point to) = (ShortOfTip(capsule, capsule.From), ShortOfTip(capsule, capsule.To));

            // A part that is in the table even in the park pose stands on it, like a turning base.
            bool stands = Math.Min(Skeleton.Apply(parked[stated], from).Z, Skeleton.Apply(parked[stated], to).Z) < capsule.Radius;
            yield return Shape($"capsule{n}", from, to, capsule.Radius, stands ? Block : Table | Block);
        }

        Point back = -ToolAxis.Of(truth);
        if (frame == truth.Tool) yield return Shape("tip", back * TipRadius, back * TipLength, TipRadius, Table);
    }

    /// <summary>
    /// The capsules that can meet, as the controller's clearance check has found them. Two that overlap in the rest pose are coarser than
    /// their links, which nest there, and would jam the arm.
    /// </summary>
    public IEnumerable<XElement> Pairs()
    {
        KinematicTree tree = config.Model.Tree;
        var resting = new Skeleton(tree, [.. config.Joints.Select(joint => joint.Rest)]);
        IEnumerable<Point> Along(Capsule c) =>
            Enumerable.Range(0, 41).Select(i => Skeleton.Apply(resting[c.Frame], Point.Lerp(c.From, c.To, i / 40f)));
        bool Nest(Capsule a, Capsule b) => Along(a).Any(p => Along(b).Any(q => Point.Distance(p, q) < a.Radius + b.Radius));
        int IndexOf(Solid solid) => capsules.FindIndex(c => c.Frame == solid.Frame
            && Hinge.Place(tree, c.Frame, c.From) == solid.From && Hinge.Place(tree, c.Frame, c.To) == solid.To);
        return from pair in config.Section<CollisionConfig>().Plan.Pairs
               where pair.Other is not null
               let a = IndexOf(pair.Part)
               let b = IndexOf(pair.Other!)
               where !Nest(capsules[a], capsules[b])
               select Element("pair", ("geom1", $"capsule{a}"), ("geom2", $"capsule{b}"));
    }

    private static XElement Shape(string name, Point from, Point to, double radius, int touches)
    {
        (string, string)[] place = Point.Distance(from, to) < 1e-4
            ? [("pos", Text(to))] : [("type", "capsule"), ("fromto", $"{Text(from)} {Text(to)}")];
        return Element("geom", [("name", name), ("size", Text(radius)), ("contype", Text(touches)), .. place]);
    }

    /// <summary>From a link's joint through its frame to what it carries.</summary>
    private IEnumerable<Capsule> Rods(Frame frame) => config.Model.Tree.Frames
        .Where(child => child.Parent == frame && (child.Joint is not null || child.Coupling is not null || child == config.Model.Tool))
        .Select(child => Skeleton.PositionOf(child.Origin))
        .Append(Skeleton.PositionOf(PivotOf(frame)))
        .Where(end => end != Point.Zero)
        .Select(end => new Capsule(frame, Point.Zero, end, UsualRadius));

    /// <summary>An end that is near the tool's point is drawn back along the tool.</summary>
    private Point ShortOfTip(Capsule capsule, Point end)
    {
        Frame tool = config.Model.Tool;
        if (capsule.Frame != tool && capsule.Frame != tool.Parent) return end;
        Geometry.Transform pose = capsule.Frame == tool ? new() : tool.Origin;
        Point along = Skeleton.Rotate(pose, ToolAxis.Of(config.Model));
        return end - along * Math.Max(0, TipLength + capsule.Radius - Point.Dot(Skeleton.PositionOf(pose) - end, along));
    }
}
