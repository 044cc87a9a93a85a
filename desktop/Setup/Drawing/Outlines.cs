using System.Drawing;
using Svg;
using Svg.Pathing;

namespace ArmController.Setup;

/// <summary>
/// SVG's paths and shapes as chains of cubic curves, in their own coordinates. A chain is its first point, and then two controls and an
/// end for each curve. Percentages count from <paramref name="port"/>.
/// </summary>
internal sealed class Outlines(Spot port)
{
    /// <summary>A cubic for an arc this long is off by less than a millionth of the radius.</summary>
    private const double LongestArc = Math.PI / 6;

    /// <summary>CSS pixels.</summary>
    private const double Inch = 96, Em = 16;

    private readonly List<List<Spot>> chains = [];

    private Spot At => chains.Count == 0 ? default : chains[^1][^1];

    /// <summary>A length in user units; <paramref name="whole"/> is 100 %.</summary>
    public static double Length(SvgUnit length, double whole) => length.IsEmpty || length.IsNone ? 0 : length.Value * length.Type switch
    {
        SvgUnitType.Percentage => whole / 100,
        SvgUnitType.Inch => Inch,
        SvgUnitType.Centimeter => Inch / 2.54,
        SvgUnitType.Millimeter => Inch / 25.4,
        SvgUnitType.Point => Inch / 72,
        SvgUnitType.Pica => Inch / 6,
        SvgUnitType.Em => Em,
        SvgUnitType.Ex => Em / 2,
        _ => 1,
    };

    public Spot Point(SvgUnit x, SvgUnit y) => new(Length(x, port.X), Length(y, port.Y));

    public IEnumerable<List<Spot>> Of(SvgElement element)
    {
        switch (element)
        {
            case SvgPath path:
                Path(path.PathData ?? []);
                break;
            case SvgLine line:
                MoveTo(Point(line.StartX, line.StartY));
                LineTo(Point(line.EndX, line.EndY));
                break;
            case SvgPolygon { Points.Count: >= 4 } polygon:
                MoveTo(Point(polygon.Points[0], polygon.Points[1]));
                for (int i = 2; i + 1 < polygon.Points.Count; i += 2) LineTo(Point(polygon.Points[i], polygon.Points[i + 1]));
                if (polygon is not SvgPolyline) Close();
                break;
            case SvgRectangle box:
                Rectangle(Point(box.X, box.Y), Point(box.Width, box.Height), Point(box.CornerRadiusX, box.CornerRadiusY));
                break;
            case SvgCircle circle:
                Ellipse(Point(circle.CenterX, circle.CenterY), new Spot(1, 1) * Length(circle.Radius, port.Length / Math.Sqrt(2)));
                break;
            case SvgEllipse ellipse:
                Ellipse(Point(ellipse.CenterX, ellipse.CenterY), Point(ellipse.RadiusX, ellipse.RadiusY));
                break;
        }

        return chains.Where(chain => chain.Count > 1);
    }

    private void MoveTo(Spot to) => chains.Add([to]);

    private void CurveTo(Spot first, Spot second, Spot to) => chains[^1].AddRange(first, second, to);

    private void LineTo(Spot to) => CurveTo(At + (to - At) * (1 / 3.0), At + (to - At) * (2 / 3.0), to);

    private void Close()
    {
        Spot start = chains[^1][0];
        if (At != start || chains[^1].Count == 1) LineTo(start);
        MoveTo(start);
    }

    private void Ellipse(Spot centre, Spot radii) => Rectangle(centre - radii, radii * 2, radii);

