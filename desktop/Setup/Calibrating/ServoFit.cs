using ArmController.Firmware.Joints;
using ArmController.Firmware.SelfTest;
using ArmController.Robots;

namespace ArmController.Setup;

/// <summary>One measured point: a servo's signal, its value without load, its joint's value, and the encoder's counts, unwrapped.</summary>
internal sealed record Sample(double Signal, double Value, double Joint, double Counts);

/// <summary>From measured points to a servo's calibration.</summary>
internal static class ServoFit
{
    /// <summary>Degrees or millimetres from a straight line: up to the first it is the protractor's fault, and past the second a slip.</summary>
    public const double Straight = 1, Slip = 4;

    /// <summary>A config whose pulses span this much gives the servo's whole travel; a narrower one only its joint's.</summary>
    private const double WholeTravel = 1800, EndMargin = 100;

    /// <summary>The least-squares line.</summary>
    public static Calibration Line(IEnumerable<(double X, double Y)> points)
    {
        (double X, double Y)[] all = [.. points];
        double x = all.Average(point => point.X), y = all.Average(point => point.Y), spread = all.Sum(point => (point.X - x) * (point.X - x));
        return new Calibration([x, x + 1], [y, y + (spread == 0 ? 0 : all.Sum(point => (point.X - x) * (point.Y - y)) / spread)]);
    }

    public static Calibration Line(List<Sample> samples) => Line(samples.Select(sample => (sample.Signal, sample.Value)));

    public static double Slope(Calibration line) => (line.Values[^1] - line.Values[0]) / (line.Signals[^1] - line.Signals[0]);

    /// <summary>The furthest that a point lies from the line, in SI units.</summary>
    public static double Misfit(List<Sample> samples)
    {
        Calibration line = Line(samples);
        return samples.Max(sample => Math.Abs(line.ValueAt(sample.Signal) - sample.Value));
    }

    /// <summary>The signals that may be used.</summary>
    public static (double Least, double Most) Window(ServoSpec servo)
    {
        double[] old = servo.Calibration.Signals;
        return GivesWholeTravel(servo)
            ? (old[0], old[^1])
            : (Math.Min(old[0], ServoCommand.Shortest + EndMargin), Math.Max(old[^1], ServoCommand.Longest - EndMargin));
    }

    /// <summary>
    /// A straight line, rounded as the file will hold it; or, for a servo that is not linear, one through the points across its range.
    /// The first two points lie so close together that a bend there would only be the play in its gears.
    /// </summary>
    public static Calibration Fit(ServoSpec servo, List<Sample> samples, double unit)
    {
        var bends = new List<Sample>();
        foreach (Sample sample in samples.Skip(2).OrderBy(sample => sample.Signal))
        {
            if (bends.Count == 0 || Math.Abs(sample.Value - bends[^1].Value) > 2 * Slip * unit) bends.Add(sample);
        }

        bool straight = Misfit(samples) <= Straight * unit || bends.Count < 3 || servo.Kind == ServoKind.Sts3215;
        Calibration curve = straight ? Line(samples) : new([.. bends.Select(bend => bend.Signal)], [.. bends.Select(bend => bend.Value)]);
        (double least, double most) = Window(servo);
        if (!GivesWholeTravel(servo))
        {
            double one = curve.SignalAt(servo.Calibration.Lowest - 0.1 * unit), other = curve.SignalAt(servo.Calibration.Highest + 0.1 * unit);
            (least, most) = (Math.Clamp(Math.Floor(Math.Min(one, other)), least, most), Math.Clamp(Math.Ceiling(Math.Max(one, other)), least, most));
        }

        double[] signals = [least, .. curve.Signals[1..^1].Select(signal => Math.Round(signal)).Where(signal => signal > least + 10 && signal < most - 10), most];
        return new Calibration(signals, [.. signals.Select(signal => Math.Round(curve.ValueAt(signal) / unit, 1) * unit)]);
    }

    private static bool GivesWholeTravel(ServoSpec servo) => servo.Calibration.Signals[^1] - servo.Calibration.Signals[0] >= WholeTravel;
}
