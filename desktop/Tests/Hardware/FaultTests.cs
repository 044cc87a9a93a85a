using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Tests;

/// <summary>Each kind of fault, at seeded moments of a job.</summary>
public class FaultTests(ITestOutputHelper output)
{
    private const string Sensors = "desk-arm-sensors";

    /// <summary>The frames, at 50 Hz, are counted from the fault to the alarm; a stall's 25 are half a second.</summary>
    public static TheoryData<string, string, int, string, int, bool> Faults => new()
    {
        { Sensors, "estop", 10, "Emergency stop", 1, true },
        { Sensors, "encoder-lost:elbow", 22, "encoder of elbow does not answer", 5, true },
        { Sensors, "magnet-lost:wrist", 22, "encoder of wrist finds no magnet", 12, true },
        { Sensors, "mux-lost", 22, "multiplexer", 5, true },
        { Sensors, "imu-lost", 22, "IMU does not answer", 9, true },
        { Sensors, "imu-dead", 22, "IMU gives readings", 9, true },
        { Sensors, "bus-stuck", 23, "stuck", 1, true },
        { Sensors, "pca9685-lost", 17, "PCA9685 does not answer", 6, true },
        { Sensors, "brownout", 17, "PCA9685 lost power", 4, false },
        { Sensors, "stall:shoulder", 21, "shoulder has stalled", 25, false },
        { Sensors, "stall:hand", 21, "hand has stalled", 25, false },
        { Sensors, "servo-dead:waist", 21, "waist has stalled", 25, false },
        { "so-101", "estop", 10, "Emergency stop", 1, true },
        { "so-101", "encoder-lost:shoulder_lift", 17, "servo of shoulder_lift does not answer", 5, true },
        { "so-101", "servo-hot:elbow_flex", 17, "elbow_flex reports overheating", 8, true },
        { "so-101", "brownout", 17, "lost power", 8, false },
        { "so-101", "stall:shoulder_pan", 21, "shoulder_pan has stalled", 25, false },
    };

    [Theory]
    [MemberData(nameof(Faults))]
    public void A_fault_at_any_moment_of_a_job_is_named_in_time_and_recovery_makes_no_jump(string robot, string fault, int code, string words, int frames, bool lasts)
    {
        RobotConfig[] configs = [Bench.Bundled(robot), Bench.Bundled(robot, hertz: 100)];
        string[] job = Bench.JobOf(configs[0]);
        int[] slowest = [0, 0];
        int counted = 0;
        for (int seed = 0; seed < Bench.Cases; seed++)
        {
            int fast = seed % 3 / 2;
            RobotConfig config = configs[fast];
            var rig = new Rig(config, new SimulationOptions { Seed = seed });
            rig.Start(job);
            rig.Step(new Random(seed).Next(150 << fast));
            rig.Fault(fault);
            int took = rig.FramesToAlarm();
            slowest[fast] = Math.Max(slowest[fast], took * (20 >> fast));
            counted = Math.Max(counted, (took - (code == 21 ? SlowFrames(rig, fault.Split(':')[1], took) : 0)) * (20 >> fast));
            if (fault == "estop") rig.AssertHolds(50);
            rig.Sender.Pause(1.5);
            Assert.Equal($"ALARM:{code}", Assert.Single(rig.Received, line => line.StartsWith("ALARM", StringComparison.Ordinal)));
            Assert.Contains(words, rig.Received[rig.Received.IndexOf($"ALARM:{code}") + 1]);
            Assert.DoesNotMatch("(?i)ok|error", rig.Machine.Alarm.Text);
            rig.AssertHolds(20);
            if (lasts) Assert.Equal([9, 9], [rig.Sender.Send("$X").Code, rig.Sender.Send("$H").Code]);

            double mending = rig.LargestStep(() =>
            {
                rig.Fault(fault, false);
                rig.Sender.Pause(0.5);
                Assert.Equal("Alarm", rig.Sender.Query().State);
                rig.Run("$X");
                rig.Step(20);
            });
            Assert.InRange(mending, 0, 0.5);
            Assert.InRange(rig.LargestStep(() => rig.Run("$H")), 0, 1.15 * config.Joints.Max(joint => joint.MaxSpeed) / 50 / Bench.Degree);
            rig.Run(job[0]);
            rig.Sender.Pause(1);
            Assert.InRange(rig.Error(), 0, 0.3);
        }

        output.WriteLine($"{robot} {fault}: {slowest[0]} ms at 50 Hz, {slowest[1]} ms at 100 Hz");
        Assert.InRange(counted, 1, 20 * frames);

        // These two are promised in frames, however short.
        if (fault.Split(':')[0] is "estop" or "encoder-lost") Assert.InRange(slowest[1], 1, 10 * frames);
    }

