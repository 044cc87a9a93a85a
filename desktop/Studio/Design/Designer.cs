using System.Globalization;
using System.Text.RegularExpressions;
using ArmController.Robots;

namespace ArmController.Studio;

/// <summary>Reads a config that is being edited into a table, a model and its problems.</summary>
internal static partial class Designer
{
    public const string FileName = "robot.toml";

    private static readonly string[] Shown = ["type", "dh", "mdh", "origin", "axis", "limits", "park", "xyz", "rpy"];

    /// <summary>Reads a config as strictly as <c>armctl check</c> does.</summary>
    public static RobotConfig Load(string text)
    {
        var config = new RobotConfig(Bounded(text), FileName);
        config.ToRecordWithSource();
        return config;
    }

    public static DesignReport Read(string text, DesignEdit? edit)
    {
        text = Bounded(text).Replace("\r\n", "\n").Replace('\r', '\n');
        if (edit is not null) text = new ConfigText(text).Apply(edit);
        DesignRow[] rows = [];
        try
        {
            var source = new ConfigText(text);
            rows = [.. source.Joints.Select(table => RowOf(table, source)), ToolRow(source)];
            RobotConfig config = Load(text);
            ModelShape model = new RobotView(config).Shape;
            foreach (JointShape joint in model.Joints) rows.First(row => row.Name == joint.Name).Cells.TryAdd("park", joint.Park);
            return new DesignReport(text, rows, model, null, [.. config.Warnings.Select(ProblemOf)]);
        }
        catch (InputException e)
        {
            return new DesignReport(text, rows, null, ProblemOf(e.Message), []);
        }
    }

    private static string Bounded(string text) =>
        text.Length <= RobotConfig.MaxCharacters ? text : throw new InputException($"the config is larger than the limit of {RobotConfig.MaxCharacters / 1024} KB");

    [GeneratedRegex(@"^robot\.toml:(\d+): ((?:'(?:joint|tool)\.([^']+)')?.*)", RegexOptions.Singleline)]
    private static partial Regex Located();

    private static Problem ProblemOf(string message) => Located().Match(message) is { Success: true, Groups: var parts }
        ? new Problem(int.Parse(parts[1].Value, CultureInfo.InvariantCulture), parts[2].Value, parts[3].Success ? parts[3].Value : null)
        : new Problem(1, message);

    private static DesignRow RowOf(ConfigTable joint, ConfigText source)
    {
        string geometry = joint.Has("mdh") ? "mdh" : joint.Has("origin") || joint.Has("axis") ? "origin" : "dh";
        return new DesignRow(joint.Find("name") as string ?? "", joint.Line, source.LastLineOf(joint), geometry, CellsOf(joint));
    }

    private static DesignRow ToolRow(ConfigText source) => source.Tool is { } tool
        ? new DesignRow("tool", tool.Line, source.LastLineOf(tool), "tool", CellsOf(tool))
        : new DesignRow("tool", 0, 0, "tool", []);

    private static Dictionary<string, object> CellsOf(ConfigTable table) => Shown.SelectMany(key => Flatten(key, table.Find(key))).DistinctBy(cell => cell.Key).ToDictionary();

    private static IEnumerable<KeyValuePair<string, object>> Flatten(string key, object? value) => value switch
    {
        ConfigTable table => table.Keys.SelectMany(inner => Flatten($"{key}.{inner.ToLowerInvariant()}", table.Find(inner))),
        List<object> list => list.SelectMany((item, i) => Flatten($"{key}.{i}", item)),
        string or double and > double.MinValue and < double.MaxValue => [new(key, value)],
        _ => [],
    };
}
