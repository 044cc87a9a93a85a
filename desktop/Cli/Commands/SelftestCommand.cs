using System.CommandLine;
using System.Globalization;
using ArmController.Client;
using ArmController.Robots;
using ArmController.Setup;
using ArmController.Simulator;

namespace ArmController.Cli;

/// <summary><c>armctl selftest</c></summary>
internal sealed class SelftestCommand : Command
{
    private const double LatestFault = 600;

    private readonly Option<string?> robot = new("--robot") { Description = $"Test the virtual board with this robot. {RobotArgument.Help}", HelpName = "ROBOT" };
    private readonly Option<bool?> move = new("--move") { Description = "Also move each joint by 6 degrees and back, from the park pose. The virtual board does unless this is false" };
    private readonly Option<string?> report = new("--report")
    {
        Description = "Also write the versions, the config, the results and the timing to a file, for a bug report",
        HelpName = "FILE",
    };

    private readonly PortOptions port;
    private readonly VirtualBoardOptions board;

    public SelftestCommand()
        : base("selftest", "Test a board and its wiring, and name the likely cause of each fault")
    {
        Add(robot);
        Add(move);
        Add(report);
        board = new VirtualBoardOptions(this);
        port = new PortOptions(this) { VirtualOnly = board.All };
        SetAction(Run);
    }

    private static int Test(Sender sender, bool moves, SelfTestReport? log)
    {
        var lines = new List<TestLine>();
        sender.Received += line =>
        {
            if (TestLine.Parse(line) is not { } result) return;
            lines.Add(result);
            Console.WriteLine(result);
        };

        using var interrupt = new Interrupt();
        sender.Cancellation = interrupt.Token;
        try
        {
            int garbled = sender.Garbled;
            Reply reply = sender.Send(moves ? "$Test=Move" : "$Test");
            if (reply == Reply.Lost) throw new LinkException("the board restarted during the test. The servo supply sags, or feeds the board");
            if (sender.Garbled > garbled) throw new LinkException("the line is noisy, and some results were lost. Check the cable and its ground");
            if (!reply.IsOk) throw new LinkException($"the board refused the test: {reply.Message} (error:{reply.Code})");
            log?.Gather(sender);
        }
        catch (OperationCanceledException)
        {
            return Interrupt.Hold(sender);
        }

        int Count(string verdict) => lines.Count(line => line.Verdict == verdict);
        Console.WriteLine($"{Count("PASS")} passed, {Count("FAIL")} failed, {Count("SKIP")} skipped");
        if (lines.Any(line => line.Name.StartsWith("move ", StringComparison.Ordinal))) Console.WriteLine("The servos are left holding. Send $H before the next move.");
        return Count("FAIL") == 0 ? Exit.Done : Exit.Refused;
    }

    /// <summary>Faults that are timed count from the end of homing, so the robot is homed and left until the last has begun.</summary>
    private static void AwaitFaults(Simulation simulation, Sender sender)
    {
        double[] starts = [.. simulation.Options.Faults
            .Select(fault => double.TryParse(fault[(fault.LastIndexOf('@') + 1)..].Split("..")[0], CultureInfo.InvariantCulture, out double seconds) ? seconds : -1)
            .Where(seconds => seconds >= 0)];
        if (starts.Length == 0) return;
        if (starts.Max() > LatestFault) throw new InputException($"a fault of the self-test must begin within {LatestFault} s");
        sender.Send("$H");
        simulation.Robot.HomedAt ??= simulation.Time;
        sender.Pause(starts.Max() + 0.5);
    }

    private int Run(ParseResult parsed)
    {
        string? path = parsed.GetValue(report), name = port.Name(parsed);
        if (path is not null) Outputs.DemandReport(path);
        var log = new SelfTestReport(name is null ? "the virtual board" : $"a board at {name}");
        int status = Exit.Refused;
        try
        {
            status = name is null ? TestVirtual(parsed, log) : TestBoard(parsed, log);
        }
        catch (LinkException e) when (path is not null)
        {
            // A board that says nothing is what most needs reporting.
            Console.Error.WriteLine($"armctl: {log.Failure = e.Message}");
        }

        if (path is null) return status;
        File.WriteAllText(path, log.ToString());
        Console.WriteLine($"The report is in {path}. Please attach it to an issue, whether the test passed or not.");
        return status;
    }

    private int TestBoard(ParseResult parsed, SelfTestReport log)
    {
        if (parsed.GetValue(robot) is not null)
        {
            Console.Error.WriteLine("warning: --robot has no effect with --port; the board is tested with the config that it has stored");
        }

        using Link link = port.Open(parsed)!;
        Sender sender = log.Watch(Sender.Checked(link));
        sender.Connect();
        return Test(sender, parsed.GetValue(move) ?? false, parsed.GetValue(report) is null ? null : log);
    }

    private int TestVirtual(ParseResult parsed, SelfTestReport log)
    {
        string name = parsed.GetValue(robot) ?? throw new InputException("give --port PORT to test a board, or --robot ROBOT to test the virtual one");
        Simulation simulation = board.Start(parsed, RobotArgument.Load(name));
        using TraceWriter? trace = board.StartTrace(parsed, simulation);
        using var link = new VirtualLink(simulation);
        Sender sender = log.Watch(Sender.Checked(link));
        AwaitFaults(simulation, sender);
        int status = Test(sender, parsed.GetValue(move) ?? true, parsed.GetValue(report) is null ? null : log);
        return VirtualBoardOptions.ReportMeter(simulation, Console.Out) ? status : Exit.Refused;
    }
}