    [Theory]
    [InlineData(Sensors, "encoder-glitch:elbow")]
    [InlineData(Sensors, "magnet-weak:shoulder")]
    [InlineData("so-101", "encoder-glitch:elbow_flex")]
    public void A_harmless_fault_at_any_moment_lets_the_job_finish(string robot, string fault)
    {
        RobotConfig config = RobotConfig.Load(robot);
        for (int seed = 0; seed < Bench.Cases; seed++)
        {
            var rig = new Rig(config, new SimulationOptions { Seed = seed });
            rig.Start(Bench.JobOf(config));
            rig.Step(new Random(seed).Next(150));
            rig.Fault(fault);
            Assert.Equal("Idle", rig.Sender.WaitUntilStill().State);
            rig.Step(50);
            Assert.InRange(rig.Error(), 0, 0.3);
        }
    }

    /// <summary>Without encoders nothing tells the board where the arm is; only its own record of what reached the servos does.</summary>
    [Theory]
    [InlineData("estop")]
    [InlineData("bus-stuck")]
    [InlineData("pca9685-lost")]
    [InlineData("brownout")]
    public void Recovery_makes_no_jump_without_encoders_either(string fault)
    {
        RobotConfig config = Bench.OneJoint("servo = { pca9685 = 0 }", board: "estop_pin = 35");
        for (int seed = 0; seed < Bench.Cases; seed++)
        {
            var rig = new Rig(config);
            rig.Start("$Move=70", "$Move=-70");
            rig.Step(new Random(seed).Next(100));
            rig.Fault(fault);
            rig.FramesToAlarm();
            rig.Step(20);
            rig.Fault(fault, false);
            Assert.InRange(rig.LargestStep(() => rig.Run("$X")), 0, 0.3);
            Assert.InRange(rig.LargestStep(() => rig.Run("$H")), 0, 2.8);
            rig.Step(10);
            Assert.Equal(0, rig.True(), 0.5);
        }
    }

    [Fact]
    public void A_reversed_encoder_that_reads_what_could_be_true_at_rest_ends_homing_in_an_alarm()
    {
        var rig = new Rig(RobotConfig.Load(Sensors), new SimulationOptions { Faults = ["encoder-reversed:wrist@boot"] }, home: false);
        Assert.Contains("wrist", rig.Sender.Send("$H").Message);
        Assert.Equal("Alarm", rig.Sender.Query().State);
    }

    [Theory]
    [InlineData("encoder-reversed:waist")]
    [InlineData("encoder-reversed:elbow")]
    [InlineData("encoder-loose:elbow")]
    [InlineData("servo-reversed:shoulder")]
    [InlineData("servos-swapped:waist,shoulder")]
    [InlineData("encoders-swapped:shoulder,elbow")]
    public void Miswiring_ends_in_an_alarm_that_holds_and_not_in_a_runaway(string fault)
    {
        for (int seed = 0; seed < Bench.Cases; seed++)
        {
            var rig = new Rig(RobotConfig.Load(Sensors), new SimulationOptions { Seed = seed });
            rig.Start(Bench.Job);
            rig.Step(seed == 0 ? 0 : new Random(seed).Next(110));
            rig.Fault(fault);
            rig.FramesToAlarm(40);
            Assert.Contains(fault.Split(':')[1].Split(','), rig.Machine.Alarm.Text.Contains);
            rig.Step(75);
            rig.AssertHolds(50);
            Assert.All(rig.Machine.Servos.Trim, trim => Assert.InRange(trim / Bench.Degree, -8.001, 8.001));
        }
    }

    [Fact]
    public void A_reversed_encoder_is_found_by_a_small_move_too()
    {
        var rig = new Rig(RobotConfig.Load(Sensors), new SimulationOptions { Faults = ["encoder-reversed:waist@boot"] });
        rig.Start("$Move=1,0,0,0,-90,0");
        rig.FramesToAlarm(60);
        Assert.Contains("reversed", rig.Machine.Alarm.Text);
        Assert.InRange(rig.True(), 0, 9.5);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(10)]
    [InlineData(20)]
    [InlineData(60)]
    public void A_slow_joint_that_stalls_is_found_in_half_a_second_and_stops_pushing(int speed)
    {
        for (int moment = 30; moment < 42; moment++)
        {
            var rig = new Rig(Bench.OneJoint($"max_speed = {speed}\nservo = {{ pca9685 = 3 }}\nencoder = {{ type = \"as5600\" }}"));
            rig.Start("$Move=80");
            rig.Step(moment);
            rig.Fault("stall:lift");
            Assert.InRange(rig.FramesToAlarm(), 1, 25);
            rig.Step(150);
            Assert.Equal(1500 + rig.True() / 0.09, rig.Pulses()[0], 12.0);
            rig.AssertWithinLimits();
        }
    }

