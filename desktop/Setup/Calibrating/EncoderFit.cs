using ArmController.Firmware.Joints;
using ArmController.Robots;

namespace ArmController.Setup;

/// <summary>From measured points to an encoder's zero and direction.</summary>
internal static class EncoderFit
{
    /// <summary>The configured size of a count, with the sign that the first two points show.</summary>
    public static double PerCount(EncoderSpec encoder, List<Sample> samples) =>
        Math.CopySign(encoder.PerCount, (samples[1].Joint - samples[0].Joint) * (samples[1].Counts - samples[0].Counts));

    /// <summary>Whether it has gone as far as its joint, within what a protractor and an off-centre magnet explain.</summary>
    public static bool Follows(EncoderSpec encoder, List<Sample> samples, double unit) => samples.All(sample =>
    {
        double moved = sample.Joint - samples[0].Joint;
        return Math.Abs((sample.Counts - samples[0].Counts) * PerCount(encoder, samples) - moved) < 1.2 * unit + 0.03 * Math.Abs(moved);
    });

    /// <summary>Null once it is among the edits; otherwise why it stays as it is.</summary>
    public static string? Record(ConfigEdits edits, EncoderSpec encoder, List<Sample> samples, double unit)
    {
        Calibration line = ServoFit.Line(samples.Select(sample => (sample.Counts, sample.Joint)));
        double least = samples.Min(sample => sample.Counts), most = samples.Max(sample => sample.Counts);
        if (most - least < 50 || samples.Any(sample => Math.Abs(line.ValueAt(sample.Counts) - sample.Joint) > ServoFit.Slip * unit))
        {
            return "Its encoder does not follow the joint, and is left as it is. It is loose, or wired as another joint's; see armctl selftest --move.";
        }

        if (encoder.Kind == EncoderKind.Potentiometer)
        {
            double[] counts = [Math.Round(least), Math.Round(most)];
            edits.SetEncoder(encoder, Math.Sign(ServoFit.Slope(line)), ("counts", ConfigEdits.List(counts, 0)), ("angles", ConfigEdits.List(counts.Select(at => line.ValueAt(at) / unit), 1)));
            return null;
        }

        if (!Follows(encoder, samples, unit))
        {
            double gearing = 360 * unit / 4096 / Math.Abs(ServoFit.Slope(line));
            return $"Its encoder is left as it is, because it does not turn as far as the config says. Is 'encoder.gearing' {Dialogue.Format(gearing, 2)}? Set it and calibrate again.";
        }

        double perCount = PerCount(encoder, samples);
        int zero = (int)Math.Round(samples.Average(sample => sample.Counts - sample.Joint / perCount)) & 0xFFF;
        edits.SetEncoder(encoder, Math.Sign(perCount), ("zero", Dialogue.Format(zero)));
        return null;
    }
}
