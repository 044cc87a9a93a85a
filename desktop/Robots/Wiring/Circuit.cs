using ArmController.Firmware.Boards;
using ArmController.Firmware.Joints;
using static System.FormattableString;

namespace ArmController.Robots;

/// <summary>Everything that a config needs wired, and to what.</summary>
internal sealed class Circuit
{
    private readonly RobotConfig config;
    private readonly BusConfig bus;
    private readonly bool linux;

    public Circuit(RobotConfig config)
    {
        this.config = config;
        bus = config.Section<BusConfig>();
        linux = config.Board.Chip == Chip.Linux;
        Power = new ServoPower(config);
        Adapter = linux || HasTwoSockets
            ? []
            : [new("TXD", Net.Pin, Gpio(config.Board.RxPin) + " RX"), new("RXD", Net.Pin, Gpio(config.Board.TxPin) + " TX"),
                new("GND", Net.Ground, "GND")];

        // A Raspberry Pi has pull-ups of its own on its I2C pins.
        Terminal Line(string name, Net net, int pin) => new(name, net, $"{name} {Gpio(pin)}") { PullUp = linux && pin is (2 or 3) ? null : "4.7 kΩ" };
        I2c = bus.I2c is { } i2c ? [Line("SDA", Net.Sda, i2c.SdaPin), Line("SCL", Net.Scl, i2c.SclPin)] : [];
        Parts = [.. Servos(), .. Sensors()];
    }

    public string Title => $"Wiring of {config.Name}";

    public string Controller => ChipPins.Of(config.Board.Chip).Name;

    public ServoPower Power { get; }

    /// <summary>Whether the board's second USB socket takes the commands.</summary>
    public bool HasTwoSockets => config.Board.UsesUartSocket;

    /// <summary>The serial adapter's terminals; none on a Linux board, or on one with two sockets.</summary>
    public Terminal[] Adapter { get; }

    /// <summary>The controller's SDA and SCL, if anything uses them.</summary>
    public Terminal[] I2c { get; }

    /// <summary>What is wired to the controller, from the top of the diagram down.</summary>
    public Part[] Parts { get; }

    public IEnumerable<Part> AllParts => Parts.SelectMany(part => part.Children.Prepend(part));

    private static Terminal[] I2cTerminals => [new("GND", Net.Ground), new("VCC", Net.Logic), new("SDA", Net.Sda), new("SCL", Net.Scl)];

    public static string Gpio(int pin) => Invariant($"GPIO{pin}");

    private static string Label(ServoSpec servo) => servo.Model.Name.Length == 0 ? "servo" : $"{servo.Model.Name.ToUpperInvariant()} servo";

    private static Part Servo(ServoSpec servo, string place, params Terminal[] terminals) =>
        new(servo.Model.Name.Length == 0 ? "hobby servo" : Label(servo), [servo.Name, Label(servo) + place], terminals) { IsServo = true };

    private static Terminal[] AddressPins(int address, int count) =>
        [.. Enumerable.Range(0, count).Select(bit => new Terminal(Invariant($"A{bit}"), (address >> bit & 1) != 0 ? Net.Logic : Net.Ground))];

    private static Part As5600(EncoderSpec encoder, Terminal sda, Terminal scl)
    {
        string chip = encoder.Address == 0x36 ? "AS5600" : "AS5600L";
        return new($"{chip} module with its magnet", [encoder.Joint.Name, $"{chip} encoder, 0x{encoder.Address:X2}"], [sda, scl, new("VCC", Net.Logic), new("GND", Net.Ground), new("DIR", Net.Ground)]);
    }

