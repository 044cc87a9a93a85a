using System.Text.RegularExpressions;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace ArmController.Robots;

/// <summary>Turns TOML text into <see cref="ConfigTable"/>s that remember the line of every key.</summary>
internal static partial class TomlReader
{
    public const int MaxDepth = 16;

    /// <summary>A byte that is not UTF-8 is decoded as U+FFFD, which the parser refuses even in a comment; this stands in for it.</summary>
    private const char Undecoded = '\uFFFC';

    private const string NotUtf8 = "the file is not UTF-8; save it again as UTF-8";

    public static ConfigTable Parse(string text, string file)
    {
        if (string.IsNullOrWhiteSpace(text)) throw new InputException(file, 1, "the file is empty");
        text = text.Replace('\uFFFD', Undecoded);
        DocumentSyntax document;
        try
        {
            document = SyntaxParser.Parse(text, new TomlSerializerOptions { MaxDepth = MaxDepth }, file, true);
        }
        catch (TomlException e)
        {
            throw new InputException(file, e.Line ?? 1, $"not valid TOML: {e.Message}");
        }

        if (document.Diagnostics.FirstOrDefault(d => d.Kind == DiagnosticMessageKind.Error) is { } error)
        {
            int line = error.Span.Start.Line;
            string source = text.Split('\n').ElementAtOrDefault(line)?.Trim() ?? "";
            throw new InputException(file, line + 1, $"not valid TOML in `{source[..Math.Min(source.Length, 100)]}`: {LikelySlip(source) ?? error.Message}");
        }

        var root = new ConfigTable(file, 1, "");
        foreach (KeyValueSyntax pair in document.KeyValues) Add(root, pair);
        foreach (TableSyntaxBase syntax in document.Tables)
        {
            int line = LineOf(syntax.Name!);
            (ConfigTable parent, string key) = Descend(root, syntax.Name!);
            ConfigTable table = syntax is TableArraySyntax ? parent.AppendTable(key, line) : parent.OpenTable(key, line);
            foreach (KeyValueSyntax pair in syntax.Items) Add(table, pair);
        }

        return root;
    }

    /// <summary>What a word processor, a web page or a keyboard for another language has put in the line.</summary>
    private static string? LikelySlip(string line)
    {
        if (line.Split('#')[0].Contains(Undecoded)) return NotUtf8;
        if (line.StartsWith("```", StringComparison.Ordinal)) return "remove this Markdown fence, and the one at the end";
        string code = TextAndComments().Replace(line, "");
        return code.FirstOrDefault(c => c is > '~' or (< ' ' and not '\t')) switch
        {
            '\u201C' or '\u201D' or '\u201E' or '\u2018' or '\u2019' => "write straight quotes (\") in place of curly ones",
            '\u2212' or '\u2013' or '\u2014' => "write a plain minus sign (-) in place of the dash",
            not '\0' and var odd => $"the character U+{(int)odd:X4} may stand only in a comment or in quotes",
            _ when CommaInNumber().IsMatch(code) => "write decimals with a point, not a decimal comma, and thousands with no separator",
            _ when NumberWithUnit().IsMatch(code) => "write numbers without a unit; they are in millimetres, degrees and seconds",
            _ => null,
        };
    }

    [GeneratedRegex("\"[^\"]*\"|'[^']*'|#.*")]
    private static partial Regex TextAndComments();

    [GeneratedRegex(@"=\s*[-+]?\d+,\d|\d,0\d|\d,\d+\s*;")]
    private static partial Regex CommaInNumber();

    [GeneratedRegex(@"\d ?(mm|cm|m|deg|us|ms|s|g|kg|V|A|Hz)\b")]
    private static partial Regex NumberWithUnit();

    /// <summary>TOML reads <c>[0,5, 40]</c> as three numbers, but the uneven spaces say that two may be meant.</summary>
    private static void RefuseDecimalComma(ConfigTable parent, string key, ArraySyntax array)
    {
        ValueSyntax[] values = [.. array.Items.Select(item => item.Value!)];
        var pairs = values.Zip(values.Skip(1), (a, b) => (a, b, Tight: b.Span.Start.Offset - a.Span.End.Offset <= 2)).ToList();
        if (pairs.All(pair => pair.Tight)) return;
        foreach ((ValueSyntax a, ValueSyntax b, bool tight) in pairs)
        {
            if (tight && a is IntegerValueSyntax { Token.Text: { } whole } && b is IntegerValueSyntax { Token.Text: [>= '0' and <= '9', ..] part })
            {
                string cause = $"has {whole},{part}, which looks like a decimal comma; write {whole}.{part} for one number, or {whole}, {part} for two";
                throw new InputException(parent.File, LineOf(a), $"'{parent.NameOf(key)}' {cause}");
            }
        }
    }

    private static void Add(ConfigTable table, KeyValueSyntax pair)
    {
        (ConfigTable parent, string key) = Descend(table, pair.Key!);
        parent.Add(key, Convert(parent, key, pair.Value!), LineOf(pair.Key!), pair.Value!.Span);
    }

    private static object Convert(ConfigTable parent, string key, ValueSyntax value)
    {
        switch (value)
        {
            case InlineTableSyntax inline:
                ConfigTable table = parent.NewChild(key, LineOf(inline));
                foreach (InlineTableItemSyntax item in inline.Items) Add(table, item.KeyValue!);
                return table;
            case ArraySyntax array:
                RefuseDecimalComma(parent, key, array);
                return array.Items.Select(item => Convert(parent, key, item.Value!)).ToList();
            case StringValueSyntax { Value: { } written } when written.Contains(Undecoded):
                throw new InputException(parent.File, LineOf(value), $"'{parent.NameOf(key)}' cannot be read: {NotUtf8}");
            default:
                return value switch
                {
                    IntegerValueSyntax integer => (double)integer.Value,
                    FloatValueSyntax number => number.Value,
                    BooleanValueSyntax flag => flag.Value,
                    StringValueSyntax text => text.Value ?? "",
                    _ => value,
                };
        }
    }

    private static (ConfigTable Parent, string Key) Descend(ConfigTable table, KeySyntax key)
    {
        if (key.DotKeys.ChildrenCount > MaxDepth) throw new InputException(table.File, LineOf(key), $"keys nest deeper than the limit of {MaxDepth}");
        string name = NameOf(key.Key);
        foreach (DottedKeyItemSyntax part in key.DotKeys)
        {
            table = table.OpenTable(name, LineOf(key));
            name = NameOf(part.Key);
        }

        return (table, name);
    }

    private static string NameOf(BareKeyOrStringValueSyntax? key) => (key is BareKeySyntax bare ? bare.Key?.Text : (key as StringValueSyntax)?.Value) ?? "";

    private static int LineOf(SyntaxNode node) => node.Span.Start.Line + 1;
}
