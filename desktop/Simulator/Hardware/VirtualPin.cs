using ArmController.Firmware.Boards;

namespace ArmController.Simulator;

/// <summary>One GPIO, in whichever of its functions the firmware opens it.</summary>
internal sealed class VirtualPin(VirtualClock clock) : DigitalPin
{
    /// <summary>The pulse on the wire in microseconds, or 0.</summary>
    public double Pulse { get; private set; }

    /// <summary>What the firmware drives, or null.</summary>
    public bool? Output { get; private set; }

    /// <summary>What the outside drives. Left alone, the pin is pulled up.</summary>
    public bool Input { get; set; } = true;

    /// <summary>What the ADC would read.</summary>
    public Func<int> Analog { get; set; } = () => 0;

    public bool Level => Output ?? Input;

    /// <summary>The firmware's reads and writes of its level.</summary>
    public long Accesses { get; private set; }

    public override bool Read()
    {
        Charge();
        return Level;
    }

    public override void Write(bool high)
    {
        Charge();
        Output = high;
    }

    public PulsePin OpenPulses(int hertz) => new Pwm(this, hertz);

    public AnalogPin OpenAnalog() => new Adc(this);

    public void Release() => (Pulse, Output) = (0, null);

    private void Charge()
    {
        Accesses++;
        clock.SpendOpcodes(PlatformCosts.PinAccess);
    }

    private sealed class Pwm(VirtualPin pin, int hertz) : PulsePin
    {
        public override void Write(int steps) => pin.Pulse = steps * 1e6 / hertz / Steps;
    }

    private sealed class Adc(VirtualPin pin) : AnalogPin
    {
        public override int Read() => Math.Clamp(pin.Analog(), 0, 4095);
    }
}
