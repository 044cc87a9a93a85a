using ArmController.Client;
using ArmController.Robots;

namespace ArmController.Setup;

/// <summary>
/// Finds room for a flat job in an arm's reach, and writes the G-code that draws it there. The judge of what fits is the firmware in
/// check mode, so limits, singularities, the floor and collisions all count.
/// </summary>
internal sealed class Easel
{
    /// <summary>Millimetres kept free around a job, and the least size that is worth drawing.</summary>
    private const double Margin = 1, Smallest = 2;

    /// <summary>Centres are tried on a grid of this many steps from the base to full reach.</summary>
    private const int Steps = 10;

    /// <summary>How often, and by what factor, a job shrinks if a line of it is refused in its place.</summary>
    private const int Retries = 10;
    private const double Shrink = 0.96;

    private readonly string name;
    private readonly Sender sender;
    private readonly PenWriter writer;
    private readonly Spot park;
    private readonly double reach;

    /// <param name="config">An arm.</param>
    /// <param name="paper">The paper's Z in millimetres, for an arm that can move in Z. By default 0, or the floor if that is higher.</param>
    /// <param name="slope">The paper's rise along X and Y. Its Z is then given where those are 0.</param>
    public Easel(RobotConfig config, double? paper = null, Spot slope = default)
    {
        if (config.Section<BipedConfig>().IsBiped) throw new InputException($"{config.Name} is a biped, and only an arm can draw");
        name = config.Name;
        sender = CheckMode.Open(config);
        double[] pose = sender.Query().Position;
        park = new Spot(pose[0], pose[1]);
        reach = CheckMode.Travel(sender) / 2;
        writer = new PenWriter(config, paper, slope, yaw: 90 * (int)Math.Round(pose[5] / 90), hop: reach / Steps);
    }

    /// <summary>Millimetres from the base to the furthest point.</summary>
    public double Reach => reach;

    /// <inheritdoc cref="PenWriter.Height"/>
    public double? Height => writer.Height;

    /// <summary>
    /// Leaves a job where it is if it can, or else shifts it to near the park pose, or else shrinks it by as little as it must.
    /// </summary>
    public Placement Place(Bounds job)
    {
        var whole = new Placement(job, job.Centre, 1);
        if (Fits(whole)) return whole;
        double step = Math.Ceiling(reach / Steps), extent = Math.Max(Math.Max(job.Size.X, job.Size.Y), Smallest);
        Placement? best = null;
        foreach (Spot centre in Grid(new Spot(Math.Round(park.X), Math.Round(park.Y)), step, 2 * Steps))
        {
            best = Improve(best, whole with { Centre = centre }, extent);
            if (best is { Scale: 1 }) return best;
        }

        if (best is null) throw new InputException($"{name} can reach no paper {writer.Where}");
        for (step = Math.Ceiling(step / 2); step > Margin && best.Scale < 1; step = Math.Ceiling(step / 2))
        {
            foreach (Spot centre in Grid(best.Centre, step, 2)) best = Improve(best, whole with { Centre = centre }, extent)!;
        }

        return best;
    }

    /// <summary>
    /// The same, and then vets the job itself, which it reads more than once. An arm of fewer than six joints may fail on one path
    /// where another has passed, since it tilts its tool as it goes. The job then shrinks a little more.
    /// </summary>
    public Placement Place(Bounds job, IEnumerable<Mark> marks)
    {
        Placement first = Place(job), trial = first;
        for (int tries = 0; tries < Retries; tries++)
        {
            if (Runs(marks, trial)) return trial;
            trial = trial with { Scale = RoundDown(trial.Scale * Shrink) };
        }

        // Its size is not the cause, and the run will name what is.
        return first;
    }

    /// <summary>A whole program, each line with that of the mark which it comes from.</summary>
    public IEnumerable<(int Line, string Text)> Write(IEnumerable<Mark> marks, Placement placement) => writer.Write(marks, placement);

    /// <summary>To three digits.</summary>
    private static double RoundDown(double scale)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(scale)) - 2);
        return Math.Floor(scale / unit) * unit;
    }

    private IEnumerable<Spot> Grid(Spot middle, double step, int steps) =>
        from x in Enumerable.Range(-steps, 2 * steps + 1)
        from y in Enumerable.Range(-steps, 2 * steps + 1)
        let centre = middle + new Spot(x, y) * step
        where centre.Length < reach
        orderby x * x + y * y
        select centre;

    /// <summary>The largest placement at a centre, if that is clearly larger than the best so far.</summary>
    private Placement? Improve(Placement? best, Placement trial, double extent)
    {
        double low = Math.Min(best is null ? Smallest / extent : best.Scale * 1.01, 1), high = 1;
        if (best is { Scale: 1 } || !Fits(trial with { Scale = low })) return best;
        if (Fits(trial)) return trial;
        while (high > low * 1.005)
        {
            double middle = Math.Sqrt(low * high);
            (low, high) = Fits(trial with { Scale = middle }) ? (middle, high) : (low, middle);
        }

        return trial with { Scale = RoundDown(low) };
    }

    /// <summary>Whether the arm can draw the outline of the placed job, and hatch it.</summary>
    public bool Fits(Placement placement)
    {
        var margin = new Spot(Margin, Margin);
        Spot min = placement.Placed.Min - margin, max = placement.Placed.Max + margin;
        Spot[] corners = [min, new(max.X, min.Y), max, new(min.X, max.Y)];
        if (corners.Any(corner => corner.Length > reach)) return false;
        int rows = (int)Math.Ceiling((max.Y - min.Y) / (reach / Steps / 2));
        List<Mark> marks = [.. corners.Select((corner, i) => new Stroke(corner, corners[(i + 1) % 4]))];
        for (int row = 1; row < rows; row++)
        {
            double y = double.Lerp(min.Y, max.Y, (double)row / rows);
            (Spot left, Spot right) = (new Spot(min.X, y), new Spot(max.X, y));
            marks.Add(row % 2 == 1 ? new Stroke(left, right) : new Stroke(right, left));
        }

        return Runs(marks, new Placement(new Bounds(min, max), (min + max) * 0.5, 1));
    }

    private bool Runs(IEnumerable<Mark> marks, Placement placement)
    {
        bool accepted = true;
        sender.Post(CheckMode.Park);
        foreach ((_, string text) in Write(marks, placement).TakeWhile(_ => accepted)) sender.Post(text, reply => accepted &= reply.IsOk);
        sender.WaitForReplies();
        return accepted;
    }
}
