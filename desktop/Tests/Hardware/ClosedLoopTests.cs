using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Tests;

public class ClosedLoopTests(ITestOutputHelper output)
{
    private const string Sensed = "servo = { pin = 25 }\nencoder = { type = \"as5600\" }\n";

    [Theory]
    [InlineData("desk-arm-sensors", "sag = 3, horn = 3")]
    [InlineData("desk-arm-sensors", "sag = 3, horn = -3")]
    [InlineData("desk-arm-sensors", "sag = 3, gain = 1.04")]
    [InlineData("so-101", "sag = 3")]
    public void Joints_settle_within_a_third_of_a_degree_in_a_second_and_then_hold_still(string robot, string errors)
    {
        var rig = new Rig(TestArms.Bare(Bench.Bundled(robot, $"virtual = {{ {errors} }}")));
        (double worst, int changes) = After(rig, 50);
        output.WriteLine($"{robot} {errors}: worst {worst:F3}");
        Assert.InRange(worst, 0, 0.3);
        Assert.Equal(0, changes);
    }

    /// <summary>Such a servo may come to rest at the edge of the tolerance, and take one more step later.</summary>
    [Theory]
    [InlineData("desk-arm-sensors")]
    [InlineData("so-101")]
    public void Sluggish_servos_take_longer_but_neither_hunt_nor_raise_an_alarm(string robot)
    {
        var rig = new Rig(TestArms.Bare(Bench.Bundled(robot, "virtual = { sag = 3 }", "[virtual]\nservo_lag = 0.1")));
        (double worst, int changes) = After(rig, 125);
        output.WriteLine($"{robot}, sluggish: worst {worst:F3}, {changes} late steps");
        Assert.InRange(worst, 0, 0.4);
        Assert.InRange(changes, 0, Bench.Cases / 5);
    }

    [Theory]
    [InlineData("encoder = { type = \"as5600\" }", 0, 0.3)]
    [InlineData("encoder = { type = \"as5600\", zero = 4090, reversed = true, gearing = 2 }", 0, 0.3)]
    [InlineData("encoder = { type = \"as5600\", zero = 7, gearing = 5 }", 0, 0.3)]
    [InlineData("encoder = { type = \"potentiometer\", pin = 34, counts = [300, 3800], angles = [100, -100] }", 0, 0.45)]
    [InlineData("encoder = { type = \"as5600\", max_trim = 0 }", 4, 6.3)]
    [InlineData("", 4, 6.3)]
    public void It_is_the_encoder_that_takes_the_error_away(string encoder, double least, double most)
    {
        var rig = new Rig(Bench.OneJoint($"servo = {{ pin = 25 }}\nvirtual = {{ sag = 3, horn = -3 }}\n{encoder}"));
        foreach (int target in new[] { 60, -55, 1, -1 })
        {
            rig.Run($"$Move={target}");
            rig.Step(50);
            Assert.InRange(rig.Error(), least, most);
            rig.AssertHolds(200);
        }
    }

    [Fact]
    public void A_servo_with_far_coarser_steps_than_its_config_says_stops_hunting()
    {
        var rig = new Rig(Bench.OneJoint("servo = { pin = 25, dead_band = 16 }\nencoder = { type = \"as5600\", tolerance = 0.15 }\nvirtual = { horn = 2 }"));
        for (int target = 10; target < 20; target++)
        {
            rig.Run($"$Move={target}");
            rig.Step(400);
            rig.AssertHolds(300);
        }
    }

    [Fact]
    public void A_trim_neither_passes_a_limit_nor_winds_up_against_it()
    {
        var rig = new Rig(Bench.OneJoint(Sensed + "virtual = { horn = -3 }", limits: "[-45, 45]"));
        double longest = 0;
        rig.Simulation.FrameDone += _ => longest = Math.Max(longest, rig.Pulses()[0]);
        rig.Run("$Move=45");
        rig.Step(300);
        Assert.Equal(2000, longest);
        Assert.InRange(rig.Machine.Servos.Trim[0] / Bench.Degree, 0, 3.5);
        rig.Run("$Move=20");
        rig.Step(50);
        Assert.InRange(rig.Error(), 0, 0.3);
    }

