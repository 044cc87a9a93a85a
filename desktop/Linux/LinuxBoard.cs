using System.Device.Gpio;
using System.Device.Pwm;
using ArmController.Firmware.Boards;
using ArmController.Robots;

namespace ArmController.Linux;

/// <summary>The board interface on System.Device.Gpio. Its flash is memory, because the config file is what a Linux board stores.</summary>
internal sealed class LinuxBoard(LinuxDevices devices, SerialLine commands) : Board, IDisposable
{
    private const long Tick = 10_000;

    private readonly Dictionary<int, byte[]> slots = [];
    private readonly Stack<IDisposable> opened = new();
    private GpioController? gpio;

    public override Chip Chip => Chip.Linux;

    /// <summary>Why a device could not be opened since the last <see cref="Dispose"/>, or null.</summary>
    public string? Fault { get; private set; }

    public bool RebootRequested { get; private set; }

    public override long Now() => devices.Microseconds();

    public override void SleepToTick() => devices.WaitUntil((Now() / Tick + 1) * Tick);

    public override SerialLine OpenSerial(int unit, int txPin, int rxPin, int baud)
    {
        if (unit == 0) return commands;
        const string Advice = "Set up the header's UART, or name an adapter with --servo-port; and join the group dialout";
        ServoPort port = Open("the servos' serial port", Advice, () => devices.OpenServoPort(baud));
        opened.Push(port.Stream);
        return new ServoLine(port);
    }

    public override PulsePin[] OpenPulses(int[] pins, int hertz) => [.. pins.Select(pin => Open($"PWM on pin {pin}", "Add the overlay and reboot, or use a PCA9685", () =>
    {
        PwmChannel channel = devices.OpenPwm(pin, hertz);
        opened.Push(channel);
        channel.Start();
        return new Pulses(channel);
    }))];

    /// <summary>The bus runs at the speed that the device tree gives it.</summary>
    public override I2cBus OpenI2c(int sdaPin, int sclPin, int hertz)
    {
        int bus = LinuxConfig.I2cBuses[(sdaPin, sclPin)];
        return new LinuxI2c(Open($"I2C bus {bus}", "Enable it with raspi-config, and join the group i2c", () => devices.OpenI2c(bus)), devices);
    }

    public override DigitalPin OpenInput(int pin) =>
        OpenPin(pin, pins => pins.OpenPin(pin, pins.IsPinModeSupported(pin, PinMode.InputPullUp) ? PinMode.InputPullUp : PinMode.Input));

    public override DigitalPin OpenOutput(int pin, bool high) => OpenPin(pin, pins => pins.OpenPin(pin, PinMode.Output, high));

    public override AnalogPin OpenAnalog(int pin) => throw new NotSupportedException(Fault = "a Linux board has no analog input");

    public override byte[]? Load(int slot) => slots.GetValueOrDefault(slot)?.ToArray();

    public override void Save(int slot, byte[] bytes) => slots[slot] = [.. bytes];

    public override int CollectGarbage()
    {
        GC.Collect();
        return (int)Math.Clamp(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes - GC.GetTotalMemory(false), 0, 1 << 30);
    }

    public override void Reboot() => RebootRequested = true;

    /// <summary>Closes every device, as a restart would. The board can be used again.</summary>
    public void Dispose()
    {
        while (opened.TryPop(out IDisposable? device)) device.Dispose();
        (gpio, Fault, RebootRequested) = (null, null, false);
    }

    private Pin OpenPin(int pin, Func<GpioController, GpioPin> open)
    {
        const string Advice = "Run this on a Raspberry Pi, install the package gpiod, and join the group gpio";
        gpio ??= Open("the GPIO pins", Advice, devices.OpenGpio);
        return Open($"pin {pin}", Advice, () => new Pin(open(gpio)));
    }

    private T Open<T>(string what, string advice, Func<T> open)
    {
        try
        {
            T device = open();
            if (device is IDisposable disposable) opened.Push(disposable);
            return device;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or NotSupportedException or ArgumentException
            or InvalidOperationException or TypeLoadException or TypeInitializationException)
        {
            throw new IOException(Fault = $"cannot open {what}: {e.Message.TrimEnd('.')}. {advice}", e);
        }
    }

    private sealed class Pin(GpioPin pin) : DigitalPin
    {
        public override bool Read() => pin.Read() == PinValue.High;

        public override void Write(bool high) => pin.Write(high);
    }

    private sealed class Pulses(PwmChannel channel) : PulsePin
    {
        public override void Write(int steps) => channel.DutyCycle = (double)steps / Steps;
    }

    /// <summary>A port that has been unplugged is silent, so the firmware reports its servos as lost.</summary>
    private sealed class ServoLine(ServoPort port) : SerialLine
    {
        public override int Read(byte[] buffer, int offset, int count)
        {
            try
            {
                count = Math.Min(count, port.Available());
                return count > 0 ? port.Stream.Read(buffer, offset, count) : 0;
            }
            catch (Exception e) when (Client.PortLink.IsLoss(e))
            {
                return 0;
            }
        }

        public override void Write(byte[] buffer, int offset, int count)
        {
            try
            {
                port.Stream.Write(buffer, offset, count);
            }
            catch (Exception e) when (Client.PortLink.IsLoss(e))
            {
                // No answer follows.
            }
        }
    }
}
