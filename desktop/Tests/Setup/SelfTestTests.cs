using ArmController.Client;
using ArmController.Firmware.Boards;
using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Tests;

public class SelfTestTests
{
    private const string Sensors = "desk-arm-sensors";

    public static TheoryData<string> Robots => [.. Bundle.Names("board-configs")];

    [Theory]
    [MemberData(nameof(Robots))]
    public void EveryBundledRobotPassesInSlicesAndKeepsNoMemory(string robot)
    {
        var rig = new Rig(RobotConfig.Load(robot), Budgets.Metered(), home: false);
        rig.Sender.Pause(0.5);
        int heap = rig.Simulation.Meter.Heap.Bytes;
        rig.Simulation.Meter.Reset();
        TestLine[] lines = Test(rig, "$Test=Move");

        Assert.Empty(Failures(lines));
        Assert.Equal(rig.Config.Joints.Select(joint => $"move {joint.Name}"), lines.Select(line => line.Name).Where(name => name.StartsWith("move", StringComparison.Ordinal)));
        Assert.Equal(rig.Config.Section<EncoderConfig>().Encoders.Count, lines.Count(line => line.Verdict == "PASS" && line.Name.StartsWith("move", StringComparison.Ordinal)));
        Assert.True(rig.Simulation.Meter.Rare.Worst <= Budgets.Slice, rig.Simulation.Meter.Rare.ToString());
        Assert.Equal(0, rig.Simulation.Meter.MissedFrames);
        Assert.InRange(rig.Simulation.Meter.Heap.Bytes, 0, heap);
        Assert.DoesNotContain("TestCommand", rig.Simulation.Meter.Heap.ByType.Keys);

        // Some senders take any line that holds these for a reply.
        Assert.DoesNotContain(lines, line => line.Detail.Contains("ok") || line.Detail.Contains("error"));
    }

    [Theory]
    [InlineData(Sensors, "estop", "estop", "open")]
    [InlineData(Sensors, "bus-stuck", "i2c", "stuck low")]
    [InlineData(Sensors, "pca9685-lost", "pca9685", "does not answer")]
    [InlineData(Sensors, "mux-lost", "multiplexer", "does not answer")]
    [InlineData(Sensors, "imu-lost", "imu", "does not answer")]
    [InlineData(Sensors, "imu-dead", "imu", "cannot be true")]
    [InlineData(Sensors, "encoder-lost:elbow", "encoder elbow", "does not answer")]
    [InlineData(Sensors, "magnet-weak:waist", "encoder waist", "too weak")]
    [InlineData(Sensors, "magnet-lost:hand", "encoder hand", "no magnet")]
    [InlineData(Sensors, "encoder-reversed:elbow", "move elbow", "reversed")]
    [InlineData(Sensors, "encoder-reversed:wrist", "move wrist", "reversed")]
    [InlineData(Sensors, "encoder-loose:forearm", "move forearm", "encoder is loose")]
    [InlineData(Sensors, "servo-reversed:shoulder", "move shoulder", "reversed")]
    [InlineData(Sensors, "servo-reversed:wrist", "move wrist", "reversed")]
    [InlineData(Sensors, "servo-dead:hand", "move hand", "servo is dead")]
    [InlineData(Sensors, "stall:shoulder", "move shoulder", "blocked")]
    [InlineData(Sensors, "servos-swapped:waist,elbow", "move waist,move elbow", "swapped")]
    [InlineData(Sensors, "servos-swapped:wrist,hand", "move wrist,move hand", "swapped")]
    [InlineData(Sensors, "encoders-swapped:shoulder,forearm", "move shoulder,move forearm", "swapped")]
    [InlineData(Sensors, "encoders-swapped:wrist,hand", "move wrist,move hand", "swapped")]
    [InlineData("so-101", "encoder-lost:elbow_flex", "servo elbow_flex", "id 3 does not answer")]
    [InlineData("so-101", "servo-hot:wrist_roll", "servo wrist_roll", "overheating")]
    [InlineData("so-101", "servo-dead:shoulder_lift", "move shoulder_lift", "servo is dead")]
    public void EachFaultFailsItsOwnPartAndNoOther(string robot, string fault, string parts, string cause)
    {
        var rig = new Rig(RobotConfig.Load(robot), new SimulationOptions { Faults = [fault + "@boot"] }, home: false);
        TestLine[] failures = Failures(Test(rig, "$Test=Move"));
        Assert.All(failures, line => Assert.Contains(cause, line.Detail));
        Assert.Equal(parts.Split(','), failures.Select(line => line.Name));
    }

