using System.CommandLine;
using ArmController.Client;
using ArmController.Robots;
using ArmController.Setup;
using ArmController.Simulator;

namespace ArmController.Cli;

/// <summary><c>armctl follow</c></summary>
internal sealed class FollowCommand : Command
{
    private const string Virtual = "virtual";

    private readonly Option<string> leader = new("--leader")
    {
        Description = $"The port of the leader's USB adapter, or \"{Virtual}\" for one that sways by itself",
        HelpName = "PORT",
        Required = true,
    };

    private readonly Option<string?> calibration = new("--calibration")
    {
        Description = "LeRobot's calibration of the leader. Without it, the ranges that its servos hold",
        HelpName = "FILE.json",
    };

    private readonly Option<string> robot = new("--robot") { Description = RobotArgument.Help, DefaultValueFactory = _ => "so-101" };
    private readonly Option<double?> seconds = new("--seconds") { Description = "End after this long. Without it, Ctrl-C ends it" };
    private readonly PortOptions port;

    public FollowCommand()
        : base("follow", "Home the robot, and let an SO-101 leader arm drive it")
    {
        foreach (Option option in new Option[] { leader, calibration, robot, seconds }) Add(option);
        port = new PortOptions(this) { VirtualOnly = [robot] };
        SetAction(parsed => RunAsync(parsed).GetAwaiter().GetResult());
    }

    private async Task<int> RunAsync(ParseResult parsed)
    {
        double duration = parsed.GetValue(seconds) ?? double.PositiveInfinity;
        if (!(duration > 0)) throw new InputException($"--seconds is {duration}; it must be above 0");
        string name = parsed.GetRequiredValue(leader);
        if (name == port.Name(parsed))
        {
            throw new InputException("--leader and --port are the same port; the leader needs an adapter of its own");
        }

        LeRobotMotor[]? ranges = parsed.GetValue(calibration) is { } file ? LeRobotCalibration.Load(file) : null;
        Robot? arm = null;
        using Link adapter = name == Virtual
            ? VirtualLeader.Plug(() => arm?.Time ?? 0) : PortLink.Open(PortOptions.Vet(name), ServoBus.DefaultBaud);
        var hand = new Leader(adapter, name == Virtual ? VirtualLeader.Calibration : ranges);
        using var interrupt = new Interrupt();
        Link link = port.Open(parsed) ?? new VirtualLink(new Simulation(RobotArgument.Load(parsed.GetRequiredValue(robot))));
        bool hurries = link is VirtualLink && name == Virtual && double.IsFinite(duration);
        try
        {
            await using Robot connected = arm = await Robot.AttachAsync(link, Robot.DefaultWatchdog, interrupt.Token);
            await arm.HomeAsync(interrupt.Token);
            arm.MessageReceived += (_, message) => Console.Error.WriteLine(message);
            var teleoperation = new Teleoperation(hand, arm);
            Console.Error.WriteLine($"The robot follows the leader's {(teleoperation.CopiesJoints ? "joints" : "tool")}. Ctrl-C ends it.");
            await teleoperation.RunAsync(duration, time =>
                hurries ? arm.DelayAsync(time) : Task.Delay(TimeSpan.FromSeconds(time)), interrupt.Token);
            Console.WriteLine($"The robot holds at {Words.List(await arm.GetJointsAsync(), 1)}");
        }
        catch (OperationCanceledException)
        {
            Console.WriteLine("Stopped. The robot holds");
        }
        catch (RobotException e)
        {
            throw new LinkException(e.Message);
        }

        return Exit.Done;
    }
}
