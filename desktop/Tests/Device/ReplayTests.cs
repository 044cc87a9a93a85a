using ArmController.Client;
using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Tests;

/// <summary>Whole sessions, recorded on the virtual board and played again on the real interpreter.</summary>
public class ReplayTests
{
    public static TheoryData<string> Robots => [.. Bundle.Names("board-configs")];

    [Theory]
    [MemberData(nameof(Robots))]
    public void Each_bundled_robot_runs_its_example(string robot) =>
        NanoClr.AssertSame(robot, [.. Bundle.Read($"examples/{robot}.gcode").Split('\n').Select(Job.Clean).Where(line => line.Length > 0)]);

    [Fact]
    public void Arcs_blends_offsets_and_the_gripper() => NanoClr.AssertSame("desk-arm",
        "G0 X150 Y-20 Z100", "G64 P2 G1 Y20 F3000", "X170", "Y-20", "G2 X130 Y-20 I-20 J0", "G3 X150 Y0 Z110 R20", "G18 G2 X170 Z110 I10 K0",
        "G17 G61 G92 X0", "G20 G91 G1 X-0.5 F60", "G21 G90 M3 S60", "G4 P0.1", "M5", "$#", "$G", "M2");

    [Fact]
    public void Twist_jog_hold_overrides_and_reset() => NanoClr.AssertSame(RobotConfig.Load("desk-arm"), rig =>
    {
        rig.Run("$H", "G0 X150 Y0 Z120");
        for (int i = 0; i < 25; i++)
        {
            rig.Sender.Send("$Twist=60,20,-10,0,5,10");
            rig.Sender.Pause(0.1);
        }

        rig.Run();
        rig.Run("G0 X150 Y0 Z120 A180 B0 C0");
        Interrupt(rig, "$J=G91 Y60 F1200", 0x85);
        Interrupt(rig, "G1 Y-60 F1200", (byte)'!', (byte)'?', (byte)'~', 0x91, 0x18);
        Assert.Contains("ALARM:3", rig.Received);
        rig.Run("$X", "$SLP");
    });

    [Fact]
    public void The_checked_line_with_noise_a_refusal_and_the_watchdog() => NanoClr.AssertSame(RobotConfig.Load("desk-arm"), rig =>
    {
        rig.Sender.Pause(0.2);
        Sender sender = Sender.Checked(rig.Sender.Link);
        var job = new Job(sender, "job") { KeepGoing = true };
        Assert.Equal("Idle", job.Run([.. Enumerable.Range(0, 12).Select(i => $"G1 X150 Y{i} Z120 F3000"), "G99", "M3", "M0", "G0 Y0"]).State);
        Assert.Equal(1, job.Errors);
        Assert.True(sender.Garbled > 0 && sender.Send("G1 Y60 F300").IsOk);
        rig.Step(100);
        Assert.Equal("Hold:0", rig.Simulation.Firmware.StateName);
        rig.Fault("line-noise:0");
    }, new SimulationOptions { Faults = ["line-noise:0.005"] });

    [Fact]
    public void Queries_and_refusals() => NanoClr.AssertSame(RobotConfig.Load("pan-tilt-arm"), rig =>
    {
        string[] lines = ["G0 X1", "$", "$$", "$I", "$H", "$Where=tool", "$Where=nothing", "G0 X900", "$X", "G1 X100 F0", "$X", "G0 X1e99", "G0 X99999999999999999999", "$X",
            "G2 X0 R0 F100", "$X", "$Move=1", "$X", "$Twist=0,0,0,0,0,0", "M77", new('X', 300), "$Stats", "$C", "G0 X150 Y-70 Z80"];
        Assert.InRange(lines.Count(line => !rig.Sender.Send(line).IsOk), 8, 14);
    });

    [Theory]
    [InlineData("desk-arm-sensors", "estop@0.3..0.6")]
    [InlineData("desk-arm-sensors", "encoder-lost:elbow@0.3")]
    [InlineData("desk-arm-sensors", "stall:waist@0.1")]
    [InlineData("desk-arm-sensors", "bus-stuck@0.3")]
    [InlineData("desk-arm-sensors", "brownout@0.3")]
    [InlineData("so-101", "servo-hot:elbow_flex@0.3")]
    public void A_fault_raises_the_same_alarm(string robot, string fault) => NanoClr.AssertSame(RobotConfig.Load(robot), rig =>
    {
        rig.Run("$H");
        rig.Sender.Send("G91 G0 Y60");
        rig.Sender.Pause(3);
        rig.Sender.Send("$X");
        Assert.Contains(rig.Received, line => line.StartsWith("ALARM", StringComparison.Ordinal));
    }, new SimulationOptions { Faults = [fault] });

    [Fact]
    public void A_blank_board_says_so_takes_a_robot_and_gives_it_back() => NanoClr.AssertSame(RobotConfig.Load("desk-arm"), rig =>
    {
        rig.Sender.Connect();
        Assert.Contains(rig.Received, line => line.Contains("armctl push"));
        BoardRecord.Push(rig.Sender, rig.Config);
        Assert.Equal(rig.Config.Text, BoardRecord.Pull(rig.Sender));
        rig.Run("$H", "G0 X150 Y40 Z120");
    }, new SimulationOptions { Blank = true });

    private static void Interrupt(Rig rig, string line, params byte[] commands)
    {
        Assert.True(rig.Sender.Send(line).IsOk);
        foreach (byte command in commands)
        {
            rig.Sender.Pause(0.3);
            rig.Sender.Link.Write([command]);
        }

        rig.Sender.Pause(0.6);
    }
}