    [Fact]
    public void WithoutMoveNoPulseStartsAndNoneChanges()
    {
        var rig = new Rig(RobotConfig.Load(Sensors), home: false);
        Assert.Empty(Failures(Test(rig)));
        Assert.All(rig.Pulses(), pulse => Assert.Equal(0, pulse));
        Assert.Equal("Alarm", rig.Sender.Query().State);

        rig.Run("$H", "$Move=20,-10,30,0,-60,10");
        rig.Sender.Pause(1);
        double[] before = rig.Pulses();
        rig.Simulation.FrameDone += _ => Assert.Equal(before, rig.Pulses());
        Assert.Empty(Failures(Test(rig)));
        Assert.True(rig.Sender.Send("G4 P0").IsOk);
    }

    [Theory]
    [InlineData("desk-arm")]
    [InlineData(Sensors)]
    [InlineData("eezybotarm-mk2")]
    [InlineData("so-101")]
    public void TheMovesAreSmallAndSlowAndHomingFollowsWithoutAJump(string robot)
    {
        var rig = new Rig(RobotConfig.Load(robot));
        float[] start = [.. rig.Simulation.Robot.Values];
        double furthest = 0;
        rig.Simulation.FrameDone += _ => furthest = Math.Max(furthest, start.Zip(rig.Simulation.Robot.Values, (a, b) => Math.Abs(a - b)).Max() / Bench.Degree);
        Assert.InRange(rig.LargestStep(() => Assert.Empty(Failures(Test(rig, "$Test=Move")))), 0.1, 1.1);
        Assert.InRange(furthest, 5, 7);
        Assert.Equal(9, rig.Sender.Send("G0 Z100").Code);
        Assert.InRange(rig.LargestStep(() => rig.Run("$H")), 0, 0.5);
    }

    [Fact]
    public void ALimpJointIsNotPoweredOnTheWordOfAnEncoderFarFromPark()
    {
        var rig = new Rig(RobotConfig.Load(Sensors), new SimulationOptions { Faults = ["encoder-reversed:wrist@boot"] }, home: false);
        Assert.InRange(rig.LargestStep(() => Test(rig, "$Test=Move")), 0.1, 1.1);
        Assert.Equal(0, rig.Pulses()[4]);
    }

    [Theory]
    [InlineData("estop")]
    [InlineData("!")]
    [InlineData("\x18")]
    public void AMoveIsStopped(string how)
    {
        var rig = new Rig(RobotConfig.Load(Sensors), home: false);
        rig.Sender.Post("$Test=Move");
        rig.Sender.WaitUntil(() => rig.True() > 1);
        if (how == "estop") rig.Fault(how);
        else rig.Sender.Link.Write(how);
        rig.Step(2);
        rig.AssertHolds(100);
        rig.Sender.WaitForReplies();
        Assert.InRange(rig.True(), 1, 5);
    }

    [Fact]
    public void AFaultThatHasPassedShowsAsTheLatchedAlarm()
    {
        var rig = new Rig(RobotConfig.Load(Sensors));
        rig.Fault("brownout");
        rig.FramesToAlarm();
        Assert.Contains("PCA9685 lost power", Assert.Single(Failures(Test(rig, "$Test=Move"))).Detail);
        Assert.All(rig.Pulses(), pulse => Assert.Equal(0, pulse));
    }

    [Fact]
    public void ABusThatIsFreeAgainIsTriedAgain()
    {
        var rig = new Rig(RobotConfig.Load(Sensors), new SimulationOptions { Faults = ["bus-stuck@boot"] }, home: false);
        Assert.Equal("i2c", Assert.Single(Failures(Test(rig))).Name);
        rig.Fault("bus-stuck", false);
        Assert.Equal("alarm", Assert.Single(Failures(Test(rig))).Name);
    }

    [Theory]
    [InlineData("imu_rpy = [0, 90, 0]", "imu", "imu.rpy")]
    [InlineData("accel_offset = [0, 0, 3]", "imu", "1 g")]
    [InlineData("gyro_bias = [20, 20, 0]", "imu", "bias")]
    [InlineData("gyro_noise = 5", "imu", "not at rest")]
    [InlineData("encoder_noise = 25", "encoder waist", "jitters")]
    public void BadReadingsAreNamed(string truth, string part, string cause) =>
        Assert.Contains(Failures(Test(new Rig(Bench.Bundled(tables: "[virtual]\n" + truth), home: false))), line => line.Name == part && line.Detail.Contains(cause));

