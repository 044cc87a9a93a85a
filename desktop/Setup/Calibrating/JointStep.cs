using ArmController.Firmware.Joints;
using ArmController.Kinematics;
using ArmController.Robots;

namespace ArmController.Setup;

/// <summary>
/// Calibrates one joint's servo and encoder. Two points close together give the direction and the centre; only then does it go to
/// points far apart, which give the gain. An AS5600 that agrees with the first two readings measures the others by itself.
/// </summary>
internal sealed class JointStep(Session session, Joint joint, int widePoints)
{
    /// <summary>Degrees or millimetres between the first two points.</summary>
    private const double ShortestStep = 5, LongestStep = 20;

    /// <summary>The share of the room that is left out at each end, for what is not known yet.</summary>
    private const double Margin = 0.14;

    /// <summary>Degrees lost at one end and spare at the other; half a tooth of a 25-tooth horn is 7.2.</summary>
    private const double WorthReseating = 8;

    private readonly Dialogue dialogue = session.Dialogue;
    private readonly Posture posture = session.Posture;
    private readonly int index = joint.Index;
    private readonly ServoSpec servo = session.Servos.Servos[joint.Index];
    private readonly double unit = ModelConfig.UnitOf(joint.Type);
    private readonly List<Sample> samples = [];

    private readonly EncoderSpec? encoder = session.Config.Section<EncoderConfig>().Encoders
        .FirstOrDefault(encoder => encoder.Joint == joint && encoder.Kind != EncoderKind.Sts3215);

    private double signal;

    private (double Least, double Most) Window => ServoFit.Window(servo);

    /// <summary>How far its joint goes when its servo goes by one.</summary>
    private double Leverage => session.Servos.Unmix[index][index];

    /// <summary>The servo's new calibration, or null if the user passed it over.</summary>
    public Calibration? Run()
    {
        double start = signal = session.Board.Signal(index) ?? throw new Client.LinkException($"the servo of {joint.Name} has gone limp; start again");
        double assumed = posture.Values[index];
        dialogue.Say(JointWords.Describe(session.Config, posture, joint));
        while (true)
        {
            string choice = "again";
            if (Measure() is { } fit)
            {
                (double Lowest, double Highest) range = (fit.Lowest, fit.Highest);
                while ((choice = Review(fit)) == "range") range = new RangeWalk(session, joint, fit).Run();
                if (choice == "") return Record(fit, range);
            }
            else if (dialogue.Automatic || dialogue.Choose("Enter measures it again; s skips it:", "skip") == "skip")
            {
                choice = "skip";
            }

            signal = session.Board.Drive(index, start);
            posture.Values[index] = assumed;
            if (choice == "skip") return null;
        }
    }

    private Calibration? Measure()
    {
        samples.Clear();
        bool onBus = servo.Kind == ServoKind.Sts3215;
        double slope = Math.Abs(ServoFit.Slope(servo.Calibration));
        Take(Read(value => onBus || Math.Abs(value - posture.Values[index]) < 35 * unit));

        (double lowest, double highest) = posture.Room(index);
        double first = posture.Values[index], step = Math.Clamp(0.6 * Math.Min(first - lowest, highest - first), ShortestStep * unit, LongestStep * unit);
        signal = session.Board.Drive(index, signal + (signal > (Window.Least + Window.Most) / 2 ? -step : step) / slope);
        double Gain(double value) => Math.Abs(value - first) / Math.Max(slope * Math.Abs(signal - samples[0].Signal), 1e-9);
        Take(Read(value => Gain(value) is > 0.7 and < 1.4));
        if (Gain(posture.Values[index]) is < 0.25 or > 4 || Math.Abs(posture.Values[index] - first) < 2 * unit)
        {
            dialogue.Say("These two readings cannot both be right, or the joint does not follow its servo. Check the servo's plug, its power and its horn.");
            return null;
        }

        bool byEncoder = encoder?.Kind == EncoderKind.As5600 && EncoderFit.Follows(encoder, samples, unit);
        if (byEncoder) dialogue.Say("  Its encoder agrees, and measures the other points.");
        double nearer = signal, countsAtZero = samples.Average(sample => sample.Counts - sample.Joint / PerCount());
        foreach (double target in Targets(lowest, highest))
        {
            Calibration line = ServoFit.Line(samples);
            double margin = (Window.Most - Window.Least) * 0.04;
            signal = session.Board.Drive(index, Math.Clamp(line.SignalAt(target), Window.Least + margin, Window.Most - margin));
            if (byEncoder) TakeFromEncoder(line.ValueAt(signal), countsAtZero);
            else Take(Read(value => Math.Abs(value - line.ValueAt(signal)) < 3 * unit + 0.15 * slope * Math.Abs(signal - nearer)));
        }

        double misfit = ServoFit.Misfit(samples) / unit;
        if (misfit <= ServoFit.Slip) return ServoFit.Fit(servo, samples, unit);
        dialogue.Say($"One reading is {Dialogue.Format(misfit)} off the line through them all: a slip or a wrong sign, a loose horn, or a link that touched something.");
        return null;
    }

