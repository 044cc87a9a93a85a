using System.CommandLine;
using System.Globalization;
using ArmController.Client;
using ArmController.Robots;
using ArmController.Setup;
using ArmController.Simulator;

namespace ArmController.Cli;

/// <summary><c>armctl draw</c></summary>
internal sealed class DrawCommand : Command
{
    private readonly Argument<string> file = new("FILE.svg") { Description = "The picture, or - for standard input" };
    private readonly Option<string> robot = new("--robot")
    {
        Description = RobotArgument.Help,
        HelpName = "ROBOT",
        DefaultValueFactory = _ => RobotArgument.Default,
    };

    private readonly Option<string?> width =
        new("--width") { Description = "The drawing's width. Without it, its own if that fits", HelpName = "MM" };
    private readonly Option<string?> feed =
        new("--feed") { Description = $"The pen's speed (default {Stroke.UsualFeed})", HelpName = "MM/MIN" };

    private readonly Option<string[]> paper = new("--paper")
    {
        Description = "The paper's Z; or three points at which the pen has touched it, each as X,Y,Z",
        HelpName = "Z|POINTS",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<string?> plot =
        new("--plot") { Description = "Have the virtual arm draw it, and show what its pen made", HelpName = "FILE.png" };
    private readonly VirtualBoardOptions board;

    public DrawCommand()
        : base("draw", "Turn an SVG picture into G-code that draws it, on standard output")
    {
        Add(file);
        foreach (Option option in new Option[] { robot, width, feed, paper, plot }) Add(option);
        board = new VirtualBoardOptions(this);
        SetAction(Run);
    }

    /// <summary>The library's own reading would take 1,5 for 15.</summary>
    private static double? Size(ParseResult parsed, Option<string?> option) =>
        parsed.GetValue(option) is not { } text ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double size) && size is >= 1 and <= 1e5 ? size
        : throw new InputException($"{option.Name} is '{text}'; it must be a number from 1 to 100000, with a decimal point and no unit");

    private int Run(ParseResult parsed)
    {
        var options = new DrawingOptions(
            Size(parsed, width), Size(parsed, feed) ?? Stroke.UsualFeed, Paper.Parse(parsed.GetValue(paper) ?? []));
        string? picture = parsed.GetValue(plot);
        if (picture is not null) Outputs.DemandPicture(picture);
        Option? ofBoard = Array.Find(board.All, option => parsed.GetResult(option) is { Implicit: false });
        if (picture is null && ofBoard is not null) throw new InputException($"{ofBoard.Name} goes with --plot");

        RobotConfig config = RobotArgument.Load(parsed.GetRequiredValue(robot));
        string path = parsed.GetRequiredValue(file), name = path == "-" ? "standard input" : path;
        using Stream stream = TextFile.OpenBytes(path);
        var drawing = new PenJob(new SvgPicture(stream, name), name, config, options);
        foreach (string note in drawing.Notes) Console.Error.WriteLine($"warning: {name}: {note}");
        Console.Error.WriteLine($"{name}: {drawing.Summary}");

        string[] program = [.. drawing.Program()];
        using (var output = new StreamWriter(Console.OpenStandardOutput()) { NewLine = "\n" })
        {
            foreach (string line in program) output.WriteLine(line);
        }

        return picture is null ? Exit.Done : Plot(parsed, config, drawing, program, picture);
    }

    private int Plot(ParseResult parsed, RobotConfig config, PenJob drawing, string[] program, string picture)
    {
        Simulation simulation = board.Start(parsed, config);
        (simulation.Robot.Body as ArmPhysics)?.ClearTable();
        using TraceWriter? trace = board.StartTrace(parsed, simulation);
        using var link = new VirtualLink(simulation);
        var job = new Job(Sender.Checked(link), "the drawing");
        job.Failed += Console.Error.WriteLine;
        trace?.ProgramLine = job.ProgramLine;
        var ink = new PenPlot(simulation, line => program.ElementAtOrDefault(job.ProgramLine(line) - 1) ?? "");
        job.Run(program);
        ink.Save(picture, drawing, config.Name);
        return VirtualBoardOptions.ReportMeter(simulation, Console.Error) && job.Errors == 0 ? Exit.Done : Exit.Refused;
    }
}
