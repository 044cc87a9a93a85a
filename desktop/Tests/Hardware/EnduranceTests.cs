namespace ArmController.Tests;

/// <summary>Long runs, late clocks and slow boards, with every sensor.</summary>
public class EnduranceTests(ITestOutputHelper output)
{
    private const string Sagging = "virtual = { sag = 3 }";

    [Theory]
    [InlineData("desk-arm-sensors", 1500, 50)]
    [InlineData("desk-arm-sensors", 500, 100)]
    [InlineData("so-101", 1500, 50)]
    [InlineData("so-101", 500, 100)]
    public void Streaming_keeps_the_budgets_and_misses_no_frame(string robot, int nanoseconds, int hertz)
    {
        var rig = new Rig(Bench.Bundled(robot, Sagging, hertz: hertz), Budgets.Metered(nanoseconds));
        rig.Run([.. Bench.JobOf(rig.Config), .. File.ReadLines(Repo.PathOf($"examples/{robot}.gcode"))]);
        output.WriteLine(rig.Simulation.Meter.Summary());
        Assert.Equal(0, rig.Simulation.Meter.MissedFrames);
        rig.AssertBudgets();
    }

    [Fact]
    public void An_hour_of_motion_allocates_nothing_and_does_not_drift()
    {
        var rig = new Rig(Bench.Bundled(eachJoint: Sagging, tables: "[virtual]\ngyro_bias = [1, 1, -1]"), Budgets.Metered());
        string[] lap = [.. Bench.Job, .. File.ReadLines(Repo.PathOf("examples/desk-arm-sensors.gcode")), "G91", "G1 X10 Y0.1", "G1 X-10 Y-0.1", "G90"];
        rig.Run(lap);
        (float[] first, int heap, int laps) = (rig.Targets, rig.Simulation.Meter.Heap.Bytes, 0);
        rig.Simulation.Meter.Reset();
        long start = rig.Simulation.Firmware.FrameStart;
        for (; rig.Simulation.Time < 3600; laps++)
        {
            rig.Frames.Clear();
            rig.Run(lap);
            rig.Step(50);
            Assert.Equal(first, rig.Targets, (a, b) => Math.Abs(a - b) < 0.001 * Bench.Degree);
            Assert.InRange(rig.Error(), 0, 0.3);
        }

        output.WriteLine($"{laps} laps; {rig.Simulation.Meter.Summary()}");
        Assert.Equal((0L, 0L, heap), (rig.Simulation.Meter.SteadyAllocations, rig.Simulation.Meter.MissedFrames, rig.Simulation.Meter.Heap.Bytes));
        Assert.Equal(rig.Simulation.Meter.Frames * 20_000, rig.Simulation.Firmware.FrameStart - start, 100.0);
    }

    /// <summary>The scheduler's tick shifts the first frame, so each late clock is compared with a young one in the same phase.</summary>
    [Theory]
    [InlineData("desk-arm-sensors", (1L << 32) - 1_000_000)]
    [InlineData("desk-arm-sensors", (1L << 32) - 3_000_000)]
    [InlineData("desk-arm-sensors", 60 * 86_400_000_000)]
    [InlineData("so-101", (1L << 32) - 1_000_000)]
    [InlineData("so-101", 60 * 86_400_000_000)]
    public void An_old_clock_gives_the_same_pulses_and_replies_as_a_young_one(string robot, long start)
    {
        List<string> Record(long microseconds)
        {
            var rig = new Rig(Bench.Bundled(robot, Sagging), Budgets.Metered() with { StartMicroseconds = microseconds }, home: false);
            List<string> record = [];
            rig.Simulation.FrameDone += frame => record.Add($"{frame.Time} {frame.State} {string.Join(' ', frame.Targets)} {string.Join(' ', rig.Pulses())}");
            rig.Run(["$H", .. Bench.JobOf(rig.Config), .. File.ReadLines(Repo.PathOf($"examples/{robot}.gcode")), "$Twist=0,0,-10,0,0,0"]);
            rig.Run("$SLP");
            return [.. record, .. rig.Received];
        }

        Assert.Equal(Record(start % 10_000), Record(start));
    }
}
