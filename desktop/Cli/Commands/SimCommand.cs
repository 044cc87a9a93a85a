using System.CommandLine;
using ArmController.Simulator;

namespace ArmController.Cli;

/// <summary><c>armctl sim</c></summary>
internal sealed class SimCommand : Command
{
    private readonly RobotArgument robot = new();
    private readonly EndpointOptions line;
    private readonly VirtualBoardOptions board;

    public SimCommand()
        : base("sim", "Run the virtual board in real time, with its serial line on standard input and output")
    {
        Add(robot);
        line = new EndpointOptions(this);
        board = new VirtualBoardOptions(this);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        Simulation simulation = board.Start(parsed, RobotArgument.Load(parsed.GetRequiredValue(robot)));
        using TraceWriter? trace = board.StartTrace(parsed, simulation);
        using var interrupt = new Interrupt();
        using Endpoint endpoint = line.Open(parsed, "The virtual board");
        using var link = new VirtualLink(simulation, realTime: true);
        var bridge = new Bridge(link, endpoint);
        while (!interrupt.Token.IsCancellationRequested && !bridge.Finished && !(endpoint is StandardEndpoint && Descriptor.OutputIsClosed)) bridge.RunFrame();
        return VirtualBoardOptions.ReportMeter(simulation, Console.Error) ? Exit.Done : Exit.Refused;
    }
}
