using System.Reflection;
using System.Runtime.InteropServices;
using ArmController.Client;

namespace ArmController.Setup;

/// <summary>
/// What a self-test tells of a board, as one Markdown file for a bug report. It holds as much as there was before any failure.
/// </summary>
internal sealed class SelfTestReport(string board)
{
    public const string Title = "# ArmController self-test report";

    private const int RoundTrips = 20, MostLines = 1000;

    private readonly List<string> heard = [];
    private string[] versions = [], timing = [];
    private string? config;

    /// <summary>Why the test did not come to its end.</summary>
    public string? Failure { get; set; }

    /// <summary>Keeps what the board says, from its greeting to its last result.</summary>
    public Sender Watch(Sender sender)
    {
        sender.Received += Hear;
        return sender;
    }

    /// <summary>Asks for the rest. This comes after the test, so that the loop's worst figures include its moves.</summary>
    public void Gather(Sender sender)
    {
        sender.Received -= Hear;
        versions = [.. sender.Send("$I").Lines];
        string[] stats = [.. sender.Send("$Stats").Lines.Select(line => Sender.MessageOf(line) ?? line)];
        double start = sender.Link.Time;
        for (int i = 0; i < RoundTrips; i++) sender.Send("$G");
        double milliseconds = (sender.Link.Time - start) * 1000 / RoundTrips;
        timing = [.. stats, FormattableString.Invariant($"line: round_trip_ms={milliseconds:F1} garbled={sender.Garbled}")];
        try
        {
            config = BoardRecord.Pull(sender);
        }
        catch (LinkException e)
        {
            config = e.Message;
        }
    }

    public override string ToString()
    {
        string? ours = typeof(SelfTestReport).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion;
        string host =
            $"{RuntimeInformation.FrameworkDescription} on {RuntimeInformation.OSDescription}, {RuntimeInformation.OSArchitecture}";
        IEnumerable<string> results = heard.Select(line => TestLine.Parse(line)?.ToString() ?? line);
        return $"{Title}\n\nPlease say which board, servos and supply you have, and what you saw.\n"
            + Section("Versions", [$"armctl {ours}", host, $"Tested: {board}", .. versions])
            + Section("Results", Failure is null ? results : results.Append($"The test did not end: {Failure}"))
            + Section("Timing", timing)
            + Section("Config", config?.TrimEnd().Split('\n') ?? []);
    }

    /// <summary>Indented, so that whatever a board or a config says stays text.</summary>
    private static string Section(string title, IEnumerable<string> lines) => $"\n## {title}\n\n" + string.Concat(
        lines.DefaultIfEmpty("Not known")
            .Select(line => $"    {string.Concat(line.Select(c => char.IsControl(c) ? ' ' : c))}".TrimEnd() + "\n"));

    private void Hear(string line)
    {
        if (heard.Count < MostLines && line != "ok" && !line.StartsWith('<')) heard.Add(line);
    }
}
