namespace ArmController.Linux;

/// <summary>The UART on pins 14 and 15 of a Raspberry Pi's header.</summary>
internal static class PiUart
{
    private const string Primary = "/dev/serial0", DebugConnector = "ttyAMA10";

    /// <summary>The port that was given, or else the header's. It is refused if Linux's own console would talk to the servos.</summary>
    public static string Choose(string? given, string root = "")
    {
        string DeviceOf(string path) => Path.GetFileName(new FileInfo(root + path).LinkTarget ?? path);

        // On a Pi 5 the primary UART is the debug connector.
        bool five = DeviceOf(Primary) == DebugConnector;
        string port = given ?? (five ? "/dev/ttyAMA0" : Primary);
        if (given is null && !File.Exists(root + port))
        {
            string setting = five ? "dtparam=uart0=on" : "enable_uart=1";
            throw new IOException($"the header's UART is off; put {setting} into /boot/firmware/config.txt");
        }

        string consoles = $"{root}/proc/consoles";
        return File.Exists(consoles) && File.ReadLines(consoles).Any(line => line.Split(' ')[0] == DeviceOf(port))
            ? throw new IOException($"{port} carries the system's console; turn off the serial login shell in raspi-config")
            : port;
    }
}
