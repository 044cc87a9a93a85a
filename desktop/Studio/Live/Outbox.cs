using ArmController.Client;

namespace ArmController.Studio;

/// <summary>Sends lines without ever waiting, so that Stop is never stuck behind one, and copies the talk to the pages' console.</summary>
internal sealed class Outbox
{
    private readonly Sender sender;
    private readonly Audience audience;
    private readonly Queue<(string Line, bool Quiet, Action<Reply> Done)> waiting = new();

    /// <summary>For each unanswered line, whether it is kept out of the console.</summary>
    private readonly Queue<bool> unanswered = new();

    public Outbox(Sender sender, Listener listener, Audience audience)
    {
        this.sender = sender;
        this.audience = audience;
        listener.Said += Log;
    }

    /// <summary>Raised for each line that the board has answered with <c>ok</c>.</summary>
    public event Action<string>? Accepted;

    /// <summary>Whether every line has been sent and answered.</summary>
    public bool IsSettled => Waiting == 0 && unanswered.Count == 0;

    public int Waiting => waiting.Count;

    /// <summary>The number that the board will give the next line that is added.</summary>
    public int NextNumber => sender.LinesSent + Waiting + 1;

    public static string Words(string command, IEnumerable<double> values) =>
        command + string.Join(',', values.Select(value => FormattableString.Invariant($"{Math.Round(value, 3) + 0.0:0.###}")));

    /// <summary>With no callback, a refusal goes to the pages.</summary>
    public void Add(string line, Action<Reply>? done = null, bool quiet = false)
    {
        waiting.Enqueue((line, quiet, done ?? PassOnRefusal));
        Flush();
    }

    public void PassOnRefusal(Reply reply)
    {
        if (reply.Code > 0) audience.Refuse($"{reply.Message} (error:{reply.Code})");
    }

    public void Flush()
    {
        while (waiting.TryPeek(out var next) && sender.HasRoomFor(next.Line))
        {
            var (line, quiet, done) = waiting.Dequeue();
            if (!quiet) audience.Tell(new LogNews("sent", line));
            unanswered.Enqueue(quiet);
            sender.Post(line, reply =>
            {
                unanswered.Dequeue();
                if (reply.IsOk) Accepted?.Invoke(line);
                done(reply);
            });
        }
    }

    /// <summary>Forgets the lines that have not left yet.</summary>
    public void Clear()
    {
        while (waiting.TryDequeue(out var dropped)) dropped.Done(Reply.Lost);
    }

    private void Log(string line)
    {
        if (line == "ok" && unanswered.TryPeek(out bool quiet) && quiet) return;
        bool failure = line.StartsWith("error:", StringComparison.Ordinal) || line.StartsWith("ALARM:", StringComparison.Ordinal);
        audience.Tell(new LogNews(failure ? "failure" : "received", line));
    }
}
