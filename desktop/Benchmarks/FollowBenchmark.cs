using ArmController.Simulator;
using ArmController.Tests;

namespace ArmController.Benchmarks;

/// <summary>How closely the commanded joints follow a noisy stream.</summary>
internal sealed class FollowBenchmark : Benchmark
{
    private static readonly string[] Robots = ["desk-arm", "so-101"], Kinds = ["Joints", "Poses", "Joints, read back"];
    private static readonly int[] Rates = [30, 50, 60];

    public override string Name => "follow";

    public override string Title => "Following at 1,000 ns per opcode";

    public override void Run()
    {
        Table(
            "Robot | Targets | Hz | Trail of one joint, ms | Skipped | Of all joints | Skipped | Overshoot, ° | Tremor, ° | Worst slice | Allocations",
            from robot in Robots from kind in Kinds from hertz in Rates select Row(robot, kind, hertz));
        Table("Robot | Trail of one joint at 60 Hz, ms | After ten minutes | Allocations", Robots.Select(LongRow));
    }

    private static double Median(double[] sorted) => sorted[sorted.Length / 2];

    private static string Row(string robot, string kind, int hertz)
    {
        const int Seconds = 6;
        var stream = new FollowStream(robot) { Poses = kind == Kinds[1], Reads = kind == Kinds[2] };
        string Swing(int joints)
        {
            int skipped = stream.Skipped;
            stream.Swinging = joints;
            stream.Play(stream.Sine, hertz, Seconds);
            string cells = $"{Median(stream.Trail(2, Seconds)):F0} | {100.0 * (stream.Skipped - skipped) / (hertz * Seconds):F0} %";
            stream.Finish();
            return cells;
        }

        stream.Board.Meter!.Reset();
        string trails = $"{Swing(FollowStream.FirstJoint)} | {Swing(FollowStream.EveryJoint)}";
        double overshoot = Math.Max(0, stream.Overshoot(hertz, FollowStream.Noise)), tremor = stream.Tremor(hertz);
        Meter meter = stream.Board.Meter;
        if (Environment.GetEnvironmentVariable("PROFILE") is not null) Console.Error.WriteLine(meter.Slices);
        return $"{robot} | {kind} | {hertz} | {trails} | {overshoot:F2} | {tremor:F3} | {meter.Slices.Worst:N0} | {meter.SteadyAllocations}";
    }

    private static string LongRow(string robot)
    {
        var stream = new FollowStream(robot) { Swinging = FollowStream.FirstJoint };
        stream.Play(stream.Sine, 60, 608);
        return $"{robot} | {Median(stream.Trail(2, 10)):F0} | {Median(stream.Trail(600, 608)):F0} | {stream.Board.Meter!.SteadyAllocations}";
    }
}