    [Fact]
    public void One_failed_read_changes_nothing_but_a_counter()
    {
        RobotConfig config = Bench.Bundled(tables: "[virtual]\nencoder_noise = 0");
        Rig clean = new(config), glitchy = new(config, new SimulationOptions { Faults = ["encoder-glitch:elbow@0.7"] });
        clean.Run(Bench.Job);
        glitchy.Run(Bench.Job);
        Assert.Equal(clean.Frames.Select(frame => frame.Targets), glitchy.Frames.Select(frame => frame.Targets));
        Assert.Equal(clean.Received.Where(line => line[0] != '<'), glitchy.Received.Where(line => line[0] != '<'));
        Assert.Contains(glitchy.Sender.Send("$Stats").Lines, line => line.Contains("i2c_failures=1 stuck=0 failed_reads=1 lost_chips=0"));
    }

    [Theory]
    [InlineData("estop")]
    [InlineData("bus-stuck")]
    [InlineData("encoder-lost:hand")]
    [InlineData("magnet-lost:hand")]
    [InlineData("encoder-reversed:wrist")]
    [InlineData("imu-lost")]
    [InlineData("imu-dead")]
    [InlineData("pca9685-lost")]
    [InlineData("mux-lost")]
    public void With_a_fault_from_boot_homing_is_refused_and_no_pulse_leaves(string fault)
    {
        // At park a reversed wrist reads far outside its limits. In the rest pose it reads what could be true, and alarms once it moves.
        RobotConfig config = fault.Contains("reversed") ? TestArms.Bare(Sensors) : RobotConfig.Load(Sensors);
        var rig = new Rig(config, new SimulationOptions { Faults = [fault + "@boot"], Meter = true }, home: false);
        rig.Simulation.FrameDone += _ => Assert.All(rig.Pulses(), pulse => Assert.Equal(0, pulse));
        Assert.Equal(9, rig.Sender.Send("$H").Code);
        rig.Step(20);
    }

    [Fact]
    public void The_manual_lists_every_kind()
    {
        string manual = File.ReadAllText(Repo.PathOf("docs/virtual-board.md"));
        Assert.All([.. FaultKinds.OfRobot, .. FaultKinds.OfJoint, .. FaultKinds.OfTwoJoints], (string kind) => Assert.Matches($"`{kind}[`:]", manual));
    }

    [Theory]
    [InlineData("estop", "has no time")]
    [InlineData("estop@1,5", "seconds after homing")]
    [InlineData("estop@-1", "seconds after homing")]
    [InlineData("estop@NaN", "seconds after homing")]
    [InlineData("estop@2..1", "after it starts")]
    [InlineData("estop:elbow@1", "takes no name")]
    [InlineData("estop@1", "board.estop_pin")]
    [InlineData("stal:elbow@1", "did you mean 'stall'")]
    [InlineData("stall@1", "needs a joint")]
    [InlineData("stall:knee@1", "no joint")]
    [InlineData("encoder-lost:elbow@1", "an encoder on elbow")]
    [InlineData("servos-swapped:elbow,elbow@boot", "two different joints")]
    public void A_bad_fault_is_refused_with_its_cause(string fault, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => new Simulation(RobotConfig.Load("desk-arm"), new SimulationOptions { Faults = [fault] })).Message);

    /// <summary>A stall's time is promised from 5 °/s up. These are the last frames in which a joint's target was slower, as when it turns round.</summary>
    private static int SlowFrames(Rig rig, string joint, int last)
    {
        int index = Array.FindIndex(rig.Config.Joints, each => each.Name == joint);
        float[] targets = [.. rig.Frames.TakeLast(last + 1).Select(frame => frame.Targets[index])];
        return targets.Zip(targets[1..]).Count(step => Math.Abs(step.Second - step.First) * rig.Config.Board.LoopHertz < 5 * Bench.Degree);
    }
}
