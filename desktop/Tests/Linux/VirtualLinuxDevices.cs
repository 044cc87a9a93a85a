using System.Device.Gpio;
using System.Device.I2c;
using System.Device.Pwm;
using ArmController.Linux;
using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Tests;

/// <summary>A virtual robot behind the classes of System.Device.Gpio.</summary>
internal sealed class VirtualLinuxDevices : LinuxDevices
{
    private readonly VirtualBoard board = new(Firmware.Boards.Chip.Linux, new VirtualClock(0), new VirtualFlash());
    private double moved;

    public VirtualLinuxDevices(RobotConfig config)
        : base("unused") => Robot = new VirtualRobot(config, board, new SimulationOptions());

    public VirtualRobot Robot { get; }

    public VirtualBoard Board => board;

    /// <summary>Called whenever the firmware sleeps.</summary>
    public Action Tick { get; set; }

    /// <summary>The newest version of libgpiod that is there, on a Pi 5; zero for none.</summary>
    public int Gpiod { get; init; } = 1;

    public override long Microseconds() => board.Now();

    public override void WaitUntil(long microseconds)
    {
        board.Clock.WaitUntil(microseconds * 1000);
        Robot.Advance(board.Clock.Seconds - moved);
        moved = board.Clock.Seconds;
        Tick?.Invoke();
    }

    public override I2cBus OpenI2c(int bus) => bus == 1 ? new IotBus(board.I2c) : throw new IOException($"Can not open I2C device file '/dev/i2c-{bus}'.");

    public override PwmChannel OpenPwm(int pin, int hertz) => new Pwm(board.Pin(pin).OpenPulses(hertz)) { Frequency = hertz };

    public override ServoPort OpenServoPort(int baud)
    {
        board.ServoBus.Baud = baud;
        var wire = new Wire(board.ServoBus);
        return new ServoPort(wire, wire.Available);
    }

    protected override GpioController OpenUsualGpio() =>
        Gpiod == 1 ? new(new Pins(board)) : throw new DllNotFoundException("libgpiod.so.2");

    protected override GpioController OpenNewGpiod() => Gpiod == 2 ? new(new Pins(board)) : throw new DllNotFoundException("libgpiod.so.3");

    private sealed class Pwm(Firmware.Boards.PulsePin pin) : PwmChannel
    {
        private bool running;

        public override int Frequency { get; set; }

        public override double DutyCycle { get; set => pin.Write(running ? (int)Math.Round((field = value) * Firmware.Boards.PulsePin.Steps) : 0); }

        public override void Start() => running = true;

        public override void Stop() => (running, DutyCycle) = (false, 0);

        protected override void Dispose(bool disposing)
        {
            Stop();
            base.Dispose(disposing);
        }
    }

    private sealed class Wire(VirtualSerial serial) : MemoryStream
    {
        private readonly byte[] arrived = new byte[256];
        private int length;

        public int Available() => length += serial.Read(arrived, length, arrived.Length - length);

        public override int Read(byte[] buffer, int offset, int count)
        {
            Assert.InRange(count, 1, length);
            Array.Copy(arrived, 0, buffer, offset, count);
            Array.Copy(arrived, count, arrived, 0, length -= count);
            return count;
        }

        public override void Write(byte[] buffer, int offset, int count) => serial.Write(buffer, offset, count);
    }

    private sealed class Pins(VirtualBoard board) : GpioDriver
    {
        private readonly Dictionary<int, PinMode> modes = [];

        protected override int PinCount => 28;

        protected override void OpenPin(int pinNumber) => modes[pinNumber] = PinMode.Input;

        protected override void ClosePin(int pinNumber) => board.Pin(pinNumber).Release();

        protected override void SetPinMode(int pinNumber, PinMode mode) => modes[pinNumber] = mode;

        protected override PinMode GetPinMode(int pinNumber) => modes[pinNumber];

        protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => true;

        protected override PinValue Read(int pinNumber) => board.Pin(pinNumber).Read();

        protected override void Write(int pinNumber, PinValue value) => board.Pin(pinNumber).Write(value == PinValue.High);

        protected override WaitForEventResult WaitForEvent(int pinNumber, PinEventTypes eventTypes, CancellationToken cancellationToken) => throw new NotSupportedException();

        protected override void AddCallbackForPinValueChangedEvent(int pinNumber, PinEventTypes eventTypes, PinChangeEventHandler callback) => throw new NotSupportedException();

        protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) => throw new NotSupportedException();
    }
}
