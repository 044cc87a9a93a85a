using System.CommandLine;
using ArmController.Firmware.Boards;
using ArmController.Robots;
using ArmController.Setup;

namespace ArmController.Cli;

/// <summary><c>armctl flash</c></summary>
internal sealed class FlashCommand : Command
{
    private readonly Option<string?> port = new("--port")
    {
        Description = "The board's USB port: on a board with two sockets, the one marked USB. Without it, the ports are listed",
        HelpName = "PORT",
    };

    private readonly Option<string?> chip = new("--chip") { Description = "Refuse a board with another chip" };
    private readonly Option<string?> robot =
        new("--robot") { Description = "Also store this robot, and flash only what it needs", HelpName = "ROBOT" };
    private readonly Option<string?> target =
        new("--target") { Description = "A runtime of your choice, such as ESP32_S3_QUAD", HelpName = "NAME" };
    private readonly Option<string?> version =
        new("--runtime-version") { Description = "A version of your choice, or latest", HelpName = "VERSION" };
    private readonly Option<string?> image = new("--image") { Description = "Deploy this image instead of building one", HelpName = "FILE.bin" };
    private readonly Option<bool> buildOnly = new("--build-only") { Description = "Build the image, print its path and stop" };
    private readonly Option<bool> keepRuntime = new("--keep-runtime") { Description = "Deploy only; the board already runs nanoFramework" };
    private readonly Option<bool> erase = new("--erase") { Description = "Erase the whole flash first, the stored robot included" };
    private readonly Option<bool> dryRun = new("--dry-run") { Description = "Print the commands and run nothing" };

    public FlashCommand()
        : base("flash", "Put nanoFramework, the firmware and a robot on an ESP32")
    {
        chip.AcceptOnlyFromAmong(BoardConfig.ChipNames[..(int)Chip.Linux]);
        foreach (Option option in new Option[] { port, chip, robot, target, version, image, buildOnly, keepRuntime, erase, dryRun }) Add(option);
        SetAction(Run);
    }

    private static string Build(bool pretend, RobotConfig? config)
    {
        var firmware = new FirmwareImage();
        Console.WriteLine(pretend ? $"# build {firmware.Project} into {firmware.Output}" : $"building {firmware.Project}");
        if (config is not null)
        {
            Console.WriteLine($"{(pretend ? "# " : "")}leaving out {ImageParts.Unused(config)}, which {config.Name} does not need");
        }

        if (!pretend) Console.WriteLine($"built {firmware.Output} ({firmware.Build(config)} bytes)");
        return firmware.Output;
    }

    private static string NextStep(RobotConfig? config) => config is null
        ? "If it has no robot yet, store one: armctl push ROBOT --port PORT"
        : $"{config.Name} is stored, and its servos are off until $H. Next: armctl selftest --port PORT, with the port of "
            + (config.Board.UsesUartSocket ? "the socket marked UART or COM" : "the serial adapter");

    private int Run(ParseResult parsed)
    {
        RefuseMistakes(parsed);
        bool pretend = parsed.GetValue(dryRun);
        RobotConfig? config = parsed.GetValue(robot) is { } name ? RobotArgument.Load(name) : null;
        if (config?.Board.Chip == Chip.Linux)
        {
            throw new InputException($"{parsed.GetValue(robot)} runs on a Linux board, which is not flashed");
        }

        if (parsed.GetValue(buildOnly))
        {
            Build(pretend, config);
            return Exit.Done;
        }

        var flasher = new Flasher(new Nanoff(SerialPorts.Demand(parsed.GetValue(port), "the board's USB port"), Console.Out), Console.Out)
        {
            Robot = config,
            Expected = parsed.GetValue(chip) is { } word ? (Chip)Array.IndexOf(BoardConfig.ChipNames, word) : null,
            Target = parsed.GetValue(target),
            Version = parsed.GetValue(version),
            KeepRuntime = parsed.GetValue(keepRuntime),
            Erase = parsed.GetValue(erase),
        };
        string path = parsed.GetValue(image) is { } given ? Path.GetFullPath(given) : Build(pretend, config);
        if (pretend) flasher.Rehearse(path);
        else Console.WriteLine($"Flashed: the board runs {flasher.Flash(path)}, and has loaded the firmware.\n{NextStep(config)}");
        return Exit.Done;
    }

    private void RefuseMistakes(ParseResult parsed)
    {
        (Option, Option)[] rivals =
            [(erase, keepRuntime), (target, keepRuntime), (version, keepRuntime), (buildOnly, image), (chip, robot)];
        foreach ((Option one, Option other) in rivals)
        {
            if (parsed.GetResult(one) is { Implicit: false } && parsed.GetResult(other) is { Implicit: false })
            {
                throw new InputException($"give {one.Name} or {other.Name}, not both");
            }
        }

        if (parsed.GetValue(version) is { } wanted and not Nanoff.Latest && !Version.TryParse(wanted, out _))
        {
            throw new InputException($"--runtime-version is '{wanted}', but must be like 1.17.0.257, or latest");
        }

        if (parsed.GetValue(image) is { } given) FirmwareImage.Read(given);
    }
}