    /// <summary>Round values spread over the room, beginning at the nearer end.</summary>
    private IEnumerable<double> Targets(double lowest, double highest)
    {
        double round = (highest - lowest > 50 * unit ? 5 : 1) * unit;
        IEnumerable<double> targets = Enumerable.Range(0, widePoints)
            .Select(i => Math.Round(double.Lerp(lowest, highest, Margin + (1 - 2 * Margin) * i / (widePoints - 1)) / round) * round);
        return posture.Values[index] > (lowest + highest) / 2 ? targets.Reverse() : targets;
    }

    /// <summary>Asks for the servo's value, and nudges it as often as the user likes. A surprising number must be typed twice.</summary>
    private double Read(Func<double, bool> plausible)
    {
        double? doubted = null;
        while (true)
        {
            string shown = session.Hands is { } hands ? Dialogue.Format(hands.Measure(index)) : "";
            string answer = dialogue.Ask($"{(joint.Type == JointType.Revolute ? "Angle" : "Position")}{(shown == "" ? "" : $" (the protractor shows {shown})")}?", shown);
            if (Session.NudgeOf(answer) is { } by) signal = session.Nudge(index, signal, by * unit, Window);
            else if (Dialogue.ParseNumber(answer) is not { } number) dialogue.Say("  Type one number, such as -12.5; or > or < to nudge the servo.");
            else if (number == doubted || plausible(number * unit)) return number * unit;
            else dialogue.Say($"  {Dialogue.Format((doubted = number).Value, 2)} is far from what was expected. Check its sign, and type it again if it is right.");
        }
    }

    /// <summary>An AS5600's joint value per count, with the sign that the points so far show.</summary>
    private double PerCount() => encoder is null ? 1 : EncoderFit.PerCount(encoder, samples);

    private void Take(double value, double? counts = null)
    {
        posture.Values[index] = value;
        double at = posture.Joints[index];
        counts ??= encoder is null ? 0 : CountsNear(at);
        samples.Add(new Sample(signal, value + posture.Sag(index), at, counts.Value));
    }

    private void TakeFromEncoder(double expected, double countsAtZero)
    {
        posture.Values[index] = expected;
        double at = posture.Joints[index], counts = CountsNear(at);
        Take(expected + ((counts - countsAtZero) * PerCount() - at) / Leverage, counts);
    }

    /// <summary>The encoder's counts, on the turn that this value of the joint leads one to expect.</summary>
    private double CountsNear(double at)
    {
        double counts = session.Board.Counts(index);
        if (samples.Count == 0 || encoder!.Kind != EncoderKind.As5600) return counts;
        double expected = samples[0].Counts + (samples.Count == 1 ? 0 : (at - samples[0].Joint) / PerCount());
        return expected + Math.IEEERemainder(counts - expected, 4096);
    }

    /// <summary>Goes to park, or as near as there is room, by the new calibration.</summary>
    private string Review(Calibration fit)
    {
        (double lowest, double highest) = posture.Room(index);
        double value = posture.Values[index] = Math.Clamp(Math.Clamp(posture.ParkOf(index), lowest, highest), fit.Lowest, fit.Highest);
        signal = session.Board.Drive(index, fit.SignalAt(value + posture.Sag(index)));
        bool reversed = ServoFit.Slope(fit) * ServoFit.Slope(servo.Calibration) < 0;
        dialogue.Say($"  It turns {(reversed ? "the other way round from what" : "as")} the config says, and reaches {Dialogue.Format(fit.Lowest / unit)} to {Dialogue.Format(fit.Highest / unit)}.");
        return dialogue.Choose($"It should now be at {Dialogue.Format(value / unit)}. Enter accepts; a measures again; r tries its range:", "again", "range");
    }

    private Calibration Record(Calibration fit, (double Lowest, double Highest) range)
    {
        session.Edits.SetServo(index, fit);
        if (session.Edits.Narrow(joint, range.Lowest, range.Highest) is { } narrowed) dialogue.Say($"  {narrowed}");
        if (!servo.Coupled && Math.Max(fit.Lowest - joint.Lower, joint.Upper - fit.Highest) > WorthReseating * unit && Math.Max(joint.Lower - fit.Lowest, fit.Highest - joint.Upper) > WorthReseating * unit)
        {
            dialogue.Say("  Its horn is off centre. To win back the range, move the horn by a tooth, restore the limits and calibrate it again.");
        }

        if (encoder is not null && EncoderFit.Record(session.Edits, encoder, samples, unit) is { } trouble) dialogue.Say($"  {trouble}");
        return fit;
    }
}
