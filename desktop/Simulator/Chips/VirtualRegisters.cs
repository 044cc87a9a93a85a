namespace ArmController.Simulator;

/// <summary>An I2C chip of byte registers behind a pointer, which the first byte of a write sets.</summary>
internal abstract class VirtualRegisters : IVirtualI2cChip
{
    /// <summary>Whether it has come off the bus.</summary>
    public bool Unplugged { get; set; }

    /// <summary>How many of the next transactions it will miss.</summary>
    public int Misses { get; set; }

    protected byte[] Registers { get; } = new byte[256];

    protected int Pointer { get; set; }

    public bool Transfer(int address, ReadOnlySpan<byte> write, Span<byte> read)
    {
        if (Unplugged || !AnswersTo(address)) return false;
        if (Misses > 0)
        {
            Misses--;
            return false;
        }

        if (!write.IsEmpty) Point(write[0]);
        for (int i = 1; i < write.Length; i++, Pointer = Next(Pointer)) Store(Pointer, write[i]);
        if (!read.IsEmpty) Sample();
        for (int i = 0; i < read.Length; i++, Pointer = Next(Pointer)) read[i] = Registers[Pointer];
        return true;
    }

    protected abstract bool AnswersTo(int address);

    protected abstract void Store(int register, byte value);

    protected virtual void Point(int register) => Pointer = register;

    protected virtual int Next(int register) => (register + 1) & 0xFF;

    /// <summary>Brings the registers up to date before a read.</summary>
    protected virtual void Sample()
    {
    }

    /// <summary>High byte first.</summary>
    protected void SetWord(int register, int value) => (Registers[register], Registers[register + 1]) = ((byte)(value >> 8), (byte)value);
}
