using ArmController.Client;
using ArmController.Firmware.Protocol;
using ArmController.Robots;
using Vector3 = System.Numerics.Vector3;

namespace ArmController.Tests;

/// <summary><c>$Follow</c>, <c>$FollowPose</c> and <c>$Joints</c>.</summary>
public class FollowTests
{
    [Theory]
    [InlineData("desk-arm", false, 30, FollowStream.EveryJoint)]
    [InlineData("desk-arm", true, 50, FollowStream.FirstJoint)]
    [InlineData("so-101", false, 30, FollowStream.EveryJoint)]
    [InlineData("so-101", false, 60, FollowStream.FirstJoint)]
    public void A_noisy_stream_is_followed_closely_and_quietly_without_allocation(string robot, bool poses, int hertz, int swinging)
    {
        var stream = new FollowStream(robot) { Poses = poses, Swinging = swinging };
        stream.Play(stream.Sine, hertz, 8);
        double[] trail = stream.Trail(2, 8);
        Assert.InRange(trail[trail.Length / 2], 0, poses ? 100 : 60);
        stream.Finish();
        Assert.InRange(stream.Overshoot(hertz, FollowStream.Noise), -0.5, 0.5);
        Assert.InRange(stream.Tremor(hertz), 0, FollowStream.Noise);
        Assert.Equal(0, stream.Board.Meter.SteadyAllocations);
        Assert.True(stream.Board.Meter.Slices.Worst <= Budgets.Slice, stream.Board.Meter.Slices.ToString());
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(2)]
    [InlineData(60)]
    public void A_step_of_any_size_is_not_passed_and_ends_exactly(double size)
    {
        var rig = new Rig();
        rig.Frames.Clear();
        for (int i = 0; i < 100; i++) Follow(rig, FormattableString.Invariant($"$Follow={(i < 20 ? 0 : size)},0,0,0,-90,0"), 0.02);
        rig.Run("G4 P0");
        Assert.Equal(size, rig.Degrees(0), 4);
        Assert.InRange(rig.Frames.Max(frame => float.RadiansToDegrees(frame.Targets[0])), 0, size + 0.01);
        Assert.InRange(rig.Jerks().Max(), 0, 1.01);
        rig.AssertUnclipped();
    }

    [Fact]
    public void A_target_beyond_a_limit_is_neared_with_one_message_and_locks_nothing()
    {
        var rig = new Rig();
        for (int i = 0; i < 150; i++) Follow(rig, $"$Follow={100 + i % 2},0,0,0,-90,0", 0.02);
        rig.Run();
        Assert.Equal(90, rig.Degrees(0), 3);
        Assert.Contains("waist", Assert.Single(rig.Received, line => line.Contains("Following stops short")));
        rig.Run("$Move=0,0,0,0,-90,0");
        rig.AssertUnclipped();
    }

    [Theory]
    [InlineData("desk-arm")]
    [InlineData("so-101")]
    [InlineData("seven-joint")]
    [InlineData("mearm")]
    [InlineData("planar-arm")]
    public void A_pose_is_met_again_on_the_same_branch_after_one_out_of_reach(string robot)
    {
        var rig = new Rig(RobotConfig.Load(robot));
        rig.Run(rig.MoveTo([.. rig.Config.Joints.Select(joint => float.Lerp(joint.Park, (joint.Lower + joint.Upper) / 2, 0.2f) + 0.05f)]));
        (double[] home, float[] joints, Vector3 tool) = (rig.Sender.Query().Position, rig.Targets, rig.Tool());
        for (int i = 0; i < 100; i++) Follow(rig, "$FollowPose=" + MotionRig.List([home[0] + 6 * i, .. home[1..]]), 0.02);
        rig.Run();
        Assert.True(rig.Tool().X > tool.X + 5);
        Assert.Single(rig.Received, line => line.Contains("Following stops short"));
        rig.Run("$FollowPose=" + MotionRig.List(home));
        Assert.InRange((rig.Tool() - tool).Length(), 0, 0.05);
        if (joints.Length <= 6) Assert.All(joints.Zip(rig.Targets), pair => Assert.Equal(pair.First, pair.Second, 0.005));
        rig.AssertUnclipped();
    }

    [Fact]
    public void The_tool_stops_above_the_floor_slides_along_it_and_leaves_it()
    {
        var rig = new Rig(new RobotConfig(TestArms.Bare("desk-arm").Text + "\n[motion]\nfloor = 60\n", "floor.toml"));
        rig.Run("$FollowPose=150,0,20,180,0,0");
        Assert.InRange(rig.Tool().Z, 60, 62);
        Assert.Contains("floor", Assert.Single(rig.Received, line => line.Contains("Following stops short")));
        double start = rig.Simulation.Time;
        rig.Run("$FollowPose=150,40,63,180,0,0", "G4 P0", "$FollowPose=150,0,150,180,0,0");
        Assert.InRange((rig.Tool() - new Vector3(150, 0, 150)).Length(), 0, 0.05);
        Assert.InRange(rig.Simulation.Time - start, 0, 8);
        Assert.InRange(rig.Trail().Min(point => point.Z), 60, 62);
        rig.AssertUnclipped();
    }

