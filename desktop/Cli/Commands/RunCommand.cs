using System.CommandLine;
using ArmController.Client;
using ArmController.Robots;
using ArmController.Simulator;
using Spectre.Console;
using Link = ArmController.Client.Link;
using Status = ArmController.Client.Status;

namespace ArmController.Cli;

/// <summary><c>armctl run</c></summary>
internal sealed class RunCommand : Command
{
    private readonly Argument<string?> program = new("PROGRAM") { Description = "A G-code file, or - for standard input. Without it, a demonstration", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<string> robot = new("--robot") { Description = RobotArgument.Help, HelpName = "ROBOT", DefaultValueFactory = _ => RobotArgument.Default };
    private readonly Option<bool> echo = new("--echo") { Description = "Print every line from the controller on standard output" };
    private readonly Option<bool> keepGoing = new("--keep-going") { Description = "Send $X after an error and go on. An alarm still ends the job" };
    private readonly Option<string?> plot = new("--plot") { Description = "Draw the run of the virtual board", HelpName = "FILE.png" };
    private readonly ProgramOptions options;
    private readonly PortOptions port;
    private readonly VirtualBoardOptions board;

    public RunCommand()
        : base("run", "Home, stream a G-code program, and wait until the robot is still")
    {
        Add(program);
        Add(robot);
        Add(echo);
        Add(keepGoing);
        Add(plot);
        options = new ProgramOptions(this);
        board = new VirtualBoardOptions(this);
        port = new PortOptions(this) { VirtualOnly = [plot, .. board.All] };
        SetAction(Run);
    }

    private static Status RunWithProgress(Job job, IEnumerable<(int Line, string Text)> lines, ProgramFile file)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) });
        return console.Progress().AutoClear(true).Start(context =>
        {
            ProgressTask task = context.AddTask(Markup.Escape(file.Name), maxValue: 1);
            task.IsIndeterminate = !file.IsWhole;
            return job.Run(lines.Select(line =>
            {
                if (file.IsWhole) task.Value = file.Share;
                return line;
            }));
        });
    }

    private static void CompareConfigs(Sender sender, RobotConfig expected, string name)
    {
        try
        {
            if (new RobotConfig(BoardRecord.Pull(sender), expected.Root.File).ToRecord().SequenceEqual(expected.ToRecord())) return;
            Console.Error.WriteLine($"warning: the board holds another config than {name}, and moves by its own; change that with armctl push");
        }
        catch (LinkException) when (sender.Garbled > 0)
        {
            Console.Error.WriteLine($"warning: the line is noisy, so the board's config could not be compared with {name}");
        }
    }

    private int Run(ParseResult parsed)
    {
        string? path = parsed.GetValue(program);
        if (path is not null && RobotArgument.IsRobot(path)) throw new InputException($"{path} is a robot, not a program. Write: armctl run [PROGRAM] --robot {path}");
        if (options.Checks(parsed)) RefuseOptionsOfARun(parsed);
        if (port.Name(parsed) is { } portName) return RunAtPort(parsed, path, portName);
        if (parsed.GetValue(plot) is { } picture) Outputs.DemandPicture(picture);

        RobotConfig config = RobotArgument.Load(parsed.GetRequiredValue(robot));
        using ProgramFile file = ProgramFile.Open(path, config.Name);
        IEnumerable<(int, string)>? fitted = options.Fitted(parsed, () => config, file, Summary(parsed));
        if (options.Checks(parsed)) return ProgramOptions.Check(config, file.Name, fitted ?? Job.Number(file.Lines()));
        Simulation simulation = board.Start(parsed, config);
        using TraceWriter? trace = board.StartTrace(parsed, simulation);
        Action<string, string>? savePlot = parsed.GetValue(plot) is null ? null
            : config.Section<BipedConfig>().IsBiped ? new WalkPlot(simulation).Save : new ArmPlot(simulation).Save;
        using var virtualLink = new VirtualLink(simulation);
        var virtualSender = Sender.Checked(virtualLink);
        int status = Stream(parsed, virtualSender, file, fitted, $"{config.Name} (virtual board)", trace);

        // The servos lag their targets, so the trace goes on until they have arrived.
        virtualSender.Pause(0.3);
        savePlot?.Invoke(parsed.GetValue(plot)!, Path.GetFileName(file.Name));
        if (simulation.Robot.Body is ArmPhysics { Block: { } block })
        {
            Summary(parsed).WriteLine($"The block's middle is at X{block.X * 1000:0.#} Y{block.Y * 1000:0.#} Z{block.Z * 1000:0.#}");
        }

        return VirtualBoardOptions.ReportMeter(simulation, Summary(parsed)) ? status : Exit.Refused;
    }

    private void RefuseOptionsOfARun(ParseResult parsed)
    {
        Option? misplaced = Array.Find<Option>([echo, plot, .. board.All], option => parsed.GetResult(option) is { Implicit: false });
        if (misplaced is not null) throw new InputException($"{misplaced.Name} is for a run, and --check moves nothing");
    }

    /// <summary>A board moves by the config that it has stored, whatever <c>--robot</c> says.</summary>
    private int RunAtPort(ParseResult parsed, string? path, string portName)
    {
        RobotConfig? expected = parsed.GetResult(robot) is { Implicit: false } ? RobotArgument.Load(parsed.GetRequiredValue(robot)) : null;
        using ProgramFile file = ProgramFile.Open(path, expected?.Name ?? RobotArgument.Default);
        using Link link = port.Open(parsed)!;
        var sender = Sender.Checked(link);
        sender.Connect();
        if (expected is not null) CompareConfigs(sender, expected, parsed.GetRequiredValue(robot));
        RobotConfig? stored = null;
        RobotConfig Stored() => stored ??= new RobotConfig(BoardRecord.Pull(sender), portName);
        IEnumerable<(int, string)>? fitted = options.Fitted(parsed, Stored, file, Summary(parsed));
        if (options.Checks(parsed)) return ProgramOptions.Check(Stored(), file.Name, fitted ?? Job.Number(file.Lines()));
        return Stream(parsed, sender, file, fitted, portName, null);
    }

    private int Stream(ParseResult parsed, Sender sender, ProgramFile source, IEnumerable<(int, string)>? fitted, string target, TraceWriter? trace)
    {
        using var interrupt = new Interrupt();
        sender.Cancellation = interrupt.Token;
        if (parsed.GetValue(echo)) sender.Received += Console.WriteLine;
        var job = new Job(sender, source.Name) { KeepGoing = parsed.GetValue(keepGoing) };
        job.Failed += Console.Error.WriteLine;
        trace?.ProgramLine = job.ProgramLine;

        TextReader? answers = sender.Link is VirtualLink ? null : parsed.GetValue(program) == "-" ? TextReader.Null : Console.In;
        job.Paused += (place, cause) => ProgramInput.AskToGoOn(place, cause, sender, answers);
        IEnumerable<(int, string)> lines = fitted ?? Job.Number(source.IsWhole ? source.Lines() : ProgramInput.Await(source.Lines(), job, sender));
        Status end;
        try
        {
            end = Console.IsErrorRedirected || parsed.GetValue(echo) ? job.Run(lines) : RunWithProgress(job, lines, source);
        }
        catch (OperationCanceledException)
        {
            job.Abandon();
            return Interrupt.Hold(sender);
        }

        sender.Cancellation = default;
        TextWriter summary = Summary(parsed);
        summary.WriteLine($"{source.Name} on {target}: {job.LinesAccepted} {(job.LinesAccepted == 1 ? "line" : "lines")} done, {job.Errors} failed, in {sender.Link.Time:F1} s");
        summary.WriteLine($"{end.State} at {end.Words}");
        return job.Errors == 0 ? Exit.Done : Exit.Refused;
    }

    private TextWriter Summary(ParseResult parsed) => parsed.GetValue(echo) ? Console.Error : Console.Out;
}
