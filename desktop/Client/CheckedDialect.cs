using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ArmController.Firmware.Protocol;

namespace ArmController.Client;

/// <summary>
/// The checked line of docs/checked-line.md: lines are numbered and sealed, and sent again until they are answered. It turns the watchdog
/// on after every reset. With firmware that knows no checked lines it is the plain dialect.
/// </summary>
internal sealed partial class CheckedDialect(Link link, double watchdogSeconds) : Dialect(link)
{
    private const double AliveSeconds = 0.2, PollSeconds = 0.15;
    private const int MostResends = 30;

    /// <summary>What stands for a banner that was lost on the way.</summary>
    private const string Banner = "Grbl (its banner was lost)";

    private Stage stage;
    private int number, heard, resends;
    private double aliveAt = double.MinValue, progressAt;

    /// <summary>No line has gone out since the last poll, so that an answer to it speaks for all of them.</summary>
    private bool polled;

    private enum Stage
    {
        Closed,
        Opening,
        Open,
        Plain,
    }

    public override bool IsReady => stage is Stage.Open or Stage.Plain;

    public override int Overhead => stage == Stage.Plain ? base.Overhead : "@960,99:\n".Length + Seal.Length;

    /// <summary>Whether the watchdog is on.</summary>
    public bool IsOpen => stage == Stage.Open;

    public static string Sealed(string text)
    {
        int hash = (text + (char)Seal.Mark).Aggregate(Seal.Start, (sum, c) => (sum << 8 | c) % Seal.Prime);
        return $"{text}{(char)Seal.Mark}{hash:X6}";
    }

    /// <summary>Null unless the line ends in its own seal.</summary>
    public static string? Unsealed(string line) =>
        line.Length > Seal.Length && line[..^Seal.Length] is var text && Sealed(text) == line ? text : null;

    public override void Post(string line, Action<Reply>? done)
    {
        if (stage == Stage.Plain) base.Post(line, done);
        else Post(line, done, own: false);
    }

    /// <summary>Two in a row count, so four outlast the loss of any one.</summary>
    public override void Signal(int signal)
    {
        bool once = stage == Stage.Plain || signal == Signals.Status;
        if (!once) SayAlive();
        Write([.. Enumerable.Repeat((byte)signal, once ? 1 : 4)]);
    }

    public override void Attend()
    {
        if (stage == Stage.Closed) Open();
        if (stage == Stage.Plain) return;
        if (Unanswered.Count > 0 && Link.Time - progressAt > PollSeconds)
        {
            progressAt = Link.Time;
            polled = true;
            Signal(Signals.Poll);
        }

        if (Link.Time - aliveAt > AliveSeconds) SayAlive();
    }

    public override string? Hear(string line)
    {
        if (stage == Stage.Plain) return base.Hear(line);
        if (stage == Stage.Opening && line is "error:1" or "error:9") return FallBack();
        string? text = Unsealed(line) ?? (IsWholeWithoutSeal(line) ? line : null);
        if (text is null)
        {
            if (stage == Stage.Open) Garbled++;
            return null;
        }

        if (text.StartsWith("ALARM:", StringComparison.Ordinal)) heard = (heard + 1) % Notices.Cycle;
        if (Idle().Match(text) is { Success: true } idle) return HearIdle(idle.Groups[1].Value == "0");
        if (Answer().Match(text) is not { Success: true } answer) return text;
        int Number(string group) => answer.Groups[group].Success ? int.Parse(answer.Groups[group].Value, CultureInfo.InvariantCulture) : 0;
        if (answer.Groups["n"].Success && Unanswered.FirstOrDefault(sent => sent.Number == Number("n")) is { Code: null } answered)
        {
            (answered.Code, answered.Notices) = (Number("code"), Number("heard"));
            (progressAt, resends) = (Link.Time, 0);
        }

        return null;
    }

