using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using ArmController.Robots;
using Svg;

namespace ArmController.Setup;

/// <summary>
/// Opens an SVG file. The library gets a copy that holds only what can be drawn or named, and nothing that points outside the file: no
/// document type, no image's address, no imported style.
/// </summary>
internal static partial class SvgSource
{
    public const int MaxBytes = 32 << 20, MaxDepth = 100, MaxElements = 500_000;

    private const string Namespace = "http://www.w3.org/2000/svg", Links = "http://www.w3.org/1999/xlink";

    /// <summary>The characters that entities, which Illustrator uses for names and styles, may expand to.</summary>
    private const int MaxFromEntities = 4 << 20;

    private static readonly HashSet<string> Kept =
    [
        "svg", "g", "a", "switch", "defs", "symbol", "use", "style", "path", "rect", "circle", "ellipse", "line", "polyline", "polygon",
        "text", "tspan", "textPath", "image", "foreignObject",
    ];

    static SvgSource() => SvgDocument.ResolveExternalElements = SvgDocument.ResolveExternalImages = ExternalType.None;

    public static SvgDocument Open(Stream stream, string name)
    {
        try
        {
            MemoryStream bytes = ReadBounded(stream, name);
            if (bytes.GetBuffer() is [0x1F, 0x8B, ..]) bytes = ReadBounded(new GZipStream(bytes, CompressionMode.Decompress), name);
            using TextReader text = TextFile.Decode(bytes);
            while (text.Peek() is ' ' or '\t' or '\r' or '\n' or '\uFEFF') text.Read();
            return SvgDocument.FromSvg<SvgDocument>(Screen(text, name));
        }
        catch (XmlException e)
        {
            throw new InputException(e.Message.Contains("MaxCharactersFromEntities", StringComparison.Ordinal)
                ? $"{name}: its entities expand past the limit of {MaxFromEntities >> 20} MB"
                : $"{name}: this is not an SVG file, or a damaged one. {e.Message}");
        }
        catch (Exception e) when (
            e is InvalidDataException or SvgException or FormatException or ArgumentException or InvalidOperationException)
        {
            throw new InputException($"{name}: the file is damaged. {e.Message}");
        }
    }

    private static MemoryStream ReadBounded(Stream stream, string name)
    {
        var bytes = new MemoryStream();
        byte[] buffer = new byte[1 << 16];
        for (int count; (count = stream.Read(buffer)) > 0;)
        {
            bytes.Write(buffer, 0, count);
            if (bytes.Length > MaxBytes) throw new InputException($"{name}: the file is larger than the limit of {MaxBytes >> 20} MB");
        }

        bytes.Position = 0;
        return bytes;
    }

    private static string Screen(TextReader text, string name)
    {
        var settings =
            new XmlReaderSettings { DtdProcessing = DtdProcessing.Parse, XmlResolver = null, MaxCharactersFromEntities = MaxFromEntities };
        using var reader = XmlReader.Create(text, settings);
        var copy = new StringBuilder();
        using var writer = XmlWriter.Create(copy, new XmlWriterSettings { OmitXmlDeclaration = true });
        reader.MoveToContent();
        if (reader.LocalName != "svg") throw new InputException($"{name}: this is not an SVG file; it begins with <{reader.LocalName}>");

        // The names of the open elements that are kept. One that is not hides all that is inside it.
        var open = new Stack<string>();
        var words = new StringBuilder();
        int elements = 0;
        do
        {
            bool inside = reader.Depth == open.Count;
            if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA && inside) words.Append(reader.Value);
            if (reader.NodeType == XmlNodeType.EndElement && reader.Depth == open.Count - 1) Close();
            if (reader.NodeType != XmlNodeType.Element) continue;
            int line = ((IXmlLineInfo)reader).LineNumber;
            if (reader.Depth >= MaxDepth) throw new InputException(name, line, $"elements are nested deeper than the limit of {MaxDepth}");
            if (++elements > MaxElements) throw new InputException(name, line, $"there are more elements than the limit of {MaxElements}");

            // Inkscape's flowed text is text to its user.
            string element = reader.LocalName switch { "flowRoot" => "text", "flowPara" or "flowSpan" => "tspan", var other => other };
            if (!inside || reader.NamespaceURI is not (Namespace or "") || !Kept.Contains(element)) continue;
            WriteWords();
            open.Push(element);
            writer.WriteStartElement(element, Namespace);
            CopyAttributes(reader, writer, element);
            if (reader.IsEmptyElement) Close();
        }
        while (reader.Read());
        writer.Flush();
        return copy.ToString();

        void WriteWords()
        {
            if (open.TryPeek(out string? holder) && holder == "style") writer.WriteString(AtRule().Replace(words.ToString(), ""));
            else if (holder is "text" or "tspan" or "textPath") writer.WriteString(words.ToString());
            words.Clear();
        }

        void Close()
        {
            WriteWords();
            open.Pop();
            writer.WriteEndElement();
        }
    }

    private static void CopyAttributes(XmlReader reader, XmlWriter writer, string element)
    {
        string? link = reader.GetAttribute("href") ?? reader.GetAttribute("href", Links);
        if (element == "use" && link?.Trim() is ['#', ..] target) writer.WriteAttributeString(SvgPicture.Target, target[1..]);
        while (reader.MoveToNextAttribute())
        {
            if (reader.NamespaceURI == "" && reader.LocalName is not ("href" or SvgPicture.Target))
            {
                writer.WriteAttributeString(reader.LocalName, reader.Value);
            }
        }

        reader.MoveToElement();
    }

    /// <summary>Takes out every '@' of a style sheet with its rule, so that none can import another, however it is spelt.</summary>
    [GeneratedRegex(@"@[^;{]*(;|\{([^{}]|\{[^{}]*\})*\})?", RegexOptions.NonBacktracking)]
    private static partial Regex AtRule();
}