    private IEnumerable<Part> Servos()
    {
        ILookup<ServoKind, ServoSpec> servos = config.Section<ServoConfig>().All.ToLookup(servo => servo.Kind);
        Terminal plus = new("V+", Net.ServoPower), minus = new("GND", Net.ServoGround), data = new("data", Net.ServoBus);
        foreach (ServoSpec servo in servos[ServoKind.Pin]) yield return Servo(servo, "", new("signal", Net.Pin, Gpio(servo.Channel)), plus, minus);
        if (bus.ServoBus is { } uart)
        {
            Terminal[] terminals = [new("GND", Net.Ground), new("data in", Net.Pin, "TX " + Gpio(uart.TxPin)), new("data out", Net.Pin, "RX " + Gpio(uart.RxPin))];
            yield return new("half-duplex bus servo adapter for 3.3 V logic", ["Bus servo adapter", "set to its UART pins, not USB"], terminals)
            {
                PowerSide = [plus, minus, data],
                Children = [.. servos[ServoKind.Sts3215].Select(servo => Servo(servo, Invariant($", id {servo.Channel}"), data, plus, minus))],
            };
        }

        if (bus.Pca9685 is not { } pca) yield break;

        // Strong enough to win against the 10 kΩ with which many boards pull OE down.
        Terminal[] enable = pca.EnablePin is { } pin ? [new("OE", Net.Pin, Gpio(pin)) { PullUp = "1 kΩ" }] : [];
        Terminal Plug(Terminal terminal, string far) => terminal with { Net = Net.Parent, Far = far };
        string pads = string.Join(' ', AddressPins(pca.Address, 6).Where(pad => pad.Net == Net.Logic).Select(pad => pad.Name));
        yield return new("PCA9685 servo board", ["PCA9685 servo board", $"0x{pca.Address:X2}: " + (pads.Length == 0 ? "no pad bridged" : $"bridge {pads}")], [.. I2cTerminals, .. enable])
        {
            PowerSide = [minus with { Name = "screw GND" }, plus with { Name = "screw V+" }],
            Children =
            [
                .. servos[ServoKind.Pca9685].Select(servo => Servo(
                    servo, Invariant($", channel {servo.Channel}"), Plug(new("signal", Net.Pin), Invariant($"PWM {servo.Channel}")), Plug(plus, "V+"), Plug(minus, "GND"))),
            ],
        };
    }

    private IEnumerable<Part> Sensors()
    {
        IReadOnlyList<EncoderSpec> encoders = config.Section<EncoderConfig>().Encoders;
        if (config.Section<SafetyConfig>().EstopPin is { } estop)
        {
            Terminal[] contacts = [new("NC", Net.Pin, Gpio(estop)) { PullUp = "10 kΩ" }, new("COM", Net.Ground)];
            yield return new("latching emergency stop button, normally closed", ["Emergency stop", "normally closed: opens when hit"], contacts);
        }

        if (config.Section<ImuConfig>().Imu is { } imu)
        {
            yield return new("MPU-6050 module", ["MPU-6050 IMU", $"0x{imu.Address:X2}"], [.. I2cTerminals, new("AD0", imu.Address == 0x68 ? Net.Ground : Net.Logic)]);
        }

        foreach (EncoderSpec encoder in encoders.Where(encoder => encoder is { Kind: EncoderKind.As5600, Mux: null }))
        {
            yield return As5600(encoder, new("SDA", Net.Sda), new("SCL", Net.Scl));
        }

        foreach (EncoderSpec pot in encoders.Where(encoder => encoder.Kind == EncoderKind.Potentiometer))
        {
            yield return new("10 kΩ linear potentiometer", [pot.Joint.Name, "potentiometer"], [new("one end", Net.Logic), new("wiper", Net.Pin, Gpio(pot.Pin)), new("other end", Net.Ground)]);
        }

        if (bus.MuxAddress is not { } mux) yield break;
        yield return new("TCA9548A I2C multiplexer", ["TCA9548A multiplexer", $"0x{mux:X2}"], [.. I2cTerminals, new("RST", Net.Logic), .. AddressPins(mux, 3)])
        {
            Children =
            [
                .. encoders.Where(encoder => encoder.Mux is not null).Select(encoder => As5600(
                    encoder, new("SDA", Net.Parent, Invariant($"SD{encoder.Mux}")) { Looks = Net.Sda }, new("SCL", Net.Parent, Invariant($"SC{encoder.Mux}")) { Looks = Net.Scl })),
            ],
        };
    }
}
