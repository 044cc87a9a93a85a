using System.Text.RegularExpressions;
using ArmController.Client;
using ArmController.Robots;
using ArmController.Setup;

namespace ArmController.Tests;

public class CalibrationTests(ITestOutputHelper log)
{
    private const string Servo = "servo = { pin = 25 }\n", Encoder = "encoder = { type = \"as5600\" }\n";

    [Theory]
    [InlineData("desk-arm", 4)]
    [InlineData("desk-arm-sensors", 3)]
    [InlineData("so-101", 1)]
    [InlineData("mearm", 2)]
    [InlineData("eezybotarm-mk2", 2)]
    [InlineData("braccio", 1)]
    [InlineData("planar-arm", 1)]
    [InlineData("pan-tilt-arm", 1)]
    [InlineData("seven-joint", 1)]
    public void HiddenErrorsComeOutWithinADegree(string robot, int seeds)
    {
        var errors = new List<(double Driven, double OpenLoop, int Readings, double Seconds)>();
        for (int seed = 1; seed <= Owner.Setting("CALIBRATION_SEEDS", seeds); seed++)
        {
            using var owner = new Owner(Owner.Unboxed(robot, seed), seed);
            Assert.True(Practice.WorstError(owner.Rig.Config) > 30, "one servo is reversed");
            Assert.True(owner.Calibrate(), owner.Transcript);
            double seconds = owner.Rig.Simulation.Time;
            errors.Add((owner.WorstError(), Practice.WorstError(owner.Saved), owner.Transcript.Split("Angle (").Length - 1, seconds));
        }

        log.WriteLine($"{robot}, {errors.Count} seeds: worst true error {errors.Max(e => e.Driven):F2} (median {errors.Select(e => e.Driven).Order().ElementAt(errors.Count / 2):F2}), "
            + $"of the servo lines alone {errors.Max(e => e.OpenLoop):F2}; {errors.Max(e => e.Readings)} readings, {errors.Max(e => e.Seconds):F0} s of the board's time");
        Assert.All(errors, error => Assert.InRange(error.Driven, 0, 1));
    }

    [Theory]
    [InlineData("desk-arm")]
    [InlineData("desk-arm-sensors")]
    public void TheWorstErrorsAtOnceStayInsideTheLimitsAndAboveTheTable(string robot)
    {
        foreach (string errors in new[] { "horn = 15, gain = 1.1", "horn = -15, gain = 0.9, reversed = true" })
        {
            using var owner = new Owner(TestArms.Bare(Bench.Bundled(robot, $"virtual = {{ {errors} }}")));
            Rig rig = owner.Rig;
            bool measuring = true;
            rig.Simulation.FrameDone += _ =>
            {
                if (!measuring) return;
                Assert.All(rig.Config.Joints, joint => Assert.InRange(rig.Simulation.Robot.Values[joint.Index], joint.Lower, joint.Upper));
                Assert.True(rig.Simulation.Robot.Pose.Z > 0, owner.Transcript);
            };
            Assert.True(owner.Calibrate());
            measuring = false;
            Assert.InRange(rig.LargestStep(() => rig.Run("$H")), 0, 1);
            Assert.InRange(owner.WorstError(), 0, 1);
        }
    }

    [Fact]
    public void TheImuAndTheClockAreFound()
    {
        using var owner = new Owner(Bench.Bundled(tables: "[virtual]\nimu_rpy = [90, 0, -90]\ngyro_bias = [2, -1, 3]\naccel_offset = [0.3, -0.5, 0.6]\npca9685_clock_mhz = 26.4"));
        Assert.True(owner.Calibrate("imu,clock"));
        RobotConfig saved = owner.Saved;
        ImuSpec imu = saved.Section<ImuConfig>().Imu;
        Assert.Equal([90, 0, -90], imu.Table.Numbers("rpy", 3));
        Assert.Equal([2, -1, 3], imu.Table.Numbers("gyro_bias", 3), (a, b) => Math.Abs(a - b) < 0.05);
        Assert.Equal([0.3, -0.5, 0.6], imu.AccelOffset, (a, b) => Math.Abs(a - b) < 0.03);
        Assert.Equal(26.4e6, saved.Section<BusConfig>().Pca9685.Clock, 0.03e6);
        Assert.Equal(Practice.WorstError(owner.Rig.Config), Practice.WorstError(saved), 0.2);
        Assert.Contains(owner.Rig.Sender.Send("$Test").Lines, line => line.Contains("PASS imu: 1.00 g, tilt 0."));
    }

