using ArmController.Client;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Tests;

/// <summary>Streams noisy, jittery targets to a metered board on the checked line, for the tests and the benchmark of following.</summary>
internal sealed class FollowStream
{
    public const double Noise = 0.1, Amplitude = 30, SineHertz = 0.25;

    public const int FirstJoint = 1, EveryJoint = -1;

    private const double Jitter = 0.01;

    private readonly Random random = new(1);
    private readonly Queue<(double Time, string Line)> due = new();
    private readonly Sender sender;
    private double? sendTime;

    public FollowStream(string robot, int opcodeNanoseconds = 1000)
    {
        Board = new Simulation(RobotConfig.Load(robot), new SimulationOptions { Meter = true, OpcodeNanoseconds = opcodeNanoseconds });
        sender = Sender.Checked(new TimedLink(this));
        sender.Received += Received.Add;
        sender.Send("$H");
        sender.WaitUntilStill();
        Park = Degrees(Board.Firmware.Targets);
        Board.Board.Serial.Reading = SendDue;
        Board.FrameDone += frame => Frames.Add((frame.Time, Degrees(frame.Targets)));
    }

    public Simulation Board { get; }

    public double[] Park { get; }

    public List<string> Received { get; } = [];

    /// <summary>What the servos were told, and when.</summary>
    public List<(double Time, double[] Joints)> Frames { get; } = [];

    /// <summary>Whether the joints go as the pose that they make.</summary>
    public bool Poses { get; init; }

    /// <summary>Whether the targets are answered with the joints.</summary>
    public bool Reads { get; init; }

    /// <summary>A bit for each joint that takes part in the sine.</summary>
    public int Swinging { get; set; } = EveryJoint;

    /// <summary>When the last stream began.</summary>
    public double Start { get; private set; }

    /// <summary>Targets that the sender left out, because the board had not answered enough of those before.</summary>
    public int Skipped { get; private set; }

    /// <summary>The swinging joints go about park, each against the one before.</summary>
    public double[] Sine(double time) =>
        [.. Park.Select((park, i) => park + Sense(i) * Amplitude * Math.Sin(2 * Math.PI * SineHertz * time))];

    /// <summary>Sends samples of a path, each up to 10 ms late, with Gaussian noise of a standard deviation in degrees.</summary>
    public void Play(Func<double, double[]> path, double hertz, double seconds, double noise = Noise)
    {
        if (Reads) sender.Send("$Joints=On");
        Frames.Clear();
        Start = Board.Time;
        for (int n = 0; n < seconds * hertz; n++)
        {
            double[] joints = [.. path(n / hertz).Select(value => value + noise * Gaussian())];
            due.Enqueue((Start + n / hertz + Jitter * random.NextDouble(), Poses
                ? "$FollowPose=" + List(PoseOf(joints)) : "$Follow=" + List(joints)));
        }

        sender.WaitUntil(() => due.Count == 0);
    }

    public void Finish() => sender.WaitUntilStill();

    /// <summary>
    /// The milliseconds by which the joints of each frame of a sine, between two times, lag behind the moment at which they were due
    /// to be sent. Near its turns a sine says little about time, so those frames are left out.
    /// </summary>
    public double[] Trail(double from, double to)
    {
        const double Omega = 2 * Math.PI * SineHertz;
        IEnumerable<double> lags =
            from frame in Frames
            let time = frame.Time - Start
            where time >= @from && time < to && Math.Abs(Math.Cos(Omega * time)) > 0.5
            from i in Enumerable.Range(0, Park.Length)
            where Sense(i) != 0
            select 1000 * (Sine(time)[i] - frame.Joints[i]) / (Sense(i) * Amplitude * Omega * Math.Cos(Omega * time));
        return [.. lags.Order()];
    }

    /// <summary>Degrees by which the first joint passes the end of a step of 60°.</summary>
    public double Overshoot(double hertz, double noise)
    {
        Play(time => [time < 1.5 ? -30 : 30, .. Park[1..]], hertz, 4, noise);
        Finish();
        return Frames.Max(frame => frame.Joints[0]) - 30;
    }

    /// <summary>The largest standard deviation of a joint's command, in degrees, while the target rests and is noisy.</summary>
    public double Tremor(double hertz)
    {
        Play(_ => Park, hertz, 7);
        double[][] settled = [.. Frames.Where(frame => frame.Time > Start + 2).Select(frame => frame.Joints)];
        return Park.Select((park, i) => Math.Sqrt(settled.Average(joints => Math.Pow(joints[i] - park, 2)))).Max();
    }

    private static string List(IEnumerable<double> values) =>
        string.Join(',', values.Select(value => FormattableString.Invariant($"{value:0.##}")));

    private int Sense(int joint) => (Swinging >> joint & 1) * (joint % 2 * 2 - 1);

    private double Gaussian() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());

    private double[] Degrees(float[] values) => [.. Board.Config.Joints.Select(joint => (double)values[joint.Index] * joint.UserUnits)];

    private double[] PoseOf(double[] joints)
    {
        var pose = new Transform();
        var angles = new Vector3();
        ModelConfig model = Board.Config.Model;
        model.Tree.GetPose(model.Tool, [.. model.Tree.Joints.Select((Joint joint) => (float)joints[joint.Index] / joint.UserUnits)], pose);
        pose.GetRollPitchYaw(angles);
        return [1000 * pose.X, 1000 * pose.Y, 1000 * pose.Z, .. new[] { angles.X, angles.Y, angles.Z }.Select(float.RadiansToDegrees)];
    }

    /// <summary>Puts each line on the wire at its own moment, if the replies so far have left room for it.</summary>
    private void SendDue()
    {
        while (due.TryPeek(out var next) && next.Time < Board.Time)
        {
            sender.Drain();
            sendTime = due.Dequeue().Time;
            if (sender.HasRoomFor(next.Line)) sender.Post(next.Line);
            else Skipped++;
            sendTime = null;
        }
    }

    private sealed class TimedLink(FollowStream stream) : Link
    {
        public override double Time => stream.Board.Time;

        public override void Write(ReadOnlySpan<byte> bytes) =>
            stream.Board.Board.Serial.Send(bytes, (long)((stream.sendTime ?? Time) * 1e9));

        public override int ReadByte() => stream.Board.Board.Serial.Take();

        public override void Wait() => stream.Board.RunFrame();
    }
}
