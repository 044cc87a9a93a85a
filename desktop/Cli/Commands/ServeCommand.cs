using System.CommandLine;
using ArmController.Firmware.Boards;
using ArmController.Firmware.Protocol;
using ArmController.Linux;
using ArmController.Robots;

namespace ArmController.Cli;

/// <summary><c>armctl serve</c></summary>
internal sealed class ServeCommand : Command
{
    /// <summary>A checking sender may have the line, and then a single signal does not count.</summary>
    private static readonly byte[] Reset = [Signals.Goodbye, Signals.Goodbye, Signals.Reset];

    private readonly RobotArgument robot = new();
    private readonly Option<string?> servoPort = new("--servo-port")
    {
        Description = "The serial port of the STS3215 servos; by default the UART on the header",
        HelpName = "PORT",
    };

    private readonly EndpointOptions line;

    public ServeCommand()
        : base("serve", "Run the controller on this Linux board's own pins, with its serial line on standard input and output")
    {
        Add(robot);
        Add(servoPort);
        line = new EndpointOptions(this);
        SetAction(Run);
    }

    /// <summary>An arm falls when its pulses end, so the program ends by itself only once every servo is off.</summary>
    internal static int Serve(LinuxLink link, Endpoint endpoint, TextWriter messages, CancellationToken interrupt)
    {
        var bridge = new Bridge(link, endpoint);
        while (!interrupt.IsCancellationRequested && !bridge.Finished) bridge.RunFrame();
        if (!link.Powered) return Exit.Done;

        if (interrupt.IsCancellationRequested)
        {
            bridge.Send(Reset);
            messages.WriteLine("The robot stops and holds. Send $X and $SLP to park it and end. Ctrl-C again ends at once, and the robot may fall.");
        }
        else
        {
            // In an alarm, $SLP would let go without parking.
            if (link.State != "Alarm") bridge.Send([Signals.Goodbye, Signals.Goodbye, .. "$SLP\n"u8]);
            while (!bridge.Finished && !interrupt.IsCancellationRequested) bridge.RunFrame();
            if (!link.Powered) return Exit.Done;
            bridge.Send(Reset);
            messages.WriteLine("The robot is not parked, and holds. Support it, then press Ctrl-C twice to end.");
        }

        while (link.Powered) bridge.RunFrame();
        return Exit.Done;
    }

    private int Run(ParseResult parsed)
    {
        RobotConfig config = RobotArgument.Load(parsed.GetRequiredValue(robot));
        if (config.Board.Chip != Chip.Linux)
        {
            throw config.Board.Table.Error("chip", "must be \"linux\" to run on this computer's pins. For an ESP32 use armctl push; for a virtual board, armctl sim");
        }

        using var link = new LinuxLink(config, new LinuxDevices(parsed.GetValue(servoPort)));
        using var interrupt = new Interrupt();
        using Endpoint endpoint = line.Open(parsed, config.Name);
        return Serve(link, endpoint, Console.Error, interrupt.Token);
    }
}
