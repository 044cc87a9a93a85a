namespace ArmController.Simulator;

/// <summary>The eight-way I2C switch. Its one register is the mask of connected channels.</summary>
internal sealed class VirtualTca9548a(int ownAddress) : IVirtualI2cChip
{
    public bool Unplugged { get; set; }

    public int Mask { get; private set; }

    /// <summary>A chip as the main bus sees it when it is wired to a channel.</summary>
    public IVirtualI2cChip Behind(int channel, IVirtualI2cChip chip) => new Branch(this, channel, chip);

    public bool Transfer(int address, ReadOnlySpan<byte> write, Span<byte> read)
    {
        if (Unplugged || address != ownAddress) return false;

        // A selection takes effect only at STOP, so a read in the same transaction gives the old one.
        read.Fill((byte)Mask);
        if (!write.IsEmpty) Mask = write[^1];
        return true;
    }

    private sealed class Branch(VirtualTca9548a mux, int channel, IVirtualI2cChip chip) : IVirtualI2cChip
    {
        public bool Transfer(int address, ReadOnlySpan<byte> write, Span<byte> read) =>
            !mux.Unplugged && (mux.Mask >> channel & 1) != 0 && chip.Transfer(address, write, read);
    }
}
