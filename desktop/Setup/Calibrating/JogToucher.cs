using System.Text.RegularExpressions;
using ArmController.Kinematics;
using ArmController.Robots;
using Point = System.Numerics.Vector3;

namespace ArmController.Setup;

/// <summary>
/// The arm goes above each mark by a vetted move, and the user jogs it the rest of the way. The jogs are raw signals, because the true
/// table may lie below where the config has it. Before each, every servo backs off and comes again, so that the side of its play is known.
/// </summary>
internal sealed partial class JogToucher(Session session, TouchPlan plan, ArmUnknowns arm, List<Touch> earlier) : Toucher
{
    /// <summary>
    /// Metres: above a mark once earlier touches say where it is; the longest jog; the furthest from where the jogs began.
    /// </summary>
    private const float Close = 0.012f, LongestJog = 0.03f, Furthest = 0.08f;

    /// <summary>Degrees or millimetres by which a servo backs off, beyond its play.</summary>
    private const double BackOff = 2;

    /// <summary>Metres per radian: a servo that raises the tool less than this may come from either side.</summary>
    private const double Level = 0.02;

    private const int TouchesToAimBy = 3;

    private readonly Dialogue dialogue = session.Dialogue;
    private readonly RawBoard board = session.Board;
    private readonly ServoConfig servos = session.Servos;
    private readonly double[] signals = new double[session.Config.Joints.Length];

    public override double Noise => 0.0008;

    public override void Begin() => dialogue.Say(
        "The arm stops above each mark. Jog its point onto the middle, until it just touches: type millimetres such as x2 y-0.5 z-10. "
        + "x is away from the base, y to the robot's left and z up. Enter takes the point; s skips the mark.");

    public override Touch? Touch(Stance stance, int level, string title)
    {
        Point mark = Skeleton.PositionOf(stance.Pose);
        float[] above = plan.Solve(stance.Pose, mark + TouchPlan.Hover * Point.UnitZ, stance.Values) ?? stance.Values;
        IEnumerable<string> words = session.Config.Joints.Select(joint =>
            Dialogue.Format(above[joint.Index] / ModelConfig.UnitOf(joint.Type), 3));
        if (board.TryMove($"$Move={string.Join(',', words)}") is { } refusal)
        {
            dialogue.Say($"  {title} is passed over: {refusal}");
            return null;
        }

        double[] rises =
            [.. servos.Servos.Select((_, s) => plan.Joints.Sum(j => servos.Unmix[j.Index][s] * plan.Motion(stance.Values, j.Index).Z))];
        int[] ways = [.. rises.Select((rise, s) => Math.Abs(rise) > Level ? -Math.Sign(rise) : (earlier.Count >> (s % 2) & 1) * 2 - 1)];
        for (int s = 0; s < signals.Length; s++)
        {
            signals[s] = board.Signal(s) ?? throw new Client.LinkException("a servo has gone limp; start again");
        }

        double[] start = [.. signals];
        bool taken = Jog(stance, title, Aim(new Touch(stance.Mark, level, stance.Values, ways), mark), ways, rises);
        Touch? touch = taken ? new Touch(stance.Mark, level, Reading(), ways) : null;
        Drive(start, rises);
        board.Home();
        return touch;
    }

    /// <summary>Metres for words such as "x2 y-0,5", or null.</summary>
    private static Point? Parse(string answer)
    {
        if (Word().Replace(answer, "").Trim() != "") return null;
        Point jog = default;
        foreach (Match word in Word().Matches(answer))
        {
            if (Dialogue.ParseNumber(word.Groups[2].Value) is not { } mm) return null;
            jog["xyz".IndexOf(word.Value[0])] += (float)mm / 1000;
        }

        return jog;
    }

    [GeneratedRegex(@"([xyz]) ?([-+\u2212]?[0-9.,]*[0-9])[,;]?")]
    private static partial Regex Word();

    /// <summary>Where to send the tool, by the config, so that it stops a little above its mark.</summary>
    private Point Aim(Touch planned, Point mark)
    {
        if (earlier.Count(touch => touch.Level == planned.Level) < TouchesToAimBy) return mark + TouchPlan.Hover * Point.UnitZ;
        new GeometryFit(arm, Noise).Fit(earlier);
        Point miss = arm.Misses([planned])[0];
        return miss.Length() < Furthest / 2 ? mark - miss + Close * Point.UnitZ : mark + TouchPlan.Hover * Point.UnitZ;
    }

    private bool Jog(Stance stance, string title, Point aim, int[] ways, double[] rises)
    {
        Point at = aim;
        bool Go(Point to)
        {
            if (Point.Distance(to, aim) > Furthest || plan.Solve(stance.Pose, to, stance.Values) is not { } values) return false;
            if (values.Zip(stance.Values).Any(pair => Math.Abs(pair.First - pair.Second) > 1)) return false;
            double SignalOf(ServoSpec servo, int s, double back) => servo.Calibration.SignalAt(Math.Clamp(
                servo.ValueFor(values) - back * ways[s] * (BackOff * ModelConfig.UnitOf(session.Config.Joints[s].Type) + arm.Play[s].Start),
                servo.Calibration.Lowest,
                servo.Calibration.Highest));
            Drive([.. servos.Servos.Select((servo, s) => SignalOf(servo, s, 1))], rises);
            Drive([.. servos.Servos.Select((servo, s) => SignalOf(servo, s, 0))], rises);
            board.Pause(RawBoard.SettleSeconds);
            at = to;
            return true;
        }

        if (!Go(aim) && !Go(Skeleton.PositionOf(stance.Pose) + TouchPlan.Hover * Point.UnitZ)) return false;
        for (int tries = 0; ; tries++)
        {
            string seen = session.Hands?.JogTo(stance.Mark, tries, plan.IsFlat) ?? "";
            string answer = dialogue.Ask($"{title}{(seen == "" ? "" : $" (it needs {seen})")}:", seen);
            if (answer is "" or "s" or "skip") return answer == "";
            if (Parse(answer) is not { } jog) dialogue.Say("  Type millimetres along x, y or z, such as x2 y-0.5; or Enter, or s.");
            else if (jog.Length() > LongestJog) dialogue.Say($"  A jog may be {Dialogue.Format(LongestJog * 1000, 0)} mm long at most.");
            else if (!Go(at + jog)) dialogue.Say("  The arm cannot go there in this pose. Is the sheet in its place? s skips this mark.");
        }
    }

    /// <summary>The servos go one by one, so those that raise the tool go first.</summary>
    private void Drive(double[] to, double[] rises)
    {
        double Rise(int s) => rises[s] * (servos.Servos[s].ValueAt(to[s]) - servos.Servos[s].ValueAt(signals[s]));
        foreach (int s in Enumerable.Range(0, to.Length).OrderByDescending(Rise)) signals[s] = board.Drive(s, to[s], settle: 0);
    }

    private float[] Reading()
    {
        float[] values =
            [.. servos.Unmix.Select(row => (float)row.Select((factor, s) => factor * servos.Servos[s].ValueAt(signals[s])).Sum())];
        IReadOnlyList<EncoderSpec> encoders = session.Config.Section<EncoderConfig>().Encoders;
        float[] measured = encoders.Count == 0 ? values : board.Measured(session.Config.Joints);
        foreach (Joint joint in encoders.Select(encoder => encoder.Joint)) values[joint.Index] = measured[joint.Index];
        return values;
    }
}
