using ArmController.Kinematics;

namespace ArmController.Robots;

/// <summary>A robot's whole tree, from a config, a URDF file or a Tekkotsu .kin file.</summary>
internal sealed class RobotFile
{
    public const int MaxBytes = 16 * 1024 * 1024, MaxLinks = 1000;

    public required string File { get; init; }

    public required string Name { get; init; }

    /// <summary>Frames are named after URDF links, or after the joints of a config or a .kin file.</summary>
    public required KinematicTree Tree { get; init; }

    /// <summary>The config, if it came from one.</summary>
    public RobotConfig? Config { get; init; }

    /// <summary>What the reader had to assume, each naming its file and line.</summary>
    public List<string> Notes { get; init; } = [];

    /// <summary>The name of the joint above a frame, where the file gives it one of its own.</summary>
    public Dictionary<Frame, string> JointNames { get; init; } = [];

    /// <summary>The links of a URDF file by name, for their shapes.</summary>
    public IReadOnlyDictionary<string, XmlTag> Links { get; init; } = new Dictionary<string, XmlTag>();

    /// <summary>Frames that hang from a floating or planar joint. They stand still in the tree, and no chain may cross them.</summary>
    public HashSet<Frame> Floating { get; init; } = [];

    /// <summary>The frames that carry no other.</summary>
    public IReadOnlyList<Frame> Tips => [.. Tree.Frames.Except(Tree.Frames.Select(frame => frame.Parent))];

    /// <summary>Loads a .toml, .urdf or .kin path, or a bundled config by its name.</summary>
    public static RobotFile Load(string robot)
    {
        if (!System.IO.File.Exists(robot) || HasExtension(robot, ".toml")) return From(RobotConfig.Load(robot));
        if (new FileInfo(robot).Length > MaxBytes) throw TooLarge(robot);
        return Parse(TextFile.ReadAll(robot, MaxBytes), robot);
    }

    /// <summary>Reads text in any of the three formats, which it tells apart by content. The file name is for messages.</summary>
    public static RobotFile Parse(string text, string file)
    {
        if (text.Length > MaxBytes) throw TooLarge(file);
        ReadOnlySpan<char> start = text.AsSpan().TrimStart('\uFEFF').TrimStart();
        if (start.IsEmpty) throw new InputException($"{file}: the file is empty");
        if (start[0] != '<' && !HasExtension(file, ".urdf", ".kin", ".xacro", ".xml"))
        {
            return text.Length <= RobotConfig.MaxCharacters
                ? From(new RobotConfig(text, file))
                : throw new InputException($"{file}: this is not XML, and a config may not be larger than {RobotConfig.MaxCharacters / 1024} KB");
        }

        int links = 0;
        XmlTag root = XmlTag.Parse(text, file, (tag, depth) =>
        {
            UrdfReader.RefuseXacro(tag, file);
            if (depth == 1 && tag.Name == "link" && ++links > MaxLinks) throw TooManyLinks(tag);
        });
        return root.Name switch
        {
            "robot" => new UrdfReader(root, file).Read(),
            "plist" => new KinReader(file).Read(root),
            _ => throw root.Error($"the file starts with {XmlTag.Quote(root.Name)}, but URDF starts with <robot> and a .kin file with <plist>"),
        };
    }

    public static RobotFile From(RobotConfig config) => new() { File = config.Root.File, Name = config.Name, Tree = config.Model.Tree, Config = config };

    public static InputException TooManyLinks(XmlTag tag) => tag.Error($"the robot has more than the limit of {MaxLinks} links");

    /// <summary>Names for a message; a long list is cut short.</summary>
    public static string List(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(60)) + (names.Count > 60 ? $" and {names.Count - 60} more" : "");

    public string JointNameOf(Frame frame) => frame.Joint?.Name ?? JointNames.GetValueOrDefault(frame, frame.Name);

    /// <summary>The chain between two named frames. The base defaults to the root, and the tip to the tool or the only tip.</summary>
    public RobotChain Select(string? baseName = null, string? tipName = null)
    {
        Frame from = baseName is null ? Tree.Frames[0] : Find(baseName, "base");
        return new RobotChain(this, from, tipName is null ? Config?.Model.Tool ?? OnlyTip(from) : Find(tipName, "tip"));
    }

    /// <summary>The frame of that name, or else the one below the joint of that name.</summary>
    public Frame Find(string name, string role) =>
        Tree.Find(name)
        ?? Array.Find(Tree.Frames, frame => JointNameOf(frame).Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(
            $"{File}: the {role} {XmlTag.Quote(name)} is not in this robot; did you mean \"{Spelling.Nearest(name, Tree.Frames.Select(frame => frame.Name))}\"? "
            + $"Its root is {Tree.Frames[0].Name} and its tips are {List([.. Tips.Select(tip => tip.Name)])}");

    /// <summary>The tips that a frame carries, or all the others if it is a tip itself.</summary>
    public IReadOnlyList<Frame> TipsFrom(Frame from)
    {
        Frame[] others = [.. Tips.Where(tip => tip != from)], below = [.. others.Where(tip => KinematicTree.CommonAncestor(tip, from) == from)];
        return below.Length > 0 ? below : others.Length > 0 ? others : [Tree.Frames[0]];
    }

    private static bool HasExtension(string file, params string[] extensions) => extensions.Contains(Path.GetExtension(file), StringComparer.OrdinalIgnoreCase);

    private static InputException TooLarge(string file) => new($"{file}: the file is larger than the limit of {MaxBytes >> 20} MB");

    private Frame OnlyTip(Frame from)
    {
        IReadOnlyList<Frame> tips = TipsFrom(from);
        return tips.Count == 1
            ? tips[0]
            : throw new InputException($"{File}: the tip is ambiguous; choose one with --tip: {List([.. tips.Select(tip => tip.Name)])}");
    }
}
