using ArmController.Robots;
using ArmController.Setup;
using ArmController.Simulator;

namespace ArmController.Tests;

/// <summary>An SO-101 whose servos hold what LeRobot, or another program, has stored in them.</summary>
public class LeRobotServoTests
{
    private const int Pan = 0, Wrist = 3, Jaw = 5;

    [Theory]
    [InlineData(1500)]
    [InlineData(-2040)]
    public void A_servo_that_reads_outside_one_turn_is_never_powered(int offset)
    {
        // At park, or with the gripper open, the offset carries the sensor's own reading over its seam.
        int which = offset > 0 ? Wrist : Pan;
        Rig rig = Boot(servos =>
        {
            servos[which].Store(ServoBus.Phase, 0x1C);
            servos[which].Store(ServoBus.HomingOffset, Word(offset < 0 ? 0x800 - offset : offset));
        }, "virtual = { start = -10 }");
        foreach (string line in new[] { "$H", "$X", "$H" }) Assert.Contains("outside 0 to 4095", rig.Sender.Send(line).Message);
        rig.Sender.Send($"$Servo={which + 1},2000");
        rig.Sender.Send("$Test=Move");
        Assert.Contains(rig.Received, line => line.StartsWith("[MSG:FAIL servo", StringComparison.Ordinal) && line.Contains("--repair"));
        Assert.All(Servos(rig), servo => Assert.Null(servo.Holds));

        Replug(rig, which, servo => servo.Store(ServoBus.Phase, 0x0C));
        Assert.InRange(rig.LargestStep(() => rig.Run("$H")), 0, 3);
    }

    [Theory]
    [InlineData("not set to hold a position", ServoBus.Mode, 1, 0)]
    [InlineData("not set to hold a position", ServoBus.HighestGoal, 0, 0)]
    [InlineData("lies beyond its own limits of 0 to 1792 counts", ServoBus.HighestGoal, 0, 7)]
    public void Settings_are_read_again_after_a_servo_was_unplugged(string words, int register, byte low, byte high)
    {
        Rig rig = Boot(_ => { });
        rig.Run("$H", "$Relax=All");
        Replug(rig, Pan, servo => servo.Store(register, low, high));
        Assert.Contains(words, rig.Sender.Send("$H").Message);
        Assert.All(Servos(rig), servo => Assert.Equal(0, servo.Read(ServoBus.TorqueEnable, 1)[0]));
    }

    [Theory]
    [InlineData(33)]
    [InlineData(70)]
    public void A_joint_that_stops_at_its_servos_own_limit_says_so_and_can_go_on(int degrees)
    {
        Rig rig = Boot(servos => servos[Pan].Store(ServoBus.HighestGoal, Word(2048 + 341)));
        rig.Sender.Send("$Test");
        Assert.Contains(rig.Received, line => line.Contains("FAIL servo shoulder_pan: id 1 keeps to its own limits of 0 to 2389"));
        rig.Run("$H", "$Move=29,-30,30,60,0");
        rig.Start($"$Move={degrees},-30,30,60,0");
        rig.FramesToAlarm();
        rig.Sender.Pause(1);
        Assert.Contains(rig.Received, line => line.Contains("The servo of shoulder_pan has stopped at its own limits"));
        Assert.DoesNotContain(rig.Received, line => line.Contains("hit something"));
        Assert.All(Servos(rig), servo => Assert.NotNull(servo.Holds));
        Assert.InRange(rig.LargestStep(() => rig.Run("$H")), 0, 3);
        Assert.Equal(0, rig.True(), 0.5);
    }

    [Theory]
    [InlineData(25, 225)]
    [InlineData(80, 500)]
    public void A_firm_grip_stays_under_the_servos_threshold(byte percent, int torque)
    {
        Rig rig = Grip(servo => servo.Store(ServoBus.OverloadTorque, percent));
        Assert.Equal((0, torque), (Servos(rig)[Jaw].Status, BitConverter.ToInt16(Servos(rig)[Jaw].Read(48, 2))));
        AssertOpens(rig);
    }

    [Fact]
    public void A_gripper_opens_even_while_it_reports_an_overload_or_is_at_its_own_limit()
    {
        Rig rig = Grip(servo => servo.Store(ServoBus.LowestGoal, Word(2300)));
        Servos(rig)[Jaw].Status = Firmware.Drivers.Sts3215.Overload;
        rig.Sender.Pause(1);
        AssertOpens(rig);
    }

    [Fact]
    public void The_virtual_servo_reports_an_overload_when_it_pushes_above_its_threshold()
    {
        Rig rig = Grip(servo => servo.Store(ServoBus.OverloadTorque, 25));
        Servos(rig)[Jaw].Write(48, Word(500));
        rig.Sender.Pause(2.5);
        Assert.Equal(Firmware.Drivers.Sts3215.Overload, Servos(rig)[Jaw].Status);
    }

    [Fact]
    public void The_real_interpreter_reads_the_settings_and_refuses_alike() => NanoClr.AssertSame(RobotConfig.Load("so-101"), rig =>
    {
        Servos(rig)[Pan].Store(ServoBus.HighestGoal, Word(2200));
        Servos(rig)[Jaw].Store(ServoBus.OverloadTorque, 25);
        rig.Run("$H");
        rig.Start("$Move=40,-30,30,60,0");
        rig.FramesToAlarm();
        rig.Sender.Pause(0.5);
        Replug(rig, Wrist, servo => servo.Store(ServoBus.Mode, 1));
        Assert.False(rig.Sender.Send("$H").IsOk);
    });

    private static byte[] Word(int value) => [(byte)value, (byte)(value >> 8)];

    private static List<VirtualSts3215> Servos(Rig rig) => rig.Simulation.Robot.Wiring.ServoBus.Servos;

    private static Rig Boot(Action<List<VirtualSts3215>> store, string pan = "")
    {
        string text = RobotConfig.Load("so-101").Text.Replace("name = \"shoulder_pan\"", $"name = \"shoulder_pan\"\n{pan}");
        var rig = new Rig(new RobotConfig(text, "arm.toml"), home: false);
        store(Servos(rig));
        rig.Fault("board-reset");
        rig.Sender.Pause(0.1);
        return rig;
    }

    private static void Replug(Rig rig, int servo, Action<VirtualSts3215> change)
    {
        Servos(rig)[servo].Unplugged = true;
        rig.Sender.Pause(0.3);
        change(Servos(rig)[servo]);
        Servos(rig)[servo].Unplugged = false;
        rig.Sender.Pause(0.3);
    }

    /// <summary>Closes for five seconds on something as wide as the open jaws.</summary>
    private static Rig Grip(Action<VirtualSts3215> store)
    {
        Rig rig = Boot(servos => store(servos[Jaw]));
        rig.Run("$H");
        rig.Simulation.Robot.Wiring.Servos[Jaw].Dead = true;
        rig.Run("M3");
        rig.Sender.Pause(5);
        return rig;
    }

    private static void AssertOpens(Rig rig)
    {
        rig.Run("M5");
        rig.Sender.Pause(0.1);
        Assert.Equal(2048 + 683, Servos(rig)[Jaw].Holds.Value, 1.0);
        Assert.DoesNotContain(rig.Received, line => line.StartsWith("ALARM", StringComparison.Ordinal));
    }
}
