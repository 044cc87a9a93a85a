using System.Xml;
using System.Xml.Linq;

namespace ArmController.Robots;

/// <summary>
/// Boxes, wires and labels as SVG. The font is monospaced, so that a label's width is known without measuring it. Wires that run across
/// are drawn last, on a white margin: a crossing then shows as a gap, and only a dot joins two wires.
/// </summary>
internal sealed class SvgCanvas
{
    public const int TextSize = 12;
    public const string Ink = "#1b1f24";

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private readonly List<XElement> boxes = [], upright = [], across = [], symbols = [], labels = [];

    public static int WidthOf(string text, int size = TextSize) => (int)Math.Ceiling(0.61 * size * text.Sum(c => c >= 0x2E80 ? 2 : 1));

    public void Box(int x, int y, int width, int height, string fill) =>
        boxes.Add(Element("rect", ("class", "part"), ("x", x), ("y", y), ("width", width), ("height", height), ("rx", 6), ("fill", fill), ("stroke", Ink)));

    public void Wire(WireStyle style, int x1, int y1, int x2, int y2)
    {
        (string, object)[] ends = [("x1", x1), ("y1", y1), ("x2", x2), ("y2", y2)];
        if (y1 == y2 && Math.Abs(x2 - x1) > 16)
        {
            across.Add(Element("path", ("d", FormattableString.Invariant($"M{Math.Min(x1, x2) + 8} {y1}H{Math.Max(x1, x2) - 8}")), ("stroke", "#fff"), ("stroke-width", style.Width + 4)));
        }

        (y1 == y2 ? across : upright).Add(Element("line", [.. ends, ("stroke", style.Colour), ("stroke-width", style.Width), ("stroke-linecap", "round")]));
    }

    public void Dot(WireStyle style, int x, int y) => symbols.Add(Element("circle", ("cx", x), ("cy", y), ("r", 3 + style.Width / 2), ("fill", style.Colour)));

    /// <summary>An outline in path syntax, relative to a point.</summary>
    public void Symbol(int x, int y, string path) =>
        symbols.Add(Element("path", ("d", FormattableString.Invariant($"M{x} {y}{path}")), ("fill", "#fff"), ("stroke", Ink), ("stroke-width", 2)));

    /// <summary>A label centred on the height <paramref name="y"/>.</summary>
    public void Text(int x, int y, string text, string anchor = "start", bool bold = false, int size = TextSize)
    {
        XElement label = Element("text", ("x", x), ("y", y + size / 3));
        if (anchor != "start") label.SetAttributeValue("text-anchor", anchor);
        if (bold) label.SetAttributeValue("font-weight", "bold");
        if (size != TextSize) label.SetAttributeValue("font-size", size);
        label.Value = Printable(text);
        labels.Add(label);
    }

    public string Finish(string title, int width, int height)
    {
        XElement root = Element(
            "svg", ("viewBox", FormattableString.Invariant($"0 0 {width} {height}")), ("width", width), ("height", height),
            ("font-family", "'DejaVu Sans Mono', Menlo, Consolas, monospace"), ("font-size", TextSize), ("fill", Ink));
        root.Add(new XElement(Svg + "title", Printable(title)), Element("rect", ("width", width), ("height", height), ("fill", "#fff")), upright, across, boxes, symbols, labels);
        return root.ToString().ReplaceLineEndings("\n") + "\n";
    }

    private static string Printable(string text) =>
        string.Concat(text.EnumerateRunes().Select(rune => System.Text.Rune.IsControl(rune) || (rune.IsBmp && !XmlConvert.IsXmlChar((char)rune.Value)) ? " " : rune.ToString()));

    private static XElement Element(string name, params (string Name, object Value)[] attributes) =>
        new(Svg + name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)));
}

/// <summary>How one kind of wire is drawn, and what the legend calls it.</summary>
internal sealed record WireStyle(string Meaning, string Colour, int Width)
{
    public static readonly WireStyle Usb = new("USB cable", "#9aa3ad", 6);

    public static WireStyle Of(Net net) => net switch
    {
        Net.Ground => new("ground", SvgCanvas.Ink, 2),
        Net.ServoGround => new("servo ground, thick wire", SvgCanvas.Ink, 4),
        Net.ServoPower => new("servo power, thick wire", "#d1242f", 4),
        Net.Logic => new("3.3 V", "#a040c8", 2),
        Net.Sda => new("I2C data", "#0969da", 2),
        Net.Scl => new("I2C clock", "#1a8f3c", 2),
        _ => new("signal", "#e07b00", 2),
    };
}
