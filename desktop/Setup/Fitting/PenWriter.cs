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
    private readonly string up, down, pose;

    /// <param name="config">An arm.</param>
    /// <param name="paper">The paper's Z, if not the default.</param>
    /// <param name="yaw">The C at which the tool is held.</param>
    /// <param name="hop">The longest rapid. It is straight in joint space, so a long one could dip to the paper or turn the elbow over.</param>
    public PenWriter(RobotConfig config, double? paper, double yaw, double hop)
    {
        this.hop = hop;
        PenConfig pen = config.Section<PenConfig>();
        if (pen.IsFlat && config.Section<ServoConfig>().Gripper is null)
        {
            throw new InputException($"{config.Name} cannot lift a pen: it cannot move in Z, and has no [gripper]");
        }

        if (pen.IsFlat && paper is not null) throw new InputException($"{config.Name} cannot move in Z, so its paper has no height to set");
        double z = paper ?? Math.Max(0, 1000 * config.Section<MotionConfig>().Floor ?? 0);
        bool lifts = pen.IsFlat || pen.IsPen;
        up = lifts ? "M5" : Invariant($"G1 Z{z + Clearance:0.###} F{PlungeFeed}");
        down = lifts ? "M3 S100" : Invariant($"G1 Z{z:0.###} F{PlungeFeed}");
        pose = pen.IsFlat ? "" : Invariant($" Z{(lifts ? z : z + Clearance):0.###} A180 B0 C{yaw:0.###}");
        Where = pen.IsFlat ? "at all" : Invariant($"at Z{z:0.###}. Give the paper's height with --paper");
    }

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
                yield return (line, up);
            }

            if (mark is Lift { Words.Length: > 0 } lift) yield return (line, lift.Words);
            if (stroke is null) continue;
            foreach (string text in isDown ? Draw(stroke) : [.. Travel(at, stroke.From), down, .. Draw(stroke)]) yield return (line, text);
            (at, isDown) = (stroke.To, true);
        }

        if (isDown) yield return (line, up);
        yield return (line, "G92.1");
        yield return (line, "M2");
    }

    private static Stroke Put(Stroke stroke, Placement placement) =>
        stroke with { From = placement.Put(stroke.From), To = placement.Put(stroke.To), Centre = placement.Put(stroke.Centre) };

    private static string Words(Spot spot) => Invariant($"X{spot.X:0.####} Y{spot.Y:0.####}");

    /// <summary>Rounding could turn a tiny arc into a full circle, or a full circle into nothing. So one is a line, and the other two halves.</summary>
    private static IEnumerable<string> Draw(Stroke stroke)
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
    private string[] Opening(Spot centre) =>
        ["G17 G21 G90", .. up == "M5" ? [up] : Array.Empty<string>(), $"G53 G0 {Words(centre)}{pose}", $"G92 {Words(centre)}{pose}"];

    private IEnumerable<string> Travel(Spot from, Spot to)
    {
        int hops = (int)Math.Ceiling((to - from).Length / hop);
        return Enumerable.Range(1, hops).Select(i => $"G0 {Words(from + (to - from) * ((double)i / hops))}");
    }
}