    /// <summary>Only an error that is passed on counts as heard. After news that was lost, the next move is refused, and so tells it.</summary>
    public override Sent? TakeAnswered()
    {
        Sent? sent = base.TakeAnswered();
        if (sent is { Code: > 0 }) heard = sent.Notices;
        if (sent is null || stage != Stage.Opening) return sent;
        (stage, number, heard) = (Stage.Open, 0, 0);
        Post(FormattableString.Invariant($"$Watchdog={watchdogSeconds}"), null, own: true);
        return sent;
    }

    public override Sent[] StartOver()
    {
        if (stage != Stage.Plain) stage = Stage.Closed;
        return base.StartOver();
    }

    /// <summary>Turns the watchdog off, and calls back once that is done.</summary>
    public void Dismiss(Action<Reply> done) => Post("$Watchdog=0", done, own: true);

    protected override void Write(ReadOnlySpan<byte> bytes)
    {
        if (Link.Time - aliveAt > AliveSeconds) SayAlive();
        Link.Write(bytes);
    }

    /// <summary>It also parts one signal from the next, which may be the same.</summary>
    private void SayAlive()
    {
        aliveAt = Link.Time;
        if (stage != Stage.Plain) Link.Write([Signals.Alive, Signals.Alive, Signals.Alive]);
    }

    /// <summary>What a board says before it knows of this sender, or after a long silence. A damaged seal leaves none of these shapes.</summary>
    private bool IsWholeWithoutSeal(string line) => Unprompted().IsMatch(line) || (stage != Stage.Open && line is ['<', .., '>']);

    /// <summary>A line that could never arrive as it was sent becomes one that the board refuses, so that it locks as for any other.</summary>
    private static string Body(string line)
    {
        string text = Job.Clean(line).Replace("?", "");
        return text.Length > Line.Capacity ? new string('X', Line.Capacity + 1) : Job.FindOddCharacter(text) is null ? text : "\x7F";
    }

    [GeneratedRegex(@"^(ok|error:(?<code>\d{1,3}))(@(?<n>\d{1,3})(,(?<heard>\d{1,2}))?)?$")]
    private static partial Regex Answer();

    [GeneratedRegex(@"^\[LINK:(\d+)\]$")]
    private static partial Regex Idle();

    [GeneratedRegex(@"^(Grbl .*\]|\[MSG:.*\]|ALARM:\d+)$")]
    private static partial Regex Unprompted();

    /// <summary>The line feed ends whatever piece of a line another sender has left.</summary>
    private void Open()
    {
        stage = Stage.Opening;
        Send(new Sent($"\n{Sealed("@0,0:")}\n", null) { IsOwn = true });
        LinesSent--;
        (progressAt, polled) = (Link.Time, false);
    }

    private void Post(string line, Action<Reply>? done, bool own)
    {
        number = number % Replies.LastNumber + 1;
        if (Unanswered.Count == 0) progressAt = Link.Time;
        polled = false;
        Send(new Sent(Sealed($"@{number},{heard}:{Body(line)}") + "\n", done) { Number = number, IsOwn = own });
    }

    /// <summary>The board has dealt with all that reached it, so what is still unanswered was lost, there or on the way back.</summary>
    private string? HearIdle(bool noSession)
    {
        if (!polled) return null;
        polled = false;
        if (noSession && stage == Stage.Open) return Banner;
        string again = string.Concat(Unanswered.Where(sent => sent.Code is null).Select(sent => sent.Text));
        if (again.Length == 0) return null;
        if (++resends > MostResends) throw new LinkException("the line is too noisy: nothing gets through. Check the cable and its ground");
        Write(Encoding.ASCII.GetBytes("\n" + again));
        return null;
    }

    /// <summary>Such firmware has counted the opening as two lines, a blank one and a bad one.</summary>
    private string? FallBack()
    {
        stage = Stage.Plain;
        Unanswered.Clear();
        LinesSent += 2;
        return null;
    }
}
