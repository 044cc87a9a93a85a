using System.Device.Gpio;
using System.Device.Gpio.Drivers;
using System.Device.I2c;
using System.Device.Pwm;
using System.Diagnostics;
using System.IO.Ports;
using Iot.Device.Board;

namespace ArmController.Linux;

/// <summary>What the operating system offers a Linux board. The tests put virtual chips in its place.</summary>
internal class LinuxDevices(string? servoPort)
{
    private readonly long start = Stopwatch.GetTimestamp();

    public virtual long Microseconds() => Stopwatch.GetElapsedTime(start).Ticks / TimeSpan.TicksPerMicrosecond;

    /// <summary>Sleeps in whole milliseconds, and spins through the rest.</summary>
    public virtual void WaitUntil(long microseconds)
    {
        for (long left; (left = microseconds - Microseconds()) > 0;) Thread.Sleep((int)(left / 1000));
    }

    /// <summary>On a Pi 5 the library asks for version 1 of libgpiod, and today's Raspberry Pi OS has only version 2.</summary>
    public GpioController OpenGpio()
    {
        try
        {
            return OpenUsualGpio();
        }
        catch (Exception e) when (e is TypeLoadException or TypeInitializationException or PlatformNotSupportedException)
        {
            return OpenNewGpiod();
        }
    }

    public virtual I2cBus OpenI2c(int bus) => I2cBus.Create(bus);

    /// <summary>Two pins share each channel, and the device tree says which of them has it: the wrong one must not get the pulses.</summary>
    public virtual PwmChannel OpenPwm(int pin, int hertz)
    {
        int channel = pin % 2;
        using var pi = new RaspberryPiBoard();
        if (!File.Exists(pi.ConfigurationFile) || !pi.IsPwmActivated() || pi.GetOverlayPinAssignmentForPwm(channel) != pin)
        {
            throw new IOException($"{pi.ConfigurationFile} has no pwm or pwm-2chan overlay for it");
        }

        return PwmChannel.Create(0, channel, hertz, 0);
    }

    public virtual ServoPort OpenServoPort(int baud)
    {
        var port = new SerialPort(PiUart.Choose(servoPort), baud) { WriteTimeout = 100 };
        port.Open();
        return new ServoPort(port.BaseStream, () => port.BytesToRead);
    }

    protected virtual GpioController OpenUsualGpio() => new();

    /// <summary>The header's chip has changed its number from kernel to kernel, but not its label.</summary>
    protected virtual GpioController OpenNewGpiod() => new(new LibGpiodV2Driver(
        LibGpiodV2Driver.GetAvailableChips().FirstOrDefault(chip => chip.Label.StartsWith("pinctrl-", StringComparison.Ordinal))
        ?? throw new IOException("no GPIO chip is a Raspberry Pi's")));
}

/// <summary>An open serial port, and how many bytes can be read from it without waiting.</summary>
internal sealed record ServoPort(Stream Stream, Func<int> Available);
