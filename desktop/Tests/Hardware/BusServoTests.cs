using ArmController.Firmware.Drivers;
using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Tests;

/// <summary>The STS3215 driver and the virtual servos, each against packets that were worked out from Feetech's protocol.</summary>
public class BusServoTests
{
    private readonly VirtualClock clock = new(0);
    private readonly VirtualSerial line;
    private readonly List<string> sent = [];
    private readonly Sts3215[] servos = [new(1, 0), new(2, 1)];
    private readonly Sts3215Bus driver;

    public BusServoTests()
    {
        line = new VirtualSerial(clock) { Baud = 1_000_000, Written = bytes => sent.Add(Convert.ToHexString(bytes)) };
        driver = new Sts3215Bus(line, servos);
    }

    [Fact]
    public void Goals_go_out_in_one_sync_write_and_before_the_torque()
    {
        driver.Set(0, 2048);
        driver.Set(1, 1024);
        Flush();
        Assert.Equal(["FFFFFE0A832A0201000802000439", "FFFFFE088328010101020148", "FFFFFE05823802023E"], sent);
        sent.Clear();
        Flush();
        Assert.Equal(["FFFFFE0682380201023C"], sent);
    }

    [Theory]
    [InlineData("FFFF0104000008F2", 2048)]
    [InlineData("00FF13FFFFFF0104000008F2", 2048)]
    [InlineData("FFFFFE0682380201023CFFFF0104000008F2", 2048)]
    [InlineData("FFFF010400FF0FEC", 4095)]
    [InlineData("FFFF010400058075", -1)]
    [InlineData("FFFF0104000010EA", -1)]
    [InlineData("FFFF0104000008F3", -1)]
    [InlineData("FFFF0104000008", -1)]
    [InlineData("FFFF0904000008EA", -1)]
    public void A_reply_counts_only_if_it_is_whole_whatever_comes_before_it(string reply, int position)
    {
        Flush();
        Flush();
        line.Send(Convert.FromHexString(reply));
        Flush();
        Assert.Equal((position, position < 0 ? 1 : 0), (servos[0].Position, servos[0].Errors));
    }

    [Fact]
    public void Noise_on_the_line_never_throws_and_ends_in_lost_servos()
    {
        var random = new Random(3);
        byte[] alphabet = [0xFF, 0xFF, 0xFF, 0xFE, 0, 1, 2, 3, 4, 0x80];
        for (int i = 0; i < 5000; i++)
        {
            line.Send(random.GetItems(alphabet, random.Next(70)));
            Flush();
            Assert.InRange(servos[0].Position, -1, 4095);
        }

        Assert.All(servos, servo => Assert.Equal(Trouble.NoAnswer, servo.Trouble));
    }

    [Theory]
    [InlineData("FFFF010201FB", "FFFF010200FC", null)]
    [InlineData("FFFF0104023802BE", "FFFF0104000008F2", null)]
    [InlineData("FFFF0104023802BF", "", null)]
    [InlineData("FFFFFE0682380201023C", "FFFF0104000008F2FFFF0204000004F5", null)]
    [InlineData("FFFFFE0A832A0201000802000439FFFF0104032801CE", "FFFF010200FC", 2048.0)]
    [InlineData("FFFF0104032801CEFFFFFE04032800D2", "FFFF010200FC", null)]
    public void The_virtual_servos_answer_as_the_protocol_says(string request, string reply, double? holds)
    {
        var bus = new VirtualServoBus(line, 1_000_000) { Servos = { new(1, () => 2048), new(2, () => 1024) } };
        line.Write(Convert.FromHexString(request), 0, request.Length / 2);
        clock.Spend(1_000_000);
        byte[] heard = new byte[64];
        Assert.Equal(reply, Convert.ToHexString(heard, 0, line.Read(heard, 0, heard.Length)));
        Assert.Equal(holds, bus.Servos[0].Holds);
    }

    [Theory]
    [InlineData(50, false, 1_000_000)]
    [InlineData(100, false, 1_000_000)]
    [InlineData(50, true, 1_000_000)]
    [InlineData(100, true, 115_200)]
    public void An_arm_runs_its_job_without_a_failed_read(int hertz, bool echoes, int baud)
    {
        var rig = new Rig(new RobotConfig(Bench.Bundled("so-101", "max_speed = 250", hertz: hertz).Text.Replace("[sts3215]", $"[sts3215]\nbaud = {baud}"), "arm.toml"), home: false);
        rig.Simulation.Robot.Wiring.ServoBus.Echoes = echoes;
        rig.Run(["$H", .. Bench.JobOf(rig.Config)]);
        rig.Step(hertz);
        Assert.InRange(rig.Error(), 0, 0.2);
        Assert.DoesNotContain(rig.Received, text => text.StartsWith("ALARM", StringComparison.Ordinal));
        Assert.All(rig.Machine.Sensors.Devices, device => Assert.Equal(0, device.Errors));
    }

    [Theory]
    [InlineData(1_000_000, 100)]
    [InlineData(250_000, 100)]
    [InlineData(128_000, 50)]
    public void A_100_Hz_loop_asks_in_every_frame_if_the_line_has_time_and_still_repeats_the_goals(int baud, int questionsPerSecond)
    {
        var rig = new Rig(new RobotConfig(Bench.Bundled("so-101", hertz: 100).Text.Replace("[sts3215]", $"[sts3215]\nbaud = {baud}"), "arm.toml"));
        rig.Step(200);
        rig.Simulation.Board.ServoBus.Written += bytes => sent.Add(Convert.ToHexString(bytes[4..6]));
        rig.Step(100);
        Assert.Equal(questionsPerSecond, sent.Count(packet => packet.StartsWith("82", StringComparison.Ordinal)));
        Assert.InRange(sent.Count(packet => packet == "832A"), 8, 17);
    }

    [Fact]
    public void An_emergency_stop_in_either_frame_of_a_100_Hz_loop_loses_no_reply()
    {
        foreach (int frames in new[] { 30, 31 })
        {
            var rig = new Rig(Bench.Bundled("so-101", hertz: 100));
            rig.Start(Bench.JobOf(rig.Config));
            rig.Step(frames);
            rig.Fault("estop");
            rig.Step(10);
            Assert.All(rig.Machine.Sensors.Devices, device => Assert.Equal(0, device.Errors));
        }
    }

    [Fact]
    public void A_command_that_the_servos_missed_is_repeated()
    {
        var rig = new Rig(RobotConfig.Load("so-101"));
        VirtualSerial wire = rig.Simulation.Board.ServoBus;
        Action<byte[]> hear = wire.Written;
        int releases = 0;
        wire.Written = bytes =>
        {
            if (bytes[4..6] is not [0x83, 40] || releases++ > 0) hear(bytes);
        };
        rig.Run("$Relax");
        rig.Step(10);
        Assert.All(rig.Pulses()[..^1], pulse => Assert.Equal(0, pulse));
        Assert.InRange(releases, 2, 3);
    }

    [Fact]
    public void Only_the_gripper_has_its_torque_halved_and_again_after_a_loss_of_power()
    {
        var rig = new Rig(RobotConfig.Load("so-101"));
        rig.Fault("brownout");
        rig.Step(20);
        rig.Run("$H");
        Assert.Equal([1000, 1000, 1000, 1000, 1000, 500],
            rig.Simulation.Robot.Wiring.ServoBus.Servos.Select(servo => (int)BitConverter.ToInt16(servo.Read(48, 2))));
    }

    private void Flush()
    {
        clock.Spend(20_000_000);
        driver.Flush();
    }
}
