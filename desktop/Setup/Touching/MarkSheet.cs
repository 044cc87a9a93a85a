using System.Numerics;
using System.Xml.Linq;

namespace ArmController.Setup;

/// <summary>A cross on the sheet, in metres from the middle of its nearest row: x away from the base, y to the left.</summary>
internal sealed record SheetMark(string Name, Vector2 At);

/// <summary>
/// The printed sheet of marks. It fits A4 and Letter paper; <paramref name="scale"/> draws the marks closer for a small arm.
/// </summary>
internal sealed class MarkSheet(float scale)
{
    /// <summary>Millimetres.</summary>
    public const double Bar = 200;

    private const int Columns = 5, Rows = 4;
    private const float Across = 0.055f, Deep = 0.045f;

    /// <summary>Millimetres on the page.</summary>
    private const double Width = 260, Height = 190, NearRow = 160, BarRow = 178, CardWidth = 85.6;

    public IReadOnlyList<SheetMark> Marks { get; } =
    [
        .. from row in Enumerable.Range(0, Rows)
           from column in Enumerable.Range(0, Columns)
           select new SheetMark($"{(char)('A' + column)}{row + 1}", scale * new Vector2(row * Deep, (Columns / 2 - column) * Across)),
    ];

    /// <summary>The page as SVG, in millimetres.</summary>
    public string ToSvg(string robot)
    {
        XNamespace svg = "http://www.w3.org/2000/svg";
        XElement Shape(string name, params (string Key, object Value)[] keys) =>
            new(svg + name, keys.Select(k => new XAttribute(k.Key, k.Value)));
        XElement Lines(FormattableString path, double width) =>
            Shape("path", ("d", FormattableString.Invariant(path)), ("stroke", "black"), ("fill", "none"), ("stroke-width", width));
        XElement Words(double x, double y, string text)
        {
            XElement words =
                Shape("text", ("x", Math.Round(x, 2)), ("y", Math.Round(y, 2)), ("font-size", 3.5), ("font-family", "sans-serif"));
            words.Add(text);
            return words;
        }

        const double Left = (Width - Bar) / 2;
        XElement page = Shape("svg", ("width", $"{Width}mm"), ("height", $"{Height}mm"), ("viewBox", $"0 0 {Width} {Height}"));
        page.Add(Words(10, 10,
            $"Marks for {robot}. Print at 100 %, not fitted to the page. The base goes beyond the bar's edge of the sheet."));
        foreach (SheetMark mark in Marks)
        {
            double x = Width / 2 - mark.At.Y * 1000, y = NearRow - mark.At.X * 1000;
            page.Add(Lines($"M{x - 6:0.###},{y:0.###}h12M{x:0.###},{y - 6:0.###}v12", 0.15));
            page.Add(Lines($"M{x - 2:0.###},{y:0.###}a2,2 0 0 0 4,0a2,2 0 0 0 -4,0", 0.15), Words(x + 2.5, y - 2.5, mark.Name));
        }

        page.Add(Lines($"M{Left},{BarRow - 2}v4m0,-2h{Bar}m0,-2v4M{Left + CardWidth},{BarRow}v-3", 0.25));
        page.Add(Words(Left + 2, BarRow - 2, "A bank card is as long as this part"),
            Words(Left + 2, BarRow + 6, $"The whole bar is {Bar} mm"));
        page.Add(Lines($"M{Width / 2},{BarRow + 2}v8m-2,-3l2,3l2,-3", 0.25), Words(Width / 2 + 4, BarRow + 8, "to the middle of the base"));
        return page + "\n";
    }
}
