using Svg;
using Svg.Transforms;

namespace ArmController.Setup;

/// <summary>SVG's matrix(a b c d e f), in double precision.</summary>
internal readonly record struct Affine(double A, double B, double C, double D, double E, double F)
{
    public static readonly Affine Identity = Scale(1, 1);

    public static Affine operator *(Affine m, Affine n) => new(
        m.A * n.A + m.C * n.B,
        m.B * n.A + m.D * n.B,
        m.A * n.C + m.C * n.D,
        m.B * n.C + m.D * n.D,
        m.A * n.E + m.C * n.F + m.E,
        m.B * n.E + m.D * n.F + m.F);

    public static Spot operator *(Affine m, Spot p) => new(m.A * p.X + m.C * p.Y + m.E, m.B * p.X + m.D * p.Y + m.F);

    public static Affine Scale(double x, double y) => new(x, 0, 0, y, 0, 0);

    public static Affine Shift(double x, double y) => new(1, 0, 0, 1, x, y);

    public static Affine Turn(double radians) => new(Math.Cos(radians), Math.Sin(radians), -Math.Sin(radians), Math.Cos(radians), 0, 0);

    /// <summary>An element's own <c>transform</c>.</summary>
    public static Affine Of(SvgElement element) => (element.Transforms ?? []).Aggregate(Identity, (all, next) => all * Of(next));

    /// <summary>From a view box into a port of this size at the origin, as <c>preserveAspectRatio</c> says.</summary>
    public static Affine Of(SvgViewBox box, SvgAspectRatio? aspect, Spot port)
    {
        if (box.Width <= 0 || box.Height <= 0) return Identity;
        (double x, double y) = (port.X / box.Width, port.Y / box.Height);
        string align = (aspect?.Align ?? SvgPreserveAspectRatio.xMidYMid).ToString();
        if (align != "none") x = y = aspect is { Slice: true } ? Math.Max(x, y) : Math.Min(x, y);
        double Share(string axis) =>
            align.Contains(axis + "Min", StringComparison.Ordinal) ? 0 : align.Contains(axis + "Max", StringComparison.Ordinal) ? 1 : 0.5;
        return Shift((port.X - box.Width * x) * Share("x"), (port.Y - box.Height * y) * Share("Y")) * Scale(x, y)
            * Shift(-box.MinX, -box.MinY);
    }

    private static Affine Of(SvgTransform transform) => transform switch
    {
        SvgMatrix { Points: var m } => new(m[0], m[1], m[2], m[3], m[4], m[5]),
        SvgTranslate by => Shift(by.X, by.Y),
        SvgScale by => Scale(by.X, by.Y),
        SvgRotate by => Shift(by.CenterX, by.CenterY) * Turn(double.DegreesToRadians(by.Angle)) * Shift(-by.CenterX, -by.CenterY),
        SvgSkew by => new(1, Math.Tan(double.DegreesToRadians(by.AngleY)), Math.Tan(double.DegreesToRadians(by.AngleX)), 1, 0, 0),
        _ => Identity,
    };
}