    [Fact]
    public void JointsComeOutRightThoughTheClockIsSkipped()
    {
        using var owner = new Owner(Owner.Unboxed("pan-tilt-arm", 5));
        owner.Answer = (question, usual) => question.StartsWith("Hertz", StringComparison.Ordinal) ? "" : usual;
        Assert.True(owner.Calibrate());
        Assert.Equal(25e6, owner.Saved.Section<BusConfig>().Pca9685.Clock);
        Assert.InRange(owner.WorstError(), 0, 1);
    }

    [Theory]
    [InlineData(Servo + "virtual = { pulse_us = [500, 1500, 2500], angles = [-85, 0, 95] }", 5)]
    [InlineData(Servo + "virtual = { gain = 1.5 }", 2)]
    [InlineData("servo = { pin = 25, compliance = 20 }\nvirtual = { horn = 7 }", 2)]
    [InlineData(Servo + "encoder = { type = \"as5600\", gearing = 3 }\nvirtual = { horn = 7, encoder_zero = 4090, encoder_reversed = true }", 2)]
    [InlineData(Servo + "encoder = { type = \"potentiometer\", pin = 34, counts = [600, 3400], angles = [-90, 90] }\nvirtual = { horn = 7, encoder_zero = 2200, encoder_reversed = true }", 2)]
    public void OtherKindsOfJoint(string keys, int points)
    {
        using var owner = new Owner(Bench.OneJoint(keys + "\norigin = { xyz = [0, 0, 300] }"));
        Assert.True(owner.Calibrate(points: points), owner.Transcript);
        Assert.True(owner.WorstError() < 1, owner.Transcript);
    }

    [Fact]
    public void ASlideIsCalibratedInMillimetres()
    {
        using var owner = new Owner(Bench.OneJoint("type = \"prismatic\"\nservo = { pin = 25, angles = [-50, 50] }\nvirtual = { horn = 4, gain = 1.1, reversed = true }", limits: "[-40, 40]"));
        Assert.True(owner.Calibrate(), owner.Transcript);
        Assert.Contains("counts millimetres right", owner.Transcript);
        Assert.InRange(Practice.WorstError(owner.Saved), 0, 0.6);
    }

    [Fact]
    public void ACoupledServoWithEncodersGetsItsRangeAsAConstraintAndPassesTheSelfTest()
    {
        int channel = 0;
        var config = new RobotConfig(Regex.Replace(RobotConfig.Load("eezybotarm-mk2").Text, "servo = { pin = 2.*", line => $"{line}\nencoder = {{ type = \"as5600\", mux = {channel++} }}"), "arm.toml");
        using var owner = new Owner(new RobotConfig(Practice.Errors(config, 2).Apply(config.Text), "arm.toml"));
        int reviews = 0;
        owner.Answer = (question, usual) => question.Contains("tries its range") && owner.Part == "elbow" && reviews++ == 0 ? "r"
            : question.Contains("hums") && owner.Rig.True(1) + owner.Rig.True(2) > 5 ? "b" : usual;
        Assert.True(owner.Calibrate(), owner.Transcript);
        Assert.InRange(owner.Saved.Model.Tree.Constraints.Single(constraint => constraint.Factors.All(factor => factor == 1)).Upper / Bench.Degree, 0, 5.5);
        Assert.Equal(3, owner.Rig.Sender.Send("$Test=Move").Lines.Count(line => line.Contains("PASS move")));
        Assert.InRange(owner.WorstError(), 0, 1);
    }

    [Fact]
    public void AParkPoseOutOfReachIsMovedAndAResultThatIsNoConfigIsKeptAside()
    {
        using var near = new Owner(Bench.OneJoint(Servo + "park = 85\nvirtual = { horn = -14 }", limits: "[-90, 90]"));
        Assert.True(near.Calibrate());
        Assert.Equal(76, near.Saved.Joints[0].Park / Bench.Degree, 0.5);

        using var far = new Owner(Bench.OneJoint(Servo + "park = 70\nvirtual = { horn = -40 }", limits: "[60, 80]"));
        Assert.False(far.Calibrate(), far.Transcript);
        Assert.Equal(["arm-unfinished.toml", "arm.toml"], far.Files);
    }

    [Theory]
    [InlineData("biped-12")]
    [InlineData("biped-6")]
    [InlineData("otto")]
    public void ABipedIsCalibratedAndStands(string name)
    {
        using var owner = new Owner(Bench.Bundled(name, "virtual = { horn = 4, gain = 1.05 }"));
        Assert.True(owner.Calibrate(), owner.Transcript);
        log.WriteLine($"{name}: {Practice.WorstError(owner.Saved):F2}");
        Assert.InRange(Practice.WorstError(owner.Saved), 0, 1);
        owner.Rig.Run("$H", "$Walk=2,10,0,0");
    }

