extern alias esp32;

using ArmController.Firmware.Boards;
using ArmController.Robots;
using ArmController.Simulator;
using FakeEsp32 = esp32::ArmController.Firmware.Esp32.FakeEsp32;

namespace ArmController.Tests;

/// <summary>The adapter's own source, on fakes that behave as nanoFramework's ESP32 drivers do.</summary>
public class Esp32AdapterTests
{
    private VirtualBoard wires;
    private FakeEsp32 chip;

    [Theory]
    [InlineData("desk-arm", 50)]
    [InlineData("desk-arm", 100)]
    [InlineData("desk-arm-s3", 50)]
    [InlineData("desk-arm-sensors", 50)]
    public void The_whole_firmware_runs_on_the_adapter_as_on_the_virtual_board(string robot, int hertz)
    {
        string text = File.ReadAllText(Repo.PathOf($"board-configs/{robot}.toml")).Replace("loop_hz = 50", $"loop_hz = {hertz}");
        var config = new RobotConfig(text, robot);
        Assert.Equal(hertz, config.Board.LoopHertz);
        Rig plain = new(config), adapted = new(config, new SimulationOptions { Tap = board => (chip = new FakeEsp32(board)).Adapter });
        foreach (Rig rig in new[] { plain, adapted })
        {
            rig.Run("G0 X150 Y40 Z120", "$$", "$");
            rig.Sender.Pause(0.1);
        }

        Assert.Empty(chip.Harm);
        Assert.All(config.Joints, joint => Assert.Equal(plain.Simulation.Robot.Pulse(joint.Index), adapted.Simulation.Robot.Pulse(joint.Index), 5.0));
        Assert.True(adapted.Simulation.Robot.Pulse(0) > 1550);
    }

    [Fact]
    public void The_UART_socket_is_taken_only_after_the_debugger_has_chosen_and_the_self_test_names_the_runtime()
    {
        var options = new SimulationOptions { Tap = board => (chip = new FakeEsp32(board)).Adapter };
        var rig = new Rig(RobotConfig.Load("desk-arm-s3"), options, home: false);
        Assert.InRange(rig.Simulation.Time, 1, 1.5);
        Assert.Equal([43, 44], chip.PinFunctions.Values.Where(pin => pin > 40).Order());
        rig.Sender.Send("$Test");
        Assert.Contains("[MSG:PASS runtime: ESP32_S3_OCTAL 1.17.0.257]", rig.Received);
    }

    [Fact]
    public void No_pulse_comes_before_the_first_write_and_every_duty_arrives_exactly()
    {
        PulsePin pin = Boot().OpenPulses([13], 50)[0];
        Assert.Equal(0, wires.Pin(13).Pulse);
        for (int steps = 200; steps <= 1300; steps++)
        {
            Pass(20);
            pin.Write(steps);
            Assert.Equal(steps * 2, wires.Pin(13).Pulse);
        }

        Assert.Empty(chip.Harm);
    }

    [Fact]
    public void Releasing_one_servo_leaves_the_others_working()
    {
        PulsePin[] pins = Boot().OpenPulses([13, 25], 50);
        foreach ((int pin, int steps) in new[] { (0, 750), (1, 750), (0, 0), (1, 800) })
        {
            Pass(20);
            pins[pin].Write(steps);
        }

        Assert.Equal((0, 1600), (wires.Pin(13).Pulse, wires.Pin(25).Pulse));
    }

    [Fact]
    public void A_second_duty_within_a_period_is_held_back_and_never_lost()
    {
        PulsePin pin = Boot().OpenPulses([13], 50)[0];
        Pass(20);
        pin.Write(750);
        Pass(5);
        pin.Write(0);
        Assert.Equal(1500, wires.Pin(13).Pulse);
        Pass(50);
        Assert.Equal(0, wires.Pin(13).Pulse);
        Assert.Empty(chip.Harm);
    }

    [Fact]
    public void One_late_frame_does_not_leave_the_pulses_a_frame_behind()
    {
        PulsePin pin = Boot().OpenPulses([13], 50)[0];
        int steps = 700;
        foreach (int gap in new[] { 20, 27, 13, 20, 20 })
        {
            Pass(gap);
            pin.Write(++steps);
            if (gap >= 20) Assert.Equal(steps * 2, wires.Pin(13).Pulse);
        }

        Assert.Empty(chip.Harm);
    }

    [Theory]
    [InlineData((int)Chip.Esp32, 16)]
    [InlineData((int)Chip.Esp32S3, 8)]
    [InlineData((int)Chip.Esp32C3, 6)]
    public void Each_chip_is_recognised_and_opens_no_more_channels_than_it_has(int kind, int channels)
    {
        Board board = Boot((Chip)kind);
        Assert.Equal((Chip)kind, board.Chip);
        Assert.Contains($"{channels} PWM channels", Assert.Throws<ArgumentException>(() => board.OpenPulses([.. Enumerable.Range(1, channels + 1)], 50)).Message);
        Assert.Equal(channels, board.OpenPulses([.. Enumerable.Range(1, channels)], 50).Length);
        Assert.Empty(chip.Harm);
    }

