using ArmController.Robots;
using Vector3 = System.Numerics.Vector3;

namespace ArmController.Tests;

public class VelocityControlTests(ITestOutputHelper output)
{
    /// <summary>Each case: the arm, a move to start from, the direction, and the joint that ends the motion with its value in degrees.</summary>
    public static TheoryData<string, string, float[], int, double, double> Obstacles => new()
    {
        { "planar-arm", "G0 X400 Y0", [1, 0, 0], 1, 0.1, 6 },
        { "planar-arm", "G0 X400 Y0", [-1, 0, 0], 1, 134.9, 135 },
        { "desk-arm", "G0 X130 Y0 Z100", [0, 0, 1], 4, -120, -119.9 },
        { "desk-arm", "G0 X150 Y0 Z20", [1, 0, 0], 2, 70, 81.2 },
    };

    [Theory]
    [MemberData(nameof(Obstacles))]
    public void A_twist_slows_to_a_stop_on_its_line_at_a_limit_or_the_edge_of_reach_and_comes_back(string robot, string start, float[] way, int joint, double least, double most) =>
        Approach(robot, start, way, joint, least, most, (rig, v) => rig.Twist(MotionRig.List([v.X, v.Y, v.Z, 0, 0, 0]), v.Length() > 50 ? 5 : 1.5), 0.3);

    [Theory]
    [MemberData(nameof(Obstacles))]
    public void A_jog_does_the_same(string robot, string start, float[] way, int joint, double least, double most) =>
        Approach(robot, start, way, joint, least, most, (rig, v) => rig.Run(FormattableString.Invariant($"$J=G91 X{v.X * (v.Length() > 50 ? 5 : 1)} Y{v.Y} Z{v.Z * (v.Length() > 50 ? 5 : 1)} F{v.Length() * 60}")), 0.1);

    [Fact]
    public void A_twist_past_a_straight_wrist_slows_and_does_not_flip()
    {
        var rig = new Rig();
        rig.Run("$Move=0,0,5,0,-5,0", "G1 Y-30 F3000");
        Vector3 from = rig.Tool();
        int first = rig.Frames.Count;
        rig.Twist("0,60,0,0,0,0", 8);
        rig.Run();
        Vector3[] trail = rig.Trail(first);
        int middle = Array.FindIndex(trail, tool => tool.Y > 0);
        Assert.InRange((trail[middle] - trail[middle - 1]).Length() * 50, 1, 40);
        Assert.All(rig.Frames.Skip(first), frame => Assert.True(frame.Targets[4] < 0));
        Assert.All(trail, tool => Assert.InRange(tool.DistanceToSegment(from, from + new Vector3(0, 200, 0)), 0, 0.3));
        rig.AssertUnclipped();
    }

    [Theory]
    [InlineData("desk-arm", 0, 0.1)]
    [InlineData("desk-arm", 1000, 0.1)]
    [InlineData("desk-arm-sensors", 1500, 0.3)]
    public void A_twist_keeps_its_speed_and_line_on_a_busy_board_too(string robot, int opcodeNanoseconds, double tolerance)
    {
        var rig = new Rig(RobotConfig.Load(robot), opcodeNanoseconds == 0 ? null : Budgets.Metered(opcodeNanoseconds));
        rig.Poll();
        rig.Run("G0 X150 Y-60 Z100", "G4 P0");
        int first = rig.Frames.Count;
        rig.Twist("0,40,0,0,0,10", 3);
        Vector3[] trail = rig.Trail(first);
        double off = trail.Max(tool => tool.DistanceToSegment(new(150, -60, 100), new(150, 100, 100)));
        output.WriteLine($"{robot} at {opcodeNanoseconds} ns: {off:F3} mm off its line");
        Assert.InRange(off, 0, tolerance);
        Assert.Equal(80, trail[^1].Y - trail[^101].Y, 0.5);
        rig.AssertWithinLimits();
    }

    /// <summary>ARMCTL_ARMS sets on how many arms.</summary>
    [Fact]
    public void Random_twists_on_random_arms_break_no_limit_and_end_at_rest()
    {
        var random = new Random(8);
        int clipped = 0, frames = 0, moving = 0;
        for (int arm = MotionRig.Setting("ARMCTL_ARMS", 40); arm > 0; arm--)
        {
            var rig = new Rig(TestArms.Random(random, 3 + arm % 5));
            rig.Run(rig.MoveTo(RandomArms.Values(random, rig.Config.Joints, 0.7)));
            rig.Frames.Clear();
            for (int i = 0; i < 8; i++)
            {
                double speed = Math.Exp(random.Between(1, 6));
                rig.Twist(MotionRig.List(Enumerable.Range(0, 6).Select(axis => random.Between(-speed, speed) * (axis < 3 ? 1 : 0.3 * (i % 2)))), random.Between(0, 1.5));
            }

            rig.Sender.Pause(0.25);
            frames += rig.Frames.Count;
            moving += rig.Frames.Zip(rig.Frames.Skip(1)).Count(pair => (rig.Tool(pair.First.Targets) - rig.Tool(pair.Second.Targets)).Length() > 0.01);
            rig.Sender.Pause(3);
            Assert.Equal("Idle", rig.Sender.Query().State);
            rig.AssertWithinLimits();
            clipped += rig.Machine.Guard.Interventions;
        }

        output.WriteLine($"{frames} frames, {moving} moving, {clipped} clipped by the guard");
        Assert.InRange(moving, frames / 2, frames);
        Assert.InRange(clipped, 0, frames / 100);
    }

    private void Approach(string robot, string start, float[] way, int joint, double least, double most, Action<Rig, Vector3> drive, double tolerance)
    {
        var rig = new Rig(RobotConfig.Load(robot));
        rig.Run(start);
        Vector3 from = rig.Tool(), direction = new(way);
        rig.Frames.Clear();
        drive(rig, 100 * direction);
        rig.Run();
        Vector3 end = rig.Tool();
        double value = rig.Degrees(joint), jerk = rig.Jerks().Max(), off = rig.Trail().Max(tool => tool.DistanceToSegment(from, from + 500 * direction));
        output.WriteLine($"{robot} {direction}: joint at {value:F2}, {off:F3} mm off its line, {jerk:F2} of the jerk limit");
        Assert.InRange(value, least, most + 1e-4);
        Assert.InRange(off, 0, tolerance);
        drive(rig, -20 * direction);
        Assert.InRange(Vector3.Dot(end - rig.Tool(), direction), 15, 35);
        rig.AssertUnclipped();
    }
}
