namespace ArmController.Setup;

/// <summary>A point on the paper, in millimetres.</summary>
internal readonly record struct Spot(double X, double Y)
{
    public double Length => double.Hypot(X, Y);

    public double Angle => Math.Atan2(Y, X);

    public static Spot operator +(Spot a, Spot b) => new(a.X + b.X, a.Y + b.Y);

    public static Spot operator -(Spot a, Spot b) => new(a.X - b.X, a.Y - b.Y);

    public static Spot operator *(Spot a, double factor) => new(a.X * factor, a.Y * factor);

    public Spot Turned(double radians) => new Spot(X, Y) * Math.Cos(radians) + new Spot(-Y, X) * Math.Sin(radians);
}

/// <summary>One thing that a flat job does. <see cref="Line"/> is where in its file, counted from 1.</summary>
internal abstract record Mark
{
    public int Line { get; init; } = 1;
}

/// <summary>
/// A line, or with a sweep an arc, that is drawn at a feed in mm/min. The pen is lifted between two that do not join, and one of no
/// length is a dot. A positive sweep turns anticlockwise about the centre, in radians.
/// </summary>
internal sealed record Stroke(Spot From, Spot To, double Feed = Stroke.UsualFeed, Spot Centre = default, double Sweep = 0) : Mark
{
    public const double UsualFeed = 1500;

    /// <summary>Its ends, and the points at which an arc is furthest along X or Y.</summary>
    public IEnumerable<Spot> Extremes()
    {
        yield return From;
        yield return To;
        Spot radial = From - Centre;
        for (int quarter = 0; quarter < 4 && Sweep != 0; quarter++)
        {
            double turn = (quarter * Math.PI / 2 - radial.Angle) * Math.Sign(Sweep);
            turn -= Math.Tau * Math.Floor(turn / Math.Tau);
            if (turn < Math.Abs(Sweep)) yield return Centre + radial.Turned(turn * Math.Sign(Sweep));
        }
    }
}

/// <summary>The pen is lifted; then the words are sent, if there are any, such as <c>M0</c>.</summary>
internal sealed record Lift(string Words = "") : Mark;

/// <summary>The rectangle that holds a job's strokes.</summary>
internal readonly record struct Bounds(Spot Min, Spot Max)
{
    public Spot Size => Max - Min;

    public Spot Centre => (Min + Max) * 0.5;

    /// <summary>Null if nothing is drawn.</summary>
    public static Bounds? Of(IEnumerable<Mark> marks)
    {
        Bounds? all = null;
        foreach (Spot spot in marks.OfType<Stroke>().SelectMany(stroke => stroke.Extremes()))
        {
            (Spot min, Spot max) = all ?? new Bounds(spot, spot);
            all = new Bounds(new(Math.Min(min.X, spot.X), Math.Min(min.Y, spot.Y)), new(Math.Max(max.X, spot.X), Math.Max(max.Y, spot.Y)));
        }

        return all;
    }
}

/// <summary>Where a job goes: it is scaled about its centre, and that is put at <paramref name="Centre"/>.</summary>
internal sealed record Placement(Bounds Job, Spot Centre, double Scale)
{
    public Bounds Placed => new(Put(Job.Min), Put(Job.Max));

    /// <summary>What was done to the job, and where it now lies, as a sentence.</summary>
    public string Words
    {
        get
        {
            Spot shift = Centre - Job.Centre;
            (Spot min, Spot max) = Placed;
            string shrunk = Scale < 1 ? FormattableString.Invariant($"shrunk to {100 * Scale:0.###} % about its centre, and ") : "";
            string moved = shift.Length > 0 ? FormattableString.Invariant($"shifted by X{shift.X:0.###} Y{shift.Y:0.###}") : "not shifted";
            return shrunk + moved + FormattableString.Invariant($"; it covers X{min.X:0.#} to {max.X:0.#} and Y{min.Y:0.#} to {max.Y:0.#}");
        }
    }

    public Spot Put(Spot spot) => Centre + (spot - Job.Centre) * Scale;
}
