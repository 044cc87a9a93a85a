using System.CommandLine;
using System.Text.RegularExpressions;
using ArmController.Client;
using ArmController.Robots;

namespace ArmController.Cli;

/// <summary>The options of every command that can talk to a board at a port.</summary>
internal sealed partial class PortOptions
{
    private readonly Option<string?> port = new("--port") { Description = "The board's command port, such as COM4 or /dev/ttyUSB1; tcp:N for armctl sim --tcp N", HelpName = "PORT" };
    private readonly Option<int> baud = new("--baud") { Description = "The port's speed, as in board.baud", DefaultValueFactory = _ => 115200 };

    public PortOptions(Command command, bool required = false)
    {
        port.Required = required;
        command.Add(port);
        command.Add(baud);
    }

    /// <summary>The options that cannot go with a port.</summary>
    public Option[] VirtualOnly { get; init; } = [];

    /// <summary>Whether a path leads to a serial port. Reading one as a file would wait for ever.</summary>
    public static bool IsPort(string path) =>
        !path.StartsWith("/dev/std", StringComparison.Ordinal) && !path.StartsWith("/dev/fd/", StringComparison.Ordinal) && Device().IsMatch(Resolve(path));

    /// <summary>The name of a port, unless it is that of a file.</summary>
    public static string Vet(string name) =>
        !OperatingSystem.IsWindows() && Resolve(name) is var target && Path.Exists(target)
            && !target.StartsWith("/dev/", StringComparison.Ordinal)
            ? throw new InputException($"--port {name}: this is a {(Directory.Exists(target) ? "folder" : "file")}, not a serial port")
            : name;

    /// <summary>The port, or null for the virtual board.</summary>
    public string? Name(ParseResult parsed)
    {
        if (parsed.GetValue(port) is not { } name) return null;
        if (Array.Find(VirtualOnly, option => parsed.GetResult(option) is { Implicit: false }) is { } misplaced)
        {
            throw new InputException($"{misplaced.Name} is for the virtual board, and cannot be used with --port");
        }

        if (parsed.GetValue(baud) < 1) throw new InputException($"--baud is {parsed.GetValue(baud)}; it must be the board's speed, such as 115200");
        return Vet(name);
    }

    /// <summary>Opens the port, or returns null if none was given. Follow it with <see cref="Sender.Connect"/>.</summary>
    public Link? Open(ParseResult parsed) => Name(parsed) is { } name ? PortLink.Open(name, parsed.GetValue(baud)) : null;

    private static string Resolve(string path)
    {
        try
        {
            return File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? Path.GetFullPath(path);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // Whoever opens the path names what is wrong with it.
            return path;
        }
    }

    [GeneratedRegex(@"^(/dev/(tty.|cu\.|pts/|serial)|(\\\\\.\\)?COM\d+$)")]
    private static partial Regex Device();
}
