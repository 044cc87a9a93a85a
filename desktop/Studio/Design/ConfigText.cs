using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using ArmController.Robots;
using Tomlyn.Syntax;

namespace ArmController.Studio;

/// <summary>Changes to a config's text that leave its comments and layout as they are.</summary>
internal sealed partial class ConfigText
{
    private static readonly string[] ServoKinds = ["pin", "pca9685", "sts3215"];

    private readonly string text;
    private readonly string[] lines;
    private readonly ConfigTable root;

    public ConfigText(string text)
    {
        this.text = text;
        lines = text.Split('\n');
        root = TomlReader.Parse(text, Designer.FileName);
        Joints = root.Tables("joint");
        Tool = root.Find("tool") as ConfigTable;
    }

    public IReadOnlyList<ConfigTable> Joints { get; }

    public ConfigTable? Tool { get; }

    /// <summary>The last line that belongs to a table with a header, its sub-tables included.</summary>
    public int LastLineOf(ConfigTable table)
    {
        if (!HasHeader(table)) return table.Line;
        int last = table.Line;
        string own = $"[{table.NameOf("")}";
        for (int line = last + 1; line <= lines.Length; line++)
        {
            string content = lines[line - 1].Trim();
            if (Header().IsMatch(content) && !content.StartsWith(own, StringComparison.OrdinalIgnoreCase)) break;
            if (content is not ("" or ['#', ..])) last = line;
        }

        return last;
    }

    /// <summary>The row after the joints is the tool's.</summary>
    public string Apply(DesignEdit edit)
    {
        if (edit.Action == "add" && Joints.Count > 0) return AddJoint(Editable(Joints[^1]));
        if (edit is { Action: "set" } && edit.Row == Joints.Count && Tool is null) return new ConfigText(text.TrimEnd() + "\n\n[tool]\n").Apply(edit);
        ConfigTable? table = edit.Row == Joints.Count ? Tool : Joints.ElementAtOrDefault(edit.Row);
        return (edit.Action, table) switch
        {
            ("remove", not null) => Remove(Editable(table)),
            ("set", not null) when edit.Key == "name" && edit.Value.ValueKind == JsonValueKind.String => Rename(Editable(table), edit.Value.GetString()!),
            ("set", not null) when CellKey().IsMatch(edit.Key) => Set(Editable(table), edit.Key.Split('.'), Literal(edit.Value)),
            _ => throw new InputException("the table has no such cell"),
        };
    }

    [GeneratedRegex(@"^\[\[?\s*[A-Za-z""']")]
    private static partial Regex Header();

    [GeneratedRegex(@"^[a-z]+(\.[a-z]+)?(\.[0-2])?\z")]
    private static partial Regex CellKey();

    private static string Literal(object? value) => value switch
    {
        JsonElement { ValueKind: JsonValueKind.Number } number => Literal(number.GetDouble()),
        JsonElement { ValueKind: JsonValueKind.String } words => Literal(words.GetString()),
        JsonElement { ValueKind: JsonValueKind.Array } list => $"[{string.Join(", ", list.EnumerateArray().Select(item => Literal(item)))}]",
        double number when Math.Abs(number) < 1e15 => (number + 0.0).ToString(CultureInfo.InvariantCulture),
        string words => $"\"{JsonEncodedText.Encode(words)}\"",
        _ => throw new InputException("a cell holds a number, a text or a list of them"),
    };

    private static int? WarningsOf(string config)
    {
        try
        {
            return Designer.Load(config).Warnings.Count(warning => warning.Contains("'joint.servo.pin'", StringComparison.Ordinal));
        }
        catch (InputException)
        {
            return null;
        }
    }

    private bool HasHeader(ConfigTable table) => Header().IsMatch(lines[table.Line - 1].TrimStart());

    private ConfigTable Editable(ConfigTable table) =>
        HasHeader(table) ? table : throw new InputException($"Line {table.Line} has no header such as [[joint]] or [tool]; change it in the text.");

