using System.Globalization;
using ArmController.Robots;

namespace ArmController.Setup;

/// <summary>
/// The plane of the paper in millimetres: its Z where X and Y are 0, its rise along each, and the middle of the touched points.
/// </summary>
internal sealed record Paper(double Height, Spot Slope = default, Spot? Middle = null)
{
    /// <summary>Degrees. The pen stays upright, so steeper paper is more likely a mistyped point.</summary>
    private const double Steepest = 15;

    /// <summary>
    /// Millimetres from the line through two points to the third. Any nearer, and a slip in Z would tilt the whole sheet.
    /// </summary>
    private const double Narrowest = 15;

    /// <summary>One height, or three points as X,Y,Z; null for no words.</summary>
    public static Paper? Parse(string[] words)
    {
        if (words.Length == 0) return null;
        double[][] points = [.. words.Select(word => word.Split(',').Select(Number).ToArray())];
        if (points is [[double height]] && double.IsFinite(height)) return new Paper(height);
        if (points.Length != 3 || points.Any(point => point.Length != 3 || !point.All(double.IsFinite)))
        {
            throw new InputException(
                "--paper takes the paper's Z, or three points that the pen has touched: --paper 140,-50,1.5 140,50,0.5 200,0,2");
        }

        Spot[] at = [.. points.Select(point => new Spot(point[0], point[1]))];
        (Spot u, Spot v, double du, double dv) = (at[1] - at[0], at[2] - at[0], points[1][2] - points[0][2], points[2][2] - points[0][2]);
        double area = u.X * v.Y - u.Y * v.X;
        if (Math.Abs(area) <= Narrowest * Math.Max((u - v).Length, Math.Max(u.Length, v.Length)))
        {
            throw new InputException("the three points of --paper lie almost in a line; touch the paper near three of its corners");
        }

        Spot slope = new Spot(du * v.Y - dv * u.Y, dv * u.X - du * v.X) * (1 / area);
        double degrees = double.RadiansToDegrees(Math.Atan(slope.Length));
        if (degrees > Steepest)
        {
            throw new InputException(FormattableString.Invariant($"--paper is tilted by {degrees:0.#} degrees; the limit is {Steepest}"));
        }

        var middle = new Spot(at.Min(p => p.X) + at.Max(p => p.X), at.Min(p => p.Y) + at.Max(p => p.Y));
        return new Paper(points[0][2] - slope.X * at[0].X - slope.Y * at[0].Y, slope, middle * 0.5);
    }

    /// <summary>Where a point of the paper is, seen from above: distances up the slope look shorter.</summary>
    public Spot Foreshorten(Spot spot) => spot.Turned(-Slope.Angle) is var turned && Slope != default
        ? (turned with { X = turned.X / double.Hypot(1, Slope.Length) }).Turned(Slope.Angle)
        : spot;

    private static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && Math.Abs(number) < 1e5
            ? number
            : double.NaN;
}
