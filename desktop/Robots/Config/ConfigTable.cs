using System.Globalization;
using Tomlyn.Syntax;

namespace ArmController.Robots;

/// <summary>
/// One table of a config. A key's default, bounds and message stand where it is read, and a key that nothing has asked for is
/// refused at the end. Keys ignore letter case. A reader with no default makes its key required.
/// </summary>
internal sealed class ConfigTable(string file, int line, string path, ConfigTable? parent = null)
{
    private const double Largest = 1e7;

    private readonly OrderedDictionary<string, Entry> entries = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> asked = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, ConfigTable> absent = new(StringComparer.OrdinalIgnoreCase);

    public string File => file;

    public int Line => line;

    /// <summary>The keys that the file gives, for a table whose keys are the user's own names.</summary>
    public IEnumerable<string> Keys => entries.Keys;

    /// <summary>The dotted name of every key that has been asked for, here and below.</summary>
    public IEnumerable<string> KnownKeys => asked.Select(NameOf).Concat(Children.Concat(absent.Values).SelectMany(child => child.KnownKeys));

    private ConfigTable Root => parent?.Root ?? this;

    private IEnumerable<ConfigTable> Children => entries.Values.SelectMany(e => e.Value as List<object> ?? [e.Value]).OfType<ConfigTable>();

    public bool Has(string key) => Find(key) is not null;

    /// <summary>The value as parsed (double, bool, string, list or table), for a key that takes several forms.</summary>
    public object? Find(string key)
    {
        asked.Add(key);
        return entries.GetValueOrDefault(key)?.Value;
    }

    /// <summary>Where a key's value stands in the text, for edits that keep the comments.</summary>
    public SourceSpan? SpanOf(string key) => entries.GetValueOrDefault(key)?.Span;

    public double Number(string key, double? fallback = null, double min = -Largest, double max = Largest) =>
        Find(key) is { } value ? Bounded(key, value, min, max) : fallback ?? throw Missing(key);

    public int Integer(string key, int? fallback = null, int min = 0, int max = (int)Largest)
    {
        double value = Number(key, fallback, min, max);
        return double.IsInteger(value) ? (int)value : throw Error(key, "must be a whole number");
    }

    public double[] Numbers(string key, int count, double[]? fallback = null, double min = -Largest, double max = Largest) => Find(key) switch
    {
        null => fallback ?? throw Missing(key),
        List<object> list when list.Count == count => [.. list.Select(item => Bounded(key, item, min, max))],
        _ => throw Error(key, $"must be a list of {count} numbers, with decimals written with a point"),
    };

    public bool Flag(string key, bool fallback) => (Find(key) ?? fallback) as bool? ?? throw Error(key, "must be true or false");

    public string Text(string key, string? fallback = null) =>
        (Find(key) ?? fallback ?? throw Missing(key)) as string ?? throw Error(key, "must be text in quotes");

