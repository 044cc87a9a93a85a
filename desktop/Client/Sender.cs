using ArmController.Firmware.Protocol;

namespace ArmController.Client;

/// <summary>Talks to a controller with character counting: it sends while the unanswered lines fit the receive buffer.</summary>
internal sealed class Sender
{
    /// <summary>Seconds of silence after which a robot that our tools drive holds.</summary>
    public const double Watchdog = 1;

    private const double PollSeconds = 0.2, RepeatSeconds = 1, QuietSeconds = 2, SilenceSeconds = 10;

    private readonly Link link;
    private readonly Dialect dialect;
    private readonly Progress progress = new();
    private double lastPoll, lastHeard;
    private bool heardAnything, reportOwed;

    /// <summary>A plain sender, like those that others have written.</summary>
    public Sender(Link link)
        : this(link, new Dialect(link))
    {
    }

    private Sender(Link link, Dialect dialect) => (this.link, this.dialect) = (link, dialect);

    /// <summary>Raised for every line from the controller, as a plain sender would get it.</summary>
    public event Action<string>? Received;

    public Link Link => link;

    /// <summary>The bytes that may be unanswered.</summary>
    public int Window { get; set; } = Receiver.Window;

    /// <summary>Lines sent since the last reset, which the firmware counts too.</summary>
    public int LinesSent => dialect.LinesSent;

    /// <summary>Lines from the controller that were damaged on the way. Replies are asked for again; other text is lost.</summary>
    public int Garbled => dialect.Garbled;

    /// <summary>Whether every line has its reply.</summary>
    public bool IsAnswered => dialect.Unanswered.Count == 0;

    /// <summary>How often the controller has reset or restarted since we first heard it.</summary>
    public int Restarts { get; private set; }

    /// <summary>Ends any wait with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; set; }

    /// <summary>A sender on the checked line. The robot holds if this does not wait, in one of its methods, for that many seconds.</summary>
    public static Sender Checked(Link link, double watchdog = Watchdog)
    {
        var dialect = new CheckedDialect(link, watchdog);
        var sender = new Sender(link, dialect);
        link.Closing += () => sender.Leave(dialect);
        return sender;
    }

    public static string? MessageOf(string line) => line.StartsWith("[MSG:", StringComparison.Ordinal) && line.EndsWith(']') ? line[5..^1] : null;

    /// <summary>Sends one of the real-time <see cref="Signals"/>.</summary>
    public void Signal(int signal) => dialect.Signal(signal);

    /// <summary>Finds a controller and changes nothing, whatever it is doing.</summary>
    public Status Attach()
    {
        // A checking sender that was killed a moment ago would otherwise still have the line.
        if (dialect is not CheckedDialect) link.Write([Signals.Goodbye, Signals.Goodbye]);
        Pause(0.1);
        return Query();
    }

    /// <summary>Finds a controller that may have had other senders before, and clears what they left behind. Nothing moves.</summary>
    public Status Connect()
    {
        if (Attach().IsMoving) throw new LinkException("the robot is moving for another sender; wait until it has stopped, or use armctl stop");
        Reset();
        return Query();
    }

    /// <summary>A soft reset, and the wait for its banner. Unanswered lines get <see cref="Reply.Lost"/>.</summary>
    public void Reset()
    {
        if (!heardAnything) Query();
        int restarts = Restarts;
        Insist(Signals.Reset, () => Restarts > restarts);
    }

    /// <summary>Stops the robot on its path and drops the rest of the job. The servos keep holding.</summary>
    public Status Hold()
    {
        Cancellation = default;

        // A jog that was cancelled may be followed by more; the reset ends whatever is left.
        double end = link.Time + 5;
        do Signal(Signals.Hold);
        while (Query().State is "Run" or "Jog" or "Hold:1" && link.Time < end);
        Reset();
        return Query();
    }

    public bool HasRoomFor(string line) =>
        dialect.IsReady && (IsAnswered || dialect.Unanswered.Sum(sent => sent.Text.Length) + line.Length + dialect.Overhead <= Window);

