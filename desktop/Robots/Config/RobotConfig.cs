using System.IO.Compression;
using System.Reflection;
using System.Text;
using ArmController.Kinematics;

namespace ArmController.Robots;

/// <summary>A robot's TOML file, read and checked.</summary>
internal sealed class RobotConfig
{
    public const int Format = 1, MaxCharacters = 256 * 1024;

    private static readonly Type[] SectionTypes =
        [.. typeof(ConfigSection).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(ConfigSection))).OrderBy(type => type.Name, StringComparer.Ordinal)];

    private readonly Dictionary<Type, ConfigSection> sections = [];

    public RobotConfig(string text, string file)
    {
        Text = text;
        Root = TomlReader.Parse(text, file);
        int format = Root.Integer("format");
        if (format != Format) throw Root.Error("format", $"is {format}, but this version of armctl reads format {Format}");
        Name = Root.Text("name", Path.GetFileNameWithoutExtension(file));
        if (Root.Has("name") && (Name.Length is 0 or > 60 || Name.Any(char.IsControl))) throw Root.Error("name", "must be 1 to 60 characters on one line");
        foreach (Type type in SectionTypes) Section(type);
        Root.RefuseUnknownKeys();
    }

    public string Text { get; }

    public string Name { get; }

    public ConfigTable Root { get; }

    /// <summary>What is allowed but unwise, each naming its file, line and key.</summary>
    public List<string> Warnings { get; } = [];

    public BoardConfig Board => Section<BoardConfig>();

    public ModelConfig Model => Section<ModelConfig>();

    public Joint[] Joints => Model.Tree.Joints;

    /// <summary>Loads a path, or a bundled config by its name.</summary>
    public static RobotConfig Load(string robot)
    {
        if (!File.Exists(robot))
        {
            string name = robot.ToLowerInvariant();
            if (Bundle.Read($"board-configs/{name}.toml") is { } bundled) return new RobotConfig(bundled, $"{name}.toml");
            if (!Path.HasExtension(robot))
            {
                throw new InputException($"{robot}: no such file or bundled robot. Bundled: {string.Join(", ", Bundle.Names("board-configs"))}");
            }
        }

        return new RobotConfig(TextFile.ReadAll(robot, MaxCharacters), robot);
    }

    /// <summary>A section, read now if it has not been yet; so one section's constructor may ask for another.</summary>
    public T Section<T>()
        where T : ConfigSection => (T)Section(typeof(T));

    /// <summary>What the firmware needs of this config. Two files that mean the same give the same bytes.</summary>
    public byte[] ToRecord() => WriteSections().Finish();

    /// <summary>The record that a board stores: with the file's own text, deflated, for <c>armctl pull</c>.</summary>
    public byte[] ToRecordWithSource()
    {
        var packed = new MemoryStream();
        using (var deflate = new DeflateStream(packed, CompressionLevel.SmallestSize)) deflate.Write(Encoding.UTF8.GetBytes(Text));
        RecordWriter writer = WriteSections();
        writer.Begin(Firmware.Records.Section.Source);
        foreach (byte b in packed.ToArray()) writer.Byte(b);
        return writer.Finish();
    }

    private RecordWriter WriteSections()
    {
        var writer = new RecordWriter();
        foreach (Type type in SectionTypes) sections[type].Write(writer);
        return writer;
    }

    private ConfigSection Section(Type type) => sections.TryGetValue(type, out ConfigSection? section)
        ? section
        : sections[type] = (ConfigSection)type.GetConstructor([typeof(RobotConfig)])!.Invoke(BindingFlags.DoNotWrapExceptions, null, [this], null);
}
