using ArmController.Robots;
using static System.FormattableString;

namespace ArmController.Setup;

/// <summary>
/// How a picture is to be drawn: its width in millimetres if not its own, the feed in mm/min, and where the paper is if not the default.
/// </summary>
internal sealed record DrawingOptions(double? Width = null, double Feed = Stroke.UsualFeed, Paper? Paper = null);

/// <summary>An SVG picture as a program for one arm. Seen from above, the picture's right is +X and its top +Y.</summary>
internal sealed class PenJob
{
    /// <summary>The program's first line, by which Studio knows to show its strokes.</summary>
    public const string Heading = "; A drawing by armctl draw";

    /// <summary>
    /// Millimetres from the curves to their straight pieces, and by which the firmware may round the corners between those.
    /// </summary>
    private const double Flatness = 0.02, Blend = 0.05;

    /// <summary>How well the picture's size is known before it is placed, as a share of that size.</summary>
    private const double Roughly = 4e-5;

    private const int PlacesToTry = 40;

    private readonly Easel easel;
    private readonly DrawingOptions options;

    public PenJob(SvgPicture picture, string name, RobotConfig config, DrawingOptions options)
    {
        this.options = options;
        Notes = [.. picture.Notes];
        easel = new Easel(config, options.Paper?.Height, options.Paper?.Slope ?? default);
        double extent = Math.Min(picture.Page?.Size.Length ?? double.MaxValue, BoundsOf(picture.Chains)?.Size.Length ?? 0);
        var rough = new Polylines(picture, Math.Max(extent * Roughly, 1e-6), name);
        if (BoundsOf(rough.Lines) is not { } own)
        {
            string[] causes = [rough.WasCut ? "all its shapes lie outside its page" : "it has no shape with a stroke or a fill", .. Notes];
            throw new InputException($"{name}: there is nothing to draw: {string.Join("; ", causes)}");
        }

        if (rough.WasCut) Notes.Add("what lies outside the page is not drawn");
        if (options.Width is not null && own.Size.X < 1e-6 * own.Size.Y + 1e-9)
        {
            throw new InputException($"{name}: it has no width, so --width cannot size it");
        }

        double scale = options.Width / own.Size.X ?? 1;
        Placement placement = Place(config, BoundsOf(rough.Lines.Select(line => line.Select(spot => OnPaper(spot, own, scale))))!.Value);
        if (placement.Scale < 1 && options.Width is { } width)
        {
            throw new InputException(Invariant(
                $"{name}: --width {width} is more than {config.Name} can reach; up to {Math.Floor(width * placement.Scale)} mm fits"));
        }

        scale *= placement.Scale;
        Spot Put(Spot spot) => placement.Put(OnPaper(spot, own, scale / placement.Scale));
        List<List<Spot>> given = [.. new Polylines(picture, Flatness / scale, name).Lines.Select(line => line.ConvertAll(Put))];
        Placed = placement.Placed;
        Lines = StrokeOrder.Of(given, Placed.Centre);
        string shrunk = placement.Scale < 1 ? Invariant($", shrunk to {100 * placement.Scale:0.#} % to fit") : "";
        Summary = Invariant(
            $"{own.Size.X * scale:0.#} by {own.Size.Y * scale:0.#} mm{shrunk}, at X{Placed.Min.X:0.#} to {Placed.Max.X:0.#} and ")
            + Invariant($"Y{Placed.Min.Y:0.#} to {Placed.Max.Y:0.#}; {Lines.Count} {(Lines.Count == 1 ? "stroke" : "strokes")}, with ")
            + Invariant($"{StrokeOrder.Travel(Lines, Placed.Centre):0} mm of travel ")
            + Invariant($"({StrokeOrder.Travel(given, Placed.Centre):0} in the file's order)");
    }

    /// <summary>The strokes in the order in which they are drawn, in the base frame.</summary>
    public List<List<Spot>> Lines { get; }

    public Bounds Placed { get; }

    /// <summary>What is in the file and is not drawn.</summary>
    public List<string> Notes { get; }

    public string Summary { get; }

    public IEnumerable<string> Program()
    {
        IEnumerable<Mark> marks = Lines.SelectMany(line => line.Zip(line.Skip(1), (from, to) => new Stroke(from, to, options.Feed)));
        return [Heading, Invariant($"G64 P{Blend}"), .. easel.Write(marks, new Placement(Placed, Placed.Centre, 1)).Select(at => at.Text)];
    }

    private static Bounds? BoundsOf(IEnumerable<IEnumerable<Spot>> lines)
    {
        (Spot min, Spot max) = (new(double.MaxValue, double.MaxValue), new(double.MinValue, double.MinValue));
        foreach (Spot spot in lines.SelectMany(line => line))
        {
            (min, max) = (new(Math.Min(min.X, spot.X), Math.Min(min.Y, spot.Y)), new(Math.Max(max.X, spot.X), Math.Max(max.Y, spot.Y)));
        }

        return min.X <= max.X ? new Bounds(min, max) : null;
    }

    private Spot OnPaper(Spot spot, Bounds own, double scale) =>
        (spot - own.Centre) * scale is var flat && options.Paper is { } paper ? paper.Foreshorten(flat) : flat;

    /// <summary>
    /// Between the touched points if there are any, or else where the arm draws best; failing that, wherever it is largest.
    /// </summary>
    private Placement Place(RobotConfig config, Bounds job)
    {
        IEnumerable<Spot> places = options.Paper?.Middle is { } middle
            ? [middle] : new SweetSpots(config, easel.Height).For(job.Size, easel.Reach);
        if (places.Take(PlacesToTry).Select(centre => new Placement(job, centre, 1)).FirstOrDefault(easel.Fits) is { } best) return best;
        if (options.Paper?.Middle is not null)
        {
            Notes.Add("it does not fit between the points of --paper, so check that the paper is where it goes");
        }

        return easel.Place(job);
    }
}
