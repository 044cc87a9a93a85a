using System.Globalization;
using ArmController.Firmware.Protocol;

namespace ArmController.Client;

/// <summary>Sends a <see cref="Robot"/>'s lines, waits for them, and turns bad news into exceptions. All of it runs on the pump.</summary>
internal sealed class Driver
{
    private const double PollSeconds = 0.05, RepeatSeconds = 0.5, StopSeconds = 5, FreshSeconds = 0.1, StreamSeconds = 0.25;
    private const int TargetsInFlight = 3;

    private readonly Sender sender;
    private Status? status;
    private RobotAlarmException? alarm;
    private Reply? refusedTarget;
    private string? target;
    private (double Time, double[] Values) echo = (double.MinValue, []);
    private int reports, stops, stopping, targets, echoesSince = -1;
    private double followedAt = double.MinValue;
    private bool busy, held, bitten, alarmNeedsWords;

    public Driver(Link link, double watchdog)
    {
        sender = Sender.Checked(link, watchdog);
        sender.Received += Hear;
        Pump = new Pump(sender, () => sender.Connect());
        Pump.Turned += SendTarget;
    }

    public event Action<string>? Said;

    public Pump Pump { get; }

    public double Time => sender.Link.Time;

    /// <summary>Changes when what was under way has been dropped.</summary>
    public (int Stops, int Restarts) Epoch => (stops, sender.Restarts);

    public async Task<Status> Query()
    {
        for (int before = reports; reports == before;)
        {
            await Pump.Until(() => true);
            sender.Signal(Signals.Status);
            await Pump.Within(RepeatSeconds, () => reports > before);
        }

        return status!;
    }

    /// <summary>The joints. In a stream they come with the replies to its targets, from the first time that they are wanted.</summary>
    public async Task<double[]> Sample()
    {
        bool streams = Time - followedAt < StreamSeconds;
        if (streams && Time - echo.Time < FreshSeconds) return echo.Values[..^1];
        if (streams && echoesSince != sender.Restarts)
        {
            echoesSince = sender.Restarts;
            await Ask("$Joints=On");
        }

        return [.. new RobotStatus(await Query()).Joints];
    }

    /// <summary>Sends a line that moves nothing, in any state.</summary>
    public async Task<Reply> Ask(string line)
    {
        Reply? reply = null;
        await Pump.Until(() => sender.HasRoomFor(line));
        sender.Post(line, answer => reply = answer);
        await Pump.Until(() => reply is not null);
        return reply!;
    }

    /// <summary>Sends lines in order, up to the first that is refused. Lines that recover may be sent in an alarm, and end it.</summary>
    public async Task<Reply> Send(IEnumerable<(string Place, string Text)> lines, (int, int) epoch, bool recovers = false,
        Func<Task>? onPause = null)
    {
        await Pump.Until(() => !busy);
        busy = true;
        RobotAlarmException? before = alarm;
        if (recovers) alarm = null;
        (Reply Reply, string Place) last = (new Reply(0, []), "");
        int open = 0;
        try
        {
            foreach ((string place, string text) in lines)
            {
                await Attend(() => !last.Reply.IsOk || (target is null && sender.HasRoomFor(text)), epoch, onPause);
                if (!last.Reply.IsOk) break;
                await Check(epoch);
                open++;
                sender.Post(text, reply => (open, last) = (open - 1, last.Reply.IsOk ? (reply, place) : last));
            }

            await Attend(() => open == 0, epoch, onPause);
            if (last.Reply.IsOk) return last.Reply;
            await Check(epoch);
            alarm = before;
            throw await Refusal(last.Reply, last.Place);
        }
        finally
        {
            busy = false;
        }
    }

    /// <summary>Plays a program. The lines before a refused one are carried out.</summary>
    public async Task Run(IEnumerable<(string Place, string Text)> lines, Func<Task>? onPause)
    {
        (int, int) epoch = Epoch;
        try
        {
            await Send(lines, epoch, onPause: onPause);
        }
        catch (RobotRefusedException) when (status?.State != "Alarm")
        {
            await Wait(epoch, onPause);
            throw;
        }

        await Wait(epoch, onPause);
    }

    /// <summary>Sends a target, unless a newer one comes first. If the board refuses it, the next call says so.</summary>
    public async Task Offer(string line)
    {
        await Check(Epoch);
        (target, followedAt) = (line, Time);
        SendTarget();
    }

    /// <summary>Waits until the robot is at rest with nothing left to do.</summary>
    public async Task Wait((int, int) epoch, Func<Task>? onPause = null)
    {
        while (true)
        {
            bool answered = target is null && sender.IsAnswered;
            Status now = await Watch(epoch, onPause);
            if (answered && now.State == "Alarm") throw new RobotAlarmException(0, "The robot is in alarm, or has not been homed");
            if (answered && !now.IsMoving && now.State != "Hold:0") return;
            await Pump.Within(PollSeconds, () => false);
        }
    }

