using ArmController.Firmware.Records;
using ArmController.Geometry;

namespace ArmController.Robots;

/// <summary>An MPU-6050 on the base. The calibration is along the chip's own axes: m/s², factors, and rad/s.</summary>
internal sealed record ImuSpec(ConfigTable Table, int Address, Transform Mounting, double[] AccelOffset, double[] AccelScale, double[] GyroBias);

/// <summary><c>[imu]</c>.</summary>
internal sealed class ImuConfig : ConfigSection
{
    public ImuConfig(RobotConfig config)
    {
        if (!config.Root.Has("imu")) return;
        ConfigTable table = config.Root.Table("imu");
        table.Choice("type", ["mpu6050"], 0);
        Imu = new ImuSpec(
            table,
            BusConfig.ReadAddress(table, 0x68, 0x68, 0x69),
            ReadRotation(table, "rpy"),
            table.Numbers("accel_offset", 3, [0, 0, 0], -5, 5),
            table.Numbers("accel_scale", 3, [1, 1, 1], 0.8, 1.2),
            [.. table.Numbers("gyro_bias", 3, [0, 0, 0], -30, 30).Select(double.DegreesToRadians)]);
    }

    public ImuSpec? Imu { get; }

    public static Transform ReadRotation(ConfigTable table, string key)
    {
        float[] rpy = [.. table.Numbers(key, 3, [0, 0, 0], -360, 360).Select(angle => (float)double.DegreesToRadians(angle))];
        var rotation = new Transform();
        rotation.SetRollPitchYaw(rpy[0], rpy[1], rpy[2]);
        return rotation;
    }

    public override void Write(RecordWriter writer)
    {
        if (Imu is null) return;
        writer.Begin(Section.Imu);
        writer.Byte(Imu.Address);
        writer.Write(Imu.Mounting);
        writer.Floats([.. Imu.AccelOffset, .. Imu.AccelScale, .. Imu.GyroBias]);
    }
}
