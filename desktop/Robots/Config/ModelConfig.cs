using System.Text.RegularExpressions;
using ArmController.Kinematics;

namespace ArmController.Robots;

/// <summary>Each <c>[[joint]]</c>, <c>[base]</c>, <c>[tool]</c>, <c>[[point]]</c>, <c>[[chain]]</c> and <c>[[constraint]]</c>, as a tree in SI units.</summary>
internal sealed partial class ModelConfig : ConfigSection
{
    public const int MaxJoints = 16, MaxFrames = 64, MaxConstraints = 16;

    private readonly string robotName;
    private readonly List<Frame> frames = [new Frame("base", null, null)];

    public ModelConfig(RobotConfig config)
    {
        robotName = config.Name;
        ConfigTable root = config.Root, tool = root.Table("tool");
        IReadOnlyList<ConfigTable> joints = root.Tables("joint"), points = root.Tables("point"), chains = root.Tables("chain");
        if (joints.Count == 0) throw root.Missing("joint", "is missing: a robot needs at least one [[joint]]");
        JointTables = [.. joints.Where(JointKeys.IsDriven)];
        if (JointTables.Count == 0) throw root.Error("joint", "has only fixed and mimic joints; a robot needs one with a servo");
        if (JointTables.Count > MaxJoints) throw root.Error("joint", $"is given {JointTables.Count} times; the limit is {MaxJoints}");
        int count = joints.Count + points.Count + chains.Count;
        if (count > MaxFrames) throw root.Error("joint", $"with 'point' and 'chain' is given {count} times; the limit is {MaxFrames}");

        foreach (ConfigTable table in joints)
        {
            string name = ReadName(table);
            frames.Add(JointKeys.Read(table, name, ReadFrame(table, "parent", frames[^1])));
        }

        // On a branched robot the tool belongs to the trunk: the joints listed before the first branch starts.
        Frame trunk = frames.TakeWhile((frame, i) => i == 0 || frame.Parent == frames[i - 1]).Last();
        Tool = AddPoint(tool, "tool", ReadFrame(tool, "parent", trunk));
        Payload = (float)tool.Number("payload_kg", 0, 0, MassKeys.MaxMass);
        Points = [.. points.Select(table => AddPoint(table, ReadName(table), ReadFrame(table, "parent", null)))];
        Chains = [.. chains.Select(AddChain)];

        ConfigTable[] bodies = [root.Table("base"), .. joints, tool, .. points];
        Frame[] links = [.. frames.Take(joints.Count + 2)];
        for (int i = 0; i < bodies.Length; i++) frames[i].Inertia = MassKeys.Read(bodies[i], frames[i], links);
        Tree = new KinematicTree([.. frames], CouplingKeys.Read(root, joints, frames));
    }

    public KinematicTree Tree { get; }

    public Frame Tool { get; }

    /// <summary>Kilograms carried at the tool, on top of the frames' own masses.</summary>
    public float Payload { get; }

    /// <summary>The named points: frames fixed to a link.</summary>
    public IReadOnlyList<Frame> Points { get; }

    /// <summary>The named chains. Each is a frame of that name which coincides with its tip, its parent.</summary>
    public IReadOnlyList<Frame> Chains { get; }

    /// <summary>Each driven joint's table, in the order of the tree's joints, for sections that read more keys there.</summary>
    public IReadOnlyList<ConfigTable> JointTables { get; }

    /// <summary>Radians per degree or metres per millimetre.</summary>
    public static double UnitOf(JointType type) => type == JointType.Revolute ? Math.PI / 180 : 0.001;

    /// <summary>The joint, point or chain that a key names, or the base or the tool. With no fallback the key is required.</summary>
    public Frame ReadFrame(ConfigTable table, string key, Frame? fallback)
    {
        if (!table.Has(key)) return fallback ?? throw table.Missing(key);
        string name = table.Text(key);

        // The last match, because a joint may itself be called "base".
        return frames.FindLast(frame => frame.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) ?? throw table.Error(
            key,
            $"is \"{name}\", which is neither \"base\" nor an earlier joint{(Tool is null ? "" : " or point")}"
                + (Spelling.Nearest(name, frames.Select(frame => frame.Name)) is { } nearest ? $"; did you mean \"{nearest}\"?" : ""));
    }

    public override void Write(RecordWriter writer) => ModelRecord.Write(writer, robotName, Tree, Tool, Payload);

    [GeneratedRegex(@"^[A-Za-z0-9_][A-Za-z0-9_.:-]{0,39}\z")]
    private static partial Regex NamePattern();

    private string ReadName(ConfigTable table)
    {
        string name = table.Text("name");
        if (!NamePattern().IsMatch(name)) throw table.Error("name", "must be 1 to 40 letters, digits, '_', '-', '.' or ':', so that it can be typed on the serial line");
        if (name.Equals("tool", StringComparison.OrdinalIgnoreCase)) throw table.Error("name", "cannot be \"tool\", which is the name of the [tool] frame");
        bool isJoint = Tool is null;
        return frames.Skip(isJoint ? 1 : 0).Any(frame => frame.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ? throw table.Error("name", $"is \"{name}\", which {(isJoint ? "an earlier joint" : "the base, a joint, a point or a chain")} already has")
            : name;
    }

    private Frame AddPoint(ConfigTable table, string name, Frame parent)
    {
        var point = new Frame(name, parent, null);
        JointKeys.ReadPose(table, point.Origin);
        frames.Add(point);
        return point;
    }

    private Frame AddChain(ConfigTable table)
    {
        var chain = new Frame(ReadName(table), ReadFrame(table, "tip", null), null);
        frames.Add(chain);
        return chain;
    }
}
