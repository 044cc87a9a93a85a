using System.Globalization;

namespace ArmController.Client;

/// <summary>Talks to a controller with character counting: it sends while the unanswered lines fit the receive buffer.</summary>
internal sealed class Sender(Link link)
{
    private const double PollSeconds = 0.2, SilenceSeconds = 10;

    private readonly Queue<(int Length, Action<Reply>? Done)> unanswered = new();
    private List<string> lines = [];
    private int unansweredBytes;
    private double lastPoll, lastHeard;
    private bool heardAnything, reportOwed;

    /// <summary>Raised for every line from the controller.</summary>
    public event Action<string>? Received;

    public Link Link => link;

    /// <summary>The bytes that may be unanswered.</summary>
    public int Window { get; set; } = Firmware.Protocol.Receiver.Window;

    /// <summary>Lines sent since the last reset, which the firmware counts too.</summary>
    public int LinesSent { get; private set; }

    /// <summary>How often the controller has reset or restarted since we first heard it.</summary>
    public int Restarts { get; private set; }

    /// <summary>Ends any wait with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; set; }

    public static string? MessageOf(string line) => line.StartsWith("[MSG:", StringComparison.Ordinal) && line.EndsWith(']') ? line[5..^1] : null;

    /// <summary>Finds a controller that may have had other senders before, and clears what they left behind. Nothing moves.</summary>
    public Status Connect()
    {
        Pause(0.1);
        Status status = Query();
        if (status.IsMoving) throw new LinkException("the robot is moving for another sender; wait until it has stopped");
        Reset();
        return Query();
    }

    /// <summary>A soft reset, and the wait for its banner. Unanswered lines get <see cref="Reply.Lost"/>.</summary>
    public void Reset()
    {
        if (!heardAnything) Query();
        int restarts = Restarts;
        link.Write([Firmware.Control.RealTime.Reset]);
        WaitUntil(() => Restarts > restarts);
    }

    /// <summary>Stops the robot on its path and drops the rest of the job. The servos keep holding.</summary>
    public Status Hold()
    {
        Cancellation = default;
        link.Write("!");

        // Homing ignores a hold, and a jog that was cancelled may be followed by more; the reset ends both.
        for (double end = link.Time + 5; Query().State is "Run" or "Jog" or "Hold:1" && link.Time < end;) link.Write("!");
        Reset();
        return Query();
    }

    public bool HasRoomFor(string line) => unanswered.Count == 0 || unansweredBytes + line.Length + 1 <= Window;

    /// <summary>Sends a line as soon as it fits, and calls back with its reply.</summary>
    public void Post(string line, Action<Reply>? done = null)
    {
        WaitUntil(() => HasRoomFor(line));
        link.Write(line + "\n");
        LinesSent++;
        unanswered.Enqueue((line.Length + 1, done));
        unansweredBytes += line.Length + 1;
    }

    /// <summary>Sends a line and waits for its reply.</summary>
    public Reply Send(string line)
    {
        Reply? reply = null;
        Post(line, answer => reply = answer);
        WaitUntil(() => reply is not null);
        return reply!;
    }

    public void WaitForReplies() => WaitUntil(() => unanswered.Count == 0);

    /// <summary>Asks for a status report and waits for it.</summary>
    public Status Query()
    {
        // The answer to an earlier poll may be older than the last reply.
        WaitUntil(() => !reportOwed);
        string? report = null;
        void Listen(string line) => report = line.StartsWith('<') ? line : report;
        Received += Listen;
        lastPoll = link.Time;
        link.Write("?");
        try
        {
            WaitUntil(() => report is not null);
        }
        finally
        {
            Received -= Listen;
        }

        return Status.Parse(report!);
    }

    /// <summary>Waits until every line is answered and the robot no longer moves.</summary>
    public Status WaitUntilStill()
    {
        WaitForReplies();
        while (true)
        {
            Status status = Query();
            if (!status.IsMoving) return status;
            Pause(PollSeconds);
        }
    }

    public void Pause(double seconds)
    {
        double end = link.Time + seconds;
        WaitUntil(() => link.Time >= end);
    }

    /// <summary>Handles incoming lines until the condition holds. A controller that has gone quiet is asked for its status.</summary>
    public void WaitUntil(Func<bool> condition)
    {
        lastHeard = link.Time;
        while (!condition())
        {
            Cancellation.ThrowIfCancellationRequested();
            if (link.ReadLine() is { } line)
            {
                Handle(line);
                continue;
            }

            if (link.Time - lastHeard > SilenceSeconds) throw new LinkException("the controller does not answer. Check that TX and RX are crossed, the baud rate, and that the firmware is flashed");
            if (link.Time - Math.Max(lastHeard, lastPoll) > 2)
            {
                lastPoll = link.Time;
                reportOwed = true;
                link.Write("?");
            }

            link.Wait();
        }
    }

    private void Handle(string line)
    {
        lastHeard = link.Time;
        Received?.Invoke(line);
        bool restarted = heardAnything && line.StartsWith("Grbl ", StringComparison.Ordinal);
        heardAnything = true;
        reportOwed &= !restarted && !line.StartsWith('<');
        int code = 0;
        if (restarted)
        {
            Restarts++;
            LinesSent = unansweredBytes = 0;
            lines = [];
            while (unanswered.TryDequeue(out var lost)) lost.Done?.Invoke(Reply.Lost);
        }
        else if (line == "ok" || (line.StartsWith("error:", StringComparison.Ordinal) && int.TryParse(line[6..], CultureInfo.InvariantCulture, out code)))
        {
            var reply = new Reply(code, lines);
            lines = [];
            if (!unanswered.TryDequeue(out var sent)) return;
            unansweredBytes -= sent.Length;
            sent.Done?.Invoke(reply);
        }
        else if (unanswered.Count > 0 && !line.StartsWith('<'))
        {
            lines.Add(line);
        }
    }
}
