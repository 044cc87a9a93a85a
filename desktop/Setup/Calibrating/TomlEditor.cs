using System.Text.RegularExpressions;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace ArmController.Setup;

/// <summary>Sets keys in valid TOML text with LF line ends, in whichever style it is written, and leaves every other character alone.</summary>
internal static partial class TomlEditor
{
    /// <summary>The path is dotted and in lower case; a number in it picks a table of an array.</summary>
    public static string Set(string text, string path, string value)
    {
        DocumentSyntax document = SyntaxParser.Parse(text, new Tomlyn.TomlSerializerOptions(), "", false);
        var pairs = new List<(string Path, string Holder, KeyValueSyntax Pair)>();
        var holders = new Dictionary<string, SyntaxNode> { [""] = document };
        void Visit(string holder, IEnumerable<KeyValueSyntax> items)
        {
            foreach (KeyValueSyntax pair in items)
            {
                string at = holder + NameOf(pair.Key!);
                pairs.Add((at, holder, pair));
                IEnumerable<(string, ValueSyntax?)> values = pair.Value is ArraySyntax array ? array.Items.Select((item, i) => ($"{at}{i}.", item.Value)) : [(at, pair.Value)];
                foreach ((string inner, ValueSyntax? item) in values)
                {
                    if (item is InlineTableSyntax inline) Visit(inner, ((InlineTableSyntax)(holders[inner] = inline)).Items.Select(entry => entry.KeyValue!));
                }
            }
        }

        Visit("", document.KeyValues);
        var counts = new Dictionary<string, int>();
        foreach (TableSyntaxBase table in document.Tables)
        {
            string name = NameOf(table.Name!), first = name[..(name.IndexOf('.') + 1)];
            if (table is TableArraySyntax && name == first) counts[first] = counts.GetValueOrDefault(first) + 1;
            if (counts.TryGetValue(first, out int count)) name = $"{first}{count - 1}.{name[first.Length..]}";
            holders[name] = table;
            Visit(name, table.Items);
        }

        string wanted = path + ".";
        if (pairs.Find(pair => pair.Path == wanted).Pair is { } existing) return Replace(text, existing.Value!, value);
        string home = holders.Keys.Where(holder => wanted.StartsWith(holder, StringComparison.Ordinal)).MaxBy(holder => holder.Length)!, key = path[home.Length..];
        string top = key[..(key.IndexOf('.') + 1)];
        if (home == "" && !pairs.Any(pair => pair.Holder == "" && pair.Path.StartsWith(top, StringComparison.Ordinal))) return Append(text, $"[{top[..^1]}]\n{key[top.Length..]} = {value}");

        ValueSyntax? last = pairs.FindLast(pair => pair.Holder == home).Pair?.Value;
        if (holders[home] is InlineTableSyntax braces)
        {
            return last is null ? Splice(text, braces.Span.Start.Offset + 1, 0, $" {key} = {value} ") : Splice(text, EndOf(last), 0, $", {key} = {value}");
        }

        int lineEnd = text.IndexOf('\n', last is null ? holders[home].Span.Start.Offset : EndOf(last));
        return text.Insert(lineEnd < 0 ? text.Length : lineEnd, $"\n{key} = {value}");
    }

    public static string Append(string text, string table) => $"{text}{(text.EndsWith('\n') ? "" : "\n")}\n{table}\n";

    private static string NameOf(KeySyntax key) => string.Concat(key.DotKeys.Select(part => part.Key).Prepend(key.Key)
        .Select(part => (part is BareKeySyntax bare ? bare.Key?.Text : (part as StringValueSyntax)?.Value)?.ToLowerInvariant() + "."));

    private static int EndOf(ValueSyntax value) => value switch
    {
        ArraySyntax array => array.CloseBracket!.Span.End.Offset,
        InlineTableSyntax table => table.CloseBrace!.Span.End.Offset,
        _ => value.Span.End.Offset,
    } + 1;

    /// <summary>A list may be spread over lines, with comments between its numbers. They stay where they can, and are kept in any case.</summary>
    private static string Replace(string text, ValueSyntax old, string value)
    {
        int start = old.Span.Start.Offset;
        string was = text[start..EndOf(old)];
        string[] items = value.Trim('[', ']').Split(", ");
        if (old is ArraySyntax array && was.Contains('\n') && array.Items.ChildrenCount == items.Length)
        {
            return array.Items.Zip(items).Reverse().Aggregate(text, (edited, item) => Replace(edited, item.First.Value!, item.Second));
        }

        string comments = string.Concat(Comment().Matches(was).Select(comment => $" {comment.Value}\n"));
        return was.Replace(" ", "") == value.Replace(" ", "") ? text : Splice(text, start, was.Length, comments == "" ? value : $"{value[..^1]}{comments}]");
    }

    /// <summary>A comment that is lined up at the end of the line stays in its column, while there is room.</summary>
    private static string Splice(string text, int start, int length, string value)
    {
        string rest = text[(start + length)..];
        Group gap = GapBeforeComment().Match(rest).Groups[1];
        if (gap.Success && !value.Contains('\n')) rest = rest[..gap.Index] + new string(' ', Math.Max(2, gap.Length + length - value.Length)) + rest[(gap.Index + gap.Length)..];
        return text[..start] + value + rest;
    }

    [GeneratedRegex("#.*")]
    private static partial Regex Comment();

    [GeneratedRegex("^[^#\n]*?( {3,})#")]
    private static partial Regex GapBeforeComment();
}
