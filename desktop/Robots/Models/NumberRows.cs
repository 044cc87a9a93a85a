using System.Globalization;
using System.Text.RegularExpressions;

namespace ArmController.Robots;

/// <summary>
/// Rows of numbers as people save them: with commas, semicolons, tabs or spaces, quoted or not, below an optional title and header.
/// A row may take any of several layouts, each a list of column names, the shortest first.
/// </summary>
internal sealed partial class NumberRows(string source, string[][] layouts)
{
    private const int MaxTitleLines = 20, MaxColumns = 4096;
    private const double Largest = 1e7;

    private readonly double[] values = new double[layouts[^1].Length];
    private readonly List<Range> fields = [];
    private string[]? header;
    private int[]? picks;
    private int line, headerLine, titles;
    private char separator, decimalMark;
    private bool started;

    /// <summary>The count of numbers in the last row.</summary>
    public int Count { get; private set; }

    public ReadOnlySpan<double> Values => values.AsSpan(0, Count);

    /// <summary>Reads words typed on a command line as one row.</summary>
    public void ReadWords(IEnumerable<string> words)
    {
        string text = string.Join(' ', words);
        Split(text);
        ReadNumbers(text);
    }

    /// <summary>Takes the next line, and tells whether it was a row of numbers.</summary>
    public bool Read(string text)
    {
        line++;
        if (text.AsSpan().TrimStart().StartsWith('#') && !FailedCell().IsMatch(text)) return false;
        Split(text);
        if (fields.Count == 0) return false;
        if (!started && IsWords(text))
        {
            if (++titles > MaxTitleLines) throw Error($"there is no row of numbers in the first {MaxTitleLines} lines of text");
            (header, headerLine) = ([.. fields.Select(field => Trim(text.AsSpan(field)).ToString())], line);
            return false;
        }

        if (!started) MatchHeader();
        started = true;
        ReadNumbers(text);
        return true;
    }

    /// <summary>At the end: text with no row below it must at least be a header that fits.</summary>
    public void Finish()
    {
        if (!started && header is not null && !layouts.Any(layout => layout.Length == header.Length)) throw Error($"there is no row of numbers; {Expected()}");
    }

    /// <summary>A first cell in which a spreadsheet's formula failed, in any language, or did not fit. Such a line is no comment.</summary>
    [GeneratedRegex(@"^\s*(#([\p{Lu}/0¡¿]+[!?]|N/?[ABDV]|Н/Д)\s*([,;\t]|$)|#{3,}[,;\t])")]
    private static partial Regex FailedCell();

    private static ReadOnlySpan<char> Trim(ReadOnlySpan<char> field) => field.Trim().Trim('"').Trim();

    private bool IsWords(string text) => fields.TrueForAll(field =>
    {
        ReadOnlySpan<char> word = Trim(text.AsSpan(field)).TrimStart("+-−.");
        bool numeric = word.Length > 0 && (char.IsDigit(word[0]) || FailedCell().IsMatch(word));
        return !numeric && word.ToString().ToUpperInvariant() is not ("NAN" or "INF" or "INFINITY" or "∞");
    });

    private InputException Error(string cause) => line == 0 ? new($"{source}: {cause}") : new(source, line, cause);

    private string Expected() => "expected " + string.Join(" or ", layouts.Select(layout => $"{layout.Length} ({RobotFile.List(layout)})"));

    private void Split(string text)
    {
        separator = text.Contains(';') ? ';' : text.AsSpan().Trim().Contains('\t') && !text.Contains(",\t") ? '\t' : text.Contains(',') ? ',' : ' ';
        fields.Clear();
        bool quoted = false;
        for (int i = 0, start = 0; i <= text.Length; i++)
        {
            if (i < text.Length && text[i] == '"') quoted = !quoted;
            if (i < text.Length && (quoted || text[i] != separator)) continue;
            if (separator != ' ' || i > start) fields.Add(start..i);
            if (fields.Count > MaxColumns) throw Error($"the row has more than the limit of {MaxColumns} columns");
            start = i + 1;
        }

        while (fields.Count > 0 && Trim(text.AsSpan(fields[^1])).IsEmpty) fields.RemoveAt(fields.Count - 1);
    }

    /// <summary>Columns are taken by name if the header has them all, and otherwise in order, unless a name says that this would be wrong.</summary>
    private void MatchHeader()
    {
        if (header is null) return;
        string[] names = [.. header.Select(name => name.TrimStart('\''))];
        int[] found = [.. layouts[^1].Select(column => Array.FindIndex(names, name => name.Equals(column, StringComparison.OrdinalIgnoreCase)))];
        int known = found.Count(index => index >= 0);
        bool inOrder = found.Index().All(column => column.Item < 0 || column.Item == column.Index);
        if (inOrder && layouts.Any(layout => layout.Length == names.Length)) return;
        if (layouts.Any(layout => layout.Length == known) && found.Take(known).All(index => index >= 0))
        {
            picks = found[..known];
        }
        else if (known > 0)
        {
            throw new InputException(source, headerLine, $"the header has no column '{layouts[^1][Array.IndexOf(found, -1)]}'; {Expected()}");
        }
        else if (names.Length != fields.Count)
        {
            header = null;
        }
    }

    private void ReadNumbers(string text)
    {
        string hint = separator == ',' ? "; write decimals with a point" : "";
        if (header is not null && (fields.Count > header.Length || fields.Count <= (picks?.Max() ?? header.Length - 1)))
        {
            throw Error($"the row has {fields.Count} columns but the header has {header.Length}{(fields.Count > header.Length ? hint : "")}");
        }

        Count = picks?.Length ?? fields.Count;
        for (int i = 0; i < Math.Min(Count, values.Length); i++) values[i] = ReadNumber(Trim(text.AsSpan(fields[picks?[i] ?? i])), i);
        foreach (string[] layout in layouts)
        {
            if (layout.Length == Count) return;
        }

        throw Error($"got {Count} values but {Expected()}{(Count > layouts[0].Length ? hint : "")}");
    }

    private double ReadNumber(ReadOnlySpan<char> field, int column)
    {
        ReadOnlySpan<char> plain = field.Contains('−') ? field.ToString().Replace('−', '-') : field;

        // Semicolons are how spreadsheets save where the comma is the decimal mark. Both marks in one file could mean thousands.
        if (separator == ';' && plain.IndexOfAny(',', '.') is >= 0 and int mark)
        {
            if (decimalMark != 0 && decimalMark != plain[mark]) throw Error($"{XmlTag.Quote(field.ToString())} mixes decimal points and decimal commas with earlier values; write decimals with a point");
            decimalMark = plain[mark];
            if (decimalMark == ',') plain = plain.ToString().Replace(',', '.');
        }

        bool parsed = double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && !double.IsNaN(value);
        if (parsed && Math.Abs(value) <= Largest) return value;
        string what = $"value {column + 1} ({layouts[^1][column]})", shown = XmlTag.Quote(field.ToString());
        throw Error(
            field.IsEmpty ? $"{what} is empty"
            : parsed ? $"{what} is {shown}, which is beyond the limit of ten million"
            : field.Contains(',') || (separator == ',' && field.Contains(' ') && !field.ToString().Any(char.IsLetter)) ? $"{what} is {shown}, which suggests a decimal comma; write decimals with a point"
            : $"{what} is {shown}, which is not a number");
    }
}
