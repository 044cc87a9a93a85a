using System.Text;
using System.Text.RegularExpressions;
using ArmController.Cli;
using ArmController.Client;
using ArmController.Linux;
using ArmController.Robots;

namespace ArmController.Tests;

public sealed class LinuxBoardTests
{
    private const string TwoPins = """
        format = 1
        board = { chip = "linux" }
        joint = [
          { name = "a", dh = { a = 100 }, limits = [-80, 80], servo = { pin = 18, pulse_us = [500, 2500], angles = [-90, 90] } },
          { name = "b", dh = { a = 100 }, limits = [-80, 80], servo = { pin = 13, pulse_us = [500, 2500], angles = [-90, 90] } },
        ]
        """;

    [Theory]
    [InlineData("desk-arm-pi", "20,-10,15,30,-60,10")]
    [InlineData("desk-arm-sensors", "20,-10,15,30,-60,10")]
    [InlineData("so-101", "20,-10,15,30,10")]
    [InlineData("two-pins", "20,-35")]
    public void The_robot_follows_through_every_kind_of_device(string robot, string joints)
    {
        var pi = new Pi(robot);
        Assert.All(pi.Config.Joints, joint => Assert.Equal(0, pi.Devices.Robot.Pulse(joint.Index)));
        pi.Run("$H", "$Move=" + joints);
        pi.Sender.Pause(1);
        Assert.Equal(joints.Split(',').Select(double.Parse), pi.Devices.Robot.Values.Select(q => q * 180.0 / Math.PI), (a, b) => Math.Abs(a - b) < 1.5);
    }

    [Theory]
    [InlineData("estop", "emergency stop")]
    [InlineData("bus", "stuck")]
    public void A_fault_behind_the_library_raises_its_alarm(string fault, string words)
    {
        var pi = new Pi("desk-arm-sensors");
        pi.Run("$H");
        if (fault == "estop") pi.Devices.Robot.Wiring.Estop.Input = true;
        else pi.Devices.Board.I2c.Stuck = true;
        pi.Sender.Pause(5);
        Assert.Equal("Alarm", pi.Link.State);
        Assert.Contains(pi.Received, line => line.Contains(words, StringComparison.OrdinalIgnoreCase));
    }

    [Fact]
    public void The_buses_on_the_header_are_those_that_the_bindings_know()
    {
        using var pi = new Iot.Device.Board.RaspberryPiBoard();
        Assert.All(LinuxConfig.I2cBuses, bus => Assert.Equal([bus.Key.Sda, bus.Key.Scl], pi.GetDefaultPinAssignmentForI2c(bus.Value)));
    }

    [Fact]
    public void A_push_restarts_the_controller_on_the_same_devices()
    {
        var pi = new Pi("desk-arm-pi");
        var changed = new RobotConfig(pi.Config.Text.Replace("d = 100", "d = 150"), "taller.toml");
        double before = pi.Sender.Query().Position[2];
        BoardRecord.Push(pi.Sender, changed);
        Assert.Equal(before + 50, pi.Sender.Query().Position[2], 0.01);
        pi.Run("$H");
    }

    [Fact]
    public void A_bus_that_is_not_enabled_is_named()
    {
        var config = new RobotConfig(RobotConfig.Load("desk-arm-pi").Text + "\n[i2c]\nsda_pin = 22\nscl_pin = 23", "pi.toml");
        Assert.Contains("cannot open I2C bus 6", Assert.Throws<LinkException>(() => new LinuxLink(config, new VirtualLinuxDevices(config))).Message);
    }

    [Fact]
    public void Pins_that_are_no_bus_are_refused() =>
        Assert.Contains("no I2C bus", Assert.Throws<InputException>(() => new RobotConfig(RobotConfig.Load("desk-arm-pi").Text + "\n[i2c]\nsda_pin = 5", "pi.toml")).Message);

    [Fact]
    public void At_the_end_of_its_input_the_arm_parks_before_it_goes_limp()
    {
        var pi = new Pi("desk-arm-pi");
        double farthest = 0;
        pi.Devices.Tick = () => farthest = Math.Max(farthest, pi.Devices.Robot.Values[0]);
        ServeCommand.Serve(pi.Link, new Script("$H\n$Move=40,0,0,0,-90,0\n") { Closed = true }, TextWriter.Null, CancellationToken.None);
        Assert.InRange(farthest, 0.67, 0.72);
        Assert.Equal(0, pi.Devices.Robot.Values[0], 0.03);
        Assert.Equal(0, pi.Devices.Robot.Pulse(0));
    }

    [Fact]
    public void An_interrupt_stops_the_arm_and_holds_it_until_it_is_parked()
    {
        var pi = new Pi("desk-arm-pi");
        var script = new Script("$H\n$Move=80,0,0,0,-90,0\n");
        using var interrupt = new CancellationTokenSource();
        double stopped = 0, held = 0;
        pi.Devices.Tick = () =>
        {
            if (stopped == 0 && pi.Devices.Robot.Values[0] > 0.2) stopped = pi.Link.Time;
            if (stopped > 0) interrupt.Cancel();
            if (stopped == 0 || held > 0 || pi.Link.Time < stopped + 5) return;
            held = pi.Devices.Robot.Pulse(0);
            script.Add("$X\n$SLP\n");
        };
        ServeCommand.Serve(pi.Link, script, TextWriter.Null, interrupt.Token);
        Assert.InRange(held, 1600, 2200);
        Assert.Equal(0, pi.Devices.Robot.Values[0], 0.03);
    }

    [Fact]
    public void Serve_refuses_a_config_for_another_chip()
    {
        using var armctl = new Armctl();
        CliResult result = armctl.Run("serve", "desk-arm");
        Assert.Equal(2, result.Status);
        Assert.Contains("must be \"linux\"", result.Error);
    }

    private sealed class Pi
    {
        public Pi(string robot)
        {
            string text = robot == "two-pins" ? TwoPins : RobotConfig.Load(robot).Text;
            Config = new RobotConfig(Regex.Replace(text.Replace("\"esp32\"", "\"linux\""), "estop_pin = 3.", "estop_pin = 17"), robot + ".toml");
            Link = new LinuxLink(Config, Devices = new VirtualLinuxDevices(Config));
            Sender = new Sender(Link);
            Sender.Received += Received.Add;
        }

        public RobotConfig Config { get; }

        public VirtualLinuxDevices Devices { get; }

        public LinuxLink Link { get; }

        public Sender Sender { get; }

        public List<string> Received { get; } = [];

        public void Run(params string[] lines)
        {
            foreach (string line in lines) Sender.Post(line, reply => Assert.True(reply.IsOk, $"{line}: {reply.Message}"));
            Sender.WaitUntilStill();
        }
    }

    private sealed class Script(string text) : Endpoint
    {
        private readonly Queue<byte> bytes = new(Encoding.ASCII.GetBytes(text));

        public bool Closed { get; init; }

        public override bool Ended => Closed && bytes.Count == 0;

        public void Add(string more) => Array.ForEach(Encoding.ASCII.GetBytes(more), bytes.Enqueue);

        public override int Read(byte[] buffer) => bytes.TryDequeue(out buffer[0]) ? 1 : 0;

        public override void Write(byte[] bytes)
        {
        }

        public override void Dispose()
        {
        }
    }
}
