using ArmController.Firmware.Boards;
using ArmController.Firmware.Drivers;
using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Tests;

/// <summary>The PCA9685 and the board's own PWM, as their wires show them.</summary>
public class PulseTests
{
    private readonly VirtualPca9685 chip = new(0x40, 25e6, () => false);

    [Fact]
    public void Start_up_silences_what_an_earlier_program_left_and_turns_all_call_off()
    {
        var wires = new Wires(chip);
        wires.Poke(0x70, 0, 0x00, 0x21);
        wires.Poke(0x40, 0, 0xFA, 0x20, 0x01, 0x00, 0x03);
        Assert.NotEqual(0, chip.Pulse(9));
        wires.Take();

        var driver = new Pca9685(wires.Bus, 0x40, 25e6f, 2, 5);
        Assert.Equal(["40: 00 30", "40: FA 00 00 00 10", "40: FE 79", "40: 01 04", "40: 00 20", "40: FE < 1"], wires.Take());
        Assert.All(Enumerable.Range(0, 16), channel => Assert.Equal(0, chip.Pulse(channel)));
        Assert.Equal(I2cResult.NoAnswer, wires.I2c.Transfer(0x70, [0], []));
        driver.Set(2, 307);
        driver.Flush();
        Assert.Equal(307 * 4.88, chip.Pulse(2), 0.01);
    }

    [Fact]
    public void One_burst_carries_only_the_stretch_that_changed()
    {
        var wires = new Wires(chip);
        var driver = new Pca9685(wires.Bus, 0x40, 25e6f, 1, 15);
        wires.Take();
        driver.Set(4, 0x133);
        driver.Set(2, 0x0CD);
        driver.Flush();
        Assert.Equal(["40: 10 CD 00 00 00 00 10 00 00 33 01", "40: 00 < 1"], wires.Take());
        driver.Set(15, 0x200);
        driver.Flush();
        Assert.Equal(["40: 44 00 02", "40: 00 < 1"], wires.Take());
        driver.Release(4);
        driver.Flush();
        Assert.Equal(["40: 18 00 10", "40: 00 < 1"], wires.Take());
        Assert.Equal([2, 15], Enumerable.Range(0, 16).Where(channel => chip.Pulse(channel) != 0));

        for (int i = 0; i < 8; i++) driver.Flush();
        Assert.Equal(["40: 00 < 1", "40: 00 < 1"], wires.Take());
    }

    [Fact]
    public void A_burst_that_was_missed_is_sent_again_with_the_next()
    {
        var wires = new Wires(chip);
        var driver = new Pca9685(wires.Bus, 0x40, 25e6f, 0, 15);
        chip.Misses = 1;
        driver.Set(0, 200);
        driver.Flush();
        driver.Set(15, 400);
        driver.Flush();
        Assert.Equal((976, 1952), (Math.Round(chip.Pulse(0)), Math.Round(chip.Pulse(15))));
        Assert.Equal((1, Trouble.None), (driver.Errors, driver.Trouble));
    }

    [Fact]
    public void The_virtual_chip_has_the_awkward_habits_of_the_real_one()
    {
        var wires = new Wires(chip);
        wires.Poke(0x40, 0, 0x06, 1, 2);
        Assert.Equal([2, 2], wires.Poke(0x40, 2, 0x06));
        wires.Poke(0x40, 0, 0x00, 0x20);
        wires.Poke(0x40, 0, 0xFE, 121);
        Assert.Equal([30], wires.Poke(0x40, 1, 0xFE));
        wires.Poke(0x40, 0, 0x45, 0x01, 0x70);
        wires.Poke(0x40, 0, 0x00, 0x20);
        Assert.Equal([0x60], wires.Poke(0x40, 1, 0x00));
    }

    [Theory]
    [InlineData(25, 27, 1389)]
    [InlineData(27, 27, 1500)]
    [InlineData(23, 23, 1500)]
    [InlineData(26.075, 26.075, 1500)]
    public void The_clock_setting_brings_a_pulse_within_one_count(double setting, double truth, double pulse)
    {
        var rig = new Rig(Bench.OneJoint("servo = { pca9685 = 7 }", $"[pca9685]\nclock_mhz = {setting}\n[virtual]\npca9685_clock_mhz = {truth}"));
        Assert.Equal(pulse, rig.Pulses()[0], 2.5);
        if (setting == truth) Assert.Equal(20_000, rig.Simulation.Robot.Wiring.Pca9685.PeriodMicroseconds, 100.0);
    }

    [Fact]
    public void Output_enable_is_off_until_homing_after_sleep_and_through_a_reset_of_the_board()
    {
        var rig = new Rig(RobotConfig.Load("desk-arm-sensors"), home: false);
        VirtualPin disable = rig.Simulation.Board.Pin(23);
        rig.Step(50);
        Assert.True(disable.Output);
        rig.Run("$H");
        Assert.False(disable.Output);
        rig.Simulation.Board.ReleasePins();
        Assert.All(rig.Pulses(), pulse => Assert.Equal(0, pulse));

        rig.Fault("board-reset");
        rig.Sender.Pause(1);
        rig.Run("$H", "$SLP");
        rig.Step(2);
        Assert.True(disable.Output);
    }

    [Fact]
    public void The_boards_own_pulses_ramp_in_steps_of_two_microseconds()
    {
        var rig = new Rig(Bench.OneJoint("max_speed = 1\nservo = { pin = 25 }"));
        SortedSet<double> seen = [];
        rig.Simulation.FrameDone += _ => seen.Add(rig.Pulses()[0]);
        rig.Run("$Move=1.8");
        Assert.Equal(Enumerable.Range(0, 11).Select(step => 1500.0 + 2 * step), seen);
    }

    [Fact]
    public void A_reversed_servo_with_a_bent_calibration_reaches_each_angle()
    {
        var rig = new Rig(Bench.OneJoint("servo = { pin = 25, pulse_us = [600, 1400, 2400], angles = [90, 0, -90] }"));
        foreach ((int angle, int pulse) in new[] { (45, 1000), (0, 1400), (-45, 1900), (72, 760) })
        {
            rig.Run($"$Move={angle}");
            rig.Step(20);
            Assert.Equal(pulse, rig.Pulses()[0], 2.0);
            Assert.Equal(angle, rig.True(), 0.3);
        }
    }
}
