using ArmController.Simulator;

namespace ArmController.Benchmarks;

/// <summary>What each bundled robot's example costs on the meter. Set PROFILE to see which methods and classes the worst cases come from.</summary>
internal sealed class BudgetBenchmark : Benchmark
{
    public override string Name => "budgets";

    public override string Title => "Opcodes and live heap of every bundled robot";

    public override void Run() => Table("Robot | Joints | Worst step | Mean step | Worst slice | Allocations | Live heap, KB", LoopSession.Robots.Select(Row));

    private static string Row(string robot)
    {
        var session = new LoopSession(robot, new BoardSpeed());
        session.Stream(LoopSession.Example(robot));
        Meter meter = session.Profiled();
        return $"{robot} | {session.Board.Config.Joints.Length} | {meter.Steps.Worst:N0} | {meter.Steps.Mean:N0} | {meter.Slices.Worst:N0} | {meter.SteadyAllocations} | {meter.Heap.Bytes / 1024.0:F1}";
    }
}

/// <summary>Whether the loop keeps its rate while a sender keeps the queue full.</summary>
internal sealed class FrameBenchmark : Benchmark
{
    private static readonly string[] WithSensors = ["desk-arm-sensors", "so-101", "biped-12"];

    public override string Name => "frames";

    public override string Title => "Missed frames while streaming";

    public override void Run() => Table("Robot | ns per opcode | The probe reads | Hz | Frames | Missed | Over 1 ms late | Latest, µs | Seconds",
        from robot in WithSensors
        from speed in new BoardSpeed[] { new(2100), new(700, 100), new(1400, 50, 190) }
        select Row(robot, speed));

    /// <summary>Two laps of a 30 mm circle in 3 mm chords, then one as arcs.</summary>
    private static IEnumerable<string> Circles() =>
    [
        "G0 X180 Y0 Z80", "G64 P0.5 G1 F2400",
        .. Enumerable.Range(1, 120).Select(i => $"X{150 + 30 * Math.Cos(i * Math.PI / 30):F3} Y{30 * Math.Sin(i * Math.PI / 30):F3}"),
        "G3 X120 I-30", "G3 X180 I30",
    ];

    private static string Row(string robot, BoardSpeed speed)
    {
        var session = new LoopSession(robot, speed, checks: true);
        session.Stream(LoopSession.Example(robot).Concat(robot == "desk-arm-sensors" ? Circles() : []));
        Meter meter = session.Profiled();
        return $"{robot} | {speed.Nanoseconds:N0} | {speed.ProbeNanoseconds ?? speed.Nanoseconds:N0} | {speed.Hertz} | {meter.Frames:N0}"
            + $" | {meter.MissedFrames} | {meter.Overruns} | {meter.WorstLateness:N0} | {session.Board.Time:F1}";
    }
}

/// <summary>Whether planning keeps up with a dense path: a circle of 100 mm at 50 mm/s, as one arc and as 200 chords.</summary>
internal sealed class ChordBenchmark : Benchmark
{
    /// <summary>Whether a sender checks its lines, and whether it polls the status.</summary>
    private static readonly (string Name, bool Checks, bool Polls)[] Senders =
        [("Plain, polling", false, true), ("Checked, as `armctl run`", true, false), ("Checked, polling", true, true)];

    public override string Name => "chords";

    public override string Title => "A circle of 200 chords at 1,000 ns per opcode";

    public override void Run() => Table("Robot | Sender | Arc, s | Chords, s | Times as long",
        from circle in new (string Robot, int Centre)[] { ("desk-arm", 150), ("desk-arm-sensors", 150), ("seven-joint", 170) }
        from sender in Senders
        select Row(circle.Robot, circle.Centre, sender));

    private static string Row(string robot, int centre, (string Name, bool Checks, bool Polls) sender)
    {
        var session = new LoopSession(robot, new BoardSpeed(), sender.Checks, sender.Polls);
        session.Stream([$"G0 X{centre + 50} Y0 Z80"]);
        double arc = MovingTime(session, [$"G2 X{centre + 50} Y0 I-50 J0 F3000"]);
        session.Board.Meter!.Reset();
        double chords = MovingTime(session, Enumerable.Range(1, 200).Select(i => Math.Tau * i / 200)
            .Select(angle => $"G1 X{centre + 50 * Math.Cos(angle):F3} Y{-50 * Math.Sin(angle):F3} F3000"));
        session.Profiled();
        return $"{robot} | {sender.Name} | {arc:F2} | {chords:F2} | {chords / arc:F2}";
    }

    private static double MovingTime(LoopSession session, IEnumerable<string> lines)
    {
        List<double> moved = [];
        void Watch(FrameSample frame)
        {
            if (!frame.Targets.SequenceEqual(session.Board.Firmware.Targets)) moved.Add(frame.Time);
        }

        session.Board.FrameDone += Watch;
        session.Stream(lines);
        session.Board.FrameDone -= Watch;
        return moved[^1] - moved[0] + 1.0 / session.Board.Config.Board.LoopHertz;
    }
}

/// <summary>Virtual seconds per second of processor time, which other work on the machine disturbs less than it does the wall clock.</summary>
internal sealed class SpeedBenchmark : Benchmark
{
    private const double VirtualSeconds = 300;

    public override string Name => "speed";

    public override string Title => "The virtual board, unmetered, against real time";

    public override void Run() => Table("Robot | Times real time", LoopSession.Robots.Select(Row));

    private static string Row(string robot)
    {
        var session = new LoopSession(robot, null);
        string[] example = [.. LoopSession.Example(robot)];
        session.Stream(example);
        (double virtualStart, TimeSpan start) = (session.Board.Time, Environment.CpuUsage.TotalTime);
        while (session.Board.Time < virtualStart + VirtualSeconds) session.Stream(example);
        return $"{robot} | {(session.Board.Time - virtualStart) / (Environment.CpuUsage.TotalTime - start).TotalSeconds:N0}";
    }
}
