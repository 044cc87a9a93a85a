using ArmController.Firmware.Boards;
using ArmController.Firmware.Records;

namespace ArmController.Robots;

/// <summary><c>[board]</c>: the chip, the loop rate and the command line; and which pins are taken.</summary>
internal sealed class BoardConfig : ConfigSection
{
    public static readonly string[] ChipNames = ["esp32", "esp32-s3", "esp32-c3", "linux"];

    private readonly List<PinClaim> pins = [];
    private readonly List<string> warnings;

    public BoardConfig(RobotConfig config)
    {
        warnings = config.Warnings;
        Table = config.Root.Table("board", required: true);
        Chip = (Chip)Table.Choice("chip", ChipNames);
        var defaults = new BoardSettings(Chip, new Record());
        LoopHertz = Table.Integer("loop_hz", defaults.LoopHertz);
        if (LoopHertz is not (50 or 100)) throw Table.Error("loop_hz", "must be 50 or 100, a whole number of the board's 10 ms ticks");
        Baud = Table.Integer("baud", defaults.Baud, 9600, 921600);

        // A Linux board takes its commands from the program's own input, so it needs no pins for them.
        if (Chip == Chip.Linux) return;
        UsesUartSocket = Chip == Chip.Esp32S3 && (Table.Integer("tx_pin", 0), Table.Integer("rx_pin", 0)) == (43, 44);
        TxPin = ClaimPin(Table, "tx_pin", PinUse.Output, "serial TX", defaults.TxPin);
        RxPin = ClaimPin(Table, "rx_pin", PinUse.Input, "serial RX", defaults.RxPin);
    }

    public ConfigTable Table { get; }

    public Chip Chip { get; }

    public int LoopHertz { get; }

    public int Baud { get; }

    public int TxPin { get; }

    public int RxPin { get; }

    /// <summary>Whether commands come through the second USB socket of an ESP32-S3 board, which leads to its console's pins.</summary>
    public bool UsesUartSocket { get; }

    public IReadOnlyList<PinClaim> Pins => pins;

    /// <summary>Reads a pin number, checks it against the chip and reserves it. Every section takes its pins through this.</summary>
    public int ClaimPin(ConfigTable table, string key, PinUse use, string purpose, int? fallback = null)
    {
        var chip = ChipPins.Of(Chip);
        int pin = table.Integer(key, fallback, 0, 255);
        string value = table.Has(key) ? $"is {pin}" : $"is {pin} by default";
        if (use == PinUse.Pulse && pins.Count(claim => claim.Use == use) == chip.PulseChannels)
        {
            throw table.Error(key, $"asks for one more than the {chip.PulseChannels} PWM channels of the {chip.Name}; drive the servos through a PCA9685");
        }

        string? fault = pins.Find(claim => claim.Pin == pin) is { } other
            ? $"which is already used for {other.Purpose}" + (other.Table.Has(other.Key) ? "" : $" (the default of '{other.Table.NameOf(other.Key)}')")
            : chip.Fault(pin, use, pins);
        if (fault is not null) throw table.Error(key, $"{value}, {fault}");
        bool meant = UsesUartSocket && pin is (43 or 44);
        if (!meant && chip.Doubt(pin, use) is { } doubt) warnings.Add(table.Describe(key, $"{value}, {doubt}"));
        pins.Add(new PinClaim(pin, use, purpose, table, key));
        return pin;
    }

    public override void Write(RecordWriter writer)
    {
        writer.Begin(Section.Board);
        writer.Byte((int)Chip);
        writer.Byte(LoopHertz);
        writer.Int(Baud);
        writer.Byte(TxPin);
        writer.Byte(RxPin);
    }
}

internal enum PinUse
{
    Input,
    Output,
    Pulse,
    Analog,
    I2c,
}

/// <summary>A reserved pin, and the key that names it.</summary>
internal sealed record PinClaim(int Pin, PinUse Use, string Purpose, ConfigTable Table, string Key);
