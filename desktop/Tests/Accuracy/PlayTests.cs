using System.Text.RegularExpressions;
using ArmController.Robots;
using ArmController.Setup;
using ArmController.Simulator;
using Point = System.Numerics.Vector3;

namespace ArmController.Tests;

/// <summary>The virtual arm's play and true lengths, and what the controller makes up for.</summary>
public class PlayTests(ITestOutputHelper output)
{
    /// <summary>A bundled arm with more keys in each joint's <c>servo</c> and <c>virtual</c>.</summary>
    internal static RobotConfig Arm(string robot, string servo, string truth)
    {
        string text = Regex.Replace(
            RobotConfig.Load(robot).Text,
            @"(?ms)(?<!^\[gripper\].*)^servo = \{",
            $"virtual = {{ {truth} }}\nservo = {{ {servo}{(servo == "" ? "" : ",")}");
        return new RobotConfig(text, "arm.toml");
    }

    [Theory]
    [InlineData(1200)]
    [InlineData(3000)]
    public void Compensation_halves_the_true_error_round_a_circle(int feed)
    {
        double Error(string servo)
        {
            var rig = new Rig(Arm("planar-arm", servo, "backlash = 1"));
            string circle = $"G2 X380 Y0 I-30 J0 F{feed}";
            rig.Run("G0 X380 Y0", circle);
            var misses = new List<double>();
            rig.Simulation.FrameDone += _ => misses.Add(Point.Distance(Tool(rig), new Point(350, 0, 0)) - 30);
            rig.Run(circle);
            return Math.Sqrt(misses.Average(miss => miss * miss));
        }

        double plain = Error(""), play = Error("backlash = 1"), both = Error("backlash = 1, lag = 0.03");
        output.WriteLine($"F{feed}: {plain:F2} mm RMS; {play:F2} with the play made up for; {both:F2} with the lag too");
        Assert.InRange(play, 0, plain / 2);
        Assert.InRange(both, 0, plain / 2);
    }

    [Fact]
    public void A_lead_keeps_the_tool_up_with_its_target()
    {
        double Behind(string servo)
        {
            var rig = new Rig(Arm("desk-arm", servo, ""));
            rig.Run("G0 X160 Y-80 Z100");
            var gaps = new List<float>();
            rig.Simulation.FrameDone += frame => gaps.Add(Point.Distance(Tool(rig), 1000 * Skeleton.PositionOf(rig.PoseAt(frame.Targets))));
            rig.Run("G1 Y80 F6000");
            return Math.Sqrt(gaps.Average(gap => gap * gap));
        }

        double plain = Behind(""), led = Behind("lag = 0.02");
        output.WriteLine($"at 100 mm/s the tool is {plain:F2} mm RMS from its target, and {led:F2} with a lead");
        Assert.InRange(led, 0, plain / 2);
    }

    [Theory]
    [InlineData("", 0.5)]
    [InlineData("backlash = 1", 0)]
    public void A_free_joint_trails_its_travel_and_a_loaded_one_hangs(string servo, double half)
    {
        var rig = new Rig(Arm("desk-arm", servo + (servo == "" ? "" : ", ") + "dead_band = 0", "backlash = 1"));
        foreach (int way in new[] { 1, -1 })
        {
            rig.Run($"$Move={-10 * way},{-30 - 10 * way},0,0,-60,0", "$Move=0,-30,0,0,-60,0");
            rig.Step(20);
            Assert.Equal(-way * half, rig.True(0), 0.12);
            Assert.Equal(-30 - half, rig.True(1), 0.12);
        }

        // Leaning back, the shoulder's load changes sides.
        rig.Run("$Move=0,50,70,0,0,0");
        rig.Step(20);
        Assert.Equal(50 + half, rig.True(1), 0.12);
    }

    [Fact]
    public void The_play_of_a_servo_that_drives_two_joints_is_made_up_for()
    {
        double Worst(string servo)
        {
            var rig = new Rig(Arm("mearm", servo + "dead_band = 0", "backlash = 2"));
            return RobotConfig.Load("mearm").Joints.SelectMany(joint => new[] { 8, -8 }.Select(by =>
            {
                string Line(int step) => "$Move=" + string.Join(',', rig.Config.Joints.Select(
                    each => Dialogue.Format((each.Park / Bench.Degree) + (each.Index == joint.Index ? step : 0))));
                rig.Run(Line(by), Line(0));
                rig.Step(20);
                return Math.Abs(rig.True(joint.Index) - joint.Park / Bench.Degree);
            })).Max();
        }

        Assert.InRange(Worst(""), 0.8, 2.2);
        Assert.InRange(Worst("backlash = 2, "), 0, 0.35);
    }

