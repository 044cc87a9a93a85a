using ArmController.Client;
using ArmController.Firmware.Walking;
using ArmController.Geometry;

namespace ArmController.Tests;

/// <summary>The firmware on a kinematic biped, as a user drives it.</summary>
public class WalkCommandTests
{
    private const double Height = 178;

    [Fact]
    public void Homing_stands_the_robot_up()
    {
        Rig rig = Start();
        Assert.Equal("Idle", rig.Sender.Query().State);
        AssertAt(rig, 2, 0, 0, Height, 0, 0, 0);
        rig.AssertWithinLimits();
    }

    [Theory]
    [InlineData("biped-12")]
    [InlineData("otto")]
    public void No_report_says_Idle_between_the_moves_of_homing(string name)
    {
        // A sender that saw Idle there would take the squat for the stance.
        var rig = new Rig(Bipeds.Load(name), home: false);
        rig.Simulation.FrameDone += _ => rig.Sender.Link.Write("?");
        Assert.True(rig.Sender.Send("$H").IsOk);
        string[] states = [.. rig.Received.TakeWhile(line => line != "ok").Where(line => line[0] == '<').Select(line => line[1..line.IndexOf('|')])];
        Assert.Contains("Home", states);
        Assert.DoesNotContain("Idle", states.Take(Array.LastIndexOf(states, "Home")));
    }

    [Theory]
    [InlineData("biped-12", "$Walk=10,40,0,0", 400, 0, 0)]
    [InlineData("biped-12", "$Walk=5,-30,0,0", -150, 0, 0)]
    [InlineData("biped-12", "$Walk=5,0,-20,0", 0, -100, 0)]
    [InlineData("biped-12", "$Walk=6,0,0,15", 0, 0, 90)]
    [InlineData("biped-12", "$Walk=8,0,0,-25", 0, 0, 160)]
    [InlineData("biped-10", "$Walk=6,30,10,0", 180, 60, 0)]
    public void The_robot_and_its_status_end_where_the_steps_add_up_to(string name, string line, double x, double y, double yaw)
    {
        var rig = new Rig(Bipeds.Load(name));
        double[] start = rig.Sender.Query().Position;
        rig.Run(line);
        double[] end = rig.Sender.Query().Position;
        Assert.Equal((x, y, yaw), (Math.Round(end[0] / 10) * 10, Math.Round(end[1] / 10) * 10, Math.Round(end[5], 2)));
        AssertAt(rig, 12, end[0], end[1], start[2], 0, 0, yaw);
        Assert.Equal(0, rig.Machine.Guard.Interventions);
        rig.AssertWithinLimits();
    }

    [Fact]
    public void Queued_lines_flow_into_each_other()
    {
        Rig one = Start(), many = Start();
        one.Run("$Walk=12,40,0,0");
        many.Run(Enumerable.Repeat("$Walk=1,40,0,0", 12));
        Assert.Equal(one.Frames.Count(frame => frame.State == "Run"), many.Frames.Count(frame => frame.State == "Run"));
        Assert.Equal(one.Sender.Query().Position, many.Sender.Query().Position);
        Assert.Equal(Enumerable.Range(2, 12), many.Frames.Where(frame => frame.State == "Run").Select(frame => frame.Line).Distinct());
    }

    [Fact]
    public void The_torso_shifts_and_tilts_over_planted_feet_and_straightens_before_a_walk()
    {
        Rig rig = Start();
        rig.Run("G1 X10 Y-15 Z168 A5 B8 C-10 F1500");
        Assert.Equal([10, -15, 168, 5, 8, -10], rig.Sender.Query().Position.Select(value => Math.Round(value, 2)));
        AssertAt(rig, 3, 10, -15, 168, 5, 8, -10);
        rig.Run("$Walk=2,40,0,0", "G0 Z170");
        AssertAt(rig, 6, 80, 0, 170, 0, 0, 0);
        rig.AssertWithinLimits();
    }

    [Theory]
    [InlineData("biped-12", "$Walk=4,140,0,0", 33, "Take a shorter one")]
    [InlineData("biped-12", "$Walk=4,999999,0,0", 33, "cannot reach")]
    [InlineData("biped-12", "$Walk=4,0,80,0", 33, "Take a shorter one")]
    [InlineData("biped-12", "$Walk=4,0,0,89", 33, "max_speed")]
    [InlineData("biped-10", "$Walk=4,0,0,10", 33, "no hip yaw")]
    [InlineData("biped-10", "G0 C10", 33, "no hip yaw")]
    [InlineData("biped-12", "G0 Z230", 33, "cannot reach")]
    [InlineData("biped-12", "G0 C120", 33, "cannot reach")]
    [InlineData("biped-12", "G0 B-50", 33, "taken for a fall")]
    [InlineData("biped-12", "G0 X-80 Z150", 33, "tip over")]
    [InlineData("biped-12", "$Walk=-1,40,0,0", 4, "whole number")]
    [InlineData("biped-12", "$Walk=1.5,40,0,0", 4, "whole number")]
    [InlineData("biped-12", "$Walk=4,40", 3, "4 values")]
    public void What_the_robot_cannot_do_is_refused_and_nothing_moves(string name, string line, int code, string reason)
    {
        var rig = new Rig(Bipeds.Load(name, "biped.balance = false"));
        float[] before = rig.Targets;
        Reply reply = rig.Sender.Send(line);
        rig.Sender.Pause(1);
        Assert.Equal(code, reply.Code);
        Assert.Contains(reason, reply.Message);
        Assert.Equal(before, rig.Targets);
    }

