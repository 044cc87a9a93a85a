using System.Drawing;
using ArmController.Firmware.Joints;
using ArmController.Robots;

namespace ArmController.Tests;

public class WiringTests
{
    private const string Refresh = "dotnet run --project desktop/Cli -- wiring --all --out wiring";

    /// <summary>What no bundled config has: every kind of part at once, under the longest names; a Linux board; a lone servo.</summary>
    private static readonly Dictionary<string, string> Unusual = new()
    {
        ["everything"] = Toml(
            $"name = '{new string('W', 60)}'\n[board]\nchip = 'esp32'\nestop_pin = 35\n[imu]\naddress = 0x69\n[pca9685]\naddress = 0x5F\nenable_pin = 13",
            "servo = { pin = 25 }\nencoder = { type = 'potentiometer', pin = 34, counts = [0, 4095], angles = [-90, 90] }",
            "servo = { pca9685 = 15 }\nencoder = { type = 'as5600', address = 0x41 }",
            "servo = { sts3215 = 253 }",
            "servo = { pin = 26 }\nencoder = { type = 'as5600', mux = 7 }"),
        ["linux"] = Toml("[board]\nchip = 'linux'\nestop_pin = 17\n[imu]", [.. Enumerable.Range(0, 16).Select(channel => $"servo = {{ pca9685 = {channel} }}")]),
        ["linux-bus"] = Toml("[board]\nchip = 'linux'", "servo = { sts3215 = 1 }"),
        ["lone"] = Toml("[board]\nchip = 'esp32-c3'", "servo = { pin = 0 }"),
    };

    public static TheoryData<string> Robots => [.. Bundle.Names("board-configs"), .. Unusual.Keys];

    [Theory]
    [MemberData(nameof(Robots))]
    public void No_label_touches_another_or_a_wire_or_an_edge(string robot)
    {
        Drawing drawing = Draw(Load(robot));
        foreach ((int i, Drawing.Label label) in drawing.Labels.Index())
        {
            RectangleF room = RectangleF.Inflate(label.Area, 3, 1);
            Assert.True(drawing.Page.Contains(room), $"'{label.Text}' leaves the page");
            Assert.DoesNotContain(drawing.Labels.Take(i), other => other.Area.IntersectsWith(room));
            Assert.False(drawing.Wires.Any(wire => wire.Area.IntersectsWith(room)), $"a wire runs through '{label.Text}'");
            Assert.False(drawing.Boxes.Any(box => box.IntersectsWith(room) && !box.Contains(room)), $"'{label.Text}' lies on the edge of a box");
        }
    }

    [Theory]
    [MemberData(nameof(Robots))]
    public void Wires_pass_no_box_and_meet_only_at_a_dot_or_a_clean_crossing(string robot)
    {
        Drawing drawing = Draw(Load(robot));
        foreach ((int i, RectangleF box) in drawing.Boxes.Index())
        {
            Assert.DoesNotContain(drawing.Boxes.Take(i), box.IntersectsWith);
            Assert.DoesNotContain(drawing.Wires, wire => wire.Area.IntersectsWith(RectangleF.Inflate(box, -2, -2)));
        }

        foreach (Drawing.Wire wire in drawing.Wires)
        {
            Assert.DoesNotContain(drawing.Wires, other => !drawing.Joined(wire, other) && other.Ends.Any(RectangleF.Inflate(wire.Area, 6, 6).Contains));
        }
    }

