using System.CommandLine;
using ArmController.Robots;
using ArmController.Simulator;
using ArmController.Studio;

namespace ArmController.Cli;

/// <summary><c>armctl studio</c></summary>
internal sealed class StudioCommand : Command
{
    private const int UsualPort = 8720;

    private readonly RobotArgument robot = new() { Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<int?> http = new("--http") { Description = $"The page's port on loopback; 0 takes any free one. Without it, {UsualPort} if that is free", HelpName = "PORT" };
    private readonly PortOptions port;
    private readonly VirtualBoardOptions board;

    public StudioCommand()
        : base("studio", "See, drive and design a robot in the browser")
    {
        Add(robot);
        Add(http);
        board = new VirtualBoardOptions(this);
        port = new PortOptions(this) { VirtualOnly = board.All };
        SetAction(Run);
    }

    private static StudioServer Listen(Connection connection, int? wanted)
    {
        try
        {
            return new StudioServer(connection, wanted ?? UsualPort);
        }
        catch (InputException) when (wanted is null)
        {
            return new StudioServer(connection, 0);
        }
    }

    private int Run(ParseResult parsed)
    {
        if (parsed.GetValue(http) is < 0 or > ushort.MaxValue) throw new InputException($"--http is {parsed.GetValue(http)}; it must be from 0 to {ushort.MaxValue}");
        string? portName = port.Name(parsed), name = parsed.GetValue(robot) ?? (portName is null ? RobotArgument.Default : null);
        RobotConfig? config = name is null ? null : RobotConfig.Load(name);
        if (!PageFiles.AreBuilt) throw new InputException(PageFiles.HowToBuild);

        Simulation? simulation = portName is null ? board.Start(parsed, config!) : null;
        using TraceWriter? trace = simulation is null ? null : board.StartTrace(parsed, simulation);
        using var connection = new Connection(portName ?? "Virtual board", () => port.Open(parsed) ?? new VirtualLink(simulation!, realTime: true), config);
        RobotConfig shown = connection.Robot.Config;
        if (config is not null && shown != config) Console.Error.WriteLine($"warning: the board holds another config than {name}. Studio shows the board's; change that with armctl push");

        using var interrupt = new Interrupt();
        using StudioServer server = Listen(connection, parsed.GetValue(http));
        Console.WriteLine(server.Address);
        Console.Error.WriteLine($"Studio shows {shown.Name} on {portName ?? "the virtual board"}. Open the address in a browser; Ctrl-C stops the robot and ends.");
        interrupt.Token.WaitHandle.WaitOne();
        return Exit.Done;
    }
}
