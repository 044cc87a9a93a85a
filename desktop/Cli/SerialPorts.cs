using System.IO.Ports;
using ArmController.Robots;

namespace ArmController.Cli;

/// <summary>The serial ports of this computer, for a user who has yet to find the right one.</summary>
internal static class SerialPorts
{
    private const string ById = "/dev/serial/by-id";

    /// <summary>The port that was given. With none, the error lists those that are here.</summary>
    public static string Demand(string? port, string what)
    {
        if (port is not null) return PortOptions.Vet(port);

        // Linux names each USB port after its device, and has dozens of built-in ones that nothing is plugged into.
        ILookup<string?, string> devices = (Directory.Exists(ById) ? Directory.GetFiles(ById) : [])
            .ToLookup(link => File.ResolveLinkTarget(link, returnFinalTarget: true)?.FullName, link => Path.GetFileName(link));
        string[] lines = [.. SerialPort.GetPortNames().Where(name => !name.StartsWith("/dev/ttyS", StringComparison.Ordinal)).Order()
            .Select(name => $"\n  {name}  {devices[name].FirstOrDefault()}".TrimEnd())];
        throw new InputException($"give {what} with --port. Serial ports here:"
            + (lines.Length > 0 ? string.Concat(lines) : " none. Plug it in with a cable that carries data"));
    }
}
