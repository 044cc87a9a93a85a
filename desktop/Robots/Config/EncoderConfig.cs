using ArmController.Firmware.Joints;
using ArmController.Firmware.Records;
using ArmController.Kinematics;

namespace ArmController.Robots;

/// <summary>What measures a joint. Its value is (counts - Zero) · PerCount, in SI units.</summary>
internal sealed record EncoderSpec(Joint Joint, ConfigTable Table, EncoderKind Kind, double Zero, double PerCount)
{
    /// <summary>An AS5600's channel on the multiplexer, or null if it is on the main bus.</summary>
    public int? Mux { get; init; }

    /// <summary>An AS5600's I2C address.</summary>
    public int Address { get; init; }

    /// <summary>A potentiometer's ADC pin.</summary>
    public int Pin { get; init; }

    /// <summary>The most that feedback may add to the target; zero only watches.</summary>
    public double MaxTrim { get; init; }

    /// <summary>The error below which feedback leaves the servo alone.</summary>
    public double Tolerance { get; init; }
}

/// <summary>Each joint's <c>encoder</c>. A bus servo is its own, unless the joint names another.</summary>
internal sealed class EncoderConfig(RobotConfig config) : ConfigSection
{
    /// <summary>Only those that exist, in the order of their joints.</summary>
    public IReadOnlyList<EncoderSpec> Encoders { get; } = [.. config.Joints.Select(joint => Read(config, joint)).OfType<EncoderSpec>()];

    public override void Write(RecordWriter writer)
    {
        if (Encoders.Count == 0) return;
        writer.Begin(Section.Encoders);
        writer.Byte(Encoders.Count);
        foreach (EncoderSpec encoder in Encoders)
        {
            writer.Byte(encoder.Joint.Index);
            writer.Byte((int)encoder.Kind);
            writer.Byte(encoder.Kind == EncoderKind.Potentiometer ? encoder.Pin : encoder.Address);
            writer.Byte(encoder.Mux is { } channel ? 1 << channel : 0);
            writer.Floats(encoder.Zero, encoder.PerCount, encoder.MaxTrim, encoder.Tolerance);
        }
    }

    private static EncoderSpec? Read(RobotConfig config, Joint joint)
    {
        ConfigTable parent = config.Model.JointTables[joint.Index], table = parent.Table("encoder");
        ServoSpec servo = config.Section<ServoConfig>().Servos[joint.Index];
        bool bus = servo.Kind == ServoKind.Sts3215;
        if (!bus && !parent.Has("encoder")) return null;
        double unit = ModelConfig.UnitOf(joint.Type);
        EncoderSpec encoder = (EncoderKind)table.Choice("type", ["as5600", "potentiometer", "sts3215"], bus ? (int)EncoderKind.Sts3215 : null) switch
        {
            EncoderKind.As5600 => new(joint, table, EncoderKind.As5600, table.Number("zero", 2048, 0, 4095), (table.Flag("reversed", false) ? -360 : 360) * unit / 4096 / table.Number("gearing", 1, 0.01, 100))
            {
                Mux = table.Has("mux") ? table.Integer("mux", null, 0, 7) : null,
                Address = BusConfig.ReadAddress(table, 0x36, 0x08, 0x77),
            },
            EncoderKind.Potentiometer => Line(joint, table, EncoderKind.Potentiometer, Calibration.Read(table, "counts", 0, 4095, null, unit)) with
            {
                Pin = config.Board.ClaimPin(table, "pin", PinUse.Analog, $"the potentiometer of {joint.Name}"),
            },
            _ => bus ? Line(joint, table, EncoderKind.Sts3215, servo.Calibration) : throw table.Error("type", "is \"sts3215\", but the joint's servo is not one"),
        };

        // A servo moves in steps of its dead band or of its driver's resolution, so half the coarser one is the best that it can do.
        double resolution = servo.Kind switch { ServoKind.Pin => 2, ServoKind.Pca9685 => 4.9, _ => 1 };
        double step = (Math.Floor(servo.Model.DeadBand / 2 / resolution) + 1) * resolution * servo.Calibration.Steepest;
        double tolerance = Math.Max(0.52 * step, Math.Abs(encoder.PerCount) * (encoder.Kind == EncoderKind.Potentiometer ? 5 : 1.5));
        return encoder with { MaxTrim = table.Number("max_trim", 8, 0, 30) * unit, Tolerance = table.Number("tolerance", tolerance / unit, 0.001, 30) * unit };
    }

    private static EncoderSpec Line(Joint joint, ConfigTable table, EncoderKind kind, Calibration line) => line.Signals.Length == 2
        ? new(joint, table, kind, line.SignalAt(0), line.ValueAt(1) - line.ValueAt(0))
        : throw table.Error("counts", $"must have two points for {joint.Name}, because its encoder is read along one straight line");
}
