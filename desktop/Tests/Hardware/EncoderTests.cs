using ArmController.Firmware.Drivers;
using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Tests;

/// <summary>The AS5600, its multiplexer and the potentiometer.</summary>
public class EncoderTests
{
    private const string Pot = "servo = { pin = 25 }\nencoder = { type = \"potentiometer\", pin = 34, counts = [300, 3800], angles = [-100, 100] }";

    private readonly VirtualAs5600 chip;
    private double counts = 0xABC;

    public EncoderTests() => chip = new VirtualAs5600(0x36, () => counts, 0, new Noise(1));

    [Fact]
    public void A_reading_is_a_selection_and_the_raw_angle_and_every_eighth_checks_the_magnet()
    {
        var mux = new VirtualTca9548a(0x73);
        var wires = new Wires(mux, mux.Behind(5, chip));
        var driver = new As5600(wires.Bus, 0x36, new Tca9548a(wires.Bus, 0x73), 1 << 5, 0);
        Assert.Equal((Trouble.None, 0xABC), (driver.Read(), driver.Counts));
        Assert.Equal(["73: 20", "36: 0C < 2", "36: 0B < 1"], wires.Take());
        for (int i = 0; i < 80; i++) driver.Read();
        Assert.Equal([("73: 20", 80), ("36: 0C < 2", 80), ("36: 0B < 1", 10)], wires.Take().CountBy(line => line).Select(pair => (pair.Key, pair.Value)));
        Assert.Equal(64, driver.ReadGain());
    }

    [Fact]
    public void A_weak_magnet_is_noted_and_a_missing_one_or_a_failed_read_gives_no_angle()
    {
        var driver = new As5600(new Wires(chip).Bus, 0x36, null, 0, 0);
        chip.Magnet = Magnet.Weak;
        Assert.Equal((Trouble.None, As5600.MagnetPresent | As5600.MagnetWeak), (driver.Read(), driver.Status));
        chip.Misses = 1;
        Assert.Equal((Trouble.NoAnswer, 0xABC), (driver.Read(), driver.Counts));
        chip.Magnet = Magnet.Missing;
        Assert.Equal((Trouble.NoMagnet, 0xABC), (driver.Read(), driver.Counts));
        (chip.Magnet, counts) = (Magnet.Good, 7);
        Assert.Equal((Trouble.None, 7, As5600.MagnetPresent), (driver.Read(), driver.Counts, driver.Status));
    }

    [Fact]
    public void The_virtual_chip_keeps_its_pointer_on_the_angle() => Assert.Equal([0x0A, 0xBC, 0x0A, 0xBC], new Wires(chip).Poke(0x36, 4, 0x0C));

    [Fact]
    public void A_multiplexer_that_was_reset_or_sits_at_the_all_call_address_loses_no_reading()
    {
        var rig = new Rig(new RobotConfig(RobotConfig.Load("desk-arm-sensors").Text.Replace("address = 0x73", "address = 0x70"), "arm.toml"));
        rig.Simulation.FrameDone += _ => rig.Simulation.Board.I2c.Transfer(0x70, [0], []);
        rig.Run(Bench.Job);
        Assert.All(rig.Machine.Sensors.Devices, device => Assert.Equal(0, device.Errors));
    }

    [Fact]
    public void Each_step_across_the_seam_is_one_count()
    {
        var rig = new Rig(Bench.OneJoint("servo = { pin = 25 }\nencoder = { type = \"as5600\", zero = 0 }", "[virtual]\nencoder_noise = 0"), home: false);
        foreach (int step in new[] { -2, -1, 0, 1, 0, -1, -2 })
        {
            rig.Simulation.Robot.Values[0] = (float)(step * Math.Tau / 4096);
            rig.Step(2);
            Assert.Equal(step & 4095, rig.Machine.Sensors.Joints[0].Encoder.Counts);
            Assert.Equal(step, rig.Machine.Sensors.Measured[0] * 4096 / Math.Tau, 0.01);
        }
    }

    [Theory]
    [InlineData("zero = 4000, gearing = 0.5")]
    [InlineData("zero = 100, gearing = 2, reversed = true")]
    [InlineData("zero = 2048, gearing = 7")]
    public void A_geared_encoder_is_followed_through_all_its_turns(string keys)
    {
        var rig = new Rig(Bench.OneJoint($"servo = {{ pin = 25 }}\nencoder = {{ type = \"as5600\", {keys} }}"), home: false);
        for (int frame = 0; frame < 600; frame++)
        {
            rig.Simulation.Robot.Values[0] = (float)(79 * Math.Sin(frame / 30.0) * Bench.Degree);
            rig.Step(2);
            Assert.Equal(rig.True(), rig.Machine.Sensors.Measured[0] / Bench.Degree, 0.25);
        }

        Assert.Equal(0, rig.Machine.Sensors.Joints[0].Encoder.Errors);
    }

    [Theory]
    [InlineData(1, "Idle")]
    [InlineData(2, "Idle")]
    [InlineData(10, "Alarm")]
    public void A_failed_read_is_never_taken_for_an_angle_and_only_a_run_of_them_is_an_alarm(int misses, string state)
    {
        var rig = new Rig(Bench.OneJoint("park = 30\nservo = { pin = 25 }\nencoder = { type = \"as5600\" }"));
        rig.Step(50);
        rig.Simulation.FrameDone += _ => Assert.Equal(30, rig.Machine.Sensors.Measured[0] / Bench.Degree, 0.3);
        rig.Simulation.Robot.Wiring.Encoders[0].Chip.Misses = misses;
        rig.AssertHolds(50);
        Assert.Equal((state, misses), (rig.Simulation.Firmware.StateName, rig.Machine.Sensors.Joints[0].Encoder.Errors));
    }

    [Theory]
    [InlineData(0, "does not answer")]
    [InlineData(4095, "does not answer")]
    [InlineData(3500, "cannot be true")]
    public void A_potentiometer_at_a_rail_or_one_that_leaps_is_lost_in_five_frames(int reading, string words)
    {
        var rig = new Rig(Bench.OneJoint(Pot));
        rig.Step(50);
        rig.Simulation.Board.Pin(34).Analog = () => reading;
        Assert.InRange(rig.FramesToAlarm(), 1, 5);
        Assert.Contains("potentiometer of lift", rig.Machine.Alarm.Text);
        Assert.Contains(words, rig.Machine.Alarm.Text);
        rig.AssertHolds(50);
    }

    [Fact]
    public void One_spike_on_a_potentiometer_is_only_counted()
    {
        var rig = new Rig(Bench.OneJoint(Pot));
        rig.Step(50);
        VirtualPin pin = rig.Simulation.Board.Pin(34);
        (Func<int> wiper, int reads) = (pin.Analog, 0);
        pin.Analog = () => reads++ == 0 ? 4000 : wiper();
        rig.AssertHolds(50);
        Assert.Equal(("Idle", 1), (rig.Simulation.Firmware.StateName, rig.Machine.Sensors.Joints[0].Encoder.Errors));
    }
}
