using System.Text.Json;
using System.Text.RegularExpressions;
using ArmController.Client;

namespace ArmController.Setup;

/// <summary>nanoFramework's flasher, version 2.5, at one port: its command lines, and what its answers mean.</summary>
internal partial class Nanoff(string port, TextWriter log)
{
    public const string Latest = "latest";
    public const string HowToInstall = "Install nanoff 2.5 with: dotnet tool update --global nanoff --version 2.5.162 --allow-downgrade";

    private const int NoSuchRuntime = 9005, WakeTries = 5;

    private const string NoRuntime =
        "No nanoFramework answers on this port. Of two sockets, use the one marked USB. Tap RESET, see whether the "
        + "port has a new name, and try again: with --keep-runtime if the runtime has been written, and without it on a new board";

    private static readonly Tool Program = new("nanoff", "Install it with: dotnet tool install --global nanoff --version 2.5.162");

    private static readonly (int[] Codes, string Meaning)[] Failures =
    [
        ([4005, 6000, 6002], "The port cannot be opened. Check its name, close other programs that use it, and on Linux join the "
            + "group dialout"),
        ([4000, 4002, 4003, 4004], "The chip's boot loader does not answer, or stopped answering. Use the board's own USB socket and "
            + "a cable that carries data; hold BOOT, tap RESET and try again"),
        ([4001], "nanoFramework has no runtime for this size of flash memory"),
        ([9006, 9007], "The runtime could not be downloaded. Check the connection to the internet"),
        ([2000, 2001, 2002, 2003], "nanoFramework does not answer, or did not take what was sent. Tap RESET, see whether the port has "
            + "a new name, and try again with --keep-runtime"),
        ([9000], $"It does not know these options. {HowToInstall}"),
    ];

    public string[] ChipCommand => ["--platform", "esp32", "--devicedetails", "--serialport", port];

    public string[] RuntimeCommand => ["--nanodevice", "--devicedetails", "--serialport", port];

    public string[] UpdateCommand(string target, string version, bool erase) =>
    [
        "--update", "--target", target, "--serialport", port,
        .. version == Latest ? [] : new[] { "--fwversion", version },
        .. erase ? ["--masserase"] : Array.Empty<string>(),
    ];

    /// <summary>
    /// Through the runtime, which needs no address. A raw write goes to nanoff's default one, where an ESP32 never looks.
    /// </summary>
    public string[] DeployCommand(string image) => ["--nanodevice", "--deploy", "--serialport", port, "--image", image];

    public string[] StoreCommand(string list) => ["--filedeployment", list, "--serialport", port];

    public void Show(string[] command) => log.WriteLine($"nanoff {string.Join(' ', command.Select(Quote))}");

    /// <summary>The test for an original ESP32's PSRAM runs a program of its own, which takes the runtime's place.</summary>
    public EspChip ReadChip(bool testPsram = false) => EspChip.Parse(Demand(testPsram ? [.. ChipCommand, "--checkpsram"] : ChipCommand));

    /// <summary>Each runtime's newest versions, of those published in the last month. Empty without the internet.</summary>
    public ILookup<string, string> ListRuntimes() => RuntimeEntry().Matches(Call(["--listtargets", "--platform", "esp32"]).Text)
        .SelectMany(entry => entry.Groups[2].Captures.Select(version => (Target: entry.Groups[1].Value, Version: version.Value)))
        .ToLookup(pair => pair.Target, pair => pair.Version);

    /// <summary>False if there is no such version; the board is then as it was. It moves the cursor, so it gets the terminal.</summary>
    public bool Update(string target, string version, bool erase)
    {
        int status = Call(UpdateCommand(target, version, erase), capture: false).Status;
        return status == 0 || (Is(status, NoSuchRuntime) ? false : throw Failure(status, ""));
    }

    /// <summary>Waits for a board that is restarting, whose USB port may be gone for a moment.</summary>
    public BoardRuntime ReadRuntime()
    {
        for (int tries = 1; ; tries++)
        {
            Pause();
            (int status, string text) = Call(RuntimeCommand);
            if (status == 0 && new BoardRuntime(text) is { IsWhole: true } runtime) return runtime;
            if (tries == WakeTries) throw Failure(status, text, NoRuntime);
        }
    }

    public void Deploy(string image) => Demand(DeployCommand(image));

    /// <summary>Writes files of this computer to paths on the board.</summary>
    public void Store(IReadOnlyList<(string Source, string Destination)> files, string list)
    {
        var entries = files.Select(file => new { SourceFilePath = file.Source, DestinationFilePath = file.Destination });
        File.WriteAllText(list, JsonSerializer.Serialize(new { Files = entries }));

        // Its status is zero even if a file was not written.
        string text = Demand(StoreCommand(list));
        if (files.Any(file => !text.Contains($"{file.Destination}...OK", StringComparison.Ordinal)))
        {
            throw new LinkException("the board did not store the robot. Try again with --erase, which formats its storage");
        }
    }

    protected virtual (int Status, string Text) Execute(string[] arguments, bool capture) =>
        capture ? Program.Capture(arguments) : (Program.Run(arguments), "");

    protected virtual void Pause() => Thread.Sleep(1500);

    /// <summary>All systems but Windows keep only the low byte of a status.</summary>
    private static bool Is(int status, int code) => status == code || status == (code & 0xFF);

    private static LinkException Failure(int status, string text, string? meaning = null)
    {
        meaning ??= Array.Find(Failures, known => known.Codes.Any(code => Is(status, code))).Meaning;
        string words = ErrorLine().Match(text) is { Success: true } line ? line.Value.Trim() : $"status {status}";
        return new LinkException($"nanoff failed ({words}). {meaning}".TrimEnd());
    }

    private static string Quote(string word) => PlainWord().IsMatch(word) ? word
        : OperatingSystem.IsWindows() ? $"\"{word}\""
        : $"'{word.Replace("'", @"'\''")}'";

    [GeneratedRegex(@"^[\w/:.,=+@-]+$")]
    private static partial Regex PlainWord();

    [GeneratedRegex(@"(?m)^  (\S+)\r?\n(?:    (\S+)\r?\n)+")]
    private static partial Regex RuntimeEntry();

    [GeneratedRegex(@"Error E[0-9]{4}.*")]
    private static partial Regex ErrorLine();

    private string Demand(string[] command) =>
        Call(command) switch { (0, var text) => text, var (status, text) => throw Failure(status, text) };

    /// <summary>Left to itself, it would urge an update to version 3, whose options are others.</summary>
    private (int Status, string Text) Call(string[] command, bool capture = true)
    {
        Show(command);
        return Execute([.. command, "--suppressnanoffversioncheck"], capture);
    }
}
