using System.Text.RegularExpressions;
using ArmController.Firmware.Protocol;

namespace ArmController.Client;

/// <summary>Homes the robot, streams a G-code program to it, and waits until it is still. A hold or an alarm fails it.</summary>
internal sealed partial class Job(Sender sender, string name)
{
    /// <summary>Enough history to name the program line of any move that is still queued.</summary>
    private readonly int[] programLines = new int[4096];
    private string? alarm;
    private string holdCause = "a hold was sent", pauseCause = "";
    private bool homed, held, pausing, togglingCheckMode;

    /// <summary>Raised with a message that names the file, the line and the cause.</summary>
    public event Action<string>? Failed;

    /// <summary>Raised with the place of each M0 or change of tool, and why it pauses, once the robot holds there. The job goes on when it returns.</summary>
    public event Action<string, string>? Paused;

    /// <summary>Sends <c>$X</c> after an error, but not an alarm, and goes on. Lines then go one at a time, so that none is refused for another's fault.</summary>
    public bool KeepGoing { get; init; }

    public int LinesAccepted { get; private set; }

    /// <summary>Whether no more lines will be sent.</summary>
    public bool HasStopped { get; private set; }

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

    /// <summary>A program's lines, each with its number.</summary>
    public static IEnumerable<(int Line, string Text)> Number(IEnumerable<string> program) => program.Select((text, i) => (i + 1, text));

    /// <summary>Returns the state in which the job has ended.</summary>
    public Status Run(IEnumerable<string> program) => Run(Number(program));

    /// <summary>The same for lines that were made from a program, each with the number that it is known by.</summary>
    public Status Run(IEnumerable<(int Line, string Text)> program)
    {
        sender.Received += Watch;
        try
        {
            Stream(program);
            return Finish();
        }
        catch (StuckException stuck)
        {
            held = true;
            Fail($"{name}: {stuck.Message}; it has been stopped", stop: true);
            return sender.Hold();
        }
        finally
        {
            sender.Received -= Watch;
        }
    }

    /// <summary>Ends the job without a word about the lines that a reset will now drop.</summary>
    public void Abandon() => HasStopped = true;

    [GeneratedRegex(@"\([^)]*\)?|;.*")]
    private static partial Regex Comment();

    [GeneratedRegex(@"M[\s+]*(0[\s0]*6?|6)\s*(\.[\s0]*)?(?![\s\d.])", RegexOptions.IgnoreCase)]
    private static partial Regex Pause();

    private void Stream(IEnumerable<(int Line, string Text)> program)
    {
        Reply? homing = null;
        sender.Post("$H", reply => homing = reply);
        WaitForReplies();
        if (homing is { IsOk: false }) Fail($"{name}: homing was refused: {homing.Message} (error:{homing.Code})", stop: true);
        homed = true;
        foreach ((int number, string source) in HasStopped ? [] : program)
        {
            int errors = Errors;
            if (!HasStopped) Send(Clean(source), number);
            if (KeepGoing) WaitForReplies();
            if (HasStopped) break;

            // The alarm's own words may have been lost, and $X must never clear one.
            if (Errors > errors && sender.Query().State != "Alarm") Post("$X", 0);
        }
    }

    private void Send(string line, int at)
    {
        if (line.Length == 0) return;
        if (FindOddCharacter(line) is { } cause)
        {
            WaitForReplies();
            if (!HasStopped) Fail($"{name}:{at}: {cause}", !KeepGoing);
        }
        else if (line is "?")
        {
            WaitForReplies();
            sender.Query();
        }
        else
        {
            Post(line, at);
            if (Pause().IsMatch(line)) AttendPause(at);
            if (!line.Equals("$C", StringComparison.OrdinalIgnoreCase)) return;

            // Leaving check mode resets the controller, and lines sent meanwhile would be lost.
            togglingCheckMode = true;
            WaitForReplies();
            sender.Pause(0.3);
            togglingCheckMode = false;
        }
    }

    private void Post(string line, int at)
    {
        sender.WaitUntil(() => HasStopped || sender.HasRoomFor(line));
        if (HasStopped) return;
        programLines[(sender.LinesSent + 1) % programLines.Length] = at;
        sender.Post(line, reply =>
        {
            pausing = reply.IsOk && Pause().IsMatch(line);
            if (pausing) pauseCause = reply.Message.Length == 0 ? "M0 pauses here" : reply.Message;
            if (at == 0) return;
            if (reply.IsOk) LinesAccepted++;
            else if (!HasStopped) Fail($"{name}:{at}: {reply.Message} (error:{reply.Code})", !KeepGoing);
        });
    }

    /// <summary>In a hold no more replies come.</summary>
    private void WaitForReplies() => sender.WaitUntil(() => held || sender.IsAnswered);

    /// <summary>Ends the hold that an M0 or an M6 has begun.</summary>
    private void AttendPause(int at)
    {
        WaitForReplies();
        if (HasStopped || !pausing) return;
        if (sender.Query().State == "Hold:0")
        {
            Paused?.Invoke($"{name}:{at}", pauseCause);
            do sender.Signal(Signals.Resume);
            while (sender.Query().State == "Hold:0");
        }

        pausing = false;
    }

    private Status Finish()
    {
        WaitForReplies();
        Status end = sender.Query();
        for (; end.IsMoving; end = sender.Query()) sender.Pause(0.2);

        // What waits behind a hold must not run when somebody ends it.
        if (held) sender.Hold();
        return end;
    }

    private void Watch(string line)
    {
        string state = line[0] == '<' ? Status.Parse(line).State : "";
        string? message = Sender.MessageOf(line);
        if (alarm is not null) Fail($"{name}: {message ?? "the robot is in alarm"} ({alarm})", stop: true);
        alarm = line.StartsWith("ALARM:", StringComparison.Ordinal) ? line : null;
        if (message?.StartsWith("Watchdog", StringComparison.Ordinal) == true) holdCause = "its watchdog heard nothing for too long";
        if (state == "Hold:0" && !pausing && !held)
        {
            held = true;
            Fail($"{name}: the robot is in Hold, because {holdCause}. The rest of the job is dropped", stop: true);
        }

        if (!homed || HasStopped) return;
        if (state == "Alarm") Fail($"{name}: the robot is in alarm", stop: true);
        if (line.StartsWith("Grbl ", StringComparison.Ordinal) && !togglingCheckMode)
        {
            Fail($"{name}: the controller restarted, or was stopped. If the servos share its supply, give them their own", stop: true);
        }
    }

    private void Fail(string message, bool stop)
    {
        Errors++;
        HasStopped |= stop;
        Failed?.Invoke(message);
    }
}
