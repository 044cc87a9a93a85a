using ArmController.Firmware.Boards;

namespace ArmController.Simulator;

/// <summary>A chip on the virtual I2C bus.</summary>
internal interface IVirtualI2cChip
{
    /// <summary>One transaction, ending in STOP. False, with nothing changed, if the chip does not answer to the address.</summary>
    bool Transfer(int address, ReadOnlySpan<byte> write, Span<byte> read);
}

/// <summary>The I2C bus. A transfer blocks for its wire time and for the platform's own work.</summary>
internal sealed class VirtualI2c(VirtualClock clock) : I2cBus
{
    public List<IVirtualI2cChip> Chips { get; } = [];

    public int Hertz { get; set; } = 400_000;

    /// <summary>Whether something holds the bus low.</summary>
    public bool Stuck { get; set; }

    public long Transfers { get; private set; }

    public override I2cTarget Open(int address) => new Target(this, address);

    public I2cResult Transfer(int address, ReadOnlySpan<byte> write, Span<byte> read)
    {
        Transfers++;
        if (Stuck)
        {
            clock.Spend(1_000_000_000);
            return I2cResult.Stuck;
        }

        // The bus is open-drain: when two chips answer, a zero from either wins.
        Span<byte> answer = stackalloc byte[read.Length];
        bool answered = false;
        foreach (IVirtualI2cChip chip in Chips)
        {
            if (!chip.Transfer(address, write, answer)) continue;
            for (int i = 0; i < read.Length; i++) read[i] = answered ? (byte)(read[i] & answer[i]) : answer[i];
            answered = true;
        }

        int bytes = answered ? write.Length + read.Length + (write.IsEmpty || read.IsEmpty ? 1 : 2) : 1;
        clock.Spend(bytes * 9_000_000_000L / Hertz);
        clock.SpendOpcodes(PlatformCosts.I2cTransfer);
        return answered ? I2cResult.Done : I2cResult.NoAnswer;
    }

    private sealed class Target(VirtualI2c bus, int address) : I2cTarget
    {
        public override I2cResult Transfer(byte[] write, int writeCount, byte[] read, int readCount) =>
            bus.Transfer(address, write.AsSpan(0, writeCount), read.AsSpan(0, readCount));
    }
}
