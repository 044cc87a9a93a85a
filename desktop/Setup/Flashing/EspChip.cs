using System.Text.RegularExpressions;
using ArmController.Client;
using ArmController.Firmware.Boards;

namespace ArmController.Setup;

/// <summary>A chip as its boot loader describes it through nanoff.</summary>
/// <param name="Type">Such as ESP32 or ESP32-S3.</param>
/// <param name="Name">With its package and revision.</param>
/// <param name="Psram">Megabytes, or zero if it has none that was found.</param>
/// <param name="SlowCrystal">Whether its crystal is one of 26 MHz.</param>
internal sealed partial record EspChip(string Type, string Name, int Psram, bool SlowCrystal)
{
    /// <summary>Null for a chip that the firmware does not run on.</summary>
    public Chip? Kind => Type switch { "ESP32" => Chip.Esp32, "ESP32-S3" => Chip.Esp32S3, "ESP32-C3" => Chip.Esp32C3, _ => null };

    /// <summary>
    /// The runtime for it, as nanoff would choose. Only a revision 3 chip without PSRAM gets another: the REV0 runtime, which runs
    /// at 240 MHz where the REV3 one runs at 160.
    /// </summary>
    public string Target => Kind switch
    {
        Chip.Esp32S3 => Psram == 2 ? "ESP32_S3_QUAD" : "ESP32_S3_OCTAL",
        Chip.Esp32C3 => NameHas("revision v0.2") ? "ESP32_C3_BETA" : "ESP32_C3",
        _ when NameHas("PICO") => "ESP32_PICO",
        _ when SlowCrystal => "ESP32_PSRAM_XTAL26_REV0",
        _ when Psram == 0 => "ESP32_REV0",
        _ => NameHas("revision v3") ? "ESP32_PSRAM_REV3" : "ESP32_PSRAM_REV0",
    };

    /// <summary>The chip that a runtime is for, told as the firmware tells it.</summary>
    public static Chip KindOf(string target) => target.Contains("S3", StringComparison.Ordinal) ? Chip.Esp32S3
        : target.Contains("C3", StringComparison.Ordinal) ? Chip.Esp32C3
        : Chip.Esp32;

    public static EspChip Parse(string details)
    {
        Match chip = Heading().Match(details), psram = PsramLine().Match(details);
        if (!chip.Success) throw new LinkException($"nanoff did not say which chip this is. {Nanoff.HowToInstall}");

        // The test for PSRAM may find it and not its size.
        int megabytes = psram.Success ? Math.Max(1, int.Parse(psram.Groups[1].ValueSpan, provider: null)) : 0;
        return new EspChip(chip.Groups[1].Value, chip.Groups[2].Value, megabytes, details.Contains("Crystal 26", StringComparison.Ordinal));
    }

    [GeneratedRegex(@"Connected to:\s+(\S+)(?: \((.*)\))?")]
    private static partial Regex Heading();

    [GeneratedRegex(@"PSRAM: ([0-9]{1,3})MB")]
    private static partial Regex PsramLine();

    private bool NameHas(string words) => Name.Contains(words, StringComparison.Ordinal);
}