    [Fact]
    public void DecimalCommasNudgesAndSlipsGiveTheSameResult()
    {
        using var owner = new Owner(Owner.Unboxed("desk-arm", 2));
        var extras = new Queue<string>([">>", "<", "", "abc", "1,500", "170", "1e9"]);
        owner.Answer = (question, usual) => !question.StartsWith("Angle", StringComparison.Ordinal) ? usual : extras.TryDequeue(out string extra) ? extra : usual.Replace('.', ',') + "°";
        Assert.True(owner.Calibrate());
        Assert.Contains("170 is far from what was expected", owner.Transcript);
        Assert.InRange(owner.WorstError(), 0, 1);
    }

    [Theory]
    [InlineData("12,5", 12.5)]
    [InlineData("\u221212.5 deg", -12.5)]
    [InlineData("+,5", 0.5)]
    [InlineData("1.500", 1.5)]
    [InlineData("1,500", null)]
    [InlineData("1.234,5", null)]
    [InlineData("12, 5", null)]
    [InlineData("12 5", null)]
    [InlineData("nan", null)]
    public void ANumberIsReadRightOrNotAtAll(string text, double? value) => Assert.Equal(value, Dialogue.ParseNumber(text));

    [Theory]
    [InlineData("servo-dead:lift", "does not follow its servo")]
    [InlineData("encoder-loose:lift", "encoder does not follow")]
    public void AFaultyPartIsNamedAndLeftAsItIs(string fault, string words)
    {
        using var owner = new Owner(Bench.OneJoint(Servo + Encoder));
        owner.Rig.Fault(fault);
        owner.Answer = (question, usual) => question.Contains("s skips it") ? "s" : usual;
        Assert.True(owner.Calibrate());
        Assert.Contains(words, owner.Transcript);
        Assert.False(owner.Saved.Section<EncoderConfig>().Encoders[0].Table.Has("zero"));
    }

    [Fact]
    public void TheRangeAndTheGripperAreSetByHand()
    {
        using var owner = new Owner(RobotConfig.Load("desk-arm"));
        var gripper = new Queue<string>(["", ">>>", ">>", "", "<<<", "<<<", "<<<", ""]);
        int reviews = 0;
        owner.Answer = (question, usual) => question.Contains("tries its range") ? (reviews++ == 0 ? "r" : "")
            : question.Contains("hums") ? (owner.Rig.True() > 72 ? "b" : "")
            : question.Contains("gripper") ? gripper.Dequeue() : usual;
        Assert.True(owner.Calibrate("waist,gripper"));
        RobotConfig saved = owner.Saved;
        Assert.InRange(saved.Joints[0].Upper / Bench.Degree, 67, 72);
        Assert.InRange(saved.Joints[0].Lower / Bench.Degree, -90.01, -89);
        GripperSpec before = owner.Rig.Config.Section<ServoConfig>().Gripper, after = saved.Section<ServoConfig>().Gripper;
        Assert.Equal((before.Open + before.Closed) / 2 / Bench.Degree + 10, after.Closed / Bench.Degree, 0.5);
        Assert.Equal(24, (after.Closed - after.Open) / Bench.Degree, 0.5);
    }

    [Fact]
    public void AfterAnEmergencyStopItGoesOn()
    {
        using var owner = new Owner(Owner.Unboxed("mearm", 1));
        int readings = 0;
        owner.Answer = (question, usual) =>
        {
            if (question.StartsWith("Angle", StringComparison.Ordinal) && ++readings == 2) owner.Rig.Fault("estop");
            if (question.Contains("mended")) owner.Rig.Fault("estop", false);
            return usual;
        };
        Assert.True(owner.Calibrate());
        Assert.Contains("Emergency stop", owner.Transcript);
        Assert.InRange(owner.WorstError(), 0, 1);
    }

