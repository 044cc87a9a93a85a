using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Tests;

/// <summary>What an alarm stops, and what it leaves.</summary>
public class AlarmTests
{
    private const string Sensors = "desk-arm-sensors";

    [Fact]
    public void A_stuck_bus_is_tried_once_and_again_only_on_request()
    {
        var rig = new Rig(RobotConfig.Load(Sensors), new SimulationOptions { Faults = ["bus-stuck@0.2..5"] });
        rig.FramesToAlarm();
        VirtualI2c bus = rig.Simulation.Board.I2c;
        long transfers = bus.Transfers;
        rig.Step(50);
        Assert.Equal(transfers, bus.Transfers);
        Assert.Equal(9, rig.Sender.Send("$X").Code);
        Assert.Equal(transfers + 1, bus.Transfers);
        rig.Sender.Pause(3);
        rig.Run("$X", Bench.Job[0]);
    }

    [Theory]
    [InlineData("estop")]
    [InlineData("bus-stuck")]
    public void The_config_can_ask_an_alarm_to_relax_the_servos(string fault)
    {
        var rig = new Rig(Bench.Bundled(tables: "[safety]\non_alarm = \"relax\""));
        rig.Start(Bench.Job);
        rig.Step(30);
        rig.Fault(fault);
        rig.Step(3);
        Assert.All(rig.Pulses(), pulse => Assert.Equal(0, pulse));
        rig.Fault(fault, false);
        rig.Run("$X");
        Assert.All(rig.Pulses(), pulse => Assert.Equal(0, pulse));
        Assert.InRange(rig.LargestStep(() => rig.Run("$H")), 0.1, 4.2);
    }

    [Fact]
    public void An_emergency_stop_also_ends_homing_the_gripper_and_a_raw_move()
    {
        for (int moment = 16; moment < 60; moment += 3)
        {
            var homing = new Rig(Bench.Bundled(eachJoint: "virtual = { start = -70 }"), home: false);
            homing.Sender.Post("$H");
            homing.Step(moment);
            homing.Fault("estop");
            homing.Step();
            homing.AssertHolds(30);
        }

        var rig = new Rig(RobotConfig.Load(Sensors));
        rig.Machine.Servos.Gripper.Set(1);
        Assert.True(rig.Machine.DriveRaw(0, 2000));
        rig.Step(5);
        rig.Fault("estop");
        rig.Step();
        Assert.False(rig.Machine.DriveRaw(0, 2000));
        rig.AssertHolds(30);
    }

    [Fact]
    public void A_board_too_slow_for_its_loop_says_so_and_stops()
    {
        var rig = new Rig(TestArms.Bare("desk-arm"), Budgets.Metered(30_000), home: false);
        foreach (string line in Bench.Job.Prepend("$H")) rig.Sender.Send(line);
        rig.Sender.Pause(10);
        Assert.Contains("ALARM:24", rig.Received);
    }

    [Theory]
    [InlineData("hold", 0)]
    [InlineData("relax", 1)]
    public void An_exception_in_a_driver_still_reaches_the_safe_state(string policy, int limp)
    {
        var rig = new Rig(Bench.OneJoint("servo = { pin = 25 }\nencoder = { type = \"potentiometer\", pin = 34, counts = [300, 3800], angles = [-100, 100] }", $"[safety]\non_alarm = \"{policy}\""));
        rig.Start("$Move=80");
        rig.Step(15);
        rig.Simulation.Board.Pin(34).Analog = () => throw new InvalidOperationException();
        rig.Sender.Pause(1);
        Assert.Single(rig.Received, "ALARM:20");
        rig.AssertHolds(30);
        Assert.InRange(rig.True(), 1, 60);
        Assert.Equal(limp, rig.Pulses().Count(pulse => pulse == 0));
    }

    [Fact]
    public void Feed_forward_moves_no_servo_after_an_emergency_stop()
    {
        RobotConfig config = Bench.OneJoint("servo = { pin = 25, compliance = 40 }", board: "estop_pin = 35");
        for (int moment = 10; moment < 40; moment++)
        {
            // On a board this slow one calculation spans frames.
            var rig = new Rig(config, Budgets.Metered(3500));
            rig.Start("$Move=80");
            rig.Step(moment);
            rig.Fault("estop");
            rig.Step(2);
            rig.AssertHolds(20);
        }
    }

    [Fact]
    public void A_joint_that_is_jammed_just_short_of_its_target_is_not_pushed_for_ever()
    {
        var rig = new Rig(Bench.OneJoint("servo = { pin = 25 }\nencoder = { type = \"as5600\" }"));
        rig.Step(50);
        rig.Fault("stall:lift");
        rig.Run("$Move=0.7");
        rig.FramesToAlarm(150);
        rig.Step(100);
        Assert.Equal(1500, rig.Pulses()[0], 4.0);
    }
}
