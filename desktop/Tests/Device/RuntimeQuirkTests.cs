using ArmController.Client;
using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Tests;

/// <summary>What nanoFramework's native drivers do, and the firmware cannot prevent.</summary>
public class RuntimeQuirkTests
{
    [Fact]
    public void A_PCA9685_that_pulsed_through_a_reset_is_silent_before_its_enable_pin_opens_low()
    {
        var rig = new Rig(Bench.OneJoint("servo = { pca9685 = 0 }", "[pca9685]\nenable_pin = 13"));
        VirtualPin enable = rig.Simulation.Board.Pin(13);
        VirtualPca9685 chip = rig.Simulation.Robot.Wiring.Pca9685;
        List<(bool Opened, bool Silent)> seen = [];
        rig.Simulation.Board.I2c.Chips.Insert(0, new Watcher(() =>
        {
            byte[] channel = new byte[1];
            chip.Transfer(0x40, [0x09], channel);
            seen.Add((enable.Output is not null, (channel[0] & 0x10) != 0));
        }));
        rig.Fault("board-reset");
        rig.Step(3);
        Assert.Contains((false, false), seen);
        Assert.Equal((false, true), seen.FindLast(moment => !moment.Opened));
    }

    /// <summary>
    /// If two tasks lose an update of the receive ring's count, every later read lags by a few bytes, or by nearly the whole ring.
    /// </summary>
    [Theory]
    [InlineData(3)]
    [InlineData(40)]
    [InlineData(1000)]
    public void A_receive_ring_that_has_slipped_makes_no_line_run_twice(int lag)
    {
        var simulation = new Simulation(RobotConfig.Load("desk-arm"));
        using var link = new SlippingLink(new VirtualLink(simulation));
        double farthest = 0;
        simulation.FrameDone += _ =>
        {
            double waist = simulation.Firmware.Targets[0];
            Assert.True(waist >= farthest - 1e-6, "an old line has run again");
            if ((farthest = waist) > 0.5) link.Slip(lag);
        };

        Status end = null;
        Exception failure = Record.Exception(
            () => end = new Job(Sender.Checked(link), "job").Run(Enumerable.Range(1, 80).Select(step => $"$Move={step},0,0,0,-90,0")));
        Assert.True(link.HasSlipped);
        if (failure is not null) Assert.IsAssignableFrom<LinkException>(failure);
        else Assert.Equal(("Idle", 80), (end.State, Math.Round(farthest / Bench.Degree)));
    }

    private sealed class Watcher(Action look) : IVirtualI2cChip
    {
        public bool Transfer(int address, ReadOnlySpan<byte> write, Span<byte> read)
        {
            look();
            return false;
        }
    }

    private sealed class SlippingLink(Link inner) : Link
    {
        private readonly List<byte> sent = [];
        private int lag;

        public bool HasSlipped => lag > 0;

        public override double Time => inner.Time;

        public void Slip(int bytes) => lag = bytes;

        public override void Write(ReadOnlySpan<byte> bytes)
        {
            sent.AddRange(bytes);
            inner.Write(sent.GetRange(sent.Count - bytes.Length - lag, bytes.Length).ToArray());
        }

        public override int ReadByte() => inner.ReadByte();

        public override void Wait() => inner.Wait();
    }
}
