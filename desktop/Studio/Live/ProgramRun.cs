using ArmController.Client;

namespace ArmController.Studio;

/// <summary>A G-code program on its way to the board.</summary>
internal sealed class ProgramRun
{
    private readonly string[] lines;
    private readonly Outbox outbox;

    /// <summary>The program line of each line that the board has counted.</summary>
    private readonly Dictionary<int, int> numbers = [];
    private int next;

    public ProgramRun(string text, Outbox outbox)
    {
        this.outbox = outbox;
        lines = [.. text.Split(["\r\n", "\n", "\r"], StringSplitOptions.None).Select(Job.Clean)];
        Problem = lines.Select((line, i) => FaultOf(line) is { } cause ? new Problem(i + 1, cause) : null).FirstOrDefault(problem => problem is not null);
    }

    /// <summary>The first thing that went wrong. No line is sent after it.</summary>
    public Problem? Problem { get; private set; }

    /// <summary>The line being carried out, or 0 before the first.</summary>
    public int Line { get; private set; }

    public bool HasMore => Problem is null && next < lines.Length;

    /// <summary>Why a cleaned line cannot be sent, or null.</summary>
    public static string? FaultOf(string line) => line.Length > 255 ? "the line is longer than the limit of 255 characters" : Job.FindOddCharacter(line);

    public void Feed()
    {
        while (HasMore && outbox.Waiting == 0)
        {
            string line = lines[next];
            int at = ++next;
            if (line.Length == 0) continue;
            numbers[outbox.NextNumber] = at;
            outbox.Add(line, reply =>
            {
                if (reply.Code > 0) Fail(at, $"{reply.Message} (error:{reply.Code})");
            });
        }
    }

    public void Follow(Status status)
    {
        if (status.Numbers("Ln") is [var counted] && numbers.TryGetValue((int)counted, out int line)) Line = line;
    }

    public void Fail(int line, string cause) => Problem ??= new Problem(line, cause);
}
