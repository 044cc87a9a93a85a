using System.Globalization;

namespace ArmController.Client;

/// <summary>
/// An arm or biped at a serial port, in millimetres, degrees and seconds. Connecting moves nothing, and any thread may call any method.
/// Cancelling a motion stops the robot on its path, as does disposing it; the servos keep holding.
/// </summary>
public sealed class Robot : IAsyncDisposable, IDisposable
{
    internal const double DefaultWatchdog = 0.5;

    private const double TwistSeconds = 0.1;

    private readonly Driver driver;

    private Robot(Driver driver)
    {
        this.driver = driver;
        driver.Said += message => MessageReceived?.Invoke(this, message);
    }

    /// <summary>
    /// Raised for each remark of the board, such as why following stops short. It comes on the link's thread: do not block it.
    /// </summary>
    public event EventHandler<string>? MessageReceived;

    /// <summary>The joints' names and limits, in the order of every list of joint values.</summary>
    public IReadOnlyList<JointInfo> JointInfo { get; private set; } = [];

    /// <summary>Whether the robot's config has a gripper.</summary>
    public bool HasGripper { get; private set; }

    /// <summary>False once the port is lost or closed.</summary>
    public bool IsConnected => driver.Pump.IsOpen;

    /// <summary>Seconds on the robot's clock. A virtual board's runs ahead whenever you wait for it.</summary>
    public double Time => driver.Time;

    /// <summary>
    /// Opens a port such as "COM4" or "/dev/ttyUSB1", or "tcp:N" for <c>armctl sim --tcp N</c>. If this program dies, the robot holds after
    /// <paramref name="watchdog"/> seconds: 0.4 to 3600, or 0 for never.
    /// </summary>
    public static async Task<Robot> ConnectAsync(
        string port, int baud = 115200, double watchdog = DefaultWatchdog, CancellationToken cancellationToken = default)
    {
        if (watchdog is not (0 or (>= 0.4 and <= 3600))) throw new ArgumentOutOfRangeException(nameof(watchdog));
        try
        {
            return await AttachAsync(PortLink.Open(port, baud), watchdog, cancellationToken).ConfigureAwait(false);
        }
        catch (LinkException e)
        {
            throw new RobotLinkException(e.Message);
        }
    }

    /// <summary>A fresh report. It takes a frame or two.</summary>
    public Task<RobotStatus> GetStatusAsync(CancellationToken cancellationToken = default) =>
        driver.Pump.Run(async () => new RobotStatus(await driver.Query())).WaitAsync(cancellationToken);

    /// <summary>Where the tool is being told to be, in the base frame.</summary>
    public async Task<Pose> GetPoseAsync(CancellationToken cancellationToken = default) =>
        (await GetStatusAsync(cancellationToken).ConfigureAwait(false)).Pose;

    /// <summary>
    /// Where the joints are: measured where they have encoders. While you stream targets, this does not wait for the board.
    /// </summary>
    public Task<double[]> GetJointsAsync(CancellationToken cancellationToken = default) =>
        driver.Pump.Run(driver.Sample).WaitAsync(cancellationToken);

    /// <summary>Powers the servos and goes to park. It clears an alarm whose cause is gone.</summary>
    public Task HomeAsync(CancellationToken cancellationToken = default) => Send("$H", true, cancellationToken, recovers: true);

    /// <summary>Clears an alarm whose cause is gone, and moves nothing.</summary>
    public Task UnlockAsync(CancellationToken cancellationToken = default) => Send("$X", false, cancellationToken, recovers: true);

    /// <summary>Goes to a pose in the base frame, straight in joint space. What is left out keeps its value.</summary>
    public Task MoveToAsync(
        double? x = null, double? y = null, double? z = null, double? a = null, double? b = null, double? c = null,
        bool wait = true, CancellationToken cancellationToken = default) =>
        Send($"G21G90G53G0{Words.Axes(x, y, z, a, b, c)}", wait, cancellationToken);

    /// <summary>Takes the tool there in a straight line, at a speed in mm/s. Lines that do not wait flow into each other.</summary>
    public Task LineToAsync(
        double? x = null, double? y = null, double? z = null, double? a = null, double? b = null, double? c = null,
        double speed = 50, bool wait = true, CancellationToken cancellationToken = default) =>
        Send($"G21G90G53G1{Words.Axes(x, y, z, a, b, c)}F{Words.Number(60 * speed)}", wait, cancellationToken);

