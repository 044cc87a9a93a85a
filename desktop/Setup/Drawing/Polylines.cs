using ArmController.Robots;

namespace ArmController.Setup;

/// <summary>Turns a picture's curves into straight pieces, and cuts off what lies outside its page.</summary>
internal sealed class Polylines
{
    public const int MaxPoints = 4_000_000;

    /// <summary>A line along the page's very edge is on the page, within this share of its size.</summary>
    private const double Edge = 1e-5;

    private readonly Bounds? page;
    private List<Spot>? line;

    /// <summary>No piece is further from its curve than <paramref name="tolerance"/>, in the picture's own millimetres.</summary>
    public Polylines(SvgPicture picture, double tolerance, string name)
    {
        if (picture.Page is { } sheet) page = new Bounds(sheet.Min - sheet.Size * Edge, sheet.Max + sheet.Size * Edge);
        double points = 0;
        foreach (Spot[] chain in picture.Chains)
        {
            line = null;
            for (int i = 0; i + 3 < chain.Length; i += 3)
            {
                (Spot a, Spot b, Spot c, Spot d) = (chain[i], chain[i + 1], chain[i + 2], chain[i + 3]);

                // Wang's bound on the even steps that a cubic needs.
                double bend = Math.Max((a - b * 2 + c).Length, (b - c * 2 + d).Length);
                double steps = Math.Max(1, Math.Ceiling(Math.Sqrt(0.75 * bend / tolerance)));
                if ((points += steps) > MaxPoints)
                {
                    throw new InputException($"{name}: its curves need more lines than the limit of {MaxPoints}");
                }

                Spot from = a;
                for (int step = 1; step <= steps; step++)
                {
                    double t = step / steps, u = 1 - t;
                    Add(from, from = a * (u * u * u) + b * (3 * u * u * t) + c * (3 * u * t * t) + d * (t * t * t));
                }
            }
        }
    }

    public List<List<Spot>> Lines { get; } = [];

    /// <summary>Whether anything lay outside the page.</summary>
    public bool WasCut { get; private set; }

    /// <summary>Liang and Barsky: each edge of the page takes a share off one end of the piece.</summary>
    private void Add(Spot from, Spot to)
    {
        (double enter, double leave) = (0, 1);
        void Keep(double start, double way, double least, double most)
        {
            if (way == 0)
            {
                if (start < least || start > most) leave = -1;
                return;
            }

            (double one, double other) = ((least - start) / way, (most - start) / way);
            (enter, leave) = (Math.Max(enter, Math.Min(one, other)), Math.Min(leave, Math.Max(one, other)));
        }

        Spot along = to - from;
        if (page is var (min, max))
        {
            Keep(from.X, along.X, min.X, max.X);
            Keep(from.Y, along.Y, min.Y, max.Y);
        }

        WasCut |= enter > 0 || leave < 1;
        if (enter < leave)
        {
            if (line is null || enter > 0) Lines.Add(line = [from + along * enter]);
            line.Add(leave < 1 ? from + along * leave : to);
        }

        if (leave < 1 || enter >= leave) line = null;
    }
}
