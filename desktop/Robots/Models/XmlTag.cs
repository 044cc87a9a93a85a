using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;

namespace ArmController.Robots;

/// <summary>
/// An XML element that knows its file and line. Prefixes are part of the name, because robot files often leave them undeclared.
/// A DOCTYPE is passed over, so no entity is ever expanded and nothing outside the text is read.
/// </summary>
internal sealed partial class XmlTag(string file, int line, string name)
{
    public const int MaxDepth = 100, MaxElements = 500_000, MaxAttributes = 100;

    /// <summary>No length, angle or mass of a robot is larger, and products of such numbers still fit a float.</summary>
    private const double Largest = 1e6;

    private StringBuilder? text;

    public string Name => name;

    public int Line => line;

    public List<XmlTag> Children { get; } = [];

    public List<KeyValuePair<string, string>> Attributes { get; } = [];

    public string Text => text?.ToString().Trim() ?? "";

    public string? this[string attribute] => Attributes.Find(pair => pair.Key == attribute).Value;

    /// <summary>Reads a document. <paramref name="inspect"/> sees each element and its depth as it opens, and may throw to stop early.</summary>
    public static XmlTag Parse(string xml, string file, Action<XmlTag, int> inspect)
    {
        // The text is already decoded, and a blank line before the declaration is a common slip.
        xml = Declaration().Replace(xml, match => new string('\n', match.ValueSpan.Count('\n')));
        using var reader = new XmlTextReader(new StringReader(xml))
        {
            DtdProcessing = DtdProcessing.Ignore,
            XmlResolver = null,
            Namespaces = false,
            EntityHandling = EntityHandling.ExpandEntities,
        };
        try
        {
            return Read(reader, file, inspect);
        }
        catch (XmlException e)
        {
            string hint = e.Message.Contains("undeclared entity", StringComparison.Ordinal) ? " Entities of a DTD are never expanded." : "";
            throw new InputException(file, Math.Max(e.LineNumber, 1), $"not valid XML: {e.Message}{hint}");
        }
    }

    /// <summary>A user's text as it may stand in a message: short, and on one line.</summary>
    public static string Quote(string text) => $"\"{string.Concat(text.Take(60).Select(c => char.IsControl(c) ? ' ' : c))}{(text.Length > 60 ? "..." : "")}\"";

    public XmlTag? Child(string childName) => Children.Find(child => child.Name == childName);

    public InputException Error(string cause) => new(file, line, cause);

    public string Required(string attribute) =>
        this[attribute] is { } value && !string.IsNullOrWhiteSpace(value) ? value : throw Error($"<{name}> has no '{attribute}'");

    public double Number(string attribute, double fallback) => this[attribute] is { } value ? ToNumber(value, $"'{attribute}' of <{name}>") : fallback;

    public double[] Triple(string attribute, double[] fallback)
    {
        if (this[attribute] is not { } value) return fallback;
        string[] parts = value.Split((char[]?)null, 4, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return parts.Length == 3
            ? [.. parts.Select(part => ToNumber(part, $"'{attribute}' of <{name}>"))]
            : throw Error($"'{attribute}' of <{name}> is {Quote(value)}, but must be three numbers with spaces between them");
    }

    public double ToNumber(string value, string what, double largest = Largest)
    {
        // C and Python write an infinity as "inf", and YAML as ".inf".
        string spelled = ShortInfinity().Replace(value, "Infinity");
        if (!double.TryParse(spelled, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) || double.IsNaN(number))
        {
            throw Error($"{what} holds {Quote(value)}, which is not a number{(value.Contains(',') ? "; write decimals with a point" : "")}");
        }

        return Math.Abs(number) <= largest ? number : throw Error($"{what} holds {Quote(value)}, which is beyond the limit of a million");
    }

    [GeneratedRegex(@"\A[\s\uFEFF]*(<\?xml\s[^>]*\?>)?")]
    private static partial Regex Declaration();

    [GeneratedRegex(@"\.?inf\b", RegexOptions.IgnoreCase)]
    private static partial Regex ShortInfinity();

    private static XmlTag Read(XmlTextReader reader, string file, Action<XmlTag, int> inspect)
    {
        var document = new XmlTag(file, 1, "");
        var open = new Stack<XmlTag>([document]);
        for (int count = 0; reader.Read();)
        {
            if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA) (open.Peek().text ??= new()).Append(reader.Value);
            if (reader.NodeType == XmlNodeType.EndElement) open.Pop();
            if (reader.NodeType != XmlNodeType.Element) continue;

            var tag = new XmlTag(file, reader.LineNumber, reader.Name);
            if (++count > MaxElements) throw tag.Error($"the file has more than the limit of {MaxElements} elements");
            if (open.Count > MaxDepth) throw tag.Error($"elements nest deeper than the limit of {MaxDepth}");
            if (reader.AttributeCount > MaxAttributes) throw tag.Error($"an element has more than the limit of {MaxAttributes} attributes");
            bool empty = reader.IsEmptyElement;
            while (reader.MoveToNextAttribute()) tag.Attributes.Add(new(reader.Name, reader.Value));
            inspect(tag, open.Count - 1);
            open.Peek().Children.Add(tag);
            if (!empty) open.Push(tag);
        }

        return document.Children[0];
    }
}
