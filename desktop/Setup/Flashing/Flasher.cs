using ArmController.Client;
using ArmController.Firmware.Boards;
using ArmController.Firmware.Records;
using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Setup;

/// <summary>Puts a runtime, a robot and the firmware on a board, and believes only what the board says afterwards.</summary>
internal sealed class Flasher(Nanoff nanoff, TextWriter log)
{
    /// <summary>The slots of <see cref="RecordStore"/>: two copies of the robot, and the list of those that would not start.</summary>
    private const int Slots = 3;

    /// <summary>Stored on the board, unless it is null.</summary>
    public RobotConfig? Robot { get; init; }

    /// <summary>The chip that the board must have; null for any.</summary>
    public Chip? Expected { get; init; }

    /// <summary>The runtime, where it is not left to the chip.</summary>
    public string? Target { get; init; }

    /// <summary>The runtime's version or <see cref="Nanoff.Latest"/>, where it is not left to the search.</summary>
    public string? Version { get; init; }

    public bool KeepRuntime { get; init; }

    public bool Erase { get; init; }

    private Chip? Wanted => Robot?.Board.Chip ?? Expected;

    /// <summary>
    /// Prints what <see cref="Flash"/> would run for a chip with the usual PSRAM, if the first version that it tries exists.
    /// </summary>
    public void Rehearse(string image)
    {
        string target = Target ?? new EspChip(ChipPins.Of(Wanted ?? Chip.Esp32).Name, "", 0, false).Target;
        if (!KeepRuntime) nanoff.Show(nanoff.ChipCommand);
        if (!KeepRuntime) nanoff.Show(nanoff.UpdateCommand(target, Versions(target, []).First(), Erase));
        nanoff.Show(nanoff.RuntimeCommand);
        if (Robot is not null) nanoff.Show(nanoff.StoreCommand("robot.json"));
        nanoff.Show(nanoff.DeployCommand(image));
        nanoff.Show(nanoff.RuntimeCommand);
    }

    /// <summary>Returns the runtime that has loaded the image. The robot goes first, because the deploy ends in a restart.</summary>
    public BoardRuntime Flash(string image)
    {
        PackedAssembly[] assemblies = FirmwareImage.Read(image);
        byte[]? record = Robot?.ToRecordWithSource();
        if (KeepRuntime) CheckRuntime(assemblies);
        else InstallRuntime(assemblies);
        if (record is not null) Store(record);
        nanoff.Deploy(image);
        BoardRuntime runtime = nanoff.ReadRuntime();
        return runtime.Missing(assemblies).ToArray() is not [_, ..] missing ? runtime : throw new LinkException(
            $"the image was written, but the board has not loaded {string.Join(", ", missing)}. Try again with --erase");
    }

    /// <summary>The two pipelines that build runtimes count their versions apart. Owners have reported each of these.</summary>
    private static string KnownVersion(string target) =>
        target is "ESP32_S3_OCTAL" or "ESP32_S3_QUAD" or "ESP32_C3" or "ESP32_PSRAM_REV0" or "ESP32_BLE_REV0" ? "1.17.0.257" : "1.17.0.339";

    /// <summary>The versions to try in turn. Those before 1.16 leak memory in each serial write.</summary>
    private IEnumerable<string> Versions(string target, IEnumerable<string> published) => Version is not null
        ? [Version]
        : published.Where(text => System.Version.TryParse(text, out Version? number) && number is { Major: 1, Minor: >= 16 })
            .OrderByDescending(System.Version.Parse).Prepend(KnownVersion(target)).Distinct();

    private void CheckRuntime(PackedAssembly[] assemblies)
    {
        BoardRuntime runtime = nanoff.ReadRuntime();
        DemandChip(EspChip.KindOf(runtime.Target));
        if (runtime.Misfits(assemblies).ToArray() is not [_, ..] misfits) return;
        throw new LinkException($"the board's runtime, {runtime}, cannot load the firmware: {string.Join("; ", misfits)}. "
            + "Nothing was changed. Flash without --keep-runtime");
    }

    private void InstallRuntime(PackedAssembly[] assemblies)
    {
        EspChip chip = nanoff.ReadChip();
        DemandChip(chip.Kind ?? throw new LinkException($"this is an {chip.Type}. The firmware runs on an ESP32 or an ESP32-S3"));
        if (Target is not null && EspChip.KindOf(Target) != chip.Kind)
        {
            throw new LinkException($"this is an {chip.Type}, and {Target} is a runtime for another chip. Nothing was changed");
        }

        // The test wipes the runtime, so it is run only if another can be downloaded.
        ILookup<string, string> published = nanoff.ListRuntimes();
        if (chip.Kind == Chip.Esp32 && Target is null && published.Count > 0) chip = nanoff.ReadChip(testPsram: true);
        string target = Target ?? chip.Target;
        log.WriteLine($"The chip is an {chip.Type}, {(chip.Psram > 0 ? "with PSRAM" : "with no PSRAM found")}. Its runtime is {target}.");
        if (chip.Psram == 0 && (Target is null || chip.Kind == Chip.Esp32C3))
        {
            log.WriteLine(chip.Kind == Chip.Esp32C3
                ? "warning: an ESP32-C3 has about 54 KB of heap. Expect a robot not to start."
                : "warning: without PSRAM the heap may be too small. armctl selftest measures it.");
        }

        List<string> failures = [];
        foreach (string version in Versions(target, published[target]))
        {
            string[] faults =
                nanoff.Update(target, version, Erase) ? [.. nanoff.ReadRuntime().Misfits(assemblies)] : ["it is not published"];
            if (faults.Length == 0) return;
            failures.Add($"{target} {version}: {string.Join("; ", faults)}");
            log.WriteLine(failures[^1]);
        }

        throw new LinkException($"no runtime was found that can load the firmware.\n  {string.Join("\n  ", failures)}\n"
            + "Name an older one with --runtime-version, or another with --target; or update armctl.");
    }

    private void DemandChip(Chip found)
    {
        if (Wanted is not { } wanted || wanted == found) return;
        string mend = Robot is null ? "" : $". Set board.chip to \"{BoardConfig.ChipNames[(int)found]}\", and pins that it has";
        throw new LinkException($"this is an {ChipPins.Of(found).Name}, but {Robot?.Name ?? "--chip"} is for an "
            + $"{ChipPins.Of(wanted).Name}. Nothing was changed{mend}");
    }

    /// <summary>Replaces every slot, so that nothing that an earlier robot left can outrank this one.</summary>
    private void Store(byte[] record)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("armctl");
        try
        {
            var board = new VirtualBoard(Wanted!.Value, new VirtualClock(0), new VirtualFlash(folder.FullName));
            RecordStore.Save(board, record);
            RecordStore.Save(board, record);
            board.Save(Slots - 1, new byte[1]);
            FileInfo[] files = [.. folder.GetFiles().OrderBy(file => file.Name, StringComparer.Ordinal)];
            nanoff.Store([.. files.Select(file => (file.FullName, $@"I:\{file.Name}"))], Path.Combine(folder.FullName, "robot.json"));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
