using ArmController.Client;
using ArmController.Robots;
using Vector3 = System.Numerics.Vector3;

namespace ArmController.Tests;

/// <summary>The way to park and to rest, and the ends of the servos' travel.</summary>
public class ParkingTests
{
    private const string Roll = """
        format = 1
        [board]
        chip = "esp32"
        [[joint]]
        name = "wrist_roll"
        dh = { a = 50 }
        limits = [-157.2, 162.7]
        servo = { sts3215 = 5 }

        """;

    public static TheoryData<string> Arms => [.. TestArms.Bundled];

    /// <summary>With a low wall on the right.</summary>
    internal static RobotConfig Fenced(string robot) => TestArms.With(robot, "[[keep_out]]\nmin = [100, -50, 0]\nmax = [400, -49, 60]\n");

    [Theory]
    [MemberData(nameof(Arms))]
    public void A_bundled_arm_goes_limp_lying_on_its_table_or_says_that_it_cannot(string robot)
    {
        var rig = new Rig(RobotConfig.Load(robot));
        rig.Run("$SLP");
        Assert.False(rig.Machine.Powered);
        Assert.Equal(rig.Config.Joints.Select(joint => joint.Rest), rig.Targets);
        if (rig.Config.Joints.All(joint => joint.Rest == joint.Park))
        {
            Assert.Contains("no rest pose", rig.Config.Text, StringComparison.Ordinal);
        }

        else Assert.InRange(rig.Tool().Z, 0, 2);
        Assert.InRange(rig.Trail().Min(tool => tool.Z), -0.05, 1000);
        rig.Sender.Reset();
        rig.Run("$H");
        Assert.Equal(rig.Config.Joints.Select(joint => joint.Park), rig.Targets);
        rig.AssertUnclipped();
    }

    [Fact]
    public void The_check_of_the_way_ends_when_a_pose_falls_short_on_both_sides()
    {
        var rig = new Rig(TestArms.With("seven-joint", "[[keep_out]]\nmin = [90, 110, 0]\nmax = [200, 115, 130]\n"), home: false);
        rig.Sender.Post("$H");
        rig.Sender.Pause(5);
        Assert.Equal("Idle", rig.Sender.Query().State);
    }

    [Fact]
    public void Sleep_does_not_take_the_tool_through_the_table()
    {
        var rig = new Rig(TestArms.With(TestArms.Bare("so-101"), "[motion]\nfloor = 5"));
        rig.Run("$Move=0,-30,94,95,0", "$Move=0,75,94,95,0", "$Move=0,75,94,5,0", "$SLP");
        Assert.InRange(rig.Trail().Min(tool => tool.Z), 4.9, 100);
        Assert.Equal("Sleep", rig.Sender.Query().State);
    }

    [Theory]
    [InlineData("$H")]
    [InlineData("$SLP")]
    public void The_way_to_park_lifts_the_arm_over_a_wall(string line)
    {
        var rig = new Rig(TestArms.With("desk-arm", "[[keep_out]]\nmin = [60, -50, 0]\nmax = [400, -49, 120]\n"), Budgets.Metered());
        rig.Run("$Move=-60,0,0,0,-90,0", "G0 X90 Y-130 Z20");
        rig.Refuse("$Move=0,0,0,0,-90,0", 33);
        int first = rig.Frames.Count;
        rig.Run(line);
        Vector3[] trail = rig.Trail(first);
        Assert.InRange(trail.First(tool => tool.Y > -50).Z, 120, 1000);
        Assert.Equal(rig.Config.Joints.Select(joint => line == "$H" ? joint.Park : joint.Rest), rig.Targets);
        rig.AssertWithinLimits();
        rig.AssertBudgets();
    }

    [Fact]
    public void With_no_clear_way_the_arm_refuses_and_holds()
    {
        string arm = Roll + "radius = 5\nvirtual = { start = 90 }\n[[keep_out]]\nmin = [25, 25, -9]\nmax = [35, 35, 9]\n";
        var rig = new Rig(new RobotConfig(arm, "roll.toml"), home: false);
        foreach (string line in new[] { "$H", "$SLP" })
        {
            Reply reply = rig.Sender.Send(line);
            Assert.Equal(33, reply.Code);
            Assert.Contains("Link wrist_roll would touch keep-out box 1", reply.Message, StringComparison.Ordinal);
            rig.Run("$X");
            Assert.Equal(90, rig.Degrees(0), 1.0);
            Assert.True(rig.Machine.Powered);
        }
    }

    [Fact]
    public void The_self_test_nudges_a_resting_arm_away_from_its_table()
    {
        var rig = new Rig(RobotConfig.Load("so-101"), home: false);
        rig.Run("$Test=Move");
        Assert.Equal(5, rig.Received.Count(line => line.Contains("PASS", StringComparison.Ordinal)
            && line.Contains("move ", StringComparison.Ordinal)));
        Assert.InRange(rig.Trail().Min(tool => tool.Z), -1.5, 2);
    }

    [Fact]
    public void Calibration_lays_the_arm_down_before_it_lets_go()
    {
        using var owner = new Owner(Bench.Bundled("desk-arm", "virtual = { horn = 4 }"));
        Assert.True(owner.Calibrate());
        Assert.All(owner.Rig.Config.Joints, joint => Assert.Equal(joint.Rest / Bench.Degree, owner.Rig.True(joint.Index), 1.0));
    }

    [Theory]
    [InlineData(-178, false)]
    [InlineData(-170, true)]
    [InlineData(178, true)]
    public void A_bus_servo_outside_its_limits_comes_back_the_short_way_or_is_refused(int start, bool parks)
    {
        var rig = new Rig(new RobotConfig(Roll + $"virtual = {{ start = {start} }}", "roll.toml"), home: false);
        List<double> angles = [];
        rig.Simulation.FrameDone += _ => angles.Add(double.RadiansToDegrees(rig.Simulation.Robot.Values[0]));
        Assert.Equal(parks, rig.Sender.Send("$H").IsOk);
        rig.Sender.Pause(0.5);
        Assert.Equal(parks ? 0 : start, angles[^1], 1.0);
        Assert.All(angles, angle => Assert.InRange(angle / start, -0.01, 1.01));
    }

    [Theory]
    [InlineData(180, -125.2)]
    [InlineData(360, 234.8)]
    public void A_continuous_joint_keeps_inside_its_servos_travel(int travel, double farthest)
    {
        string Joint(string name, int pin) =>
            $"[[joint]]\nname = '{name}'\ntype = 'continuous'\ndh = {{ a = 100 }}\nservo = {{ pin = {pin}, angles = [-{travel}, {travel}] }}\n";
        var rig = new Rig(new RobotConfig($"format = 1\n[board]\nchip = 'esp32'\n{Joint("shoulder", 13)}{Joint("elbow", 25)}", "two.toml"));
        rig.Run("$Move=170,30", "G0 X-150 Y-120", "G4 P1");
        Assert.InRange(rig.Degrees(0), -travel, Math.Max(farthest, -120) + 1);
        Assert.Equal(farthest > 0, rig.Degrees(0) > 180);
        Assert.InRange((rig.Tool(rig.Simulation.Robot.Values) - new Vector3(-150, -120, 0)).Length(), 0, 3);
        rig.Refuse($"$Move={travel + 5},0", 33);
    }
}