    private string Set(ConfigTable row, string[] path, string literal)
    {
        int index = char.IsDigit(path[^1][0]) ? path[^1][0] - '0' : -1;
        if (index >= 0) path = path[..^1];
        string key = path[^1];
        ConfigTable? table = path.Length == 1 ? row : row.Find(path[0]) as ConfigTable;
        if (index >= 0)
        {
            string[] fresh = key switch { "limits" => ["-90", "90"], "axis" => ["1", "0", "0"], _ => ["0", "0", "0"] };
            string[] items = table?.Find(key) is List<object> list && list.Count == fresh.Length ? [.. list.Select(Literal)] : fresh;
            literal = $"[{string.Join(", ", items.Select((item, i) => i == index ? literal : item))}]";
        }

        if (table?.SpanOf(key) is { } value) return Replace(value, literal);
        int afterName = row.SpanOf("name") is { } name ? name.End.Line + 1 : row.Line;
        if (table is null) return Insert(afterName, $"{path[0]} = {{ {key} = {literal} }}");
        if (table == row || row.SpanOf(path[0]) is not { } inline)
        {
            return table != row && HasHeader(table) ? Insert(table.Line, $"{key} = {literal}") : Insert(afterName, $"{string.Join('.', path)} = {literal}");
        }

        // An inline table gets the key after its last value.
        int at = table.Keys.Select(table.SpanOf).Max(span => span?.End.Offset + 1) ?? inline.Start.Offset + 1;
        return text.Insert(at, table.Keys.Any() ? $", {key} = {literal}" : $" {key} = {literal} ");
    }

    /// <summary>Whatever names the joint follows it, unless the new name is taken or could never be right.</summary>
    private string Rename(ConfigTable joint, string name)
    {
        string renamed = Set(joint, ["name"], Literal(name));
        if (joint.Find("name") is not string old || !Regex.IsMatch(name, @"^[\w.:-]+\z")) return renamed;
        if (Joints.Any(other => name.Equals(other.Find("name") as string, StringComparison.OrdinalIgnoreCase))) return renamed;
        string was = Regex.Escape(old), key = Regex.IsMatch(name, @"^[A-Za-z0-9_-]+\z") ? name : Literal(name);
        renamed = Regex.Replace(renamed, $@"(?<!\b(?:name|type|model|chip)\s*=\s*)([""']){was}\1(?!\s*=)", _ => Literal(name));
        return Regex.Replace(renamed, $@"(?<=\bdrives\s*=\s*\{{(?:[^}}]*,)?\s*)([""']?){was}\1(?=\s*=)", _ => key);
    }

    /// <summary>The comments just above it and the blank line before them go too.</summary>
    private string Remove(ConfigTable table)
    {
        int first = table.Line - 1;
        while (first > 0 && lines[first - 1].TrimStart().StartsWith('#')) first--;
        if (first > 0 && lines[first - 1].Trim().Length == 0) first--;
        return string.Join('\n', [.. lines[..first], .. lines[LastLineOf(table)..]]);
    }

    /// <summary>A joint whose servo is wired like the others, at the first pin, channel or ID that the checks accept.</summary>
    private string AddJoint(ConfigTable last)
    {
        string name = Enumerable.Range(Joints.Count + 1, Joints.Count + 1).Select(n => $"joint{n}").First(free => Joints.All(joint => !free.Equals(joint.Find("name"))));
        string kind = ServoKinds.FirstOrDefault(key => Joints.Any(joint => (joint.Find("servo") as ConfigTable)?.Has(key) == true)) ?? ServoKinds[0];
        string With(int number) => Insert(
            LastLineOf(last), $"\n[[joint]]\nname = \"{name}\"\ndh = {{ a = 50, alpha = 0, d = 0, theta = 0 }}\nlimits = [-90, 90]\nservo = {{ {kind} = {number} }}");
        if (WarningsOf(text) is not { } before) throw new InputException("Mend the config first; only then can a free pin be found.");
        IEnumerable<string> choices = Enumerable.Range(kind == "sts3215" ? 1 : 0, 49).Select(With);
        return choices.FirstOrDefault(choice => WarningsOf(choice) <= before) ?? choices.FirstOrDefault(choice => WarningsOf(choice) is not null) ?? choices.First();
    }

    private string Replace(SourceSpan span, string literal) => text[..span.Start.Offset] + literal + text[(span.End.Offset + 1)..];

    private string Insert(int afterLine, string added) => string.Join('\n', [.. lines[..afterLine], added, .. lines[afterLine..]]);
}