    /// <summary>Sends a line as soon as it fits, and calls back with its reply.</summary>
    public void Post(string line, Action<Reply>? done = null)
    {
        WaitUntil(() => HasRoomFor(line));
        dialect.Post(line, done);
    }

    /// <summary>Sends a line and waits for its reply.</summary>
    public Reply Send(string line)
    {
        Reply? reply = null;
        Post(line, answer => reply = answer);
        WaitUntil(() => reply is not null);
        return reply!;
    }

    public void WaitForReplies() => WaitUntil(() => IsAnswered);

    /// <summary>Asks for a status report and waits for it.</summary>
    public Status Query()
    {
        // The answer to an earlier poll may be older than the last reply.
        WaitUntil(() => !reportOwed);
        string? report = null;
        void Listen(string line) => report = line.StartsWith('<') ? line : report;
        Received += Listen;
        lastPoll = link.Time;
        Signal(Signals.Status);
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

    /// <summary>Handles the lines that have arrived, and does not wait for more.</summary>
    public void Drain()
    {
        while (link.ReadLine() is { } line) Handle(line);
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

            if (link.Time - lastHeard > SilenceSeconds) throw Silence();
            if (link.Time - Math.Max(lastHeard, lastPoll) > QuietSeconds)
            {
                lastPoll = link.Time;
                reportOwed = true;
                Signal(Signals.Status);
            }

            dialect.Attend();
            link.Wait();
        }
    }

    private LinkException Silence() => new(heardAnything
        ? "the controller no longer answers. Check the cable and the board's power"
        : "the controller does not answer. Check that TX and RX are crossed, the baud rate, and that the firmware is flashed");

    /// <summary>Repeats a signal until it has had its effect.</summary>
    private void Insist(int signal, Func<bool> done)
    {
        for (double end = link.Time + SilenceSeconds; !done();)
        {
            if (link.Time > end) throw Silence();
            Signal(signal);
            double again = link.Time + RepeatSeconds;
            WaitUntil(() => done() || link.Time > again);
        }
    }

    private void Handle(string raw)
    {
        if (dialect.Hear(raw) is { } line)
        {
            Pass(line);
            if (heardAnything && line.StartsWith("Grbl ", StringComparison.Ordinal)) StartOver();
            else if (line.StartsWith('<')) reportOwed = false;
            else dialect.Unanswered.FirstOrDefault(sent => sent.Code is null)?.Lines.Add(line);
            heardAnything = true;
        }
        else if (raw.StartsWith('<'))
        {
            // A report that was damaged is asked for again at once.
            Signal(Signals.Status);
        }

        while (dialect.TakeAnswered() is { Code: int code } sent)
        {
            heardAnything = true;
            if (!sent.IsOwn) Pass(code == 0 ? "ok" : FormattableString.Invariant($"error:{code}"));
            sent.Done?.Invoke(new Reply(code, sent.Lines));
        }
    }

    private void Pass(string line)
    {
        lastHeard = link.Time;
        Received?.Invoke(line);
        progress.Hear(line, link.Time);
    }

    private void StartOver()
    {
        Restarts++;
        reportOwed = false;
        foreach (Sent lost in dialect.StartOver()) lost.Done?.Invoke(Reply.Lost);
    }

    /// <summary>Leaves the board as a plain sender expects it. With lines unanswered the watchdog stays on, and ends the job.</summary>
    private void Leave(CheckedDialect session)
    {
        Cancellation = default;
        Received = null;
        try
        {
            double end = link.Time + RepeatSeconds;
            WaitUntil(() => session.Unanswered.All(sent => !sent.IsOwn) || link.Time > end);
            bool done = !session.IsOpen || !IsAnswered;
            if (!done) session.Dismiss(_ => done = true);
            WaitUntil(() => done || link.Time > end);
            session.Signal(Signals.Goodbye);
        }
        catch (LinkException)
        {
            // The board notices the silence by itself.
        }
    }
}
