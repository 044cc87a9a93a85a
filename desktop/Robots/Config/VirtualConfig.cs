using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Robots;

/// <summary>How one joint of the virtual robot differs from its config. Values are in SI units.</summary>
/// <param name="Calibration">What its servo really does for each pulse, with the horn, gain and direction worked in.</param>
/// <param name="Sag">How far it gives way in the pose that loads it most.</param>
/// <param name="Start">Where it lies at power-on.</param>
/// <param name="EncoderZero">The counts that its encoder really gives at zero, or null for those of the config.</param>
/// <param name="EncoderReversed">Whether its encoder counts the other way than the config says.</param>
internal sealed record VirtualJointSpec(Calibration Calibration, double Sag, double Start, double? EncoderZero, bool EncoderReversed)
{
    /// <summary>The play between its servo and its link, from one side to the other.</summary>
    public double Backlash { get; init; }

    /// <summary>Whether the config gives that play, or leaves it to the kind of servo under <c>--physics</c>.</summary>
    public bool StatesBacklash { get; init; }

    /// <summary>The load that moves the link through its play.</summary>
    public double Friction { get; init; }

    /// <summary>How far its servo really gives way per unit of load.</summary>
    public double Compliance { get; init; }
}

/// <summary><c>[virtual]</c> and each joint's <c>virtual</c>: the hidden errors of the virtual robot. None of it reaches the board.</summary>
internal sealed class VirtualConfig : ConfigSection
{
    public VirtualConfig(RobotConfig config)
    {
        Joints = [.. config.Joints.Select(joint => Read(config, joint))];
        ConfigTable table = config.Root.Table("virtual");
        ImuSpec? imu = config.Section<ImuConfig>().Imu;
        Pca9685Clock = table.Number("pca9685_clock_mhz", (config.Section<BusConfig>().Pca9685?.Clock ?? 25e6) / 1e6, 20, 30) * 1e6;
        ServoLag = table.Number("servo_lag", 0.03, 0.001, 1);
        EncoderNoise = table.Number("encoder_noise", 0.2, 0, 100);
        PotentiometerNoise = table.Number("potentiometer_noise", 2, 0, 100);
        GyroBias = table.Has("gyro_bias") ? [.. table.Numbers("gyro_bias", 3, null, -30, 30).Select(double.DegreesToRadians)] : imu?.GyroBias ?? [0, 0, 0];
        GyroNoise = double.DegreesToRadians(table.Number("gyro_noise", 0.05, 0, 10));
        AccelOffset = table.Numbers("accel_offset", 3, imu?.AccelOffset ?? [0, 0, 0], -5, 5);
        AccelScale = table.Numbers("accel_scale", 3, imu?.AccelScale ?? [1, 1, 1], 0.8, 1.2);
        AccelNoise = table.Number("accel_noise", 0.03, 0, 5);
        ImuMounting = table.Has("imu_rpy") || imu is null ? ImuConfig.ReadRotation(table, "imu_rpy") : imu.Mounting;
        ImuId = table.Integer("imu_id", 0x68, 0, 255);
        BaseTilt = ImuConfig.ReadRotation(table, "base_rpy");
        Model = new ModelConfig(config);
        LinkLength.Set(LinkLength.Of(config, Model), length => length.Read(length.Table.Table("virtual"), length.Stated) - length.Stated);
    }

    /// <summary>The config's model with the lengths that an arm really has.</summary>
    public ModelConfig Model { get; }

    public IReadOnlyList<VirtualJointSpec> Joints { get; }

    /// <summary>Hertz.</summary>
    public double Pca9685Clock { get; }

    /// <summary>The time constant with which an arm's joints follow their servos, in seconds.</summary>
    public double ServoLag { get; }

    /// <summary>Counts, RMS.</summary>
    public double EncoderNoise { get; }

    /// <summary>Counts, RMS.</summary>
    public double PotentiometerNoise { get; }

    /// <summary>Rad/s, along the chip's axes.</summary>
    public double[] GyroBias { get; }

    /// <summary>Rad/s, RMS.</summary>
    public double GyroNoise { get; }

    /// <summary>M/s², along the chip's axes.</summary>
    public double[] AccelOffset { get; }

    /// <summary>The factors that would correct the readings.</summary>
    public double[] AccelScale { get; }

    /// <summary>M/s², RMS.</summary>
    public double AccelNoise { get; }

    public Transform ImuMounting { get; }

    /// <summary>What the IMU's WHO_AM_I register holds.</summary>
    public int ImuId { get; }

    /// <summary>How an arm's base stands in the world.</summary>
    public Transform BaseTilt { get; }

    private static VirtualJointSpec Read(RobotConfig config, Joint joint)
    {
        ConfigTable table = config.Model.JointTables[joint.Index].Table("virtual");
        ServoSpec servo = config.Section<ServoConfig>().Servos[joint.Index];
        double unit = ModelConfig.UnitOf(joint.Type);
        Calibration line = servo.Kind == Firmware.Joints.ServoKind.Sts3215
            ? Calibration.Read(table, "counts", 0, 4095, servo.Calibration, unit)
            : Calibration.Read(table, "pulse_us", 300, 3000, servo.Calibration, unit);
        CompensationSpec known = config.Section<CompensationConfig>().Servos[joint.Index];
        double middle = (line.Lowest + line.Highest) / 2, horn = table.Number("horn", 0, -180, 180) * unit;
        double gain = table.Number("gain", 1, 0.2, 5) * (table.Flag("reversed", false) ? -1 : 1);
        return new VirtualJointSpec(
            line with { Values = [.. line.Values.Select(value => middle + horn + (value - middle) * gain)] },
            table.Number("sag", 0, 0, 45) * unit,
            table.Has("start") ? table.Number("start", null, -1e4, 1e4) * unit : joint.Rest,
            table.Has("encoder_zero") ? table.Number("encoder_zero", null, 0, 4095) : null,
            table.Flag("encoder_reversed", false))
        {
            Backlash = table.Number("backlash", known.Backlash / unit, 0, CompensationConfig.MostBacklash) * unit,
            StatesBacklash = table.Has("backlash") || known.Backlash > 0,
            Friction = CompensationConfig.ReadFriction(table, servo, known.Friction),
            Compliance = table.Number("compliance", servo.Compliance / unit, 0, 1000) * unit,
        };
    }
}