    [Fact]
    public void A_step_whose_ZMP_would_come_too_near_the_edge_is_refused()
    {
        Reply reply = new Rig(Bipeds.Load("biped-12", "biped.margin = 19.5")).Sender.Send("$Walk=4,40,0,0");
        Assert.Equal(33, reply.Code);
        Assert.Contains("ZMP", reply.Message);
    }

    [Fact]
    public void Walking_needs_legs_and_homing()
    {
        Assert.Contains("[biped]", new Rig().Sender.Send("$Walk=1,40,0,0").Message);
        Assert.Equal(9, new Rig(Bipeds.Load("biped-12"), home: false).Sender.Send("$Walk=1,40,0,0").Code);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(1.5)]
    [InlineData(2.2)]
    public void A_hold_stops_on_both_feet_and_a_resume_finishes_the_walk(double after)
    {
        Rig rig = Start();
        float[] standing = rig.Targets;
        rig.Sender.Send("$Walk=8,30,10,0");
        rig.Sender.Pause(after);
        rig.Sender.Link.Write("!");
        rig.Sender.Pause(4);
        Assert.Equal("Hold:0", rig.Sender.Query().State);
        Assert.All(rig.Targets.Zip(standing), pair => Assert.Equal(pair.Second, pair.First, 0.02));
        rig.Sender.Link.Write("~");
        rig.Run();
        AssertAt(rig, 10, 240, 80, Height, 0, 0, 0);
        rig.AssertWithinLimits();
    }

    [Fact]
    public void A_reset_after_a_hold_drops_the_steps_and_keeps_the_balance()
    {
        Rig rig = Start();
        rig.Sender.Send("$Walk=50,40,0,0");
        rig.Sender.Pause(2);
        double[] held = rig.Sender.Hold().Position;
        rig.Sender.Pause(1);
        Assert.Equal("Idle", rig.Sender.Query().State);
        Assert.Equal(held, rig.Sender.Query().Position);
        Assert.IsType<Walker>(rig.Machine.Source);
    }

    [Fact]
    public void After_a_joint_move_or_a_reset_in_mid_step_it_stands_up_again_before_walking()
    {
        Rig rig = Start();
        rig.Run("$Move=0,0,-20,40,-20,0,0,0,-20,40,-20,0");
        Assert.Equal(60 + 150 * Math.Cos(double.DegreesToRadians(20)), rig.Sender.Query().Position[2], 0.01);
        rig.Sender.Send("$Walk=6,40,0,0");
        rig.Sender.Pause(2.5);
        rig.Sender.Reset();
        Assert.Equal("Alarm", rig.Sender.Query().State);
        rig.Run("$X", "$Walk=2,40,0,0");
        Assert.Equal(Height, rig.Simulation.Robot.Pose.Z * 1000, 2.0);
        rig.AssertWithinLimits();
    }

    [Fact]
    public void Check_mode_rehearses_and_does_not_walk()
    {
        Rig rig = Start();
        rig.Run("$C", "$Walk=4,40,0,0", "G0 Z170");
        Assert.Equal(33, rig.Sender.Send("$Walk=4,140,0,0").Code);
        AssertAt(rig, 2, 0, 0, Height, 0, 0, 0);
    }

    [Theory]
    [InlineData("biped-12")]
    [InlineData("biped-10")]
    public void The_example_keeps_to_the_budgets(string name)
    {
        var rig = new Rig(Bipeds.Load(name), Budgets.Metered(1500));
        rig.Run(File.ReadLines(Repo.PathOf($"examples/{name}.gcode")).Select(line => line.Split(';')[0]));
        double asked = rig.Simulation.Time;
        rig.Sender.Send("$Walk=50,40,0,0");
        TestContext.Current.TestOutputHelper.WriteLine($"a walk is checked in {rig.Simulation.Time - asked:F1} s; {rig.Simulation.Meter}");
        rig.AssertBudgets(Budgets.BipedStep, heap: Budgets.BipedHeap);
        Assert.Equal(0, rig.Simulation.Meter.MissedFrames);
    }

    [Theory]
    [InlineData("biped-12", "$Walk=3,30,10,10")]
    [InlineData("biped-10", "$Walk=3,30,10,0")]
    public void The_real_interpreter_walks_like_the_desktop(string name, string walk) => NanoClr.AssertSame(Bipeds.Load(name), rig =>
    {
        rig.Run("$H", "G0 Y10 Z172 B5", walk);
        Assert.Equal(33, rig.Sender.Send("$Walk=4,140,0,0").Code);
    });

    private static Rig Start() => new(Bipeds.Load("biped-12"));

    /// <summary>The true pose of the torso, within so many millimetres and a third as many degrees.</summary>
    private static void AssertAt(Rig rig, double tolerance, params double[] expected)
    {
        rig.Sender.Pause(0.3);
        Transform pose = rig.Simulation.Robot.Pose;
        var angles = new Vector3();
        pose.GetRollPitchYaw(angles);
        double[] actual = [pose.X * 1000, pose.Y * 1000, pose.Z * 1000, .. new[] { angles.X, angles.Y, angles.Z }.Select(angle => double.RadiansToDegrees(angle))];
        Assert.True(Enumerable.Range(0, 6).All(i => Math.Abs(actual[i] - expected[i]) <= tolerance / (i < 3 ? 1 : 3)), $"at {string.Join(' ', actual.Select(value => $"{value:F1}"))}");
    }
}
