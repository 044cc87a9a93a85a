using ArmController.Client;
using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Tests;

/// <summary>What the bundled examples may cost, and the boards on which they must keep their rate. docs/results/speed.md has the figures.</summary>
public class LoopBudgetTests(ITestOutputHelper output)
{
    /// <summary>The means are the design's budgets. Its worst step of 3,500 is not reached, so these only keep that from growing.</summary>
    [Theory]
    [InlineData("desk-arm", 1200, 3600)]
    [InlineData("desk-arm-sensors", 2000, 4700)]
    public void An_example_keeps_to_its_mean_and_worst_step(string robot, int mean, int worst)
    {
        Rig rig = RunExample(RobotConfig.Load(robot), Budgets.Metered(), checks: false);
        Meter meter = rig.Simulation.Meter;
        Assert.True(meter.Steps.Mean <= mean && meter.Steps.Worst <= worst, meter.ToString());
    }

    [Theory]
    [InlineData("desk-arm-sensors", 50, 2100)]
    [InlineData("desk-arm-sensors", 100, 700)]
    [InlineData("so-101", 50, 2100)]
    [InlineData("so-101", 100, 700)]
    [InlineData("biped-12", 50, 2100)]
    [InlineData("biped-12", 100, 700)]
    public void No_frame_is_missed(string robot, int hertz, int nanoseconds)
    {
        string text = RobotConfig.Load(robot).Text.Replace("loop_hz = 50", "").Replace("\n[board]", $"\n[board]\nloop_hz = {hertz}");
        Rig rig = RunExample(new RobotConfig(text, robot), Budgets.Metered(nanoseconds), checks: true);
        Assert.Equal(0, rig.Simulation.Meter.MissedFrames);
    }

    [Theory]
    [InlineData("desk-arm-sensors")]
    [InlineData("so-101")]
    [InlineData("biped-12")]
    public void No_frame_overruns_when_the_probe_reads_far_too_fast(string robot)
    {
        Rig rig = RunExample(RobotConfig.Load(robot), Budgets.Metered(1400) with { ProbeNanoseconds = 190 }, checks: true);
        Assert.Equal(0, rig.Simulation.Meter.Overruns);
        rig.Run("$Stats");
        Assert.Contains(rig.Received, line => line.Contains("opcode_ns=19"));
    }

    [Fact]
    public void A_transfer_a_pin_and_a_collection_cost_what_was_measured()
    {
        var clock = new VirtualClock(0) { OpcodeNanoseconds = 1000 };
        var board = new VirtualBoard(Firmware.Boards.Chip.Esp32, clock, new VirtualFlash());
        board.OpenInput(4).Read();
        Assert.Equal(310, clock.Microseconds);

        // Nobody answers, so only the address is on the wire: 22 µs.
        board.I2c.Transfer(0x36, [0], []);
        Assert.Equal(310 + 420 + 22, clock.Microseconds);
        board.CollectGarbage();
        Assert.Equal(310 + 420 + 22 + 1700, clock.Microseconds);
    }

    private Rig RunExample(RobotConfig config, SimulationOptions options, bool checks)
    {
        var rig = new Rig(config, options, home: false, checks);
        rig.Poll();
        rig.Run("$H");
        rig.Run(Bundle.Read($"examples/{config.Name}.gcode").Split('\n').Select(Job.Clean).Where(line => line.Length > 0));
        output.WriteLine(rig.Simulation.Meter.Summary());
        return rig;
    }
}
