using System.Globalization;
using System.IO.Enumeration;
using System.Text;
using System.Text.RegularExpressions;
using ArmController.Robots;

namespace ArmController.Client;

/// <summary>
/// Plays a file of lines to send and replies to expect, against a virtual or a real board. Each line is a verb and its text:
/// <c>send</c> a line; <c>raw</c> bytes, with \r, \n and \xNN; <c>expect</c> the next line; <c>await</c> a later line; <c>status</c>, polled until it
/// matches; <c>quiet</c> for half a second; <c>stream COUNT a | b</c>, repeated in a 128-byte window. In patterns, * stands for any text.
/// </summary>
internal sealed partial class Transcript(Sender sender, string name)
{
    private const double PatienceSeconds = 30;

    private readonly Queue<string> heard = new();

    /// <summary>Null if the board behaved as written; otherwise a message that names the line.</summary>
    public string? Play(IEnumerable<string> lines)
    {
        sender.Received += heard.Enqueue;
        try
        {
            foreach ((int index, string line) in lines.Select(line => line.Trim()).Index())
            {
                if (line.Length == 0 || line[0] == '#') continue;
                string[] words = line.Split(' ', 2, StringSplitOptions.TrimEntries);
                if (Do(words[0].ToLowerInvariant(), words.ElementAtOrDefault(1) ?? "", index + 1) is { } fault) return $"{name}:{index + 1}: {fault}";
            }

            return null;
        }
        finally
        {
            sender.Received -= heard.Enqueue;
        }
    }

    private static bool Matches(string pattern, string line) => FileSystemName.MatchesSimpleExpression(pattern, line, ignoreCase: false);

    [GeneratedRegex(@"\\(r|n|x[0-9A-Fa-f]{2})")]
    private static partial Regex Escape();

    private string? Do(string verb, string text, int number)
    {
        switch (verb)
        {
            case "send":
                sender.Link.Write(text + "\n");
                return null;
            case "raw":
                sender.Link.Write(Encoding.Latin1.GetBytes(Escape().Replace(text, match => match.Groups[1].Value switch
                {
                    "r" => "\r",
                    "n" => "\n",
                    var hex => ((char)Convert.FromHexString(hex[1..])[0]).ToString(),
                })));
                return null;
            case "expect" or "await":
                return Expect(text, skip: verb == "await");
            case "status":
                return Poll(text);
            case "quiet":
                sender.Pause(0.5);
                return heard.TryDequeue(out string? extra) ? $"expected silence, but got {extra}" : null;
            case "stream" when text.Split(' ', 2) is [var first, var rest] && int.TryParse(first, CultureInfo.InvariantCulture, out int count):
                return Stream(count, rest.Split('|', StringSplitOptions.TrimEntries));
            default:
                throw new InputException(name, number, "a line must be send, raw, expect, await, status, quiet or stream COUNT, and its text");
        }
    }

    private string? Expect(string pattern, bool skip)
    {
        for (double end = sender.Link.Time + PatienceSeconds; ;)
        {
            sender.WaitUntil(() => heard.Count > 0 || sender.Link.Time > end);
            if (!heard.TryDequeue(out string? line)) return $"expected {pattern}, but nothing like it came";
            if (Matches(pattern, line)) return null;

            // The sender itself asks a quiet board for its status.
            if (!skip && (line[0] != '<' || pattern.StartsWith('<'))) return $"expected {pattern}, but got {line}";
        }
    }

    private string? Poll(string pattern)
    {
        for (double end = sender.Link.Time + PatienceSeconds; ;)
        {
            sender.Query();
            string report = heard.Last(line => line[0] == '<');
            string[] others = [.. heard.Where(line => line[0] != '<')];
            heard.Clear();
            foreach (string line in others) heard.Enqueue(line);
            if (Matches(pattern, report)) return null;
            if (sender.Link.Time > end) return $"expected a status like {pattern}, but the last was {report}";
        }
    }

    private string? Stream(int count, string[] lines)
    {
        string? fault = null;
        int window = sender.Window, sent = 0;
        sender.Window = 128;
        foreach (string line in Enumerable.Repeat(lines, count).SelectMany(group => group))
        {
            if (line == "?")
            {
                sender.Link.Write(line);
                continue;
            }

            sent++;
            sender.Post(line, reply => fault ??= reply.IsOk ? null : $"{line}: {reply.Message} (error:{reply.Code})");
        }

        sender.WaitUntilStill();
        sender.Pause(0.3);
        sender.Window = window;
        int replies = heard.Count(line => line == "ok");
        heard.Clear();
        return fault ?? (replies == sent ? null : $"{sent} lines got {replies} replies");
    }
}
