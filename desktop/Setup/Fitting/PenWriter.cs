using ArmController.Robots;
using static System.FormattableString;

namespace ArmController.Setup;

/// <summary>
/// Writes marks as G-code for one arm, in machine coordinates. A pen lift is worked by M3 and M5. Any other arm holds the pen upright
/// and lifts it by Z, and its gripper is left alone.
/// </summary>
internal sealed class PenWriter
{
    /// <summary>Millimetres: the pen's height in travel; how near ends must be to join; how far an arc may bulge and be a line.</summary>
    private const double Clearance = 5, Joined = 0.001, Flat = 0.002;

    private const double PlungeFeed = 1200;

    private readonly double hop;
    private readonly string angles;
    private readonly bool lifts;
    private readonly Spot slope;

    /// <param name="config">An arm.</param>
    /// <param name="paper">The paper's Z, if not the default.</param>
    /// <param name="slope">Its rise along X and Y.</param>
    /// <param name="yaw">The C at which the tool is held.</param>
    /// <param name="hop">The longest rapid. It is straight in joint space, so a long one could dip to the paper or turn the elbow over.</param>
    public PenWriter(RobotConfig config, double? paper, Spot slope, double yaw, double hop)
    {
        (this.hop, this.slope) = (hop, slope);
        PenConfig pen = config.Section<PenConfig>();
        if (pen.IsFlat && config.Section<ServoConfig>().Gripper is null)
        {
            throw new InputException($"{config.Name} cannot lift a pen: it cannot move in Z, and has no [gripper]");
        }

        if (pen.IsFlat && paper is not null) throw new InputException($"{config.Name} cannot move in Z, so its paper has no height to set");
        double z = paper ?? Math.Max(0, 1000 * config.Section<MotionConfig>().Floor ?? 0);
        lifts = pen.IsFlat || pen.IsPen;
        Height = pen.IsFlat ? null : z;
        angles = pen.IsFlat ? "" : Invariant($" A180 B0 C{yaw:0.###}");
        Where = pen.IsFlat ? "at all" : Invariant($"at Z{z:0.###}. Give the paper's height with --paper");
    }

    /// <summary>The paper's Z where X and Y are 0; null for an arm that cannot move in Z.</summary>
    public double? Height { get; }

    /// <summary>Where the paper is taken to lie, for a message.</summary>
    public string Where { get; }

    public IEnumerable<(int Line, string Text)> Write(IEnumerable<Mark> marks, Placement placement)
    {
        (Spot at, bool isDown, int line) = (placement.Centre, false, 1);
        foreach (string text in Opening(at)) yield return (line, text);
        foreach (Mark mark in marks)
        {
            line = mark.Line;
            Stroke? stroke = mark is Stroke given ? Put(given, placement) : null;
            if (isDown && (stroke is null || (stroke.From - at).Length > Joined))
            {
                isDown = false;
                yield return (line, Up(at));
            }

            if (mark is Lift { Words.Length: > 0 } lift) yield return (line, lift.Words);
            if (stroke is null) continue;
            foreach (string text in isDown ? Draw(stroke) : [.. Travel(at, stroke.From), Down(stroke.From), .. Draw(stroke)]) yield return (line, text);
            (at, isDown) = (stroke.To, true);
        }

        if (isDown) yield return (line, Up(at));
        yield return (line, "G92.1");
        yield return (line, "M2");
    }

    private static Stroke Put(Stroke stroke, Placement placement) =>
        stroke with { From = placement.Put(stroke.From), To = placement.Put(stroke.To), Centre = placement.Put(stroke.Centre) };

    private string Z(Spot spot, bool raised) =>
        Height is { } z ? Invariant($" Z{z + slope.X * spot.X + slope.Y * spot.Y + (raised && !lifts ? Clearance : 0):0.###}") : "";

    private string Up(Spot at) => lifts ? "M5" : $"G1{Z(at, true)} F{PlungeFeed}";

    private string Down(Spot at) => lifts ? "M3 S100" : $"G1{Z(at, false)} F{PlungeFeed}";

    /// <summary>Level paper needs no Z once the pen is at its height.</summary>
    private string Words(Spot spot, bool raised = false, bool withZ = false) =>
        Invariant($"X{spot.X:0.####} Y{spot.Y:0.####}") + (withZ || slope != default ? Z(spot, raised) : "");

    /// <summary>
    /// Rounding could turn a tiny arc into a full circle, or a full circle into nothing. So one is a line, and the other two halves.
    /// </summary>
    private IEnumerable<string> Draw(Stroke stroke)
    {
        Spot radial = stroke.From - stroke.Centre;
        double sweep = Math.Abs(stroke.Sweep);
        if (radial.Length * (1 - Math.Cos(sweep / 2)) < Flat)
        {
            return stroke.From == stroke.To ? [] : [Invariant($"G1 {Words(stroke.To)} F{stroke.Feed:0.###}")];
        }

        if (sweep < 1.5 * Math.PI)
        {
            string centre = Invariant($"I{-radial.X:0.####} J{-radial.Y:0.####}");
            return [Invariant($"{(stroke.Sweep < 0 ? "G2" : "G3")} {Words(stroke.To)} {centre} F{stroke.Feed:0.###}")];
        }

        Stroke half = stroke with { Sweep = stroke.Sweep / 2 };
        Spot middle = stroke.Centre + radial.Turned(half.Sweep);
        return [.. Draw(half with { To = middle }), .. Draw(half with { From = middle })];
    }

    /// <summary>G92 cancels whatever work offset the board has, and leaves that as it is for later jobs.</summary>
    private string[] Opening(Spot centre)
    {
        string pose = Words(centre, raised: true, withZ: true) + angles;
        return ["G17 G21 G90", .. lifts ? [Up(centre)] : Array.Empty<string>(), $"G53 G0 {pose}", $"G92 {pose}"];
    }

    private IEnumerable<string> Travel(Spot from, Spot to)
    {
        int hops = (int)Math.Ceiling((to - from).Length / hop);
        return Enumerable.Range(1, hops).Select(i => $"G0 {Words(from + (to - from) * ((double)i / hops), raised: true)}");
    }
}