    [Theory]
    [InlineData(35, false)]
    [InlineData(13, true)]
    public void A_pin_that_the_driver_refuses_is_named(int pin, bool driverFault)
    {
        Board board = Boot();
        chip.PwmDriverFault = driverFault;
        Assert.Equal($"pin {pin} cannot put out pulses", Assert.Throws<ArgumentException>(() => board.OpenPulses([pin], 50)).Message);
    }

    [Fact]
    public void The_command_line_opens_again_after_a_failure_and_takes_a_full_ring_without_waiting()
    {
        Board board = Boot();
        Assert.Throws<ArgumentException>(() => board.OpenSerial(0, 99, 18, 115200));
        board.OpenSerial(0, 17, 16, 9600);
        SerialLine line = board.OpenSerial(0, 19, 18, 115200);
        byte[] buffer = new byte[2000];
        Assert.Equal(0, line.Read(buffer, 0, 64));
        wires.Serial.Send(new byte[SerialLine.ReceiveRing]);
        Pass(100);
        Assert.Equal(SerialLine.ReceiveRing, line.Read(buffer, 0, buffer.Length));
        Assert.Empty(chip.Harm);
    }

    [Fact]
    public void A_robot_that_the_chip_cannot_start_leaves_a_board_that_answers_and_says_why()
    {
        // Seven servos on pins, and a chip with six channels.
        Board board = Boot(Chip.Esp32C3);
        Firmware.Records.RecordStore.Save(board, RobotConfig.Load("desk-arm").ToRecord());
        _ = new Firmware.Loop.Controller(board);
        Assert.True(wires.RebootRequested);

        var controller = new Firmware.Loop.Controller((chip = new FakeEsp32(wires)).Adapter);
        wires.Serial.Send("$I\n"u8);
        for (int i = 0; i < 20; i++) controller.RunFrame();
        string said = string.Concat(Enumerable.Range(0, 2000).Select(_ => wires.Serial.Take()).TakeWhile(b => b >= 0).Select(b => (char)b));
        Assert.Contains("6 PWM channels", said);
        Assert.EndsWith("ok\r\n", said);
    }

    [Fact]
    public void Bus_faults_come_back_as_results_and_transfers_count_as_garbage()
    {
        Board board = Boot();
        I2cBus bus = board.OpenI2c(21, 22, 400_000);
        I2cTarget target = bus.Open(0x36);
        bus.Open(0x36);
        Assert.Equal(1, chip.I2cDevices);
        Assert.Equal(I2cResult.NoAnswer, target.Transfer([1], 1, [0], 1));
        wires.I2c.Stuck = true;
        Assert.Equal(I2cResult.Stuck, target.Transfer([1], 1, null, 0));
        chip.I2cDriverFault = true;
        Assert.Equal(I2cResult.NoAnswer, target.Transfer(null, 0, [0], 1));
        Assert.Equal(3 * Board.TransferGarbage, board.Garbage);
        board.CollectGarbage();
        Assert.Equal(0, board.Garbage);
    }

    [Fact]
    public void A_scan_finds_a_chip_and_keeps_no_device()
    {
        var rig = new Rig(RobotConfig.Load("desk-arm-sensors"), home: false);
        I2cBus bus = (chip = new FakeEsp32(rig.Simulation.Board)).Adapter.OpenI2c(21, 22, 400_000);
        Assert.Equal([0x40, 0x68], Enumerable.Range(0x38, 0x38).Where(address => bus.Probe(address) == I2cResult.Done));
        Assert.Equal(0, chip.I2cDevices);
    }

    [Theory]
    [InlineData((int)Chip.Esp32, new[] { 32, 35, 36, 39, 4, 26 }, 5)]
    [InlineData((int)Chip.Esp32S3, new[] { 1, 10, 20 }, 21)]
    [InlineData((int)Chip.Esp32C3, new[] { 0, 4 }, 5)]
    public void An_analog_input_reads_its_own_pin(int kind, int[] pins, int digitalOnly)
    {
        Board board = Boot((Chip)kind);
        foreach (int pin in pins)
        {
            wires.Pin(pin).Analog = () => 100 + pin;
            Assert.Equal(100 + pin, board.OpenAnalog(pin).Read());
        }

        Assert.Throws<ArgumentException>(() => board.OpenAnalog(digitalOnly));
    }

    private Board Boot(Chip kind = Chip.Esp32) => (chip = new FakeEsp32(wires = new VirtualBoard(kind, new VirtualClock(0), new VirtualFlash()))).Adapter;

    /// <summary>Lets time pass while the loop looks at the clock.</summary>
    private void Pass(int milliseconds)
    {
        for (int i = 0; i < milliseconds; i++)
        {
            wires.Clock.Spend(1_000_000);
            chip.Adapter.Now();
        }
    }
}