    [Fact]
    public void A_hold_stops_it_and_a_resume_heads_for_the_newest_target()
    {
        var rig = new Rig();
        Follow(rig, "$Follow=80,0,0,0,-90,0,100", 0.3);
        rig.Sender.Signal(Signals.Hold);
        rig.Sender.Pause(0.5);
        (Status held, float[] joints) = (rig.Sender.Query(), rig.Targets);
        Follow(rig, "$Follow=-10,0,0,0,-90,0,20", 1);
        Assert.Equal(("Hold:0", held.Fields["FS"]), (rig.Sender.Query().State, rig.Sender.Query().Fields["FS"]));
        Assert.Equal(joints, rig.Targets);
        rig.Sender.Signal(Signals.Resume);
        rig.Run("G4 P0");
        Assert.Equal("[JNT:-10.000,0.000,0.000,0.000,-90.000,0.000,20]", rig.Sender.Send("$Joints").Lines.Single());
        rig.AssertUnclipped();
    }

    [Fact]
    public void A_file_of_targets_plays_at_its_pace()
    {
        var rig = new Rig();
        int first = rig.Frames.Count;
        rig.Run(["$Pace=0.06", .. Enumerable.Range(0, 51).Select(i => $"$Follow={i},0,0,0,-90,0"), "$Pace=0"]);
        double Passes(double degrees) => rig.Frames.Skip(first).First(frame => float.RadiansToDegrees(frame.Targets[0]) > degrees).Time;
        Assert.Equal(30 * 0.06, Passes(45) - Passes(15), 0.05);
        Assert.Equal(50, rig.Degrees(0), 3);
    }

    [Fact]
    public void A_sender_that_dies_leaves_the_arm_holding_within_a_second()
    {
        var rig = new Rig();
        rig.Run("$Move=-90,0,0,0,-90,0", "$Watchdog=0.5");
        rig.Sender.Send("$Follow=90,0,0,0,-90,0");
        rig.Step(50);
        Assert.Equal("Hold:0", rig.Simulation.Firmware.StateName);
        Assert.InRange(rig.Degrees(0), -80, 30);
    }

    [Theory]
    [InlineData("$Follow=1,2,3", 3)]
    [InlineData("$Follow=0,0,0,0,-90,0,5,5", 3)]
    [InlineData("$Follow=9,0,0,0,-90,0,101", 4)]
    [InlineData("$FollowPose=150,0,nan,180,0,0", 2)]
    [InlineData("$Joints=All", 3)]
    public void A_bad_line_is_refused(string line, int code) => new Rig().Refuse(line, code);

    [Fact]
    public void A_biped_does_not_follow() =>
        Assert.Equal(20, new Rig(RobotConfig.Load("biped-10")).Sender.Send("$FollowPose=0,0,100,0,0,0").Code);

    [Fact]
    public void The_joints_are_named_and_come_with_each_target_on_request()
    {
        var rig = new Rig(RobotConfig.Load("so-101"));
        IReadOnlyList<string> names = rig.Sender.Send("$Joints=Names").Lines;
        Assert.Equal(("[JOINT:shoulder_pan,deg,-110.000,110.000]", "[GRIPPER]", 6), (names[0], names[^1], names.Count));
        rig.Run("$Joints=On");
        Assert.StartsWith("[JNT:", Assert.Single(rig.Sender.Send("$Follow=5,-30,30,60,0").Lines));
        rig.Run("$Joints=Off");
        Assert.Empty(rig.Sender.Send("$Follow=0,-30,30,60,0").Lines);
    }

    [Fact]
    public void It_replays_on_the_interpreter() => NanoClr.AssertSame(RobotConfig.Load("desk-arm"), rig =>
    {
        rig.Run("$H", "$Joints=Names", "$Joints=On", "$Pace=0.04");
        for (int i = 0; i < 40; i++) Follow(rig, $"$Follow={i},{i % 2}.1,0,0,-90,0,{i}", 0.02);
        for (int i = 0; i < 40; i++) Follow(rig, $"$FollowPose={150 + 8 * i},0,{140 - 5 * i},180,0,0", 0.02);
        rig.Run();
    });

    private static void Follow(Rig rig, string line, double seconds)
    {
        rig.Sender.Post(line, reply => Assert.True(reply.IsOk, reply.Message));
        rig.Sender.Pause(seconds - 0.001);
    }
}
