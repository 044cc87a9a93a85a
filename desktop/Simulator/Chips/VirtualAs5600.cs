namespace ArmController.Simulator;

internal enum Magnet
{
    Good,
    Weak,
    Missing,
}

/// <summary>An AS5600 on 3.3 V. <paramref name="counts"/> is the angle of its magnet, without noise and not wrapped.</summary>
internal sealed class VirtualAs5600(int address, Func<double> counts, double noiseCounts, Noise noise) : VirtualRegisters
{
    private const int Status = 0x0B, RawAngle = 0x0C, Angle = 0x0E, Agc = 0x1A, Magnitude = 0x1B, LastSetting = 0x08;

    private int pointedAt;

    public Magnet Magnet { get; set; }

    protected override bool AnswersTo(int called) => called == address;

    protected override void Point(int register) => Pointer = pointedAt = register;

    /// <summary>Once pointed at an output word, it stays there.</summary>
    protected override int Next(int register) => pointedAt is RawAngle or Angle or Magnitude && register == pointedAt + 1 ? pointedAt : base.Next(register);

    protected override void Store(int register, byte value)
    {
        if (register is > 0 and <= LastSetting) Registers[register] = value;
    }

    protected override void Sample()
    {
        (int status, int gain, int field, double spread) = Magnet switch
        {
            Magnet.Good => (0x20, 64, 2000, noiseCounts),
            Magnet.Weak => (0x30, 128, 700, 3 * noiseCounts),
            _ => (0x10, 128, 20, 2000),
        };
        int angle = (int)Math.Round(counts() + noise.Next(spread)) & 0xFFF;

        // The bits of STATUS that the data sheet does not name are not zero on real parts.
        Registers[Status] = (byte)(status | 0x03);
        Registers[Agc] = (byte)gain;
        SetWord(RawAngle, angle);
        SetWord(Angle, angle);
        SetWord(Magnitude, field);
    }
}
