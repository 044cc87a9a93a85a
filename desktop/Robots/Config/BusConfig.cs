using ArmController.Firmware.Boards;
using ArmController.Firmware.Joints;
using ArmController.Firmware.Records;

namespace ArmController.Robots;

internal sealed record I2cSpec(int SdaPin, int SclPin, int Hertz);

/// <summary>The PCA9685: its address, its oscillator in hertz, and the pin on its OE input, if any.</summary>
internal sealed record Pca9685Spec(int Address, double Clock, int? EnablePin);

/// <summary>The UART to the adapter of the STS3215 servos.</summary>
internal sealed record ServoBusSpec(int TxPin, int RxPin, int Baud);

/// <summary>A chip on the I2C bus, behind a channel of the multiplexer or not.</summary>
internal sealed record I2cPart(string Name, int Address, int? Mux);

/// <summary><c>[i2c]</c>, <c>[pca9685]</c>, <c>[mux]</c> and <c>[sts3215]</c>. Each is null, and takes no pins, unless something uses it.</summary>
internal sealed class BusConfig : ConfigSection
{
    private static readonly int[] Bauds = [115200, 128000, 250000, 500000, 1000000];

    private readonly RobotConfig config;
    private readonly List<I2cPart> parts = [];

    public BusConfig(RobotConfig config)
    {
        this.config = config;
        IReadOnlyList<ServoSpec> servos = config.Section<ServoConfig>().All;
        EncoderSpec[] encoders = [.. config.Section<EncoderConfig>().Encoders.Where(encoder => encoder.Kind == EncoderKind.As5600)];
        Pca9685 = ReadIfUsed("pca9685", servos.Any(servo => servo.Kind == ServoKind.Pca9685), "no servo has 'pca9685 = CHANNEL'", ReadPca9685);
        MuxAddress = ReadIfUsed("mux", encoders.Any(encoder => encoder.Mux is not null), "no encoder has 'mux = CHANNEL'", (table, used) =>
            Add(used, table, new I2cPart("the multiplexer", ReadAddress(table, 0x70, 0x70, 0x77), null)))?.Address;
        if (config.Section<ImuConfig>().Imu is { } imu) Add(true, imu.Table, new I2cPart("the IMU", imu.Address, null));
        foreach (EncoderSpec encoder in encoders) Add(true, encoder.Table, new I2cPart($"the encoder of {encoder.Joint.Name}", encoder.Address, encoder.Mux));
        I2c = ReadIfUsed("i2c", parts.Count > 0, "no chip is on the I2C bus", ReadI2c);
        ServoBus = ReadIfUsed("sts3215", servos.Any(servo => servo.Kind == ServoKind.Sts3215), "no servo has 'sts3215 = ID'", ReadServoBus);
    }

    public I2cSpec? I2c { get; }

    public Pca9685Spec? Pca9685 { get; }

    /// <summary>The TCA9548A's address.</summary>
    public int? MuxAddress { get; }

    public ServoBusSpec? ServoBus { get; }

    public IReadOnlyList<I2cPart> I2cParts => parts;

    public static int ReadAddress(ConfigTable table, int fallback, int min, int max)
    {
        int address = table.Integer("address", fallback);
        return address >= min && address <= max ? address : throw table.Error("address", $"is {address} (0x{address:X2}) but must be from 0x{min:X2} to 0x{max:X2}");
    }

    public override void Write(RecordWriter writer)
    {
        writer.Begin(Section.Bus);
        writer.Int(I2c?.Hertz ?? 0);
        writer.Byte(I2c?.SdaPin ?? 0);
        writer.Byte(I2c?.SclPin ?? 0);
        writer.Byte(MuxAddress ?? 0);
        writer.Byte(Pca9685?.Address ?? 0);
        writer.Floats(Pca9685?.Clock ?? 0);
        writer.Int(Pca9685?.EnablePin ?? -1);
        writer.Int(ServoBus?.Baud ?? 0);
        writer.Byte(ServoBus?.TxPin ?? 0);
        writer.Byte(ServoBus?.RxPin ?? 0);
    }

    /// <summary>A table's keys are checked even when nothing uses it.</summary>
    private T? ReadIfUsed<T>(string key, bool used, string whyNot, Func<ConfigTable, bool, T> read)
        where T : class
    {
        T spec = read(config.Root.Table(key), used);
        if (!used && config.Root.Has(key)) config.Warnings.Add(config.Root.Describe(key, $"has no effect, because {whyNot}"));
        return used ? spec : null;
    }

    private int Pin(bool used, ConfigTable table, string key, PinUse use, string purpose, int? fallback) =>
        used ? config.Board.ClaimPin(table, key, use, purpose, fallback) : table.Integer(key, fallback);

    private I2cPart Add(bool used, ConfigTable table, I2cPart part)
    {
        if (!used) return part;

        // What is on the main bus stays visible whichever channel is selected.
        if (parts.Find(other => other.Address == part.Address && (other.Mux == part.Mux || other.Mux is null || part.Mux is null)) is { } clash)
        {
            throw part.Mux is not null && part.Mux == clash.Mux
                ? table.Error("mux", $"is {part.Mux}, which is already used for {clash.Name}")
                : table.Error("address", $"puts {part.Name} at I2C address 0x{part.Address:X2}, where {clash.Name} answers too; change an address, or give each encoder its own 'mux' channel");
        }

        parts.Add(part);
        return part;
    }

    private Pca9685Spec ReadPca9685(ConfigTable table, bool used) => new(
        Add(used, table, new I2cPart("the PCA9685", ReadAddress(table, 0x40, 0x40, 0x77), null)).Address,
        table.Number("clock_mhz", 25, 20, 30) * 1e6,
        table.Has("enable_pin") ? Pin(used, table, "enable_pin", PinUse.Output, "the PCA9685's OE", null) : null);

    private I2cSpec ReadI2c(ConfigTable table, bool used)
    {
        (int sda, int scl) = config.Board.Chip switch { Chip.Esp32 => (21, 22), Chip.Esp32S3 => (8, 9), Chip.Esp32C3 => (4, 5), _ => (2, 3) };
        int hertz = table.Integer("hz", 400_000);
        if (hertz is not (100_000 or 400_000)) throw table.Error("hz", "must be 100000 or 400000");
        return new I2cSpec(Pin(used, table, "sda_pin", PinUse.I2c, "I2C SDA", sda), Pin(used, table, "scl_pin", PinUse.I2c, "I2C SCL", scl), hertz);
    }

    private ServoBusSpec ReadServoBus(ConfigTable table, bool used)
    {
        (int tx, int rx) = config.Board.Chip switch { Chip.Esp32 => (23, 4), Chip.Esp32S3 => (15, 16), Chip.Esp32C3 => (1, 0), _ => (14, 15) };
        int baud = table.Integer("baud", 1_000_000);
        if (!Bauds.Contains(baud)) throw table.Error("baud", $"must be one of {string.Join(", ", Bauds)}");
        return new ServoBusSpec(Pin(used, table, "tx_pin", PinUse.Output, "servo bus TX", tx), Pin(used, table, "rx_pin", PinUse.Input, "servo bus RX", rx), baud);
    }
}
