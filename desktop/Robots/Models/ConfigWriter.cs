using System.Text;
using ArmController.Geometry;
using ArmController.Kinematics;
using static ArmController.Robots.TomlText;

namespace ArmController.Robots;

/// <summary>A config's text, and what its reader should know about how it was made.</summary>
internal sealed record ImportedConfig(string Text, IReadOnlyList<string> Notes);

/// <summary>Starts a config from a robot file. Fixed links are folded into the joint that carries them, and fixed tips become points.</summary>
internal sealed class ConfigWriter
{
    private const double DefaultSpeed = 120;

    /// <summary>A larger tree gets no radii: a board could not watch all of its pairs.</summary>
    private const int MostShapedLinks = 11;

    /// <summary>The radius that is guessed for a link, as a share of the way from the base to the tool.</summary>
    private const double GuessedRadius = 0.035;
    private const int GripperPin = 23;

    private readonly StringBuilder text = new();
    private readonly HashSet<string> taken = new(["base", "tool"], StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<Frame, Link> linkOf = [];
    private readonly Dictionary<Frame, Transform> poseOf = [];
    private readonly List<Link> links = [];
    private readonly List<string> notes;
    private readonly KinematicTree tree;
    private readonly Joint[] jaws, driven;

    private ConfigWriter(KinematicTree tree, Func<Frame, string> jointName, Joint[] jaws, List<string> notes)
    {
        (this.tree, this.jaws, this.notes) = (tree, jaws, notes);
        driven = [.. tree.Joints.Except(jaws)];
        foreach (Frame frame in tree.Frames)
        {
            var pose = new Transform();
            if (frame.Parent is not null) pose.SetProduct(poseOf[frame.Parent], frame.Origin);
            if (frame.Parent is null || (frame.Joint is { } joint ? [joint] : frame.Coupling?.Leaders ?? []).Except(jaws).Any())
            {
                links.Add(frame.Parent is null ? new Link("base", frame, null, pose) : new Link(NameFor(jointName(frame), taken), frame, linkOf[frame.Parent], pose));
                pose = new Transform();
            }

            if (frame.Offset is not null) pose.SetProduct(pose, frame.Offset);
            Link link = linkOf[frame] = links[^1].Frame == frame ? links[^1] : linkOf[frame.Parent!];
            link.Body = Masses.Combine(link.Body, frame.Inertia, poseOf[frame] = pose);
        }
    }

    /// <summary>With a base or a tip named, writes that chain. With neither, the whole tree if a board can drive it.</summary>
    public static ImportedConfig Write(RobotFile robot, string? baseName = null, string? tipName = null)
    {
        List<string> notes = [.. robot.Notes];
        Frame from = baseName is null ? robot.Tree.Frames[0] : robot.Find(baseName, "base");
        Frame tip = tipName is null ? robot.Config?.Model.Tool ?? LikelyTip(robot, from, notes) : robot.Find(tipName, "tip");
        var chain = new RobotChain(robot, from, tip);
        if (chain.Tree.Joints.Length == 0) throw new InputException($"{robot.File}: no joint moves {tip.Name} against {from.Name}");
        if (!Fits(chain.Tree)) throw new InputException($"{robot.File}: the chain to {tip.Name} has {chain.Tree.Joints.Length} driven joints; a config holds {ModelConfig.MaxJoints}, and {ModelConfig.MaxFrames} with its mimics");

        bool whole = baseName is null && tipName is null && Fits(robot.Tree) && robot.Floating.Count == 0;
        Joint[] jaws = [.. Jaws.Beside(robot, tip).Where(jaw => KinematicTree.CommonAncestor(jaw, from) != jaw).Select(jaw => jaw.Joint)];
        if (jaws.Length > 0)
        {
            notes.Add($"[gripper] stands for {RobotFile.List([.. jaws.Select(jaw => jaw.Name)])}. Check which end is open.");
        }

        int held = robot.Tree.Joints.Length - chain.Tree.Joints.Length - jaws.Length;
        if (!whole && held > 0) notes.Add($"Only the chain from {from.Name} to {tip.Name} is driven. Joints held still beside it: {held}.");
        ConfigWriter writer = whole
            ? new(robot.Tree, robot.JointNameOf, jaws, notes)
            : new(chain.Tree, frame => chain.JointNames[frame], jaws, notes);
        string config = writer.Write(robot, whole ? tip : chain.Tip);
        try
        {
            _ = new RobotConfig(config, "its config");
        }
        catch (InputException e)
        {
            throw new InputException($"{robot.File}: the robot is beyond what a config can hold: {e.Message}");
        }

        return new ImportedConfig(config, notes);
    }

    private static bool Moves(Frame frame) => frame.Joint is not null || frame.Coupling is not null;

    private static bool Fits(KinematicTree tree) => tree.Joints.Length <= ModelConfig.MaxJoints && tree.Frames.Count(Moves) <= ModelConfig.MaxFrames;

    /// <summary>The tip behind the most joints. A tip's own joint counts against it, because such a tip is usually a jaw.</summary>
    private static Frame LikelyTip(RobotFile robot, Frame from, List<string> notes)
    {
        static int Depth(Frame? frame)
        {
            int depth = 0;
            for (; frame is not null; frame = frame.Parent) depth += frame.Joint is null ? 0 : 1;
            return depth;
        }

        IReadOnlyList<Frame> tips = robot.TipsFrom(from);
        Frame tip = tips.MaxBy(frame => (Depth(frame.Parent), !Moves(frame), frame.Name.Contains("tool", StringComparison.OrdinalIgnoreCase)))!;
        if (Moves(tip) && tips.Count(other => other.Parent == tip.Parent) > 1) tip = tip.Parent == from ? tip : tip.Parent;
        if (Jaws.Carrying(robot, tip) is { } jaw && jaw.Parent != from) tip = jaw.Parent;
        if (tips.Count > 1) notes.Add($"The tip is ambiguous, so the tool was put at {tip.Name}. Choose another with --tip: {RobotFile.List([.. tips.Select(frame => frame.Name)])}.");
        return tip;
    }

    private static (string Xyz, string Rpy) Pose(Transform pose)
    {
        var angles = new Vector3();
        pose.GetRollPitchYaw(angles);
        return ($"xyz = {List(1000, 4, pose.X, pose.Y, pose.Z)}", $"rpy = {List(180 / Math.PI, 4, angles.X, angles.Y, angles.Z)}");
    }

    private void Lines(params string[] lines) => text.AppendJoin('\n', lines).Append('\n');

    private string Write(RobotFile robot, Frame tip)
    {
        Lines($"# Imported from {OneLine(Path.GetFileName(robot.File))}. Lengths are millimetres and angles degrees.", "#");
        Lines("# The file says nothing of wiring. Each servo below is a placeholder: set its pin, pulses and angles, and each joint's park,");
        Lines("# before you power the robot.");
        foreach (string note in notes) Lines($"# {OneLine(note)}");
        Lines($"format = {RobotConfig.Format}", $"name = \"{Title(robot.Name)}\"", "", "[board]", "chip = \"esp32\"");
        Measure(robot, tip);
        if (links[0].Body is not null || links[0].Shape.Length > 0) Lines(["", "[base]", .. links[0].Shape]);
        text.Append(Body(links[0].Body));
        for (int i = 1; i < links.Count; i++) WriteJoint(links[i], links[i - 1]);

        WritePoint(tip, "[tool]");
        if (jaws.Length > 0) WriteGripper(jaws[0]);
        Frame[] points = [.. tree.Frames.Except(tree.Frames.Select(frame => frame.Parent)).Where(frame => frame != tip && !Moves(frame) && linkOf[frame] != links[0])];
        int room = Math.Min(ModelConfig.MaxFrames + 1 - links.Count, 8);
        foreach (Frame point in points.Take(room)) WritePoint(point, "[[point]]", $"name = \"{NameFor(point.Name, taken)}\"");
        if (points.Length > room) notes.Add($"To spare the board's memory, {points.Length - room} fixed tips were not written as points.");
        return text.ToString();
    }

    private void WriteJoint(Link link, Link previous)
    {
        Frame frame = link.Frame;
        JointType type = frame.Joint?.Type ?? frame.Coupling.Type;
        double scale = 1 / ModelConfig.UnitOf(type);
        (string xyz, string rpy) = Pose(link.Origin);
        Lines("", "[[joint]]", $"name = \"{link.Name}\"");
        if (link.Parent != previous) Lines($"parent = \"{link.Parent!.Name}\"");
        if (type == JointType.Prismatic || frame.Joint is { Continuous: true }) Lines($"type = \"{(type == JointType.Prismatic ? "prismatic" : "continuous")}\"");
        Lines($"origin = {{ {xyz}, {rpy} }}", $"axis = {List(1, 7, frame.Axis.X, frame.Axis.Y, frame.Axis.Z)}");
        if (frame.Joint is { } joint)
        {
            string limits = List(scale, 3, joint.Lower, Math.Max(joint.Upper, joint.Lower + (float)(0.01 / scale)));
            if (!joint.Continuous) Lines($"limits = {limits}");
            if (joint.MaxSpeed * scale is > 0.01 and < DefaultSpeed) Lines($"max_speed = {Number(joint.MaxSpeed * scale, 2)}");
            int place = Array.IndexOf(driven, joint);
            string output = Output(place, driven.Length);
            Lines($"servo = {{ {output}, pulse_us = [500, 2500], angles = {limits} }}");
        }
        else
        {
            Coupling coupling = frame.Coupling;
            IEnumerable<string> leaders = coupling.Leaders.Select(leader => $"\"{links.Find(other => other.Frame.Joint == leader)!.Name}\"");
            float[] factors = [.. coupling.Leaders.Select((leader, i) => (float)(coupling.Factors[i] * ModelConfig.UnitOf(leader.Type)))];
            Lines($"mimic = {{ joints = [{string.Join(", ", leaders)}], factors = {List(scale, 6, factors)}, offset = {Number(coupling.Offset * scale)} }}");
        }

        if (link.Shape.Length > 0) Lines(link.Shape);
        text.Append(Body(link.Body));
    }

    /// <summary>Gives each link the capsule that holds its collision shapes, or else a radius that is marked as a guess.</summary>
    private void Measure(RobotFile robot, Frame tip)
    {
        if (links.Count > MostShapedLinks) return;
        double guess = Math.Clamp(GuessedRadius * 1000 * new Chain(tree, tip).Size, 1, 100);
        foreach (Link link in links)
        {
            var shapes = new LinkShapes();
            foreach (Frame frame in tree.Frames.Where(frame => linkOf[frame] == link)) shapes.Add(robot.Links.GetValueOrDefault(frame.Name), poseOf[frame]);
            if (shapes.Fit() is (var from, var to, > 1e-4f and < 1 and var radius) && from.Length() + to.Length() < 10)
            {
                string ends = $"from = {List(1000, 2, from.X, from.Y, from.Z)}, to = {List(1000, 2, to.X, to.Y, to.Z)}";
                link.Shape = [$"radius = {Number(1000 * radius, 2)}", $"capsules = [{{ {ends} }}]"];
            }
            else if (link.Parent is not null)
            {
                link.Shape = [$"radius = {Number(guess, 0)}  # a guess: the file has no box, cylinder or sphere to measure"];
            }
        }
    }

    /// <summary>
    /// A jaw is taken to be closed at the limit that is nearer zero. One that slides, or turns far, tells nothing of its servo.
    /// </summary>
    private void WriteGripper(Joint jaw)
    {
        bool direct = jaw.Type == JointType.Revolute && jaw.Upper - jaw.Lower is > 0.01f and < 5;
        (float lower, float upper) = direct ? (float.RadiansToDegrees(jaw.Lower), float.RadiansToDegrees(jaw.Upper)) : (-45, 45);
        (float closed, float open) = Math.Abs(lower) < Math.Abs(upper) ? (lower, upper) : (upper, lower);
        Lines("", "[gripper]", $"servo = {{ pin = {GripperPin}, pulse_us = [1000, 2000], angles = {List(1, 1, lower, upper)} }}");
        Lines($"open = {Number(open, 1)}", $"closed = {Number(closed, 1)}");
    }

    private void WritePoint(Frame frame, params string[] heading)
    {
        (string xyz, string rpy) = Pose(poseOf[frame]);
        Lines(["", .. heading, $"parent = \"{linkOf[frame].Name}\"", xyz, rpy]);
    }

    /// <summary>The base or one [[joint]], with everything that is fixed to it.</summary>
    private sealed class Link(string name, Frame frame, Link? parent, Transform origin)
    {
        public string Name => name;

        public Frame Frame => frame;

        public Link? Parent => parent;

        public Transform Origin => origin;

        public Inertia? Body { get; set; }

        /// <summary>The lines that give its capsule.</summary>
        public string[] Shape { get; set; } = [];
    }
}
