using System.Text.RegularExpressions;

namespace ArmController.Client;

/// <summary>Homes the robot, streams a G-code program to it, and waits until it is still.</summary>
internal sealed partial class Job(Sender sender, string name)
{
    /// <summary>Enough history to name the program line of any move that is still queued.</summary>
    private readonly int[] programLines = new int[4096];
    private bool stopped, homed;

    /// <summary>Raised with a message that names the file, the line and the cause.</summary>
    public event Action<string>? Failed;

    /// <summary>Sends <c>$X</c> after an error and goes on. Lines then go one at a time, so that none is refused for another's fault.</summary>
    public bool KeepGoing { get; init; }

    public int LinesAccepted { get; private set; }

    public int Errors { get; private set; }

    /// <summary>The line of the program that was the controller's n-th, or 0.</summary>
    public int ProgramLine(int received) => programLines[received % programLines.Length];

    /// <summary>A line as it goes on the wire. Comments stay behind, because a '?', '!' or '~' in one would act at once.</summary>
    public static string Clean(string line) => Comment().Replace(line, "").Replace('\u00A0', ' ').Trim().Trim('\uFEFF', '\u001A') is var text && text != "%" ? text : "";

    /// <summary>Why a cleaned line cannot be sent, or null. A '!' would hold the robot with nobody there to resume it.</summary>
    public static string? FindOddCharacter(string line) => line.FirstOrDefault(c => c is '!' or >= '~' or (< ' ' and not '\t')) switch
    {
        '\0' => null,
        var c and ('!' or '~') => $"'{c}' acts at once, so it cannot stand in a line",
        var c => $"the character U+{(int)c:X4} has no meaning in G-code",
    };

    public Status Run(IEnumerable<string> program)
    {
        sender.Received += WatchForAlarm();
        Reply homing = sender.Send("$H");
        if (!homing.IsOk) Fail($"{name}: homing was refused: {homing.Message} (error:{homing.Code})", stop: true);
        homed = true;
        int number = 0, unlocked = 0;
        foreach (string source in program)
        {
            if (stopped) break;
            int at = ++number;
            string line = Clean(source);
            if (line.Length == 0) continue;
            if (FindOddCharacter(line) is { } cause)
            {
                sender.WaitForReplies();
                if (!stopped) Fail($"{name}:{at}: {cause}", !KeepGoing);
                continue;
            }

            if (line is "?")
            {
                sender.WaitForReplies();
                sender.Query();
                continue;
            }

            sender.WaitUntil(() => stopped || sender.HasRoomFor(line));
            if (stopped) break;
            Post(line, at);
            if (line.Equals("$C", StringComparison.OrdinalIgnoreCase))
            {
                // Leaving check mode resets the controller, and lines sent meanwhile would be lost.
                sender.WaitForReplies();
                sender.Pause(0.3);
            }

            if (!KeepGoing) continue;
            sender.WaitForReplies();
            if (Errors > unlocked) Post("$X", 0);
            unlocked = Errors;
        }

        return sender.WaitUntilStill();
    }

    /// <summary>Ends the job without a word about the lines that a reset will now drop.</summary>
    public void Abandon() => stopped = true;

    [GeneratedRegex(@"\([^)]*\)?|;.*")]
    private static partial Regex Comment();

    private void Post(string line, int at)
    {
        programLines[(sender.LinesSent + 1) % programLines.Length] = at;
        sender.Post(line, reply =>
        {
            if (at == 0) return;
            if (reply.IsOk) LinesAccepted++;
            else if (!stopped) Fail($"{name}:{at}: {reply.Message} (error:{reply.Code})", !KeepGoing);
        });
    }

    private Action<string> WatchForAlarm()
    {
        string? alarm = null;
        bool leavingCheckMode = false;
        return line =>
        {
            if (alarm is not null && Sender.MessageOf(line) is { } text) Fail($"{name}: {text} ({alarm})", !KeepGoing);
            if (homed && !stopped && line.StartsWith("Grbl ", StringComparison.Ordinal) && !leavingCheckMode)
            {
                Fail($"{name}: the controller restarted. If the servos share its supply, give them their own", stop: true);
            }

            leavingCheckMode = line == "[MSG:Disabled]" || (leavingCheckMode && line == "ok");
            alarm = line.StartsWith("ALARM:", StringComparison.Ordinal) ? line : null;
        };
    }

    private void Fail(string message, bool stop)
    {
        Errors++;
        stopped |= stop;
        Failed?.Invoke(message);
    }
}
