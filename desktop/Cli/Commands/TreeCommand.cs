using System.CommandLine;
using ArmController.Dynamics;
using ArmController.Kinematics;
using ArmController.Robots;
using static System.FormattableString;

namespace ArmController.Cli;

/// <summary><c>armctl tree</c></summary>
internal sealed class TreeCommand : Command
{
    public TreeCommand()
        : base("tree", "Show the links, joints, limits and masses")
    {
        var options = new ChainOptions(this);
        SetAction(parsed =>
        {
            (RobotFile robot, string? baseName, string? tipName) = options.Load(parsed);
            ChainOptions.Note(robot.Notes);
            RobotChain? chain = (baseName ?? tipName) is null ? null : robot.Select(baseName, tipName);
            KinematicTree tree = chain?.Tree ?? robot.Tree;
            Frame[] shown = chain is null ? tree.Frames : Array.FindAll(tree.Frames, frame => KinematicTree.CommonAncestor(frame, chain.Tip) == frame);
            Console.WriteLine($"{string.Concat(robot.Name.Where(c => !char.IsControl(c)))}: {shown.Length} frames, {tree.Joints.Length} driven joints");
            Draw(shown, frame => robot.Floating.Contains(frame) ? "floating" : Describe(frame, chain?.JointNames.GetValueOrDefault(frame) ?? robot.JointNameOf(frame)));
            foreach (JointConstraint limit in tree.Constraints)
            {
                JointType type = limit.Joints[0].Type;
                Console.WriteLine($"limit: {Sum(limit.Joints, limit.Factors, type)} from {Range(limit.Lower, limit.Upper, type)}");
            }

            if (chain is null) Console.WriteLine($"tips: {string.Join(", ", robot.Tips.Select(tip => tip.Name))}");
            Weigh(tree);
            return Exit.Done;
        });
    }

    /// <summary>A run of single children stays in one column, so that only a branch indents.</summary>
    private static void Draw(Frame[] frames, Func<Frame, string> describe)
    {
        ILookup<Frame, Frame> children = frames.ToLookup(frame => frame.Parent);
        List<(string Name, string Facts)> lines = [];
        var waiting = new Stack<(Frame Frame, string Lead, string Indent)>([(frames[0], "", "")]);
        while (waiting.TryPop(out (Frame Frame, string Lead, string Indent) next))
        {
            lines.Add((next.Lead + next.Frame.Name, describe(next.Frame)));
            Frame[] below = [.. children[next.Frame]];
            foreach (Frame child in Enumerable.Reverse(below))
            {
                (string lead, string rest) = below.Length == 1 ? ("", "") : child == below[^1] ? ("`- ", "   ") : ("|- ", "|  ");
                waiting.Push((child, next.Indent + lead, next.Indent + rest));
            }
        }

        int width = Math.Min(lines.Max(line => line.Name.Length), 60);
        foreach ((string name, string facts) in lines) Console.WriteLine($"{name.PadRight(width)}  {facts}".TrimEnd());
    }

    private static string Describe(Frame frame, string jointName)
    {
        string motion = frame switch
        {
            { Parent: null } => "root",
            { Joint.Continuous: true } => "continuous",
            { Joint: { } joint } => $"{joint.Type.ToString().ToLowerInvariant()} {Range(joint.Lower, joint.Upper, joint.Type)}",
            { Coupling: { } mimic } => $"mimic of {Sum(mimic.Leaders, mimic.Factors, mimic.Type)}"
                + (mimic.Offset == 0 ? "" : Invariant($" {mimic.Offset / ModelConfig.UnitOf(mimic.Type):+ 0.##;- 0.##}")),
            _ => "fixed",
        };
        return (jointName == frame.Name || motion == "fixed" ? "" : jointName + ": ") + motion + (frame.Inertia is { } body ? Invariant($", {body.Mass:0.####} kg") : "");
    }

    private static string Range(float lower, float upper, JointType type) =>
        Invariant($"{lower / ModelConfig.UnitOf(type):0.##} to {upper / ModelConfig.UnitOf(type):0.##}{(type == JointType.Revolute ? "°" : " mm")}");

    private static string Sum(Joint[] joints, float[] factors, JointType type) =>
        string.Join(" + ", joints.Select((joint, i) => Invariant($"{factors[i] * ModelConfig.UnitOf(joint.Type) / ModelConfig.UnitOf(type):0.####} x {joint.Name}")));

    private static void Weigh(KinematicTree tree)
    {
        var statics = new Statics(tree);
        statics.GetTorques([.. tree.Joints.Select(joint => joint.Park)], new float[tree.Joints.Length]);
        double[] centre = [.. new[] { statics.CenterOfMass.X, statics.CenterOfMass.Y, statics.CenterOfMass.Z }.Select(x => Math.Round(x * 1000.0, 1) + 0.0)];
        if (statics.Mass > 0) Console.WriteLine(Invariant($"mass: {statics.Mass:0.###} kg, centred at {centre[0]}, {centre[1]}, {centre[2]} mm when parked"));
    }
}
