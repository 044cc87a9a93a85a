namespace ArmController.Simulator;

/// <summary>A PCA9685 with its own idea of 25 MHz. It keeps pulsing whatever becomes of the controller.</summary>
internal sealed class VirtualPca9685 : VirtualRegisters
{
    private const int Mode1 = 0x00, Mode2 = 0x01, AllCallAddress = 0x05, FirstChannel = 0x06, LastChannelByte = 0x45, AllChannels = 0xFA, Prescale = 0xFE;
    private const int Restart = 0x80, ExternalClock = 0x40, AutoIncrement = 0x20, Sleep = 0x10, AllCall = 0x01, Invert = 0x10, Full = 0x10;

    private readonly int address;
    private readonly double hertz;
    private readonly Func<bool> disabled;

    public VirtualPca9685(int address, double hertz, Func<bool> disabled)
    {
        (this.address, this.hertz, this.disabled) = (address, hertz, disabled);
        Reset();
    }

    public double PeriodMicroseconds => 4096e6 * (Registers[Prescale] + 1) / hertz;

    /// <summary>The state of power-on: asleep, all-call on, every channel off.</summary>
    public void Reset()
    {
        Array.Clear(Registers);
        ReadOnlySpan<byte> head = [Sleep | AllCall, 0x04, 0xE2, 0xE4, 0xE8, 0xE0];
        head.CopyTo(Registers);
        for (int at = FirstChannel + 3; at <= LastChannelByte; at += 4) Registers[at] = Full;
        Registers[Prescale] = 30;
    }

    /// <summary>The pulse on a channel in microseconds; 0 for a steady level, which a servo ignores.</summary>
    public double Pulse(int channel)
    {
        int at = FirstChannel + 4 * channel;
        if (disabled() || (Registers[Mode1] & (Sleep | ExternalClock)) != 0 || ((Registers[at + 1] | Registers[at + 3]) & Full) != 0) return 0;
        int ticks = ((Registers[at + 2] | Registers[at + 3] << 8) - (Registers[at] | Registers[at + 1] << 8)) & 0xFFF;
        return ((Registers[Mode2] & Invert) == 0 ? ticks : -ticks & 0xFFF) * PeriodMicroseconds / 4096;
    }

    protected override bool AnswersTo(int called) => called == address || ((Registers[Mode1] & AllCall) != 0 && called == Registers[AllCallAddress] >> 1);

    protected override int Next(int register) => (Registers[Mode1] & AutoIncrement) == 0 ? register : register is LastChannelByte or >= Prescale ? 0 : register + 1;

    protected override void Store(int register, byte value)
    {
        if (register == Mode1)
        {
            Registers[Mode1] = (byte)((value & ~Restart) | (Registers[Mode1] & ExternalClock));
        }
        else if (register == Prescale)
        {
            if ((Registers[Mode1] & Sleep) != 0) Registers[Prescale] = Math.Max(value, (byte)3);
        }
        else if (register is >= AllChannels and < Prescale)
        {
            for (int at = FirstChannel + register - AllChannels; at <= LastChannelByte; at += 4) Registers[at] = value;
        }
        else if (register <= LastChannelByte)
        {
            Registers[register] = value;
        }
    }
}
