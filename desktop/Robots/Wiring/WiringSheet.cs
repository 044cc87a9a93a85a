using System.Text;
using ArmController.Firmware.Joints;
using static System.FormattableString;

namespace ArmController.Robots;

/// <summary>The words that go with a diagram: cautions, the pin table and the parts list.</summary>
internal sealed class WiringSheet(RobotConfig config)
{
    public Circuit Circuit { get; } = new(config);

    public IEnumerable<string> Notes
    {
        get
        {
            BusConfig bus = config.Section<BusConfig>();
            yield return "Wire with everything off. Never join the servos' V+ to a pin of the controller, not even to 5V.";
            yield return "Power the controller first, then the servos. Without servo power the robot falls, so support it before you switch off.";
            if (config.Section<SafetyConfig>().EstopPin is not null) yield return "The emergency stop asks the firmware to halt. Only the power switch is a sure stop, so keep both within reach.";
            if (Circuit.HasTwoSockets)
            {
                yield return "Flash through the socket marked USB. The one marked UART or COM is for all other commands.";
            }

            if (Circuit.Adapter.Length > 0) yield return "The adapter's TXD goes to RX, and its RXD to TX. Leave its VCC open. Its port is the one for --port.";
            if (config.Section<ServoConfig>().All.Any(servo => servo.Kind != ServoKind.Sts3215)) yield return "A servo's lead: orange, yellow or white is the signal, red is V+, brown or black is GND.";
            if (Circuit.Parts.Any(part => part.IsServo)) yield return "If a servo twitches while the controller starts, add 10 kΩ from its signal to GND.";
            if (bus.Pca9685 is not null) yield return "On the PCA9685, VCC is the 3.3 V of the chip and V+ is the servos' power. Do not mix them up.";
            if (bus.Pca9685 is not null && Circuit.Power.Amperes > 8) yield return "Unless your PCA9685 board is rated for the fuse's current, take the servos' red and brown wires straight to the thick ones.";
            if (Circuit.I2c.Any(line => line.PullUp is not null)) yield return "Most modules carry I2C pull-ups. Leave out those drawn here if yours do, and keep I2C wires short.";
            else if (bus.I2c is not null) yield return "The Raspberry Pi has its own I2C pull-ups. Keep I2C wires short.";
            if (bus.MuxAddress is not null) yield return "Each branch of the multiplexer needs its own pull-ups: 4.7 kΩ from SDn and from SCn to 3.3 V, unless the encoder module has them.";
            if (bus.ServoBus is null) yield break;
            yield return "Bus servos plug one into the next, which joins them as drawn. Give each its id first, one servo at a time.";
            yield return "Adapters differ on whether the pin marked TX is their input or their output. Look it up for yours.";
        }
    }

    public IEnumerable<(string Name, string Use)> Pins => config.Board.Pins.OrderBy(claim => claim.Pin).Select(claim => (Circuit.Gpio(claim.Pin), claim.Purpose))
        .Concat(Plugged(ServoKind.Pca9685, "PCA9685 channel"))
        .Concat(Plugged(ServoKind.Sts3215, "Bus id"))
        .Concat(config.Section<EncoderConfig>().Encoders.Where(e => e.Mux is not null).Select(e => (Invariant($"Multiplexer SD{e.Mux}, SC{e.Mux}"), $"the encoder of {e.Joint.Name}")));

    public IEnumerable<(int Count, string Item)> Shopping
    {
        get
        {
            ServoPower power = Circuit.Power;
            const string Recommended = "ESP32-S3-DevKitC-1 N8R8, or another with PSRAM and two USB sockets";
            string[] host = Circuit.HasTwoSockets ? [Recommended, "USB cable", "USB cable"]
                : Circuit.Adapter.Length == 0 ? [$"{Circuit.Controller} with its own supply"]
                : [$"{Circuit.Controller} development board", "USB serial adapter for 3.3 V logic", "USB cable", "USB cable"];
            string[] items =
            [
                .. host,
                .. Circuit.AllParts.Select(part => part.Item),
                .. Circuit.AllParts.SelectMany(part => part.Terminals).Concat(Circuit.I2c).Where(t => t.PullUp is not null).Select(t => $"{t.PullUp} resistor"),
                $"servo supply, {power.Supply}",
                $"{power.Fuse} with its holder",
                Invariant($"latching switch for {power.Amperes} A DC, to cut the servos' power"),
                $"electrolytic capacitor, {power.Capacitor}",
                $"pair of red and black wire, {power.Wire}, with terminal blocks",
                "set of jumper wires",
            ];
            return items.CountBy(item => item).Select(line => (line.Value, line.Key));
        }
    }

    /// <summary>The sheet as Markdown, under the diagram if that is a file beside it.</summary>
    public string ToMarkdown(string? picture = null)
    {
        IEnumerable<string> lines =
        [
            $"# {Escape(Circuit.Title)}", "",
            .. picture is null ? [] : new[] { $"![Wiring diagram]({Uri.EscapeDataString(picture)})", "" },
            "## Before you switch on", "", .. Notes.Select(note => $"- {note}"), "",
            "## Pins", "", "| Pin | Use |", "|---|---|", .. Pins.Select(pin => $"| {pin.Name} | {Escape(pin.Use)} |"), "",
            "## Parts", "", "| Count | Part |", "|---|---|", .. Shopping.Select(line => Invariant($"| {line.Count} | {line.Item} |")), "",
        ];
        return string.Join('\n', lines);
    }

    private static string Escape(string text) =>
        text.Aggregate(new StringBuilder(), (result, c) => result.Append(@"\`*_[]<>|&#~$".Contains(c) ? "\\" : "").Append(char.IsControl(c) ? ' ' : c)).ToString();

    private IEnumerable<(string, string)> Plugged(ServoKind kind, string place) =>
        config.Section<ServoConfig>().All.Where(servo => servo.Kind == kind).Select(servo => (Invariant($"{place} {servo.Channel}"), $"the servo of {servo.Name}"));
}
