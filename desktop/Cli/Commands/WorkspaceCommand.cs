using System.CommandLine;
using System.Globalization;
using ArmController.Robots;
using static System.FormattableString;

namespace ArmController.Cli;

/// <summary><c>armctl workspace</c></summary>
internal sealed class WorkspaceCommand : Command
{
    private const int MinSamples = 100, MaxSamples = 1_000_000;

    public WorkspaceCommand()
        : base("workspace", "Estimate the reachable and dexterous workspace")
    {
        var options = new ChainOptions(this);
        var samples = new Option<int>("--samples") { HelpName = "N", Description = "The random points to try", DefaultValueFactory = _ => 10000 };
        var seed = new Option<int>("--seed") { HelpName = "N", Description = "Chooses the random points", DefaultValueFactory = _ => 1 };
        var plot = new Option<string>("--plot") { HelpName = "FILE.png", Description = "Draw it from above and from the side" };
        var si = new Option<bool>("--si") { Description = "Metres, in place of millimetres" };
        foreach (Option option in new Option[] { samples, seed, plot, si }) Add(option);
        SetAction(parsed =>
        {
            int count = parsed.GetValue(samples);
            if (count is < MinSamples or > MaxSamples) throw new InputException($"--samples must be from {MinSamples} to {MaxSamples}");
            string? path = parsed.GetValue(plot);
            if (path is not null) Outputs.DemandPicture(path);
            RobotChain robot = options.Select(parsed);
            if (robot.Tree.Joints.Length == 0) throw new InputException($"{robot.Robot.File}: no joint moves {robot.Tip.Name} against {robot.Tree.Frames[0].Name}");

            using Stream? picture = path is null ? null : TextFile.Create(path);
            var workspace = new Workspace(robot.Tree, robot.Chain, count, parsed.GetValue(seed));
            Console.WriteLine($"{robot.Tip.Name} in {robot.Tree.Frames[0].Name}, from {count} random points; ± is one standard error");
            Report(workspace, parsed.GetValue(si));
            picture?.Write(WorkspacePlot.Draw(workspace, robot.Robot.Name));
            return Exit.Done;
        });
    }

    private static void Report(Workspace workspace, bool si)
    {
        (string unit, double scale) = (workspace.IsFlat, si) switch
        {
            (true, true) => ("m²", 1),
            (true, false) => ("cm²", 1e4),
            (false, true) => ("m³", 1),
            _ => ("litres", 1e3),
        };
        string Size(double dexterity)
        {
            (double size, double error) = workspace.Measure(dexterity);
            string format = size == 0 ? "0" : $"F{Math.Clamp(3 - (int)Math.Floor(Math.Log10(size * scale)), 0, 12)}";
            string Show(double value) => (value * scale).ToString(format, CultureInfo.InvariantCulture);
            return $"{Show(size)} ± {Show(error)} {unit}";
        }

        string kind = workspace.IsFlat ? "area" : "volume";
        Console.WriteLine($"reachable {kind}: {Size(0)}");
        Console.WriteLine($"dexterous {kind}: {Size(1)}, with all of {workspace.Orientations.Description}");
        Console.WriteLine($"half dexterous {kind}: {Size(0.5)}, with at least half of them");
        float[][] points = [.. workspace.Cloud.Select(p => new[] { p.X, p.Y, p.Z }), .. workspace.Points.Select(p => new[] { p.X, p.Y, p.Z })];
        string Span(int axis) => Invariant($"{"xyz"[axis]} {Length(points.Min(p => p[axis]))} to {Length(points.Max(p => p[axis]))}");
        double Length(float metres) => Math.Round(metres * 1000.0) / (si ? 1000 : 1) + 0.0;
        Console.WriteLine($"extent of the samples: {Span(0)}, {Span(1)}, {Span(2)} {(si ? "m" : "mm")}");
    }
}