    [Theory]
    [InlineData("end of input")]
    [InlineData("Ctrl-C")]
    [InlineData("Ctrl-C in a move")]
    [InlineData("board-reset")]
    public void AnEarlyEndKeepsTheFileAndTheFinishedJoints(string how)
    {
        using var owner = new Owner(TestArms.Bare(Bench.Bundled("desk-arm", "virtual = { horn = 5 }")));
        byte[] before = File.ReadAllBytes(owner.Path);
        owner.Answer = (_, usual) =>
        {
            if (owner.Part != "shoulder") return usual;
            if (how == "Ctrl-C") owner.PressControlC();
            if (how == "board-reset") owner.Rig.Fault(how);
            if (how == "Ctrl-C in a move") owner.Rig.Simulation.FrameDone += frame => (frame.State == "Jog" ? owner : null)?.PressControlC();
            return how == "end of input" ? null : usual;
        };
        if (how == "board-reset") Assert.Contains("restarted", Assert.Throws<LinkException>(() => owner.Calibrate()).Message);
        else Assert.False(owner.Calibrate());

        Assert.Equal(before, File.ReadAllBytes(owner.Path));
        Assert.Equal(["arm-unfinished.toml", "arm.toml"], owner.Files);
        Assert.Equal(-85, RobotConfig.Load(owner.Path.Replace("arm.toml", "arm-unfinished.toml")).Joints[0].Lower / Bench.Degree, 0.6);
        owner.Rig.AssertHolds(30);
        if (how != "board-reset") Assert.InRange(owner.Rig.LargestStep(() => owner.Rig.Run("$H")), 0, 1.1);
    }

    [Theory]
    [InlineData("q", "arm.bak,arm.toml")]
    [InlineData("no", "arm.toml")]
    [InlineData("edit", "arm-unfinished.toml,arm.toml")]
    public void OnlyAYesReplacesTheFileAndOnlyIfNobodyElseHas(string how, string files)
    {
        using var owner = new Owner(Owner.Unboxed("mearm", 1));
        byte[] before = File.ReadAllBytes(owner.Path);
        owner.Answer = (question, usual) =>
        {
            if (how == "edit" && question.StartsWith("Save", StringComparison.Ordinal)) File.WriteAllBytes(owner.Path, before = [.. before, .. "# mine\n"u8]);
            return how == "q" && owner.Part == "shoulder" ? "q" : how == "no" && question.StartsWith("Save", StringComparison.Ordinal) ? "N" : usual;
        };
        Assert.Equal(how != "edit", owner.Calibrate());
        Assert.Equal(files.Split(','), owner.Files);
        Assert.Equal(before, File.ReadAllBytes(how == "q" ? Path.ChangeExtension(owner.Path, "bak") : owner.Path));
        Assert.Contains("+ servo = { pin = 25", owner.Transcript);
    }

    [Fact]
    public void ABoardWithAnotherConfigGetsThisOneFirst()
    {
        using var owner = new Owner(RobotConfig.Load("desk-arm"));
        File.WriteAllText(owner.Path, owner.Saved.Text.Replace("[-90, 60]", "[-80, 60]"));
        owner.Answer = (_, _) => "n";
        Assert.False(owner.Calibrate());
        Assert.All(owner.Rig.Pulses(), pulse => Assert.Equal(0, pulse));
        owner.Answer = (question, _) => question.StartsWith("Store", StringComparison.Ordinal) ? "y" : "q";
        Assert.True(owner.Calibrate());
        Assert.Equal(owner.Saved.Text, BoardRecord.Pull(owner.Rig.Sender));
    }

    [Fact]
    public void TheToolPractisesWithoutTouchingAnyFile()
    {
        using var armctl = new Armctl();
        File.WriteAllText(armctl.PathOf("mine.toml"), RobotConfig.Load("planar-arm").Text);
        CliResult result = armctl.Run("calibrate", "mine.toml", "--auto");
        Assert.True(result.Status == 0, result.Out + result.Error);
        Assert.Equal(RobotConfig.Load("planar-arm").Text, File.ReadAllText(armctl.PathOf("mine.toml")));
        Assert.InRange(Practice.WorstError(RobotConfig.Load(armctl.PathOf("mine-practice.toml"))), 0, 1);
        Assert.Equal(2, armctl.Run("calibrate", "mine.toml", "--auto", "--port", "nowhere").Status);
    }

    [Fact]
    public void TheToolCalibratesABundledRobotOverAPort()
    {
        using var armctl = new Armctl();
        using var board = new PtyBoard(armctl);
        CliResult result = armctl.Pipe("\n>>>\n\n<<<\n<<<\n\ny\nn\n", "calibrate", "desk-arm", "--port", board.Port, "--only", "Gripper");
        Assert.True(result.Status == 0, result.Out + result.Error);
        GripperSpec gripper = RobotConfig.Load(armctl.PathOf("desk-arm.toml")).Section<ServoConfig>().Gripper;
        Assert.Equal(16, (gripper.Closed - gripper.Open) / Bench.Degree, 0.5);
    }
}