    [Theory]
    [InlineData("desk-arm", false)]
    [InlineData("desk-arm-sensors", false)]
    [InlineData("so-101", false)]
    [InlineData("desk-arm-sensors", true)]
    [InlineData("so-101", true)]
    public void No_servo_hunts_at_rest(string robot, bool physics)
    {
        Assert.SkipWhen(physics && Mujoco.Unavailable is not null, Mujoco.Unavailable ?? "");
        var rig = new Rig(Arm(robot, "backlash = 0.8, lag = 0.03", "backlash = 0.8, sag = 1"), new SimulationOptions { Physics = physics });
        var random = new Random(1);
        for (int move = 0; move < 8; move++)
        {
            rig.Run($"G0 X{random.Next(150, 200)} Y{random.Next(-80, 80)} Z{random.Next(60, 120)}");
            rig.Step(200);
            double[] pulses = rig.Pulses();
            for (int frame = 0; frame < 150; frame++)
            {
                rig.Step();
                Assert.Equal(pulses, rig.Pulses());
            }
        }
    }

    [Fact]
    public void It_allocates_nothing_and_costs_next_to_nothing_at_rest()
    {
        (double Moving, double Resting) Cost(string servo)
        {
            var rig = new Rig(Arm("desk-arm", servo, ""), Budgets.Metered());
            Meter meter = rig.Simulation.Meter;
            meter.Reset();
            rig.Run(Bench.Job);
            Assert.Equal(0, meter.SteadyAllocations);
            double moving = meter.Steps.Mean;
            rig.Step(20);
            meter.Reset();
            rig.Step(20);
            return (moving, meter.Steps.Mean);
        }

        var (plain, made) = (Cost(""), Cost("backlash = 0.8, lag = 0.03"));
        output.WriteLine($"mean opcodes a step, moving and at rest: {plain} without, {made} with");
        Assert.InRange(made.Moving - plain.Moving, 1, 6 * 100);
        Assert.InRange(made.Resting - plain.Resting, 0, 40);
    }

    [Fact]
    public void It_runs_the_same_on_the_real_interpreter() =>
        NanoClr.AssertSame(Arm("desk-arm", "backlash = 0.8, lag = 0.03, compliance = 4", ""), rig => rig.Run(["$H", .. Bench.Job]));

    [Theory]
    [InlineData("dh = { a = 100, d = 20, theta = 30, alpha = 90 }", "dh = { a = 102, d = 19 }",
        "dh = { a = 102, d = 19, theta = 30, alpha = 90 }")]
    [InlineData("mdh = { a = 50, d = 20, theta = 30, alpha = 60 }", "mdh = { d = 23 }", "mdh = { a = 50, d = 23, theta = 30, alpha = 60 }")]
    [InlineData("origin = { xyz = [1, 2, 3], rpy = [9, 8, 7] }", "origin.xyz = [3, 2, 5]", "origin = { xyz = [3, 2, 5], rpy = [9, 8, 7] }")]
    public void A_true_length_is_as_if_the_config_said_so(string stated, string truth, string same)
    {
        static RobotConfig One(string joint, string tool) => new(
            $"format = 1\nboard.chip = \"esp32\"\n[[joint]]\nname = \"j\"\nlimits = [-80, 80]\npark = 20\nservo.pin = "
                + $"13\n{joint}\n[tool]\n{tool}", "a.toml");
        RobotConfig hidden = One($"{stated}\nvirtual = {{ {truth} }}", "xyz = [0, 10, 0]\nvirtual.xyz = [1, 12, 0]");
        Assert.InRange(Point.Distance(Tool(new Rig(hidden)), Tool(new Rig(One(same, "xyz = [1, 12, 0]")))), 0, 1e-3);
        Assert.Equal(One(stated, "xyz = [0, 10, 0]").ToRecord(), hidden.ToRecord());
    }

    [Fact]
    public void A_biped_is_told_that_it_is_for_arms() =>
        Assert.Contains("'joint.servo.backlash' is for an arm", Assert.Throws<InputException>(() =>
            Arm("biped-12", "backlash = 1", "")).Message);

    private static Point Tool(Rig rig) => 1000 * Skeleton.PositionOf(rig.Simulation.Robot.Pose);
}
