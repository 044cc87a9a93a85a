using ArmController.Simulator;

namespace ArmController.Benchmarks;

/// <summary>What each bundled robot's example costs on the meter. Set PROFILE to see which methods and classes the worst cases come from.</summary>
internal sealed class BudgetBenchmark : Benchmark
{
    public override string Name => "budgets";

    public override string Title => "Opcodes and live heap of every bundled robot";

    public override void Run() => Table("Robot | Joints | Worst step | Mean step | Worst slice | Allocations | Live heap, KB", LoopSession.Robots.Select(Row));

    /// <summary>Says on standard error where the opcodes went, if asked to.</summary>
    internal static Meter Profiled(LoopSession session)
    {
        if (Environment.GetEnvironmentVariable("PROFILE") is { Length: > 0 }) Console.Error.WriteLine($"{session.Board.Config.Name}: {session.Board.Meter}");
        return session.Board.Meter!;
    }

    private static string Row(string robot)
    {
        var session = new LoopSession(robot, 1000);
        session.Stream(LoopSession.Example(robot));
        Meter meter = Profiled(session);
        return $"{robot} | {session.Board.Config.Joints.Length} | {meter.Steps.Worst:N0} | {meter.Steps.Mean:N0} | {meter.Slices.Worst:N0} | {meter.SteadyAllocations} | {meter.Heap.Bytes / 1024.0:F1}";
    }
}

/// <summary>Whether the loop keeps its rate while a sender keeps the queue full.</summary>
internal sealed class FrameBenchmark : Benchmark
{
    private static readonly string[] WithSensors = ["desk-arm-sensors", "so-101", "biped-12"];

    public override string Name => "frames";

    public override string Title => "Missed frames while streaming";

    public override void Run() => Table("Robot | ns per opcode | Hz | Frames | Missed | Over 1 ms late | Latest, µs | Seconds",
        from robot in WithSensors
        from board in new (int Nanoseconds, int Hertz)[] { (1500, 50), (500, 100) }
        select Row(robot, board.Nanoseconds, board.Hertz));

    /// <summary>Two laps of a 30 mm circle in 3 mm chords, then one as arcs.</summary>
    private static IEnumerable<string> Circles() =>
    [
        "G0 X180 Y0 Z80", "G64 P0.5 G1 F2400",
        .. Enumerable.Range(1, 120).Select(i => $"X{150 + 30 * Math.Cos(i * Math.PI / 30):F3} Y{30 * Math.Sin(i * Math.PI / 30):F3}"),
        "G3 X120 I-30", "G3 X180 I30",
    ];

    private static string Row(string robot, int nanoseconds, int hertz)
    {
        var session = new LoopSession(robot, nanoseconds, hertz);
        session.Stream(LoopSession.Example(robot).Concat(robot == "desk-arm-sensors" ? Circles() : []));
        Meter meter = BudgetBenchmark.Profiled(session);
        return $"{robot} | {nanoseconds:N0} | {hertz} | {meter.Frames:N0} | {meter.MissedFrames} | {meter.Overruns} | {meter.WorstLateness:N0} | {session.Board.Time:F1}";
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