    /// <summary>Goes to joint values, one for every joint.</summary>
    public Task MoveJointsAsync(IReadOnlyList<double> joints, bool wait = true, CancellationToken cancellationToken = default) =>
        Send($"$Move={Words.List(Counted(joints))}", wait, cancellationToken);

    /// <summary>Closes the gripper by so much, once the arm has stopped, and waits for it. 0 opens it.</summary>
    public Task GripAsync(double percent = 100, CancellationToken cancellationToken = default) =>
        Send(percent == 0 ? "M5" : $"M3S{Words.Grip(percent)}", false, cancellationToken);

    /// <summary>Heads for joint values, and does not wait for the board. Call it as often as you like: the newest target wins.</summary>
    public Task FollowAsync(IReadOnlyList<double> joints, double? grip = null, CancellationToken cancellationToken = default) =>
        Offer("$Follow=", Counted(joints), grip, cancellationToken);

    /// <summary>The same for the tool's pose in the base frame.</summary>
    public Task FollowPoseAsync(Pose pose, double? grip = null, CancellationToken cancellationToken = default) =>
        Offer("$FollowPose=", [pose.X, pose.Y, pose.Z, pose.A, pose.B, pose.C], grip, cancellationToken);

    /// <summary>
    /// Sets the tool's velocity in mm/s and °/s. It lapses after 0.25 s unless you repeat it, or give it seconds to last.
    /// </summary>
    public Task TwistAsync(
        double vx = 0, double vy = 0, double vz = 0, double wx = 0, double wy = 0, double wz = 0,
        double? seconds = null, CancellationToken cancellationToken = default)
    {
        string line = $"$Twist={Words.List([vx, vy, vz, wx, wy, wz])}";
        return seconds is null ? Send(line, false, cancellationToken) : Do(async () =>
        {
            (int, int) epoch = driver.Epoch;
            for (double end = Time + seconds.Value; Time < end; await driver.Pump.Within(Math.Min(TwistSeconds, end - Time), () => false))
            {
                await driver.Send([("", line)], epoch);
            }

            await driver.Send([("", "$Twist=0,0,0,0,0,0")], epoch);
            await driver.Wait(epoch);
        }, cancellationToken);
    }

    /// <summary>A biped takes steps of so many millimetres and degrees each. Left and anticlockwise are positive.</summary>
    public Task WalkAsync(
        int steps, double forward = 0, double sideways = 0, double turn = 0, bool wait = true,
            CancellationToken cancellationToken = default) =>
        Send($"$Walk={Words.List([steps, forward, sideways, turn])}", wait, cancellationToken);

    /// <summary>
    /// Plays a G-code file on a homed robot. At a pause it awaits <paramref name="onPause"/> and goes on; without one it stops there.
    /// </summary>
    public Task RunAsync(string path, Func<Task>? onPause = null, CancellationToken cancellationToken = default)
    {
        (string, string)[] lines = Words.Program(path);
        return Do(() => driver.Run(lines, onPause), cancellationToken);
    }

    /// <summary>Sends any line of the protocol, and returns what the board printed before its <c>ok</c>.</summary>
    public Task<IReadOnlyList<string>> SendAsync(string line, CancellationToken cancellationToken = default) =>
        Send(line = Words.Clean(line), false, cancellationToken, recovers: line.ToUpperInvariant() is "$H" or "$X");

    /// <summary>Waits until the robot is at rest with nothing left to do.</summary>
    public Task WaitAsync(CancellationToken cancellationToken = default) => Do(() => driver.Wait(driver.Epoch), cancellationToken);

    /// <summary>Lets seconds of <see cref="Time"/> pass. On a virtual board that takes next to none of yours.</summary>
    public Task DelayAsync(double seconds, CancellationToken cancellationToken = default) =>
        Do(async () =>
            await driver.Pump.Within(seconds, () => cancellationToken.IsCancellationRequested), default).WaitAsync(cancellationToken);

    /// <summary>Slows to a stop on the path, and keeps what is queued for <see cref="ResumeAsync"/>.</summary>
    public Task HoldAsync() => Do(driver.Hold, default);

    /// <summary>Ends a hold.</summary>
    public Task ResumeAsync() => Do(driver.Resume, default);

