using ArmController.Firmware.Arms;
using ArmController.Firmware.Boards;

namespace ArmController.Simulator;

/// <summary>
/// What a robot takes of a board's heap, in bytes, from its firmware's live objects. The constants are fitted to a 32-bit nanoCLR, with the
/// image that <c>flash --robot</c> makes: see docs/results/memory.md.
/// </summary>
internal sealed class HeapEstimate(LiveHeap live)
{
    private const int Kilobyte = 1024;

    /// <summary>The interpreter's tables for every loaded assembly, and its own objects. An arm's image has more code.</summary>
    private const int ArmTables = 28 * Kilobyte, OtherTables = 23 * Kilobyte;

    /// <summary>Call frames, messages, the parts that are made on first use, and the gaps between them.</summary>
    private const int Working = 7 * Kilobyte;

    /// <summary>Arrays have longer headers than <see cref="LiveHeap"/> counts, and end on a whole block.</summary>
    private const double Padding = 1.07;

    /// <summary>Taken once the board has started.</summary>
    public int Used { get; } = (live.ByType.ContainsKey(nameof(Arm)) ? ArmTables : OtherTables) + (int)(Padding * live.Bytes);

    /// <summary>The smallest heap in which the robot runs.</summary>
    public int Needed => Used + Working;

    /// <summary>A chip's heap as others report it: the ESP32's without PSRAM, and the S3's with 8 MB, which stands for Linux too.</summary>
    public static int Of(Chip chip) => Kilobyte * chip switch { Chip.Esp32 => 111, Chip.Esp32C3 => 54, _ => 7 * Kilobyte };

    /// <summary>What a collection leaves free on a chip. A virtual board runs even a robot that does not fit.</summary>
    public int FreeOn(Chip chip) => Math.Max(Of(chip) - Used, 0);
}