    private void Rectangle(Spot corner, Spot size, Spot round)
    {
        if (size.X <= 0 || size.Y <= 0) return;
        double rx = Math.Clamp(round.X > 0 ? round.X : round.Y, 0, size.X / 2),
            ry = Math.Clamp(round.Y > 0 ? round.Y : round.X, 0, size.Y / 2);
        Spot[] centres = [new(size.X - rx, ry), new(size.X - rx, size.Y - ry), new(rx, size.Y - ry), new(rx, ry)];
        MoveTo(corner + new Spot(rx, 0));
        foreach ((int quarter, Spot centre) in centres.Index())
        {
            Affine circle = Affine.Shift(corner.X + centre.X, corner.Y + centre.Y) * Affine.Scale(rx, ry);
            double from = (quarter - 1) * Math.PI / 2;
            Spot start = circle * new Spot(1, 0).Turned(from);
            if ((start - At).Length > 1e-9 * size.Length) LineTo(start);
            if (rx > 0) Sweep(circle, from, Math.PI / 2);
        }

        chains[^1][^1] = chains[^1][0];
    }

    /// <summary>The library leaves a coordinate that a command does not give as NaN.</summary>
    private void Path(SvgPathSegmentList segments)
    {
        MoveTo(default);
        (SvgPathSegment? Segment, Spot Control) last = default;
        foreach (SvgPathSegment segment in segments)
        {
            Spot from = At, origin = segment.IsRelative ? from : default;
            Spot Given(PointF p, Spot missing) =>
                new(float.IsNaN(p.X) ? missing.X : origin.X + p.X, float.IsNaN(p.Y) ? missing.Y : origin.Y + p.Y);
            Spot to = Given(segment.End, from), smooth = last.Segment?.GetType() == segment.GetType() ? from * 2 - last.Control : from;
            last.Segment = segment;
            switch (segment)
            {
                case SvgMoveToSegment:
                    MoveTo(to);
                    break;
                case SvgClosePathSegment:
                    Close();
                    break;
                case SvgCubicCurveSegment cubic:
                    CurveTo(Given(cubic.FirstControlPoint, smooth), last.Control = Given(cubic.SecondControlPoint, to), to);
                    break;
                case SvgQuadraticCurveSegment quadratic:
                    last.Control = Given(quadratic.ControlPoint, smooth);
                    CurveTo(from + (last.Control - from) * (2 / 3.0), to + (last.Control - to) * (2 / 3.0), to);
                    break;
                case SvgArcSegment arc when arc.RadiusX != 0 && arc.RadiusY != 0:
                    if (to != from) ArcTo(arc, to);
                    break;
                default:
                    LineTo(to);
                    break;
            }
        }
    }

    /// <summary>Works where the ellipse is a unit circle. Radii that are too short for the chord grow until they reach.</summary>
    private void ArcTo(SvgArcSegment arc, Spot to)
    {
        double tilt = double.DegreesToRadians(arc.Angle), rx = Math.Abs(arc.RadiusX), ry = Math.Abs(arc.RadiusY);
        Spot half = Affine.Scale(1 / rx, 1 / ry) * ((to - At) * 0.5).Turned(-tilt), middle = (to + At) * 0.5;
        double grown = Math.Max(1, half.Length), way = arc.Sweep == SvgArcSweep.Positive ? 1 : -1;
        half *= 1 / grown;
        double sine = Math.Min(half.Length, 1), small = 2 * Math.Asin(sine);
        if (!(sine > 0)) return;
        bool large = arc.Size == SvgArcSize.Large;
        Spot centre = half.Turned(Math.PI / 2) * (Math.Sqrt(1 - sine * sine) / sine * (large ? -way : way));
        Affine circle = Affine.Shift(middle.X, middle.Y) * Affine.Turn(tilt) * Affine.Scale(rx * grown, ry * grown)
            * Affine.Shift(centre.X, centre.Y);
        Sweep(circle, (half * -1 - centre).Angle, way * (large ? Math.Tau - small : small));
        chains[^1][^1] = to;
    }

    private void Sweep(Affine circle, double from, double sweep)
    {
        int pieces = (int)Math.Ceiling(Math.Abs(sweep) / LongestArc - 1e-9);
        double step = sweep / pieces, handle = 4 / 3.0 * Math.Tan(step / 4);
        for (int i = 0; i < pieces; i++)
        {
            double a = from + i * step, b = a + step;
            CurveTo(circle * new Spot(1, handle).Turned(a), circle * new Spot(1, -handle).Turned(b), circle * new Spot(1, 0).Turned(b));
        }
    }
}