    /// <summary>Stops on the path and drops what is queued. Calls that wait throw <see cref="RobotStoppedException"/>.</summary>
    public Task StopAsync() => Do(driver.Stop, default);

    /// <summary>
    /// Lets go of the joints with encoders, to guide them by hand; or of every servo. Support the arm first. Homing ends it.
    /// </summary>
    public Task RelaxAsync(bool everything = false, CancellationToken cancellationToken = default) =>
        Send(everything ? "$Relax=All" : "$Relax", false, cancellationToken, recovers: true);

    /// <summary>Goes to its rest pose and turns the servos off. Homing wakes it.</summary>
    public Task ParkAsync(CancellationToken cancellationToken = default) => Do(async () =>
    {
        await driver.Send([("", "$SLP")], driver.Epoch);
        await driver.Reset();
    }, cancellationToken);

    /// <summary>Stops whatever still moves, and closes the port.</summary>
    public async ValueTask DisposeAsync()
    {
        try
        {
            await StopAsync().ConfigureAwait(false);
        }
        catch (RobotLinkException)
        {
            // The watchdog stops it.
        }

        await driver.Pump.CloseAsync().ConfigureAwait(false);
    }

    /// <inheritdoc cref="DisposeAsync"/>
    public void Dispose() => DisposeAsync().AsTask().GetAwaiter().GetResult();

    /// <summary>Takes a link over.</summary>
    internal static async Task<Robot> AttachAsync(Link link, double watchdog, CancellationToken cancellationToken)
    {
        var robot = new Robot(new Driver(link, watchdog));
        try
        {
            return await robot.driver.Pump.Run(robot.Describe).WaitAsync(cancellationToken).ConfigureAwait(false);
        }
        catch
        {
            _ = robot.driver.Pump.CloseAsync();
            throw;
        }
    }

    /// <summary>Printed lines are not sent again if noise damages them, so it asks until two answers agree.</summary>
    private async Task<Robot> Describe()
    {
        string[] parts = [];
        for (string[]? last = null; last is null || !last.SequenceEqual(parts);)
        {
            Reply reply = await driver.Ask("$Joints=Names");
            if (reply.Code > 0) throw new RobotLinkException("the board's firmware is older than this library; run armctl flash");
            (last, parts) = (parts, [.. reply.Lines.Where(line => Sender.MessageOf(line) is null)]);
        }

        static double Limit(string[] words, int at, double none) =>
            at < words.Length ? double.Parse(words[at], CultureInfo.InvariantCulture) : none;
        HasGripper = parts.Contains("[GRIPPER]");
        JointInfo =
        [
            .. from part in parts
               where part.StartsWith("[JOINT:", StringComparison.Ordinal)
               let words = part[7..^1].Split(',')
               select new JointInfo(words[0], words[1], Limit(words, 2, double.NegativeInfinity), Limit(words, 3, double.PositiveInfinity)),
        ];
        return this;
    }

    private IReadOnlyList<double> Counted(IReadOnlyList<double> joints) =>
        joints.Count == JointInfo.Count
            ? joints : throw new ArgumentException($"this robot has {JointInfo.Count} joints, not {joints.Count}");

    private Task Offer(string command, IEnumerable<double> values, double? grip, CancellationToken cancellationToken)
    {
        string line = command + Words.List(values, 2) + (grip is { } percent ? "," + Words.Grip(percent) : "");
        return Do(() => driver.Offer(line), cancellationToken);
    }

    private async Task<IReadOnlyList<string>> Send(string line, bool wait, CancellationToken cancellationToken, bool recovers = false)
    {
        Reply? reply = null;
        await Do(async () =>
        {
            (int, int) epoch = driver.Epoch;
            reply = await driver.Send([("", line)], epoch, recovers);
            if (wait) await driver.Wait(epoch);
        }, cancellationToken).ConfigureAwait(false);
        return reply!.Lines;
    }

    /// <summary>Runs a job on the pump. Cancelling it stops the robot, which ends the job.</summary>
    private async Task Do(Func<Task> job, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        try
        {
            await driver.Pump.Run(async () =>
            {
                await job();
                return true;
            }).WaitAsync(cancellationToken).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (cancellationToken.IsCancellationRequested)
        {
            await StopAsync().ConfigureAwait(false);
            throw;
        }
    }
}