    /// <summary>The index of the value among the choices, ignoring case.</summary>
    public int Choice(string key, string[] choices, int? fallback = null)
    {
        if (!Has(key)) return fallback ?? throw Missing(key);
        string text = Text(key).Trim();
        int index = Array.FindIndex(choices, choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase));
        return index >= 0 ? index : throw Error(key, $"is \"{text}\" but must be one of {string.Join(", ", choices)}");
    }

    /// <summary>A table below this one; an empty one if it is optional and absent.</summary>
    public ConfigTable Table(string key, bool required = false) => Find(key) switch
    {
        ConfigTable table => table,
        null when required => throw Missing(key),
        null => absent.TryGetValue(key, out ConfigTable? empty) ? empty : absent[key] = NewChild(key, line),
        _ => throw Error(key, "must be a table"),
    };

    public IReadOnlyList<ConfigTable> Tables(string key) => Find(key) switch
    {
        null => [],
        List<object> list when list.All(item => item is ConfigTable) => [.. list.Cast<ConfigTable>()],
        _ => throw Error(key, $"must be written [[{NameOf(key)}]], once for each"),
    };

    /// <summary>A message that names the file, the line and the key.</summary>
    public string Describe(string key, string cause) => $"{file}:{entries.GetValueOrDefault(key)?.Line ?? line}: '{NameOf(key)}' {cause}";

    /// <summary>A refusal. A misspelt key leaves its default in force, which may be the real cause, so one that is in sight is named too.</summary>
    public InputException Error(string key, string cause) => new(Describe(key, cause) + Root.Typos().FirstOrDefault());

    /// <summary>The error for a required key: most often it is there, but misspelt.</summary>
    public InputException Missing(string key, string cause = "is missing") =>
        entries.Keys.FirstOrDefault(other => !asked.Contains(other) && Spelling.Distance(other, key) <= (key.Length < 5 ? 1 : 2)) is { } typo
            ? Unknown(typo, key)
            : Error(key, cause);

    public void RefuseUnknownKeys()
    {
        if (entries.Keys.FirstOrDefault(key => !asked.Contains(key)) is { } unknown)
        {
            // Of two keys that are equally near, the one that the file lacks is the likelier.
            throw Unknown(unknown, Spelling.Nearest(unknown, asked.OrderBy(entries.ContainsKey)));
        }

        foreach (ConfigTable child in Children) child.RefuseUnknownKeys();
    }

    public ConfigTable NewChild(string key, int at) => new(file, at, NameOf(key), this);

    public void Add(string key, object value, int at, SourceSpan? span = null)
    {
        if (!entries.TryAdd(key, new Entry(value, at, span))) throw new InputException(file, at, $"'{NameOf(key)}' is given twice");
    }

    /// <summary>The table that a header or a dotted key continues.</summary>
    public ConfigTable OpenTable(string key, int at)
    {
        object? existing = entries.GetValueOrDefault(key)?.Value;
        if ((existing is List<object> list ? list.LastOrDefault() : existing) is ConfigTable open) return open;
        ConfigTable table = NewChild(key, at);
        Add(key, table, at);
        return table;
    }

    public ConfigTable AppendTable(string key, int at)
    {
        if (entries.GetValueOrDefault(key)?.Value is not List<object> list) Add(key, list = [], at);
        ConfigTable table = NewChild(key, at);
        list.Add(table);
        return table;
    }

    /// <summary>The dotted name of a key of this table.</summary>
    public string NameOf(string key) => path.Length == 0 ? key : $"{path}.{key}";

    private InputException Unknown(string key, string? nearest) => new(Describe(key, "is not a known key" + (nearest is null ? "" : $"; did you mean '{nearest}'?")));

    /// <summary>Keys that nothing has read yet, one slip away from a key that is absent or may be repeated. 'tx_pin' is no slip for 'rx_pin'.</summary>
    private IEnumerable<string> Typos() => (
        from given in entries.Keys.Where(key => !asked.Contains(key))
        from wanted in asked.Where(key => key.Length > 2 && entries.GetValueOrDefault(key)?.Value is (null or List<object> and [ConfigTable, ..]))
        where Spelling.Distance(given, wanted) == 1 && (char.ToUpperInvariant(given.FirstOrDefault()) == char.ToUpperInvariant(wanted[0]) || given.Length != wanted.Length)
        select $"; and for '{given}' on line {entries[given].Line}, did you mean '{wanted}'?").Concat(Children.SelectMany(child => child.Typos()));

    private double Bounded(string key, object value, double min, double max) => value switch
    {
        double number when number >= min && number <= max => number,
        double number => throw Error(key, string.Create(CultureInfo.InvariantCulture, $"is {number} but must be from {min} to {max}")),
        _ => throw Error(key, "must be a number, without quotes or a unit"),
    };

    private sealed record Entry(object Value, int Line, SourceSpan? Span);
}
