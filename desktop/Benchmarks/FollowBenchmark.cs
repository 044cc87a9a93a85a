using ArmController.Simulator;
using ArmController.Tests;

namespace ArmController.Benchmarks;

/// <summary>How closely the commanded joints follow a noisy stream. FOLLOW_SECONDS shortens the ten minutes of each sine.</summary>
internal sealed class FollowBenchmark : Benchmark
{
    private static readonly string[] Robots = ["desk-arm", "so-101"], Kinds = ["joints", "joints, read back", "poses"];
    private static readonly int[] Rates = [30, 50, 60];

    public override string Name => "follow";

    public override string Title => "Following at 1,000 ns per opcode";

    public override void Run() => Table(
        "Robot | Targets | Hz | Trail at first, ms | At the end | 95 % | Skipped | Overshoot, ° | Tremor, ° | Worst step | Worst slice | Allocations",
        from robot in Robots from kind in Kinds from hertz in Rates select Row(robot, kind, hertz));

    private static string Row(string robot, string kind, int hertz)
    {
        int seconds = int.TryParse(Environment.GetEnvironmentVariable("FOLLOW_SECONDS"), out int given) ? given : 600;
        var stream = new FollowStream(robot) { Poses = kind == Kinds[2], Reads = kind == Kinds[1] };
        stream.Play(stream.Sine, hertz, seconds + 8);
        double[] first = stream.Trail(2, 10), last = stream.Trail(seconds, seconds + 8), all = stream.Trail(2, seconds + 8);
        double skipped = 100.0 * stream.Skipped / (hertz * (seconds + 8));
        stream.Finish();
        double overshoot = stream.Overshoot(hertz, FollowStream.Noise), tremor = stream.Tremor(hertz);
        Meter meter = stream.Board.Meter!;
        if (Environment.GetEnvironmentVariable("PROFILE") is not null) Console.WriteLine(meter);
        return $"{robot} | {kind} | {hertz} | {first[first.Length / 2]:F0} | {last[last.Length / 2]:F0} | {all[all.Length * 95 / 100]:F0}"
            + $" | {skipped:F1} % | {overshoot:F2} | {tremor:F3} | {meter.Steps.Worst:N0} | {meter.Slices.Worst:N0} | {meter.SteadyAllocations}";
    }
}
