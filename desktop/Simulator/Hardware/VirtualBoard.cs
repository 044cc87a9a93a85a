using ArmController.Firmware.Boards;

namespace ArmController.Simulator;

/// <summary>Stands for the hardware and nothing above it.</summary>
internal sealed class VirtualBoard : Board
{
    private const long Tick = 10_000_000;

    private readonly Dictionary<int, VirtualPin> pins = [];
    private long collected;

    public VirtualBoard(Chip chip, VirtualClock clock, VirtualFlash flash)
    {
        Chip = chip;
        Clock = clock;
        Flash = flash;
        Serial = new VirtualSerial(clock);
        ServoBus = new VirtualSerial(clock);
        I2c = new VirtualI2c(clock);
    }

    public override Chip Chip { get; }

    public override int Garbage => (int)(Allocated - collected);

    public VirtualClock Clock { get; }

    public VirtualFlash Flash { get; }

    public VirtualSerial Serial { get; }

    public VirtualSerial ServoBus { get; }

    public VirtualI2c I2c { get; }

    /// <summary>What a collection reports. A simulation sets it from its robot and chip.</summary>
    public int FreeBytes { get; set; } = 50 * 1024;

    /// <summary>How long a garbage collection takes beyond its opcodes.</summary>
    public int CollectionNanoseconds { get; set; }

    /// <summary>Set when the firmware has asked for a restart.</summary>
    public bool RebootRequested { get; set; }

    private long Allocated => I2c.Transfers * TransferGarbage + pins.Values.Sum(pin => pin.Accesses) * PinGarbage;

    public static long NextTick(long nanoseconds) => (nanoseconds / Tick + 1) * Tick;

    public VirtualPin Pin(int number) => pins.TryGetValue(number, out VirtualPin? pin) ? pin : pins[number] = new VirtualPin(Clock);

    public override long Now()
    {
        // Reading the clock takes time, so that a spin on it ends even when opcodes are free.
        Clock.Spend(1000);
        return Clock.Microseconds;
    }

    public override void SleepToTick() => Clock.WaitUntil(NextTick(Clock.Nanoseconds));

    public override SerialLine OpenSerial(int unit, int txPin, int rxPin, int baud)
    {
        VirtualSerial serial = unit == 0 ? Serial : ServoBus;
        serial.Baud = baud;
        return serial;
    }

    public override PulsePin[] OpenPulses(int[] pins, int hertz) => [.. pins.Select(pin => Pin(pin).OpenPulses(hertz))];

    public override I2cBus OpenI2c(int sdaPin, int sclPin, int hertz)
    {
        I2c.Hertz = hertz;
        return I2c;
    }

    public override DigitalPin OpenInput(int pin) => Pin(pin);

    public override DigitalPin OpenOutput(int pin, bool high)
    {
        Pin(pin).Write(high);
        return Pin(pin);
    }

    public override AnalogPin OpenAnalog(int pin) => Pin(pin).OpenAnalog();

    public override byte[]? Load(int slot) => Flash.Load(slot);

    public override void Save(int slot, byte[] bytes) => Flash.Save(slot, bytes);

    public override int CollectGarbage()
    {
        Clock.Spend(CollectionNanoseconds);
        Clock.SpendOpcodes(PlatformCosts.Collection);
        collected = Allocated;
        return FreeBytes;
    }

    public override void Reboot() => RebootRequested = true;

    /// <summary>What a restart does to the pins.</summary>
    public void ReleasePins()
    {
        foreach (VirtualPin pin in pins.Values) pin.Release();
    }
}