    public async Task Hold()
    {
        held = true;
        held = (await Brake()).State == "Hold:0";
    }

    public async Task Resume()
    {
        sender.Signal(Signals.Resume);
        await Query();
        held = false;
    }

    /// <summary>Stops on the path and drops all that is queued. The servos keep holding.</summary>
    public async Task Stop()
    {
        (stops, stopping, target) = (stops + 1, stopping + 1, null);
        try
        {
            await Brake();
            await Reset();
        }
        finally
        {
            stopping--;
        }
    }

    public async Task Reset()
    {
        for (int restarts = sender.Restarts; sender.Restarts == restarts;)
        {
            sender.Signal(Signals.Reset);
            await Pump.Within(2 * RepeatSeconds, () => sender.Restarts > restarts);
        }

        await Pump.Until(() => sender.HasRoomFor("") && sender.IsAnswered);
        held = false;
    }

    private async Task<Status> Brake()
    {
        for (double end = Time + StopSeconds; ;)
        {
            sender.Signal(Signals.Hold);
            if (await Query() is var now && (!now.IsMoving || Time > end)) return now;
        }
    }

    private void SendTarget()
    {
        if (target is not { } line || targets >= TargetsInFlight || !sender.HasRoomFor(line)) return;
        (target, targets) = (null, targets + 1);
        sender.Post(line, reply =>
        {
            targets--;
            if (reply.Code > 0) (refusedTarget, target) = (refusedTarget ?? reply, null);
        });
    }

    private async Task Attend(Func<bool> condition, (int, int) epoch, Func<Task>? onPause)
    {
        while (true)
        {
            await Pump.Within(RepeatSeconds, condition);
            if (condition()) return;
            await Watch(epoch, onPause);
        }
    }

    /// <summary>Looks at the robot in the course of a wait.</summary>
    private async Task<Status> Watch((int, int) epoch, Func<Task>? onPause)
    {
        bool wasHeld = held;
        Status now = await Query();
        await Check(epoch);
        if (now.State != "Hold:0" || wasHeld || held) return now;
        Task? pause = onPause is null ? null : Task.Run(onPause);
        await Pump.Until(() => pause is not { IsCompleted: false } || Epoch != epoch);
        await Check(epoch);
        await (pause is { IsCompletedSuccessfully: true } ? Resume() : Stop());
        await (pause
            ?? throw new RobotStoppedException("The robot was held, by a pause in the program or by its watchdog, and has been stopped"));
        return now;
    }

    private async Task Check((int Stops, int Restarts) epoch)
    {
        if (alarm is not null)
        {
            await Pump.Within(PollSeconds, () => !alarmNeedsWords);
            refusedTarget = null;
            throw new RobotAlarmException(alarm?.Code ?? 0, alarm?.Reason ?? "The robot was in alarm");
        }

        if (stopping > 0 || stops != epoch.Stops)
        {
            await Pump.Until(() => stopping == 0);
            throw new RobotStoppedException("The robot was stopped");
        }

        if (Epoch != epoch) throw new RobotStoppedException("The board has restarted. If the servos share its supply, give them their own");
        if (refusedTarget is { } reply) throw await Refusal(reply, "");
        if (!bitten) return;
        await Stop();
        throw new RobotStoppedException("The watchdog has stopped the robot, because this program fell silent");
    }

    /// <summary>
    /// A refusal locks the board until its sender knows of it, as the caller now will. Only the caller may clear an alarm.
    /// </summary>
    private async Task<RobotRefusedException> Refusal(Reply reply, string place)
    {
        await Pump.Within(StopSeconds, () => sender.IsAnswered);
        refusedTarget = null;
        if ((await Query()).State is not ("Alarm" or "Sleep") && alarm is null && sender.IsAnswered) await Ask("$X");
        return new RobotRefusedException(reply.Code, place + reply.Message);
    }

    private void Hear(string line)
    {
        if (line[0] == '<')
        {
            (status, reports) = (Status.Parse(line), reports + 1);
        }
        else if (line.StartsWith("[JNT:", StringComparison.Ordinal))
        {
            echo = (Time, [.. line[5..^1].Split(',').Select(value => double.Parse(value, CultureInfo.InvariantCulture))]);
        }
        else if (line.StartsWith("ALARM:", StringComparison.Ordinal))
        {
            alarm = new RobotAlarmException(int.Parse(line[6..], CultureInfo.InvariantCulture), "The robot is in alarm");
            (alarmNeedsWords, target) = (true, null);
        }
        else if (Sender.MessageOf(line) is { } message)
        {
            if (alarmNeedsWords && alarm is not null) alarm = new RobotAlarmException(alarm.Code, message);
            alarmNeedsWords = false;
            bitten |= message.StartsWith("Watchdog", StringComparison.Ordinal);
            Said?.Invoke(message);
        }
        else if (line.StartsWith("Grbl ", StringComparison.Ordinal))
        {
            (bitten, refusedTarget, target) = (false, null, null);
        }
    }
}
