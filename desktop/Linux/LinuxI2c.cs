using ArmController.Firmware.Boards;
using I2cDevice = System.Device.I2c.I2cDevice;

namespace ArmController.Linux;

/// <summary>The firmware's I2C bus on the kernel's.</summary>
internal sealed class LinuxI2c(System.Device.I2c.I2cBus bus, LinuxDevices clock) : I2cBus
{
    /// <summary>The library gives one exception for every fault. A missing chip fails at once, and a stuck bus after the kernel's timeout.</summary>
    private const long StuckMicroseconds = 500_000;

    private readonly Dictionary<int, Target> targets = [];

    public override I2cTarget Open(int address) =>
        targets.TryGetValue(address, out Target? target) ? target : targets[address] = new Target(bus.CreateDevice(address), clock);

    private sealed class Target(I2cDevice device, LinuxDevices clock) : I2cTarget
    {
        public override I2cResult Transfer(byte[] write, int writeCount, byte[] read, int readCount)
        {
            // Not every adapter can send an address alone, so a transfer of nothing reads one byte.
            Span<byte> answer = stackalloc byte[Math.Max(readCount, 1)];
            long before = clock.Microseconds();
            try
            {
                if (writeCount == 0) device.Read(answer);
                else if (readCount == 0) device.Write(write.AsSpan(0, writeCount));
                else device.WriteRead(write.AsSpan(0, writeCount), answer);
            }
            catch (IOException)
            {
                return clock.Microseconds() - before > StuckMicroseconds ? I2cResult.Stuck : I2cResult.NoAnswer;
            }

            answer[..readCount].CopyTo(read);
            return I2cResult.Done;
        }
    }
}
