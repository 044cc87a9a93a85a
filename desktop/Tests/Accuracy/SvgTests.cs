using System.IO.Compression;
using System.Text;
using ArmController.Robots;
using ArmController.Setup;

namespace ArmController.Tests;

/// <summary>Reading SVG. Where a test gives no size, a user unit is a millimetre.</summary>
public class SvgTests
{
    private const string Head = "<svg xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink'";

    internal static string Page(string body, string size = "width='100mm' height='100mm' viewBox='0 0 100 100'") =>
        $"{Head} {size}>{body}</svg>";

    internal static SvgPicture Read(string svg) => Read(Encoding.UTF8.GetBytes(svg));

    [Theory]
    [InlineData("<rect x='10' y='20' width='30' height='5'/>", 10, 20, 40, 25, 70)]
    [InlineData("<rect x='10' y='20' width='30' height='10' ry='50'/>", 10, 20, 40, 30, 66.824)]
    [InlineData("<circle cx='50%' cy='1in' r='3pt'/>", 46, 92, 54, 100, 25.133)]
    [InlineData("<ellipse cx='50' cy='50' rx='20' ry='10' transform='rotate(90 50 50)'/>", 40, 30, 60, 70, 96.884)]
    [InlineData("<polyline points='0,0 3,4 3,0'/><polygon points='10,0 13,4 13,0'/>", 0, 0, 13, 4, 21)]
    [InlineData("<path d='m10 10h10v10H10zl-3-4'/>", 7, 6, 20, 20, 45)]
    [InlineData("<path d='M10 50a10 10 0 1010-10'/>", 10, 40, 30, 60, 47.124)]
    [InlineData("<path d='M10 50A1 1 0 0 1 30 50'/>", 10, 40, 30, 50, 31.416)]
    [InlineData("<path d='M0 50Q10 30 20 50T40 50'/>", 0, 40, 40, 60, 59.158)]
    [InlineData("<path d='M0 50c0-10 10-10 10 0s10 10 10 0'/>", 0, 42.5, 20, 57.5, 40)]
    [InlineData("<g transform='translate(10) scale(2,3)'><path transform='skewX(45)' d='M0 0V1e1'/></g>", 10, 0, 30, 30, 36.056)]
    [InlineData("<defs><path id='a' d='M0 0h5'/></defs><use xlink:href='#a' x='1' y='2' transform='matrix(0 2 2 0 5 5)'/>", 9, 7, 9, 17,
        10)]
    [InlineData("<symbol id='s' viewBox='0 0 2 1'><path d='M0 0h2'/></symbol><use href='#s' x='10' width='40' height='40'/>", 10, 10, 50,
        10, 40)]
    [InlineData("<svg x='5' width='20' height='10' viewBox='0 0 1 1' preserveAspectRatio='xMaxYMin'><path d='M0 0h1'/></svg>", 15, 0, 25, 0,
        10)]
    [InlineData("<path d='M-50 10H50'/><path d='M200 0h9'/>", 0, 10, 50, 10, 50)]
    [InlineData("<style>.a{display:none}.b{fill:none}</style><path class='a' d='M0 0h9'/><path class='b' d='M0 1h9'/><path d='M0 2h3'/>", 0,
        2, 3, 2, 3)]
    [InlineData("<g style='visibility:hidden'><path d='M0 0h9'/><path visibility='visible' d='M0 2h3'/></g>", 0, 2, 3, 2, 3)]
    [InlineData("<g fill='none'><path id='a' d='M0 0h3'/><use href='#a' y='2' style='stroke:#000'/></g>", 0, 2, 3, 2, 3)]
    [InlineData("<rect width='100%' height='100%' fill='white'/><clipPath><circle r='9'/></clipPath><path d='M0 2h3'/>", 0, 2, 3, 2, 3)]
    public void Shapes_lie_where_the_standard_puts_them(string body, double left, double top, double right, double bottom, double length)
    {
        List<List<Spot>> lines = new Polylines(Read(Page(body)), 1e-4, "t").Lines;
        Spot[] all = [.. lines.SelectMany(line => line)];
        double[] found = [all.Min(p => p.X), -all.Max(p => p.Y), all.Max(p => p.X), -all.Min(p => p.Y), Length(lines)];
        Assert.Equal([left, top, right, bottom, length], found, (a, b) => Math.Abs(a - b) < 0.004);
    }

    [Theory]
    [InlineData("width='96' height='96'", 2.6458)]
    [InlineData("viewBox='0 0 96 96'", 2.6458)]
    [InlineData("", 2.6458)]
    [InlineData("width='2in' viewBox='0 0 20 40'", 25.4)]
    [InlineData("width='4cm' height='2cm' viewBox='0 0 20 20'", 10)]
    [InlineData("width='72pt' height='72pt' viewBox='-5 -5 20 20'", 12.7)]
    public void A_page_has_its_stated_size(string size, double millimetres) =>
        Assert.Equal(millimetres, Length(new Polylines(Read(Page("<path d='M1 1h10'/>", size)), 1, "t").Lines), 1e-3);

