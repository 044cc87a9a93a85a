using System.CommandLine;
using ArmController.Robots;
using ArmController.Setup;

namespace ArmController.Cli;

/// <summary><c>--fit</c> and <c>--check</c>: what <c>armctl run</c> does with a program before, or instead of, running it.</summary>
internal sealed class ProgramOptions
{
    private readonly Option<bool> check =
        new("--check") { Description = "Vet the whole program with nothing moving, and list every refused line" };
    private readonly Option<bool> fit =
        new("--fit") { Description = "Shift a flat job, and shrink it if it must, into the arm's reach, and draw it" };
    private readonly Option<double?> paper =
        new("--paper") { Description = "With --fit, the Z at which the pen touches (default 0)", HelpName = "MM" };

    public ProgramOptions(Command command)
    {
        command.Add(check);
        command.Add(fit);
        command.Add(paper);
    }

    public bool Checks(ParseResult parsed) => parsed.GetValue(check);

    /// <summary>Vets a program on a virtual board, and returns the exit status.</summary>
    public static int Check(RobotConfig config, string name, IEnumerable<(int Line, string Text)> program)
    {
        (int lines, int refused) = CheckMode.Vet(config, program, (at, reason) => Console.Error.WriteLine($"{name}:{at}: {reason}"));
        Console.WriteLine($"{name} for {config.Name}: {lines} {(lines == 1 ? "line" : "lines")} checked, {refused} refused. Nothing moved");
        return refused == 0 ? Exit.Done : Exit.Refused;
    }

    /// <summary>The numbered lines to send: the program's own, or with <c>--fit</c> those that draw its strokes within reach.</summary>
    public IEnumerable<(int Line, string Text)>? Fitted(ParseResult parsed, Func<RobotConfig> robot, ProgramFile file, TextWriter summary)
    {
        double? height = parsed.GetValue(paper);
        if (!parsed.GetValue(fit)) return height is null ? null : throw new InputException("--paper goes with --fit");
        if (height is { } z && !(Math.Abs(z) <= 10000)) throw new InputException($"--paper is {z}; it must be a height in millimetres");
        var easel = new Easel(robot(), height);
        file.Keep();
        var job = new FlatJob(file.Lines, file.Name);
        Bounds bounds = Bounds.Of(job.Marks()) ?? throw new InputException(
            $"{file.Name}: there is nothing to fit. A stroke is a G1, G2 or G3 with the pen down or the power on");
        Placement placement = easel.Place(bounds, job.Marks());
        summary.WriteLine($"{file.Name}: {placement.Words}");
        return easel.Write(job.Marks(), placement);
    }
}
