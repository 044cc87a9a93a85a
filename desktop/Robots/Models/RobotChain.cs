using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Robots;

/// <summary>
/// A robot seen from one frame, with only the joints that move another: a tree of its own, rooted at the base, whose joints run from
/// base to tip. Every other joint is held at park, so the links beside the chain still weigh on it.
/// </summary>
internal sealed class RobotChain
{
    private readonly Dictionary<Joint, Sum> valueOf = [];
    private readonly Dictionary<Frame, Joint> driverOf = [];
    private readonly Dictionary<Frame, Frame> copyOf = [];
    private readonly List<Frame> frames = [];

    public RobotChain(RobotFile robot, Frame from, Frame tip)
    {
        Robot = robot;
        Frame common = KinematicTree.CommonAncestor(from, tip);
        Frame[] up = [.. Ancestry(from, common)], down = [.. Ancestry(tip, common).Reverse()], path = [.. up, .. down];
        if (path.FirstOrDefault(robot.Floating.Contains) is { } loose)
        {
            throw new InputException($"{robot.File}: joint {XmlTag.Quote(robot.JointNameOf(loose))} is floating or planar, which a chain cannot hold; start below it with --base {loose.Name}");
        }

        ChooseJoints(path);
        frames.Add(copyOf[from] = new Frame(from.Name, null, null) { Inertia = from.Inertia });
        foreach (Frame frame in up) Add(frame, reversed: true);
        foreach (Frame frame in down) Add(frame, reversed: false);
        foreach (Frame frame in Ancestry(common, null).SkipLast(1)) Add(frame, reversed: true);
        foreach (Frame frame in robot.Tree.Frames.Where(frame => !copyOf.ContainsKey(frame))) Add(frame, reversed: false);

        Tree = new KinematicTree([.. frames], [.. robot.Tree.Constraints.Select(Restate).OfType<JointConstraint>()]);
        Tip = copyOf[tip];
        Chain = new Chain(Tree, Tip);
        PayloadFrame = robot.Config is { } config ? copyOf[config.Model.Tool] : Tip;
    }

    public RobotFile Robot { get; }

    public KinematicTree Tree { get; }

    public Frame Tip { get; }

    public Chain Chain { get; }

    /// <summary>The config's tool, or else the tip.</summary>
    public Frame PayloadFrame { get; }

    /// <summary>The name of the joint above each frame of <see cref="Tree"/>.</summary>
    public Dictionary<Frame, string> JointNames { get; } = [];

    private static IEnumerable<Frame> Ancestry(Frame frame, Frame? end)
    {
        for (; frame != end; frame = frame.Parent) yield return frame;
    }

    private static Transform Inverse(Transform? transform)
    {
        var inverse = new Transform();
        if (transform is not null) inverse.SetInverse(transform);
        return inverse;
    }

    private static Joint Copy(Joint joint, string name, JointType type, float factor, float offset)
    {
        float a = factor * joint.Lower + offset, b = factor * joint.Upper + offset, scale = Math.Abs(factor);
        bool continuous = joint.Continuous && type == JointType.Revolute;
        return new Joint(name, type, continuous ? joint.Lower : Math.Min(a, b), continuous ? joint.Upper : Math.Max(a, b), continuous)
        {
            Park = continuous ? joint.Park : factor * joint.Park + offset,
            MaxSpeed = scale * joint.MaxSpeed,
            MaxAcceleration = scale * joint.MaxAcceleration,
            MaxJerk = scale * joint.MaxJerk,
        };
    }

    private void ChooseJoints(Frame[] path)
    {
        foreach (Frame frame in path.Where(frame => frame.Joint is not null)) Free(frame);
        foreach (Frame frame in path.Where(frame => frame.Coupling is not null))
        {
            Coupling coupling = frame.Coupling;
            if (coupling is { Leaders: [Joint leader], Factors: [float factor and not 0] } && !valueOf.ContainsKey(leader))
            {
                // A mimic whose leader is in another branch takes over, so that the chain has a value for each of its own joints.
                Joint own = driverOf[frame] = Copy(leader, Robot.JointNameOf(frame), coupling.Type, factor, coupling.Offset);
                valueOf[leader] = new Sum([own], [1 / factor], -coupling.Offset / factor);
            }

            foreach (Joint other in coupling.Leaders.Where(joint => !valueOf.ContainsKey(joint))) Free(Robot.Tree.Frames.First(f => f.Joint == other));
        }
    }

    private void Free(Frame frame)
    {
        Joint own = driverOf[frame] = Copy(frame.Joint, frame.Joint.Name, frame.Joint.Type, 1, 0);
        valueOf[frame.Joint] = new Sum([own], [1], 0);
    }

    /// <summary>A sum of the file's joints, as a sum of the chain's.</summary>
    private Sum Substitute(Joint[] joints, float[] factors, float offset)
    {
        OrderedDictionary<Joint, float> terms = [];
        for (int i = 0; i < joints.Length; i++)
        {
            Sum value = valueOf.GetValueOrDefault(joints[i]) ?? new Sum([], [], joints[i].Park);
            offset += factors[i] * value.Offset;
            if (value.Joints is [Joint own]) terms[own] = terms.GetValueOrDefault(own) + factors[i] * value.Factors[0];
        }

        return new Sum([.. terms.Keys], [.. terms.Values], offset);
    }

    private JointConstraint? Restate(JointConstraint constraint) => Substitute(constraint.Joints, constraint.Factors, 0) is { Joints.Length: > 0 } sum
        ? new JointConstraint(sum.Joints, sum.Factors, constraint.Lower - sum.Offset, constraint.Upper - sum.Offset)
        : null;

    /// <summary>Adds the joint above a frame. Going up it leads to the frame's parent: (Origin·motion·Offset)⁻¹ = Offset⁻¹·motion⁻¹·Origin⁻¹.</summary>
    private void Add(Frame edge, bool reversed)
    {
        (Frame near, Frame far) = reversed ? (edge, edge.Parent) : (edge.Parent, edge);
        var copy = new Frame(far.Name, copyOf[near], driverOf.GetValueOrDefault(edge)) { Inertia = far.Inertia };
        float sign = reversed ? -1 : 1;
        copy.Origin.Set(reversed ? Inverse(edge.Offset) : edge.Origin);
        copy.Axis.Set(sign * edge.Axis.X, sign * edge.Axis.Y, sign * edge.Axis.Z);
        copy.Offset = reversed ? Inverse(edge.Origin) : edge.Offset;
        frames.Add(copyOf[far] = copy);
        JointNames[copy] = Robot.JointNameOf(edge);

        Coupling? motion = edge.Joint is { } joint ? new Coupling(joint.Type, [joint], [1], 0) : edge.Coupling;
        if (copy.Joint is not null || motion is null) return;
        Sum sum = Substitute(motion.Leaders, motion.Factors, motion.Offset);
        copy.Coupling = new Coupling(motion.Type, sum.Joints, sum.Factors, sum.Offset);
        if (sum.Joints.Length > 0) return;

        var held = new Transform();
        copy.GetLocalPose([], held);
        copy.Origin.Set(held);
        (copy.Coupling, copy.Offset) = (null, null);
    }

    private sealed record Sum(Joint[] Joints, float[] Factors, float Offset);
}
