using ArmController.Firmware.Joints;

namespace ArmController.Robots;

/// <summary>A piecewise straight line from a signal (µs or counts, rising) to a value in SI units. It runs on past its ends.</summary>
internal sealed record Calibration(double[] Signals, double[] Values)
{
    public const int MaxPoints = 9;

    public double Lowest => Math.Min(Values[0], Values[^1]);

    public double Highest => Math.Max(Values[0], Values[^1]);

    /// <summary>The largest change of value per unit of signal.</summary>
    public double Steepest => Enumerable.Range(1, Signals.Length - 1).Max(i => Math.Abs((Values[i] - Values[i - 1]) / (Signals[i] - Signals[i - 1])));

    /// <summary>Reads a list of signals and the <c>angles</c> that belong to them.</summary>
    public static Calibration Read(ConfigTable table, string signalKey, double min, double max, Calibration? fallback, double unit)
    {
        double[] signals = ReadPoints(table, signalKey, fallback?.Signals, min, max);
        double[] angles = ReadPoints(table, "angles", fallback?.Values.Select(value => value / unit).ToArray(), -1e5, 1e5);
        if (signals.Length != angles.Length) throw table.Error("angles", $"has {angles.Length} numbers, but '{signalKey}' has {signals.Length}; give one angle for each");
        for (int i = 1; i < signals.Length; i++)
        {
            if (signals[i - 1] + 10 > signals[i]) throw table.Error(signalKey, "must give the short pulse or low count first, and rise by at least 10 each; swap the angles to reverse the direction");
            if ((angles[i] - angles[i - 1]) * Math.Sign(angles[^1] - angles[0]) < 0.01) throw table.Error("angles", "must differ, and all rise or all fall");
        }

        return new Calibration(signals, [.. angles.Select(angle => angle * unit)]);
    }

    public double ValueAt(double signal) => Interpolate(Signals, Values, signal);

    public double SignalAt(double value) => Interpolate(Values, Signals, value);

    private static double Interpolate(double[] from, double[] to, double x)
    {
        int i = 1;
        while (i < from.Length - 1 && (x - from[i]) * (from[^1] - from[0]) > 0) i++;
        return to[i - 1] + (x - from[i - 1]) * (to[i] - to[i - 1]) / (from[i] - from[i - 1]);
    }

    private static double[] ReadPoints(ConfigTable table, string key, double[]? fallback, double min, double max)
    {
        int count = table.Find(key) is List<object> list ? Math.Max(2, list.Count) : 2;
        if (count > MaxPoints) throw table.Error(key, $"has {count} numbers; the limit is {MaxPoints}");
        return table.Numbers(key, count, fallback, min, max);
    }
}

/// <summary>
/// What a kind of servo can do at its own shaft, by sellers' figures at about 5 to 6 V: N·m, amperes, rad/s, and µs (counts on a bus servo).
/// </summary>
internal sealed record ServoModel(string Name, double StallTorque, double StallCurrent, double Speed, double DeadBand)
{
    public const double NewtonMetresPerKgfCm = 0.0980665;

    /// <summary>The stall currents of the MG90S and the STS3215 are estimates.</summary>
    public static readonly ServoModel[] Known =
    [
        Listed("sg90", 1.8, 0.65, 0.12, 5),
        Listed("mg90s", 1.8, 0.8, 0.10, 5),
        Listed("mg996r", 9.4, 2.5, 0.17, 4),
        Listed("ds3218", 19, 2, 0.16, 3),
        Listed("sts3215", 16.5, 2.5, 0.2, 1),
    ];

    /// <summary>Reads <c>model</c> and its overrides. A servo of no named model is taken for an MG996R, under an empty name.</summary>
    public static ServoModel Read(ConfigTable table, ServoKind kind)
    {
        bool bus = kind == ServoKind.Sts3215;
        ServoModel model = Known[table.Choice("model", [.. Known.Select(known => known.Name)], bus ? 4 : 2)];
        if (bus != (model == Known[4])) throw table.Error("model", bus ? "must be \"sts3215\" for a servo on the bus" : "is a bus servo: give its id as 'sts3215 = ID', in place of a pin or channel");
        return new ServoModel(
            bus || table.Has("model") ? model.Name : "",
            table.Number("stall_torque", model.StallTorque / NewtonMetresPerKgfCm, 0.01, 1000) * NewtonMetresPerKgfCm,
            table.Number("stall_current", model.StallCurrent, 0.01, 50),
            double.DegreesToRadians(table.Number("speed", double.RadiansToDegrees(model.Speed), 1, 5000)),
            table.Number("dead_band", model.DeadBand, 0, 50));
    }

    private static ServoModel Listed(string name, double kgfCm, double amperes, double secondsPer60, double deadBand) =>
        new(name, kgfCm * NewtonMetresPerKgfCm, amperes, Math.PI / 3 / secondsPer60, deadBand);
}

/// <summary>One servo, of a joint or of the gripper.</summary>
/// <param name="Name">Its joint's name, or "gripper".</param>
/// <param name="Table">Its table, for messages and edits.</param>
/// <param name="Kind">How it is connected.</param>
/// <param name="Channel">Its pin, PCA9685 channel or bus id.</param>
/// <param name="Calibration">From its pulse or counts to its value.</param>
/// <param name="Model">What it can do.</param>
internal sealed record ServoSpec(string Name, ConfigTable Table, ServoKind Kind, int Channel, Calibration Calibration, ServoModel Model)
{
    /// <summary>Its value is the sum of these factors times the joints' values. Empty for the gripper.</summary>
    public double[] Drives { get; init; } = [];

    /// <summary>Radians of its shaft per radian or metre of its value.</summary>
    public double Gearing { get; init; } = 1;

    /// <summary>How far its value gives way under load, in rad per N·m or m per N. Above zero it turns on gravity feed-forward.</summary>
    public double Compliance { get; init; }

    public bool Coupled { get; init; }

    /// <summary>The most torque or force on its value, after the gearing.</summary>
    public double StallTorque => Model.StallTorque * Gearing;

    /// <summary>The unloaded speed of its value, after the gearing.</summary>
    public double Speed => Model.Speed / Gearing;

    public double ValueAt(double signal) => Calibration.ValueAt(signal);

    /// <summary>Its value for the joints' values.</summary>
    public double ValueFor(float[] joints) => Drives.Select((factor, i) => factor * joints[i]).Sum();
}
