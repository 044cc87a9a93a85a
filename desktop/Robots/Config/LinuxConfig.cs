using ArmController.Firmware.Boards;

namespace ArmController.Robots;

/// <summary>A Raspberry Pi has its I2C buses on fixed pairs of pins.</summary>
internal sealed class LinuxConfig : ConfigSection
{
    /// <summary>The buses on the header, by their SDA and SCL pins.</summary>
    public static readonly Dictionary<(int Sda, int Scl), int> I2cBuses =
        new() { [(2, 3)] = 1, [(4, 5)] = 3, [(6, 7)] = 4, [(10, 11)] = 5, [(22, 23)] = 6 };

    public LinuxConfig(RobotConfig config)
    {
        if (config.Board.Chip != Chip.Linux || config.Section<BusConfig>().I2c is not { } i2c) return;
        if (I2cBuses.ContainsKey((i2c.SdaPin, i2c.SclPin))) return;
        throw config.Root.Table("i2c").Error(
            "sda_pin", $"and 'scl_pin' are {i2c.SdaPin} and {i2c.SclPin}, where a Raspberry Pi has no I2C bus; it has them on {string.Join(", ", I2cBuses.Keys)}");
    }
}
