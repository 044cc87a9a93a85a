using System.CommandLine;
using System.Text.RegularExpressions;
using ArmController.Firmware.Boards;
using ArmController.Robots;
using ArmController.Setup;

namespace ArmController.Cli;

/// <summary><c>armctl flash</c></summary>
internal sealed partial class FlashCommand : Command
{
    /// <summary>A runtime loads only class libraries with its own native checksums, so the version is fixed along with theirs.</summary>
    private const string RuntimeVersion = "1.17.0.257";

    private static readonly Tool Nanoff = new("nanoff", "Install it with: dotnet tool install --global nanoff --version 2.5.162");

    /// <summary>The REV0 runtime also runs on later revisions, and at 240 MHz where the REV3 one runs at 160.</summary>
    private static readonly (string Name, Chip Chip, string Target)[] Chips =
        [("esp32", Chip.Esp32, "ESP32_REV0"), ("esp32-s3", Chip.Esp32S3, "ESP32_S3_OCTAL"), ("esp32-c3", Chip.Esp32C3, "ESP32_C3")];

    private readonly Option<string?> port = new("--port") { Description = "The board's own USB port, not the adapter of the command line", HelpName = "PORT" };
    private readonly Option<string?> chip = new("--chip") { Description = "The chip (default esp32)" };
    private readonly Option<string?> robot = new("--robot") { Description = "Take the chip from this robot", HelpName = "ROBOT" };
    private readonly Option<string?> target = new("--target") { Description = "Another nanoFramework runtime, such as ESP32_S3_QUAD or ESP32_PSRAM_REV3", HelpName = "NAME" };
    private readonly Option<string?> version = new("--runtime-version") { Description = $"Another version of the runtime than {RuntimeVersion}, or latest", HelpName = "VERSION" };
    private readonly Option<string?> image = new("--image") { Description = "Deploy this image instead of building one", HelpName = "FILE.bin" };
    private readonly Option<bool> buildOnly = new("--build-only") { Description = "Build the image, print its path and stop" };
    private readonly Option<bool> keepRuntime = new("--keep-runtime") { Description = "Deploy only; the board already runs nanoFramework" };
    private readonly Option<bool> erase = new("--erase") { Description = "Erase the whole flash first, the stored robot included" };
    private readonly Option<bool> dryRun = new("--dry-run") { Description = "Print the commands and run nothing" };

    public FlashCommand()
        : base("flash", "Put nanoFramework and the firmware on an ESP32")
    {
        chip.AcceptOnlyFromAmong([.. Chips.Select(known => known.Name)]);
        foreach (Option option in new Option[] { port, chip, robot, target, version, image, buildOnly, keepRuntime, erase, dryRun }) Add(option);
        SetAction(Run);
    }

    [GeneratedRegex(@"^[\w/:.,=+@-]+$")]
    private static partial Regex PlainWord();

    private static string Quote(string word) => PlainWord().IsMatch(word) ? word : OperatingSystem.IsWindows() ? $"\"{word}\"" : $"'{word.Replace("'", @"'\''")}'";

    private static string Build(bool pretend)
    {
        var firmware = new FirmwareImage();
        Console.WriteLine(pretend ? $"# build {firmware.Project} into {firmware.Output}" : $"building {firmware.Project}");
        if (!pretend) Console.WriteLine($"built {firmware.Output} ({firmware.Build()} bytes)");
        return firmware.Output;
    }

    private int Run(ParseResult parsed)
    {
        bool pretend = parsed.GetValue(dryRun);
        foreach ((Option one, Option other) in new (Option, Option)[] { (erase, keepRuntime), (target, keepRuntime), (version, keepRuntime), (buildOnly, image), (chip, robot) })
        {
            if (parsed.GetResult(one) is { Implicit: false } && parsed.GetResult(other) is { Implicit: false }) throw new InputException($"give {one.Name} or {other.Name}, not both");
        }

        if (parsed.GetValue(buildOnly))
        {
            Build(pretend);
            return Exit.Done;
        }

        if (parsed.GetValue(port) is not { Length: > 0 } name) throw new InputException("give the board's USB port, such as --port /dev/ttyUSB0 or --port COM3");
        string runtime = Target(parsed);
        if (runtime.Contains("C3", StringComparison.Ordinal))
        {
            Console.Error.WriteLine("armctl: warning: the stock ESP32-C3 runtime has about 54 KB of managed heap, and a six-joint arm needs about 80 KB. Expect the robot not to start");
        }

        string path = parsed.GetValue(image) is { } given ? FirmwareImage.Check(given) : Build(pretend);

        // Deploying through the runtime needs no address. A raw write goes to nanoff's default one, where an original ESP32 never looks.
        List<string[]> commands = [["--nanodevice", "--deploy", "--serialport", name, "--image", path]];
        if (!parsed.GetValue(keepRuntime)) commands.Insert(0, [.. Update(parsed, runtime, name)]);
        foreach (string[] command in commands)
        {
            Console.WriteLine($"nanoff {string.Join(' ', command.Select(Quote))}");
            if (pretend || Nanoff.Run(command) is not (not 0 and int status)) continue;
            Console.Error.WriteLine($"armctl: nanoff failed with status {status}. " + (command[0] == "--update"
                ? $"Check that {name} is the board's own USB port; some boards need BOOT held down while it connects. If the version was not found, `nanoff --listtargets --platform esp32` names others for --runtime-version."
                : "Press the board's reset button, then try again with --keep-runtime."));
            return Exit.Refused;
        }

        if (!pretend) Console.WriteLine("Flashed. Next, store a robot through the command line's adapter: armctl push ROBOT --port PORT");
        return Exit.Done;
    }

    private IEnumerable<string> Update(ParseResult parsed, string runtime, string name)
    {
        string wanted = parsed.GetValue(version) ?? RuntimeVersion;
        string[] pinned = wanted == "latest" ? [] : Version.TryParse(wanted, out _) ? ["--fwversion", wanted]
            : throw new InputException($"--runtime-version is '{wanted}', but must be like {RuntimeVersion}, or latest");
        return ["--update", "--target", runtime, "--serialport", name, .. pinned, .. parsed.GetValue(erase) ? ["--masserase"] : Array.Empty<string>()];
    }

    private string Target(ParseResult parsed)
    {
        Chip? configured = parsed.GetValue(robot) is { } name ? RobotConfig.Load(name).Board.Chip : null;
        if (configured == Chip.Linux) throw new InputException($"{parsed.GetValue(robot)} runs on a Linux board, which is not flashed");
        return parsed.GetValue(target) ?? Chips.First(known => configured is null ? known.Name == (parsed.GetValue(chip) ?? "esp32") : known.Chip == configured).Target;
    }
}
