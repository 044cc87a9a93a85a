using ArmController.Firmware.Joints;
using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Tests;

/// <summary>Powering up, sleeping, resets and raw pulses.</summary>
public class PowerTests
{
    private const string Sensors = "desk-arm-sensors";

    [Fact]
    public void A_board_that_resets_in_a_move_stays_locked_and_later_powers_its_servos_one_by_one()
    {
        var rig = new Rig(options: new SimulationOptions { Faults = ["brownout@0.5"] });
        rig.Start(Bench.Job);
        rig.FramesToAlarm();
        rig.Sender.Pause(1);
        Assert.All(rig.Pulses(), pulse => Assert.Equal(0, pulse));
        Assert.Equal(9, rig.Sender.Send(Bench.Job[0]).Code);
        List<int> powered = [];
        rig.Simulation.FrameDone += _ => powered.Add(rig.Pulses().Count(pulse => pulse != 0));
        rig.Run("$H");
        Assert.All(Enumerable.Range(1, 6), count => Assert.InRange(powered.Count(seen => seen == count), 4, 6));
    }

    [Theory]
    [InlineData("desk-arm")]
    [InlineData(Sensors)]
    [InlineData("so-101")]
    public void Sleep_parks_relaxes_and_wakes_into_alarm(string robot)
    {
        var rig = new Rig(RobotConfig.Load(robot));
        rig.Start("$Move=" + string.Join(',', rig.Config.Joints.Select(_ => -20)), "$SLP");
        rig.Step(3);
        Assert.All(rig.Pulses(), pulse => Assert.Equal(0, pulse));
        Assert.All(rig.Config.Joints, joint => Assert.Equal(joint.Rest / Bench.Degree, rig.True(joint.Index), 0.6));
        rig.Sender.Pause(0.1);
        Assert.Equal("Sleep", rig.Sender.Query().State);
        Assert.False(rig.Sender.Send("$H").IsOk);
        rig.Sender.Reset();
        Assert.Equal("Alarm", rig.Sender.Query().State);
        rig.Run("$H");
        Assert.DoesNotContain(0, rig.Pulses());
    }

    [Fact]
    public void A_raw_pulse_is_limited_and_slewed_and_homing_slews_it_back()
    {
        var rig = new Rig(Bench.OneJoint("servo = { pin = 25 }"), home: false);
        rig.Step();
        Assert.True(rig.Machine.DriveRaw(0, 9000));
        Assert.InRange(rig.LargestStep(() => rig.Step(120)), 0.5, 0.91);
        Assert.Equal(2500, rig.Pulses()[0]);
        Assert.InRange(rig.LargestStep(() => rig.Run("$H")), 0.5, 0.91);
        Assert.Equal((1500, ServoMode.Following), (rig.Pulses()[0], rig.Machine.Servos.All[0].Mode));
    }

    [Fact]
    public void A_reset_at_any_moment_leaves_the_servos_off_and_homing_starts_where_the_arm_lies()
    {
        RobotConfig config = RobotConfig.Load(Sensors);
        for (int seed = 0; seed < Bench.Cases; seed++)
        {
            var rig = new Rig(config, new SimulationOptions { Seed = seed });
            rig.Start(Bench.Job);
            rig.Step(new Random(seed).Next(150));
            rig.Fault("board-reset");
            rig.Sender.Pause(1);
            Assert.Equal("Alarm", rig.Sender.Query().State);
            Assert.All(rig.Pulses(), pulse => Assert.Equal(0, pulse));
            Assert.InRange(rig.LargestStep(() => rig.Run("$H")), 0.1, 4.2);
        }
    }
}