    [Theory]
    [InlineData(0, 0, false, 2.5, 3.2)]
    [InlineData(15, 0, false, 0, 0.3)]
    [InlineData(15, 60, false, 1.1, 1.8)]
    [InlineData(15, 60, true, 0, 0.3)]
    public void Gravity_feed_forward_helps_a_joint_without_an_encoder_also_on_a_tilted_base(int compliance, int tilt, bool imu, double least, double most)
    {
        string tables = $"[virtual]\nbase_rpy = [{tilt}, 0, 0]\n" + (imu ? "[imu]\nrpy = [0, 90, 30]" : "");
        var flash = new VirtualFlash();
        _ = new Simulation(Bench.OneJoint($"servo = {{ pin = 25, compliance = {compliance} }}", tables), new SimulationOptions { Flash = flash });
        var rig = new Rig(Bench.OneJoint("servo = { pin = 25, compliance = 15 }", tables), new SimulationOptions { Flash = flash });
        rig.Run("$Move=10");
        rig.Step(50);
        Assert.InRange(rig.Error(), least, most);
        rig.AssertHolds(500);
    }

    [Theory]
    [InlineData(20)]
    [InlineData(-86)]
    public void Homing_starts_from_the_measured_angle_even_outside_the_limits(int start)
    {
        var rig = new Rig(Bench.OneJoint(Sensed + $"park = 70\nvirtual = {{ start = {start} }}"), home: false);
        rig.Step(50);
        Assert.Equal(0, rig.Pulses()[0]);
        rig.Sender.Post("$H");
        while (rig.Pulses()[0] == 0) rig.Step();
        Assert.Equal(1500 + start / 0.09, rig.Pulses()[0], 3.0);
        Assert.InRange(rig.LargestStep(() => rig.Sender.WaitUntilStill()), 1, 2.8);
        rig.Step(50);
        Assert.Equal(70, rig.True(), 0.3);
    }

    [Theory]
    [InlineData("desk-arm-sensors")]
    [InlineData("so-101")]
    public void A_relaxed_arm_reports_the_guided_pose_and_is_powered_up_from_there(string robot)
    {
        var rig = new Rig(RobotConfig.Load(robot));
        rig.Run("$Relax");
        rig.Step(3);
        Assert.All(rig.Pulses()[..^1], pulse => Assert.Equal(0, pulse));
        float[] values = rig.Simulation.Robot.Values;
        for (int frame = 0; frame < 40; frame++)
        {
            foreach (var joint in rig.Config.Joints) values[joint.Index] += (joint.Lower + joint.Upper + 0.6f) / 2 > values[joint.Index] ? 0.01f : -0.01f;
            rig.Step();
        }

        rig.Step(8);
        var status = rig.Sender.Query();
        Assert.Equal("Idle", status.State);
        Assert.InRange(rig.Error(), 0, 0.3);
        Assert.Equal(rig.PoseAt(values).Z * 1000, status.Position[2], 3.0);
        Assert.Equal(9, rig.Sender.Send("G0 Z100").Code);
        Assert.InRange(rig.LargestStep(() => rig.Run("$H")), 0.1, 3.7);
    }

    [Fact]
    public void Without_encoders_there_is_nothing_to_relax()
    {
        var rig = new Rig();
        Assert.Contains("encoder", rig.Sender.Send("$Relax").Message);
        Assert.DoesNotContain(0, rig.Pulses());
    }

    /// <summary>The largest error so many frames after each of many random moves, and how often a pulse changes in the next two seconds.</summary>
    private static (double Worst, int Changes) After(Rig rig, int frames)
    {
        var random = new Random(7);
        (double worst, int changes) = (0, 0);
        for (int move = 0; move < 2 * Bench.Cases; move++)
        {
            rig.Run("$Move=" + string.Join(',', rig.Config.Joints.Select(joint => (int)(float.Lerp(joint.Lower, joint.Upper, 0.1f + 0.8f * random.NextSingle()) / Bench.Degree))));
            rig.Step(frames - (rig.Frames.Count - 1 - rig.Frames.FindLastIndex(frame => !frame.Targets.SequenceEqual(rig.Targets))));
            worst = Math.Max(worst, rig.Error());
            for (int frame = 0; frame < 100; frame++)
            {
                double[] before = rig.Pulses();
                rig.Step();
                if (!before.SequenceEqual(rig.Pulses())) changes++;
            }
        }

        return (worst, changes);
    }
}