    [Theory]
    [MemberData(nameof(Robots))]
    public void Following_the_wires_gives_the_config(string robot)
    {
        RobotConfig config = Load(robot);
        Drawing drawing = Draw(config);
        BusConfig bus = config.Section<BusConfig>();
        string chip = ChipPins.Of(config.Board.Chip).Name;
        void Pair(string from, string to) => Assert.Equal(new[] { from, to }.Order(), drawing.Follow(from).Order());

        HashSet<string> ground = drawing.Follow("Servo supply/−");
        Assert.Contains($"{chip}/GND", ground);
        Assert.All(ground, terminal => Assert.Matches("/(−|(screw )?GND|COM|DIR|AD?[0-2]|other end)$", terminal));
        foreach (ServoSpec servo in config.Section<ServoConfig>().All)
        {
            if (servo.Kind == ServoKind.Pin) Pair($"{servo.Name}/signal", $"{chip}/GPIO{servo.Channel}");
            if (servo.Kind == ServoKind.Pca9685) Pair($"{servo.Name}/signal", $"PCA9685 servo board/PWM {servo.Channel}");
            if (servo.Kind == ServoKind.Sts3215) Assert.Contains("Bus servo adapter/data", drawing.Follow($"{servo.Name}/data"));
            Assert.Contains(servo.Kind == ServoKind.Pca9685 ? "PCA9685 servo board/screw GND" : $"{servo.Name}/GND", ground);
            Assert.All(drawing.Follow($"{servo.Name}/V+"), terminal => Assert.EndsWith("V+", terminal));
        }

        foreach (EncoderSpec encoder in config.Section<EncoderConfig>().Encoders.Where(encoder => encoder.Mux is not null))
        {
            Pair($"{encoder.Joint.Name}/SDA", $"TCA9548A multiplexer/SD{encoder.Mux}");
            Assert.Contains($"{chip}/3V3", drawing.Follow($"{encoder.Joint.Name}/VCC"));
        }

        if (config.Section<SafetyConfig>().EstopPin is { } estop) Pair("Emergency stop/NC", $"{chip}/GPIO{estop}");
        if (bus.I2c is { } i2c) Assert.Equal(bus.I2cParts.Count(part => part.Mux is null), drawing.Follow($"{chip}/SDA GPIO{i2c.SdaPin}").Count(end => end.EndsWith("/SDA", StringComparison.Ordinal)));
        bool socket = config.Board.UsesUartSocket;
        Assert.Equal(socket, drawing.Labels.Any(label => label.Text == "UART socket"));
        if (config.Board.Chip != Firmware.Boards.Chip.Linux && !socket) Pair("USB serial/TXD", $"{chip}/GPIO{config.Board.RxPin} RX");

        // No pin that the config takes is missing from the controller's box.
        RectangleF controller = drawing.Boxes.Single(box => drawing.Labels.Any(label => label.Text == chip && box.Contains(label.Area)));
        string[] drawn = [.. drawing.Labels.Where(label => controller.Contains(label.Area)).SelectMany(label => label.Text.Split(' '))];
        Assert.All(config.Board.Pins.Skip(socket ? 2 : 0), claim => Assert.Single(drawn, $"GPIO{claim.Pin}"));
    }

    [Fact]
    public void The_wiring_folder_is_not_stale()
    {
        using var armctl = new Armctl();
        Assert.Equal(0, armctl.Run("wiring", "--all", "--out", "fresh").Status);
        static IEnumerable<string> Files(string folder) => Directory.GetFiles(folder).Select(Path.GetFileName).Where(name => name != "README.md").Order();
        string fresh = armctl.PathOf("fresh"), kept = Repo.PathOf("wiring");
        Assert.True(Files(fresh).SequenceEqual(Files(kept)), $"wiring/ lacks a config, or has one that is gone. Run: {Refresh}");
        Assert.All(Files(fresh), name => Assert.True(File.ReadAllText(Path.Combine(fresh, name)) == File.ReadAllText(Path.Combine(kept, name)), $"wiring/{name} is stale. Run: {Refresh}"));
    }

    [Fact]
    public void A_robots_name_stays_text()
    {
        using var armctl = new Armctl();
        File.WriteAllText(armctl.PathOf("a.toml"), Toml("name = \"<b>R&D</b> | *arm*\"\n[board]\nchip = 'esp32'", "servo = { pin = 25 }"));
        Assert.Equal("Wiring of <b>R&D</b> | *arm*", new Drawing(armctl.Run("wiring", "a.toml").Out).Labels[0].Text);
        Assert.StartsWith(@"# Wiring of \<b\>R\&D\</b\> \| \*arm\*", armctl.Run("wiring", "a.toml", "--table").Out);
    }

    private static string Toml(string head, params string[] joints) =>
        $"format = 1\n{head}\n" + string.Concat(joints.Select((keys, i) => $"[[joint]]\nname = '{$"j{i}".PadRight(i == 0 ? 33 : i == 3 ? 40 : 3, 'w')}'\ndh = {{ a = 50 }}\nlimits = [-60, 60]\n{keys}\n"));

    private static RobotConfig Load(string robot) => Unusual.TryGetValue(robot, out string text) ? new RobotConfig(text, robot + ".toml") : RobotConfig.Load(robot);

    private static Drawing Draw(RobotConfig config) => new(WiringDiagram.Draw(new WiringSheet(config)));
}