    [Fact]
    public void TheSpeedIsMeasuredAndASlowBoardFails()
    {
        Assert.StartsWith("0.30", Test(new Rig(options: Budgets.Metered(300), home: false)).Single(line => line.Name == "speed").Detail);
        Assert.Equal(["speed", "loop"], Failures(Test(new Rig(RobotConfig.Load(Sensors), Budgets.Metered(6000), home: false))).Select(line => line.Name));
    }

    [Theory]
    [InlineData(10, 3, "memory", "10 KB free")]
    [InlineData(50, 30, "collection", "30.0 ms")]
    public void AFullOrSlowHeapIsNamed(int freeKilobytes, int milliseconds, string part, string figure)
    {
        var rig = new Rig(home: false);
        rig.Simulation.Board.FreeBytes = freeKilobytes * 1024;
        rig.Simulation.Board.CollectionNanoseconds = milliseconds * 1_000_000;
        TestLine failure = Assert.Single(Failures(Test(rig)));
        Assert.Equal(part, failure.Name);
        Assert.Contains(figure, failure.Detail);
    }

    [Fact]
    public void DamagedFlashAndABlankBoardAreNamed()
    {
        var rig = new Rig(home: false);
        Board board = rig.Simulation.Board;
        byte[] whole = board.Load(rig.Machine.RecordSlot);
        foreach (int at in new[] { 6, 7, 100, whole.Length - 20 })
        {
            byte[] damaged = [.. whole];
            damaged[at] ^= 0x40;
            board.Save(rig.Machine.RecordSlot, damaged);
            Assert.Contains("damaged", Assert.Single(Failures(Test(rig))).Detail);
        }

        Assert.Contains("armctl push", Assert.Single(Failures(Test(new Rig(options: new SimulationOptions { Blank = true }, home: false), "$Test=Move"))).Detail);
    }

    [Fact]
    public void ItIsRefusedInMotionAndAStandingBipedIsNotMoved()
    {
        var arm = new Rig();
        Assert.All(["$Test=", "$Test=1", "$Test=Move,1"], line => Assert.Equal(3, arm.Sender.Send(line).Code));
        arm.Start("$X", "$Move=80,0,0,0,-90,0");
        Assert.Equal(8, arm.Sender.Send("$Test").Code);

        var biped = new Rig(RobotConfig.Load("biped-12"));
        TestLine[] lines = Test(biped, "$Test=Move");
        Assert.Empty(Failures(lines));
        Assert.Contains("would fall", lines[^1].Detail);
        biped.Run("$Walk=1,10,0,0");
    }

    [Theory]
    [InlineData(Sensors, "servos-swapped:waist,elbow@boot")]
    [InlineData("so-101", "servo-dead:elbow_flex@boot")]
    public void TheRealInterpreterSaysTheSame(string robot, string fault) => NanoClr.AssertSame(
        RobotConfig.Load(robot),
        rig =>
        {
            Test(rig, "$Test=Move");
            rig.Run("$Servo=1,1700", "$Raw");
        },
        new SimulationOptions { Faults = [fault] });

    [Fact]
    public void TheToolPrintsEachLineAndItsStatusSaysWhetherAnyFailed()
    {
        using var armctl = new Armctl();
        CliResult faulty = armctl.Run("selftest", "--robot", Sensors, "--fault", "encoder-lost:elbow@1");
        Assert.Equal(1, faulty.Status);
        Assert.Contains("FAIL encoder elbow: ", faulty.Out);
        Assert.Contains(" 1 failed", faulty.Out);
        Assert.Equal(2, armctl.Run("selftest").Status);

        using var board = new PtyBoard(armctl);
        CliResult healthy = armctl.Run("selftest", "--port", board.Port);
        Assert.True(healthy.Status == 0, healthy.Out + healthy.Error);
        Assert.DoesNotContain(" move ", healthy.Out);
    }

    private static TestLine[] Failures(TestLine[] lines) => [.. lines.Where(line => line.Verdict == "FAIL")];

    private static TestLine[] Test(Rig rig, string command = "$Test")
    {
        Reply reply = rig.Sender.Send(command);
        Assert.True(reply.IsOk, reply.Message);
        return [.. reply.Lines.Select(TestLine.Parse).OfType<TestLine>()];
    }
}
