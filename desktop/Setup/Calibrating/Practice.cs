using ArmController.Firmware.Joints;
using ArmController.Kinematics;
using ArmController.Robots;

namespace ArmController.Setup;

/// <summary>The hidden errors of a virtual robot that is to be calibrated.</summary>
internal static class Practice
{
    private const double WorstHorn = 15, WorstGain = 0.1;

    /// <summary>Degrees, and metres for the length.</summary>
    private const double WorstZero = 2, Play = 0.8, Sag = 1, WorstLength = 0.002;

    public static bool HasErrors(RobotConfig config) =>
        config.Root.Tables("joint").Append(config.Root).Append(config.Root.Table("tool")).Any(table => table.Has("virtual"));

    /// <summary>Edits that give a robot the errors of one fresh from its box, unless its config states some.</summary>
    public static ConfigEdits Errors(RobotConfig config, int seed)
    {
        var edits = new ConfigEdits(config);
        if (HasErrors(config)) return edits;
        var random = new Random(seed);
        double Spread(double most) => most * (2 * random.NextDouble() - 1);
        int reversed = random.Next(config.Joints.Length);
        foreach (Joint joint in config.Joints)
        {
            // A bus servo counts its own turning, so its gain is exact.
            string keys = $"horn = {Dialogue.Format(Spread(WorstHorn))}";
            if (config.Section<ServoConfig>().Servos[joint.Index].Kind != ServoKind.Sts3215) keys += $", gain = {Dialogue.Format(1 + Spread(WorstGain), 3)}";
            if (joint.Index == reversed) keys += ", reversed = true";
            if (Encoder(config, joint) is { Kind: EncoderKind.As5600 }) keys += $", encoder_zero = {random.Next(4096)}, encoder_reversed = {(random.Next(2) == 0 ? "true" : "false")}";
            edits.Set($"{edits.PathOf(joint)}.virtual", $"{{ {keys} }}");
        }

        if (config.Section<BusConfig>().Pca9685 is not null) edits.Set("virtual.pca9685_clock_mhz", Dialogue.Format(25 + Spread(1.5), 2));
        if (config.Section<ImuConfig>().Imu is null) return edits;
        edits.Set("virtual.gyro_bias", ConfigEdits.List([Spread(3), Spread(3), Spread(3)], 2));
        edits.Set("virtual.accel_offset", ConfigEdits.List([Spread(0.4), Spread(0.4), Spread(0.7)], 2));
        if (!config.Section<BipedConfig>().IsBiped) edits.Set("virtual.imu_rpy", ConfigEdits.List([180 * random.Next(2), 0, 90 * random.Next(-1, 2)], 0));
        return edits;
    }

    /// <summary>
    /// Edits that give an arm what is left after its joints have been calibrated, unless its config states errors: lengths and zeros that are
    /// a little off, play, and sag. The first axis stands where the config says, since that is what the base frame means.
    /// </summary>
    public static ConfigEdits GeometryErrors(RobotConfig config, int seed)
    {
        var edits = new ConfigEdits(config);
        if (HasErrors(config)) return edits;
        var random = new Random(seed);
        double Spread(double most) => most * (2 * random.NextDouble() - 1);
        foreach ((Joint joint, ServoSpec servo) in config.Joints.Zip(config.Section<ServoConfig>().Servos))
        {
            double zero = Spread(WorstZero), friction = config.Section<CompensationConfig>().Servos[joint.Index].Friction * Math.Pow(2, Spread(1));
            string keys = $"horn = {Dialogue.Format(zero, 2)}, backlash = {Dialogue.Format(Play)}, sag = {Dialogue.Format(Sag + Spread(Sag / 2), 2)}"
                + $", friction = {Dialogue.Format(friction / servo.Gearing / ServoModel.NewtonMetresPerKgfCm, 3)}";
            if (Encoder(config, joint) is { Kind: EncoderKind.As5600 } encoder)
            {
                double counts = encoder.Zero - zero * ModelConfig.UnitOf(joint.Type) / encoder.PerCount;
                keys += $", encoder_zero = {Dialogue.Format(Math.Clamp(counts, 0, 4095))}";
            }

            edits.Set($"{edits.PathOf(joint)}.virtual", $"{{ {keys} }}");
        }

        bool Varies(LinkLength length) => length.Frame == config.Model.Tool
            || (Math.Abs(length.Stated) > 2 * WorstLength && !(length.Frame.Parent.Parent is null && length.Entry < 2));
        var truth = LinkLength.Of(config, config.Model).ToDictionary(each => each, each => each.Stated + (Varies(each) ? Spread(WorstLength) : 0));
        edits.SetLengths(truth.Keys, length => truth[length], "virtual.");
        return edits;
    }

    /// <summary>Hidden errors count from the config's own figures. These edits write those down, so that calibrating leaves the virtual robot as it is.</summary>
    public static ConfigEdits Pins(RobotConfig config)
    {
        var edits = new ConfigEdits(config);
        if (!HasErrors(config)) return edits;
        void Pin(ConfigTable table, string path, string key, string value)
        {
            if (!table.Has(key)) edits.Set($"{path}.{key}", value);
        }

        foreach (Joint joint in config.Joints)
        {
            ConfigTable table = config.Model.JointTables[joint.Index].Table("virtual");
            ServoSpec servo = config.Section<ServoConfig>().Servos[joint.Index];
            string path = $"{edits.PathOf(joint)}.virtual";
            Pin(table, path, ConfigEdits.SignalKey(servo), ConfigEdits.List(servo.Calibration.Signals, 6));
            Pin(table, path, "angles", ConfigEdits.List(servo.Calibration.Values.Select(value => value / ModelConfig.UnitOf(joint.Type)), 6));
            if (Encoder(config, joint) is { Kind: not EncoderKind.Sts3215, Zero: >= 0 and <= 4095 } encoder) Pin(table, path, "encoder_zero", Dialogue.Format(encoder.Zero));
        }

        ConfigTable truth = config.Root.Table("virtual");
        if (config.Section<BusConfig>().Pca9685 is { } pca) Pin(truth, "virtual", "pca9685_clock_mhz", Dialogue.Format(pca.Clock / 1e6, 6));
        if (config.Section<ImuConfig>().Imu is not { } imu) return edits;
        foreach ((string key, string from) in new[] { ("gyro_bias", "gyro_bias"), ("accel_offset", "accel_offset"), ("imu_rpy", "rpy") })
        {
            Pin(truth, "virtual", key, ConfigEdits.List(imu.Table.Numbers(from, 3, [0, 0, 0]), 6));
        }

        return edits;
    }

    /// <summary>The furthest that any servo is from where the config would have it, at its joint's limits or park, in degrees or millimetres.</summary>
    public static double WorstError(RobotConfig config)
    {
        VirtualConfig truth = config.Section<VirtualConfig>();
        return config.Joints.Max(joint =>
        {
            ServoSpec servo = config.Section<ServoConfig>().Servos[joint.Index];
            double stretch = servo.Kind == ServoKind.Pca9685 ? config.Section<BusConfig>().Pca9685!.Clock / truth.Pca9685Clock : 1;
            double[] values = servo.Coupled ? servo.Calibration.Values : [joint.Lower, joint.Park, joint.Upper];
            return values.Max(value => Math.Abs(truth.Joints[joint.Index].Calibration.ValueAt(servo.Calibration.SignalAt(value) * stretch) - value)) / ModelConfig.UnitOf(joint.Type);
        });
    }

    private static EncoderSpec? Encoder(RobotConfig config, Joint joint) => config.Section<EncoderConfig>().Encoders.FirstOrDefault(encoder => encoder.Joint == joint);
}
