using ArmController.Client;
using ArmController.Kinematics;
using ArmController.Robots;
using ArmController.Simulator;
using Vector3 = System.Numerics.Vector3;

namespace ArmController.Tests;

internal enum Fate
{
    /// <summary>The poses are those of a move that ran whole.</summary>
    Ran,

    /// <summary>They are those of a twist, a way to park, or a jog that stopped short.</summary>
    Steered,

    /// <summary>They are those that a move took on the same arm without clearance, after it had been refused.</summary>
    Refused,
}

internal sealed record Track(Fate Fate, string Line, float[][] Poses);

/// <summary>Random moves of every kind on one arm, each with the poses that it went through, or would have.</summary>
internal sealed class Outing
{
    private readonly Random random;
    private readonly Rig rig, bare;
    private readonly Joint[] joints;

    public Outing(RobotConfig config, Random random)
    {
        this.random = random;
        rig = new Rig(config);
        bare = new Rig(TestArms.Bare(config));
        joints = config.Joints;
    }

    public List<Track> Tracks { get; } = [];

    public int Moves { get; private set; }

    public int Parkings { get; private set; }

    public int FailedParkings { get; private set; }

    public void Run(int moves)
    {
        while (Moves < moves)
        {
            rig.Frames.Clear();
            rig.Received.Clear();
            int kind = random.Next(20);
            if (kind < 2) Twist();
            else if (kind < 5) Jog();
            else if (kind == 5) Park();
            else Program();
            rig.AssertWithinLimits();
        }
    }

    private static bool IsContact(string message) => message.Contains("would touch") || message.Contains("The tool would");

    private static float[][] Poses(IEnumerable<FrameSample> frames)
    {
        List<float[]> poses = [];
        foreach (FrameSample frame in frames)
        {
            if (poses.Count == 0 || !poses[^1].SequenceEqual(frame.Targets)) poses.Add(frame.Targets);
        }

        return [.. poses];
    }

    private Vector3 Way(double longest) =>
        Vector3.Normalize(new Vector3(random.NextSingle() - 0.5f, random.NextSingle() - 0.5f, random.NextSingle() - 0.55f))
        * (float)random.Between(2, longest) * new Vector3(1, 1, joints.Length == 2 ? 0 : 1);

    /// <summary>Up to three moves, which blend unless one is refused.</summary>
    private void Program()
    {
        string last = $"G64 P{random.Next(3) * 8}.05";
        rig.Run(last);
        Reply reply = null;
        for (int count = random.Next(1, 4); count > 0 && reply is not { IsOk: false }; count--)
        {
            last = Line([.. rig.Machine.Source is Firmware.Motion.MoveQueue queue ? queue.End : rig.Targets]);
            reply = rig.Sender.Send(last);
            Moves++;
        }

        rig.Run("$X");
        Tracks.AddRange(rig.Frames.GroupBy(frame => frame.Line).Select(move => new Track(Fate.Ran, last, Poses(move)))
            .Where(t => t.Poses.Length > 2));
        if (!reply.IsOk && IsContact(reply.Message)) Rehearse(rig.Targets, last, reply.Message);
    }

    private string Line(float[] from)
    {
        double share = random.Next(3) == 0 ? 1 : 0.3;
        float[] near = [.. from.Zip(RandomArms.Values(random, joints), (a, b) => (float)(a + (b - a) * share))];
        Vector3 here = rig.Tool(from), way = Way(80), to = here + way;
        string angles = RandomArms.Words(rig.PoseAt(from)).Split(' ', 4)[3];
        return random.Next(6) switch
        {
            0 or 1 => rig.MoveTo(near),
            2 => "G0 " + RandomArms.Words(rig.PoseAt(near)),
            3 => $"G1 {RandomArms.Words(rig.PoseAt(near))} F20000",
            4 => FormattableString.Invariant($"G1 X{to.X:F3} Y{to.Y:F3} Z{to.Z:F3} {angles} F9000"),
            _ => FormattableString.Invariant(
                $"G{random.Next(2, 4)} X{to.X:F3} Y{to.Y:F3} Z{to.Z:F3} {angles} R{0.6 * way.Length():F3} F9000"),
        };
    }

    private void Jog()
    {
        float[] from = rig.Targets;
        Vector3 way = Way(150);
        string line = FormattableString.Invariant($"$J=G91 X{way.X:F3} Y{way.Y:F3} Z{way.Z:F3} F9000");
        rig.Sender.Send(line);
        rig.Run("$X");
        Moves++;
        string stop = rig.Received.Find(IsContact);
        Tracks.Add(new Track(stop is null ? Fate.Ran : Fate.Steered, line, Poses(rig.Frames)));
        if (stop is not null) Rehearse(from, line, stop);
    }

    private void Twist()
    {
        List<string> twists = [];
        for (int count = random.Next(1, 4); count > 0; count--)
        {
            Vector3 way = Way(250), turn = Way(60) * random.Next(2);
            twists.Add(MotionRig.List([way.X, way.Y, way.Z, turn.X, turn.Y, turn.Z]));
            rig.Twist(twists[^1], random.Between(0.1, 0.7));
        }

        rig.Run("G4 P0");
        Moves++;
        Tracks.Add(new Track(Fate.Steered, $"$Twist={string.Join(" then ", twists)}", Poses(rig.Frames)));
    }

    private void Park()
    {
        if (!rig.Sender.Send("$H").IsOk) FailedParkings++;
        rig.Run("$X");
        Moves++;
        Parkings++;
        Tracks.Add(new Track(Fate.Steered, "$H", Poses(rig.Frames)));
    }

    private void Rehearse(float[] from, string line, string reason)
    {
        bare.Run(bare.MoveTo(from), "G4 P0");
        bare.Frames.Clear();
        bool ran = bare.Sender.Send(line).IsOk;
        bare.Run("$X");
        if (ran) Tracks.Add(new Track(Fate.Refused, $"{bare.MoveTo(from)}; {line}: {reason}", Poses(bare.Frames)));
    }
}
