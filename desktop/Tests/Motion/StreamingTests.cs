using ArmController.Client;
using ArmController.Robots;
using Vector3 = System.Numerics.Vector3;

namespace ArmController.Tests;

public class StreamingTests(ITestOutputHelper output)
{
    /// <summary>A circle of 100 mm across about a centre on the x axis, from its far point.</summary>
    internal static IEnumerable<string> Chords(double centre, int count = 200) => Enumerable.Range(1, count).Select(i =>
        FormattableString.Invariant($"G1 X{centre + 50 * Math.Cos(Math.Tau * i / count):F3} Y{-50 * Math.Sin(Math.Tau * i / count):F3} F3000"));

    [Theory]
    [InlineData("desk-arm", 150, false)]
    [InlineData("desk-arm", 150, true)]
    [InlineData("planar-arm", 330, false)]
    [InlineData("planar-arm", 330, true)]
    [InlineData("desk-arm-sensors", 150, true)]
    [InlineData("desk-arm-sensors", 150, true, true)]
    [InlineData("seven-joint", 170, true)]
    public void A_circle_of_200_chords_takes_at_most_a_quarter_longer_than_the_arc(
        string robot, double centre, bool metered, bool asArmctlRun = false)
    {
        // armctl run checks its lines, and asks for no status while they are answered.
        var rig = new Rig(RobotConfig.Load(robot), metered ? Budgets.Metered() : null, checks: asArmctlRun);
        if (!asArmctlRun) rig.Poll();
        rig.Run(FormattableString.Invariant($"G0 X{centre + 50} Y0 {(robot == "planar-arm" ? "" : "Z80")}"), "G4 P0");
        int first = rig.Frames.Count;
        rig.Run(FormattableString.Invariant($"G2 X{centre + 50} Y0 I-50 J0 F3000"), "G4 P0");
        double arc = rig.MovingTime(first);
        first = rig.Frames.Count;
        rig.Run(Chords(centre).Append("G4 P0"));
        double chords = rig.MovingTime(first);
        output.WriteLine($"{robot}{(metered ? ", metered" : "")}: G2 {arc:F2} s, chords {chords:F2} s, {chords / arc:F3} times as long");
        Assert.InRange(arc, Math.PI * 100 / 50, 6.6);
        Assert.InRange(chords / arc, 0.95, 1.25);
        Assert.All(rig.Trail(first), tool => Assert.Equal(50, double.Hypot(tool.X - centre, tool.Y), 0.15));
        rig.AssertWithinLimits();
    }

    [Theory]
    [InlineData("$Move=20,-10,10,0,-80,0", "$Move=-20,0,0,0,-90,10")]
    [InlineData("G1 X150 Y50 Z100 F3000", "G1 X130 Y-50 Z120 F3000")]
    public void The_queue_takes_sixteen_moves_while_the_robot_is_held(string there, string back)
    {
        var rig = new Rig();
        int accepted = 0;
        rig.Sender.Link.Write("!");
        for (int i = 0; i < 16; i++)
        {
            rig.Sender.Post(i % 2 == 0 ? there : back, reply => accepted += reply.IsOk ? 1 : 0);
            rig.Sender.Pause(0.1);
            Assert.Equal(i + 1, accepted);
        }

        Assert.Equal("Hold:0", rig.Sender.Query().State);
    }

    [Fact]
    public void A_wider_blend_is_quicker_and_cuts_the_corner_by_no_more_than_its_tolerance()
    {
        Vector3 corner = new(180, 40, 100);
        double slower = double.MaxValue;
        foreach ((string mode, double tolerance) in new[] { ("G61", 0), ("G64 P2", 2), ("G64 P5", 5.0) })
        {
            var rig = new Rig();
            rig.Run("G0 X180 Y-40 Z100");
            int first = rig.Frames.Count;
            rig.Run(mode, "G1 Y40 F6000", "G1 X110");
            Vector3[] trail = rig.Trail(first);
            double cut = trail.Zip(trail.Skip(1), (a, b) => a == b ? (a - corner).Length() : corner.DistanceToSegment(a, b)).Min();
            Assert.InRange(cut, 0.5 * tolerance, tolerance + 0.1);
            Assert.InRange(rig.MovingTime(first), 1.4, slower - 0.01);
            slower = rig.MovingTime(first);
        }
    }

    [Fact]
    public void A_job_of_100000_relative_lines_runs_in_constant_memory_and_ends_without_drift()
    {
        var rig = new Rig(options: Budgets.Metered(20));
        rig.Run("G0 X150 Y0 Z100", "G91 G1 F6000");
        Status start = rig.Sender.Query();
        long heap = rig.Simulation.Meter.Heap.Bytes;
        rig.Simulation.Meter.Reset();
        rig.Simulation.FrameDone -= rig.Frames.Add;

        // 250 laps of a tilted circle, in steps that no float holds exactly and that add up to nothing.
        static decimal At(int i, double size, double phase) => Math.Round((decimal)(size * Math.Sin(Math.Tau * (i % 400) / 400 + phase)), 3);
        static decimal Step(int i, double size, double phase) => At(i + 1, size, phase) - At(i, size, phase);
        rig.Run(Enumerable.Range(0, 100000).Select(i => FormattableString.Invariant($"X{Step(i, 9, 0)} Y{Step(i, 9, 1.57)} Z{Step(i, 3, 1)}")));

        Status end = rig.Sender.Query();
        Assert.Equal(100000, rig.Received.Count(line => line == "ok") - 3);
        for (int i = 0; i < 6; i++) Assert.Equal(0, Math.IEEERemainder(end.Position[i] - start.Position[i], 360), 0.002);
        Assert.Equal(0, rig.Simulation.Meter.SteadyAllocations);
        Assert.Equal(0, rig.Simulation.Meter.Rare.Count);
        Assert.Equal(heap, rig.Simulation.Meter.Heap.Bytes);
    }
}
