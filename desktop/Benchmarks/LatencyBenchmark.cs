using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Benchmarks;

/// <summary>From the last byte of a G0, with the arm at rest, to the end of the control step that first changes a joint target, and to the frame that puts it out.</summary>
internal sealed class LatencyBenchmark : Benchmark
{
    private const int Moves = 1000;

    public override string Name => "latency";

    public override string Title => "Latency of a G0 at 1,000 ns per opcode";

    /// <summary>ROBOT picks one arm.</summary>
    private static IEnumerable<string> Arms => Environment.GetEnvironmentVariable("ROBOT") is { Length: > 0 } one
        ? [one]
        : LoopSession.Robots.Where(robot => !RobotConfig.Load(robot).Root.Has("biped"));

    public override void Run() => Table(
        "Robot | Closed form | Accepted | Median, ms | 90 %, ms | 99 %, ms | Worst, ms | Worst to the output, ms | Outputs after 100 ms",
        Arms.Select(Row));

    private static string Row(string robot)
    {
        var session = new LoopSession(robot, new BoardSpeed());
        ModelConfig model = session.Board.Config.Model;
        var random = new Random(1);
        Latency[] moves = [.. Enumerable.Range(0, Moves).Select(_ => Measure(session, RandomMove(model, random), random)).OfType<Latency>()];
        double[] times = [.. moves.Select(move => move.Change).Order()];
        session.Profiled();
        return $"{robot} | {new IkSolver(new Chain(model.Tree, model.Tool)).Family} | {times.Length:N0}"
            + $" | {times[times.Length / 2]:F0} | {times[times.Length * 9 / 10]:F0} | {times[times.Length * 99 / 100]:F0} | {times[^1]:N0}"
            + $" | {moves.Max(move => move.Output):N0} | {moves.Count(move => move.Output > 100)}";
    }

    /// <summary>To the pose of joint values drawn from the middle 80 % of their ranges.</summary>
    private static string RandomMove(ModelConfig model, Random random)
    {
        var pose = new Transform();
        var angles = new Vector3();
        model.Tree.GetPose(model.Tool, [.. model.Tree.Joints.Select(joint => float.Lerp(joint.Lower, joint.Upper, 0.1f + 0.8f * random.NextSingle()))], pose);
        pose.GetRollPitchYaw(angles);
        return $"G0 X{pose.X * 1000:F3} Y{pose.Y * 1000:F3} Z{pose.Z * 1000:F3} A{float.RadiansToDegrees(angles.X):F3} B{float.RadiansToDegrees(angles.Y):F3} C{float.RadiansToDegrees(angles.Z):F3}";
    }

    /// <summary>Null for a move that is refused, such as one into the table.</summary>
    private static Latency? Measure(LoopSession session, string line, Random random)
    {
        Simulation board = session.Board;
        float[] before = [.. board.Firmware.Targets];
        double? changed = null, output = null;
        void Watch(FrameSample frame)
        {
            changed ??= board.Firmware.Targets.SequenceEqual(before) ? null : board.Meter!.StepEnd;
            output ??= frame.Targets.SequenceEqual(before) ? null : frame.Time;
        }

        // A line may come at any moment of the firmware's sleep.
        board.Board.Clock.WaitUntil(1000 * (board.Firmware.FrameStart + random.Next(1_000_000 / board.Config.Board.LoopHertz - 1000)));
        double lastByte = board.Time + (line.Length + 1) * 10.0 / board.Board.Serial.Baud;
        board.FrameDone += Watch;
        bool accepted = session.Sender.Send(line).IsOk;
        session.Sender.WaitUntilStill();
        session.Sender.Pause(0.6);
        board.FrameDone -= Watch;
        return accepted ? new Latency((changed!.Value - lastByte) * 1000, (output!.Value - lastByte) * 1000) : null;
    }

    /// <summary>Milliseconds.</summary>
    private sealed record Latency(double Change, double Output);
}
