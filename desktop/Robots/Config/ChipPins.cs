using ArmController.Firmware.Boards;

namespace ArmController.Robots;

/// <summary>What each pin of a chip can do. The ESP32 figures are those of the ESP-IDF programming guide; "linux" is a Raspberry Pi's header.</summary>
internal sealed class ChipPins
{
    private static readonly ChipPins Esp32 = new("ESP32", Pins(0..19, 21..23, 25..27, 32..39), pulseChannels: 16)
    {
        Flash = Pins(6..11),
        Debugger = [1, 3],
        InputOnly = Pins(34..39),
        Analog = Pins(32..39),
        Strapping = [0, 2, 5, 12, 15],
        HighToBoot = [0],
        LowToBoot = [12],
        BusyAtBoot = [14],
        Shared = [([16, 17], "the PSRAM of WROVER modules")],
    };

    private static readonly ChipPins Esp32S3 = new("ESP32-S3", Pins(0..21, 26..48), pulseChannels: 8)
    {
        Flash = Pins(26..32),
        Analog = Pins(1..10),
        Strapping = [0, 3, 45, 46],
        HighToBoot = [0],
        BusyAtBoot = Pins(39..42),
        Shared = [(Pins(33..37), "octal flash or PSRAM, on modules that have it"), ([19, 20], "the USB port"), ([43, 44], "the console UART")],
    };

    private static readonly ChipPins Esp32C3 = new("ESP32-C3", Pins(0..21), pulseChannels: 6)
    {
        Flash = Pins(11..17),
        Analog = Pins(0..4),
        Strapping = [2, 8, 9],
        HighToBoot = [9],
        Shared = [([18, 19], "the USB port"), ([20, 21], "the console UART")],
    };

    private static readonly ChipPins RaspberryPi = new("Raspberry Pi", Pins(2..27), pulseChannels: 2)
    {
        Pulse = [12, 13, 18, 19],
        SameChannel = [[12, 18], [13, 19]],
    };

    private readonly int[] existing;

    private ChipPins(string name, int[] existing, int pulseChannels) => (Name, this.existing, PulseChannels) = (name, existing, pulseChannels);

    public string Name { get; }

    /// <summary>How many servos the chip can drive from its own pins.</summary>
    public int PulseChannels { get; }

    private int[] Flash { get; init; } = [];

    private int[] Debugger { get; init; } = [];

    private int[] InputOnly { get; init; } = [];

    private int[] Analog { get; init; } = [];

    /// <summary>The pins with a PWM unit behind them, where not all have one.</summary>
    private int[]? Pulse { get; init; }

    private int[][] SameChannel { get; init; } = [];

    private int[] Strapping { get; init; } = [];

    private int[] HighToBoot { get; init; } = [];

    private int[] LowToBoot { get; init; } = [];

    private int[] BusyAtBoot { get; init; } = [];

    private (int[] Pins, string With)[] Shared { get; init; } = [];

    public static ChipPins Of(Chip chip) => chip switch { Chip.Esp32 => Esp32, Chip.Esp32S3 => Esp32S3, Chip.Esp32C3 => Esp32C3, _ => RaspberryPi };

    /// <summary>Why the pin cannot serve, as the end of a sentence that names it; null if it can.</summary>
    public string? Fault(int pin, PinUse use, IReadOnlyList<PinClaim> taken)
    {
        if (!existing.Contains(pin)) return $"which the {Name} does not have";
        if (Flash.Contains(pin)) return $"which the {Name} needs for its flash memory";
        if (Debugger.Contains(pin)) return $"which carries the USB port of the {Name}, where the runtime's debugger listens";
        if (InputOnly.Contains(pin) && use is not (PinUse.Input or PinUse.Analog)) return $"which is input-only on the {Name}";
        if (use == PinUse.Analog && !Analog.Contains(pin)) return $"which cannot measure a voltage on the {Name}";
        if (LowToBoot.Contains(pin) && use is (PinUse.Input or PinUse.I2c)) return $"a strapping pin: pulled up at reset, it stops the {Name} from starting";
        if (HighToBoot.Contains(pin) && use is (PinUse.Input or PinUse.Pulse)) return $"a strapping pin: held low at reset, it sends the {Name} into its boot loader";
        if (use != PinUse.Pulse) return null;
        if (Pulse?.Contains(pin) == false) return $"which has no hardware PWM on the {Name}; drive the servos through a PCA9685";
        return taken.FirstOrDefault(claim => claim.Use == PinUse.Pulse && SameChannel.Any(pair => pair.Contains(pin) && pair.Contains(claim.Pin))) is { } twin
            ? $"which shares its PWM channel with pin {twin.Pin}"
            : null;
    }

    /// <summary>What may go wrong with a pin that can serve; null if nothing is known.</summary>
    public string? Doubt(int pin, PinUse use)
    {
        if (Strapping.Contains(pin)) return $"a strapping pin of the {Name}: what is wired to it can change how the chip starts";
        if (Shared.FirstOrDefault(group => group.Pins.Contains(pin)).With is { } other) return $"which the {Name} also uses for {other}";
        return BusyAtBoot.Contains(pin) && use is (PinUse.Pulse or PinUse.Output) ? $"which the {Name} toggles while it starts, so a servo may twitch" : null;
    }

    /// <summary>Ranges with both ends included.</summary>
    private static int[] Pins(params Range[] ranges) => [.. ranges.SelectMany(r => Enumerable.Range(r.Start.Value, r.End.Value - r.Start.Value + 1))];
}