    [Fact]
    public void Editors_wrappings_and_encodings_change_nothing()
    {
        const string Shape = "<path d='M1 2c3 4 5 6 7 8'/>";
        string plain = Page(Shape);
        string illustrator = "<?xml version='1.0' encoding='utf-8'?>\r\n<!DOCTYPE svg PUBLIC '-//W3C//DTD SVG 1.1//EN' 'svg11.dtd' "
            + "[<!ENTITY ns_ai 'urn:ai'><!ENTITY st0 'fill:none;stroke:#000;'>]>\r\n"
            + Page($"<switch><foreignObject requiredExtensions='&ns_ai;'/><g xmlns:i='&ns_ai;' i:extraneous='self' "
            + $"style='&st0;'>{Shape}</g></switch>");
        string inkscape = Page($"<s:namedview xmlns:s='urn:s'><path d='M0 0h9'/></s:namedview><metadata><g/></metadata><g>{Shape}</g>");
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest)) gzip.Write(Encoding.UTF8.GetBytes(plain));
        byte[][] files =
        [
            .. new[] { illustrator, inkscape, "\uFEFF\n\n" + illustrator, plain.Replace(Head, "<svg") }.Select(Encoding.UTF8.GetBytes),
            Encoding.Unicode.GetBytes("\uFEFF" + illustrator),
            Encoding.Latin1.GetBytes("<?xml version='1.0' encoding='ISO-8859-1'?><!-- é -->" + plain),
            packed.ToArray(),
        ];
        Assert.All(files, file => Assert.Equal(Read(plain).Chains, Read(file).Chains));
        Assert.Empty(Read(illustrator).Notes);
    }

    [Fact]
    public void What_cannot_be_drawn_is_named() => Assert.Equal(
        [
            "the text \"Hello there\" is not drawn; turn it into paths in your editor",
            "the image \"photo\" is not drawn; trace it in your editor",
            "a clip path or mask is ignored, so what it hides is drawn",
            "a dashed line is drawn solid (2 times)",
            "markers, such as arrowheads, are not drawn",
        ],
        Read(Page("<text>Hello\n<tspan>there</tspan></text><image id='photo' href='a.png'/><g clip-path='url(#c)'/><g clip-path='none'/>"
            + "<path stroke-dasharray='1 2' d='M0 0h1'/><path style='stroke-dasharray:3;marker-end:url(#m)' d='M0 0h1'/>"
            + "<path style='stroke-dasharray:none;marker:none' d='M0 0h1'/>")).Notes);

    [Fact]
    public void Nothing_outside_the_file_is_loaded()
    {
        using var folder = new Armctl();
        string Other(string name, string text)
        {
            File.WriteAllText(folder.PathOf(name), text);
            return new Uri(folder.PathOf(name)).AbsoluteUri;
        }

        string css = Other("a.css", "path{display:none}"), shapes = Other("a.svg", Page("<path id='p' d='M0 0h9'/>"));
        string entity = Other("a.ent", "<path d='M0 0h9'/>"), dtd = Other("a.dtd", "<!ATTLIST path display CDATA 'none'>");
        SvgPicture picture = Read($"<?xml-stylesheet href='{css}'?><!DOCTYPE svg SYSTEM '{dtd}' [<!ENTITY e SYSTEM '{entity}'>]>" + Page(
            $"<style>@import url({css});@\\69mport '{css}';</style><link rel='stylesheet' href='{css}'/>&e;<use href='{shapes}#p'/><path "
                + $"d='M0 2h3'/>"));
        Assert.Equal(3, Length(new Polylines(picture, 1, "t").Lines), 1e-3);
        Assert.Equal("the 'use' points outside the file, and is not drawn", Assert.Single(picture.Notes));
    }

    [Fact]
    public void A_file_past_a_limit_is_refused()
    {
        static string Times(int count, Func<int, string> part) => string.Concat(Enumerable.Range(0, count).Select(part));
        static void Refused(string svg, string cause) => Assert.Contains(cause, Assert.Throws<InputException>(() => Read(svg)).Message);
        Refused(Page(new string(' ', SvgSource.MaxBytes)), "larger than the limit of 32 MB");
        Refused(Page(Times(50_000, _ => "<g>") + Times(50_000, _ => "</g>")), "deeper than the limit of 100");
        Refused(Page(Times(200, i => $"<use id='u{i}' href='#u{i + 1}'/>")), "deeper than the limit of 100");
        Refused(Page(Times(40, i => $"<g id='g{i}'><use href='#g{i + 1}'/><use href='#g{i + 1}'/></g>")),
            "more elements and curves than the limit");
        Refused($"<!DOCTYPE svg [<!ENTITY e30 'lol'>{Times(30, i => $"<!ENTITY e{i} '&e{i + 1};&e{i + 1};'>")}]>"
            + Page("<text>&e0;</text>"), "entities");
        Refused(Page("<g id='a'><use href='#a'/></g>"), "\"a\" uses itself");
        Refused(Page("<path d='M0 0h1e30'/>"), "too large");
        Refused(Page("<path d='M0 0h1'>"), "damaged");
        Refused("<html/>", "not an SVG file");
        Refused("G0 X1", "not an SVG file");
        Refused("", "not an SVG file");
    }

    private static SvgPicture Read(byte[] bytes) => new(new MemoryStream(bytes), "t.svg");

    private static double Length(List<List<Spot>> lines) => lines.Sum(line => line.Zip(line.Skip(1), (a, b) => (a - b).Length).Sum());
}
