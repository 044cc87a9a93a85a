using ArmController.Firmware.Timing;
using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Tests;

public class FrameClockTests(ITestOutputHelper output)
{
    private readonly VirtualBoard board = new(Firmware.Boards.Chip.Esp32, new VirtualClock(0), new VirtualFlash());

    [Theory]
    [InlineData(200)]
    [InlineData(1500)]
    public void The_probe_measures_the_speed_of_the_interpreter(int nanoseconds)
    {
        var rig = new Rig(options: Budgets.Metered(nanoseconds), home: false);
        rig.Run("$Stats");
        string reported = rig.Received.Single(line => line.Contains("opcode_ns=")).Split("opcode_ns=")[1].Split(' ', ']')[0];
        double share = double.Parse(reported, System.Globalization.CultureInfo.InvariantCulture) / nanoseconds;
        Assert.True(share is >= 1 and <= 1.02, $"SpeedProbe.Opcodes should be {SpeedProbe.Opcodes * share:F0}");
    }

    [Theory]
    [InlineData("desk-arm")]
    [InlineData("desk-arm-sensors")]
    public void The_demonstration_misses_no_frame_on_the_slowest_estimated_board(string robot)
    {
        Meter meter = Demonstrate(robot, 1500).Simulation.Meter;
        Assert.True(meter.MissedFrames == 0, meter.ToString());
    }

    [Fact]
    public void A_board_that_is_far_too_slow_moves_more_slowly_and_never_jumps()
    {
        Rig normal = Demonstrate("desk-arm", 1000), slow = Demonstrate("desk-arm", 12_000);
        Assert.True(slow.Simulation.Meter is { Overruns: > 50, MissedFrames: > 50 });
        Assert.True(slow.Simulation.Time > 1.2 * normal.Simulation.Time);
        slow.AssertWithinLimits();
        Assert.Equal(normal.Targets, slow.Targets, (a, b) => Math.Abs(a - b) < 1e-3);
    }

    [Fact]
    public void A_board_that_is_late_in_every_frame_still_takes_a_feed_hold()
    {
        var rig = new Rig(options: Budgets.Metered(20_000));
        rig.Sender.Post("G1 X150 Y40 Z120 F300", _ => { });
        for (int i = 0; i < 5000 && rig.Simulation.Firmware.StateName != "Run"; i++) rig.Sender.Pause(0.05);
        rig.Simulation.Board.Serial.Send("!"u8);
        for (int i = 0; i < 3; i++) rig.Simulation.RunFrame();
        Assert.StartsWith("Hold", rig.Simulation.Firmware.StateName);
    }

    [Theory]
    [InlineData(50, 25)]
    [InlineData(4000, 54)]
    public void Garbage_from_the_bus_is_collected_in_slack_in_small_amounts_and_delays_a_frame_no_more_than_a_slice_may(int freeKilobytes, int mostKilobytes)
    {
        board.FreeBytes = freeKilobytes * 1024;
        board.CollectionNanoseconds = 3_000_000;
        var clock = new FrameClock(board, 50);
        for (int frame = 0; frame < 100; frame++)
        {
            clock.WaitForFrame();
            Assert.InRange(clock.Lateness, 0, FrameClock.Jitter);
            Assert.InRange(board.Garbage, 0, mostKilobytes * 1024);
            for (int i = 0; i < 13; i++) board.I2c.Transfer(0x36, [0], []);
            while (clock.SliceRoom() != Room.None) board.Clock.Spend(20_000);
        }
    }

    [Fact]
    public void With_no_slack_garbage_is_still_collected_before_the_heap_is_full()
    {
        board.CollectionNanoseconds = 3_000_000;
        var clock = new FrameClock(board, 50);
        for (int frame = 0; frame < 100; frame++)
        {
            clock.WaitForFrame();
            for (int i = 0; i < 13; i++) board.I2c.Transfer(0x36, [0], []);
            board.Clock.Spend(19_000_000);
            Assert.InRange(board.Garbage, 0, clock.FreeBytes);
        }
    }

    [Fact]
    public void Slices_that_take_far_longer_than_the_probe_said_are_learned_and_one_that_blocks_is_not()
    {
        var clock = new FrameClock(board, 50);
        int Frame(int microseconds)
        {
            clock.WaitForFrame();
            int slices = 0;
            for (; clock.SliceRoom() == Room.Full; slices++) board.Clock.Spend(1000L * microseconds);
            return slices;
        }

        for (int frame = 0; frame < 10; frame++) Frame(3000);
        int usual = Frame(3000);
        Assert.InRange(usual, 4, 6);
        Frame(1_000_000);
        Frame(3000);
        Frame(3000);
        for (int frame = 0; frame < 100; frame++)
        {
            Assert.InRange(Frame(3000), usual - 1, usual + 1);
            Assert.InRange(clock.Lateness, 0, 50);
        }
    }

    private Rig Demonstrate(string robot, int nanoseconds)
    {
        var rig = new Rig(RobotConfig.Load(robot), Budgets.Metered(nanoseconds));
        rig.Run(File.ReadLines(Repo.PathOf("examples/desk-arm.gcode")));
        output.WriteLine(rig.Simulation.Meter.Summary());
        return rig;
    }
}
