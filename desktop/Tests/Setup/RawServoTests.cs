using ArmController.Robots;

namespace ArmController.Tests;

public class RawServoTests
{
    [Theory]
    [InlineData("$Servo", 3)]
    [InlineData("$Servo=1", 3)]
    [InlineData("$Servo=1,1500,5", 3)]
    [InlineData("$Servo=0,1500", 3)]
    [InlineData("$Servo=8,1500", 3)]
    [InlineData("$Servo=1.5,1500", 3)]
    [InlineData("$Servo=1,x", 2)]
    [InlineData("$Servo=1,0", 33)]
    [InlineData("$Servo=1,999", 33)]
    [InlineData("$Servo=1,2001", 33)]
    [InlineData("$Raw=1", 3)]
    public void ABadLineMovesNothing(string line, int code)
    {
        Rig rig = Unlocked();
        Assert.Equal(code, rig.Sender.Send(line).Code);
        rig.Step(5);
        Assert.All(rig.Pulses(), pulse => Assert.Equal(0, pulse));
    }

    [Fact]
    public void ItNeedsAnUnlockFirst() => Assert.Equal(9, new Rig(home: false).Sender.Send("$Servo=1,1500").Code);

    [Fact]
    public void TheFirstPulseIsTheOneAskedForWhateverTheEncoderSaysAndTheRestSlew()
    {
        Rig rig = Unlocked(Bench.Bundled(eachJoint: "virtual = { encoder_zero = 300 }"));
        var pulses = new List<double>();
        rig.Simulation.FrameDone += _ => pulses.Add(rig.Pulses()[0]);
        rig.Run("$Servo=1,1500", "$Servo=1,2400");
        Assert.Equal(33, rig.Sender.Send("$Servo=1,2501").Code);

        pulses.RemoveAll(pulse => pulse == 0);
        Assert.Equal(1500, pulses[0], 3.0);
        Assert.Equal(2400, pulses[^1], 3.0);
        Assert.InRange(pulses.Zip(pulses.Skip(1), (a, b) => Math.Abs(a - b)).Max(), 5, 10);
        Assert.All(rig.Pulses()[1..], pulse => Assert.Equal(0, pulse));
    }

    [Theory]
    [InlineData("estop")]
    [InlineData("!")]
    [InlineData("\x18")]
    public void ASlewIsStoppedAndNotResumed(string how)
    {
        Rig rig = Unlocked(RobotConfig.Load("desk-arm-sensors"));
        bool arrived = true;
        rig.Run("$Servo=1,1500");
        rig.Sender.Post("$Servo=1,2400", reply => arrived = reply.IsOk);
        rig.Sender.Pause(0.5);
        if (how == "estop") rig.Fault(how);
        else rig.Sender.Link.Write(how);
        rig.Step(2);
        rig.AssertHolds(20);
        rig.Sender.WaitForReplies();
        Assert.False(arrived);

        if (how == "estop")
        {
            Assert.Equal(9, rig.Sender.Send("$X").Code);
            Assert.Equal(9, rig.Sender.Send("$Servo=1,1500").Code);
            rig.Fault(how, false);
        }

        rig.Run("$X");
        rig.AssertHolds(20);
        Assert.InRange(rig.Pulses()[0], 1600, 1900);
    }

    [Theory]
    [InlineData("desk-arm", 2200)]
    [InlineData("desk-arm-sensors", 2200)]
    [InlineData("mearm", 1900)]
    [InlineData("so-101", 2700)]
    public void HomingAfterwardsComesBackSlowly(string robot, int signal)
    {
        var rig = new Rig(RobotConfig.Load(robot));
        rig.Run($"$Servo=3,{signal}");
        rig.Sender.Pause(0.3);
        Assert.Equal(9, rig.Sender.Send("G0 Z100").Code);
        Assert.InRange(rig.LargestStep(() => rig.Run("$H")), 0.1, rig.Config.Joints[2].MaxSpeed / Bench.Degree / 50 * 1.05);
        rig.Sender.Pause(0.5);
        Assert.InRange(rig.Error(), 0, 0.5);
    }

    [Fact]
    public void RawReadingsIgnoreTheCalibration()
    {
        Rig rig = Unlocked(Bench.Bundled(eachJoint: "virtual = { encoder_zero = 3000 }", tables: "[virtual]\nimu_rpy = [180, 0, 0]\nencoder_noise = 0\naccel_noise = 0\ngyro_noise = 0"));
        IReadOnlyList<string> lines = rig.Sender.Send("$Raw").Lines;
        Assert.Equal("[RAW:1,0,0.000,3000]", lines[0]);
        Assert.Equal("[RAW:7,0,0.000,-1]", lines[6]);
        Assert.Equal("[IMU:0.000,0.000,-9.810,0.000,0.000,0.000]", lines[7]);
    }

    private static Rig Unlocked(RobotConfig config = null)
    {
        var rig = new Rig(config, home: false);
        rig.Run("$X");
        return rig;
    }
}
