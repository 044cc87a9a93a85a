using ArmController.Client;
using ArmController.Robots;
using ArmController.Setup;
using static System.FormattableString;

namespace ArmController.Tests;

/// <summary><c>armctl draw</c>, from a picture to what the firmware commands.</summary>
public class DrawTests(ITestOutputHelper output)
{
    private const string Shapes = "<circle cx='30' cy='30' r='20'/><path d='M20 35C25 10 35 50 42 25'/>";

    private static readonly string[] Tilted = ["130,-50,8", "130,50,2", "200,0,11"];

    [Theory]
    [InlineData("planar-arm", false)]
    [InlineData("desk-arm", false)]
    [InlineData("desk-arm", true)]
    [InlineData("so-101", false)]
    public void The_commanded_strokes_are_within_a_tenth_of_a_millimetre_of_the_curves(string robot, bool tilted)
    {
        var config = RobotConfig.Load(robot);
        Paper paper = tilted ? Paper.Parse(Tilted) : null;
        var drawing = new PenJob(SvgTests.Read(SvgTests.Page(Shapes)), "t", config, new DrawingOptions(Width: 60, Paper: paper));
        var rig = new Rig(config, home: false);
        var job = new Job(rig.Sender, "drawing");
        string[] program = [.. drawing.Program()];
        var drawn = new List<Geometry.Transform>();
        rig.Simulation.FrameDone += frame =>
        {
            string line = frame.State == "Run" ? program.ElementAtOrDefault(job.ProgramLine(frame.Line) - 1) : null;
            if (line?.StartsWith("G1 X", StringComparison.Ordinal) == true) drawn.Add(rig.PoseAt(frame.Targets));
        };
        job.Run(program);
        Assert.Equal(0, job.Errors);

        // The curves by their own formulas, about the circle's centre, half as large again and with y upward.
        Spot[] curves = [.. Enumerable.Range(0, 8001).Select(i => i / 8000.0).SelectMany(t => new[]
        {
            new Spot(30, 0).Turned(t * Math.Tau),
            (new Spot(-10, -5) * Math.Pow(1 - t, 3) + new Spot(-5, 20) * (3 * t * (1 - t) * (1 - t))
                + new Spot(5, -20) * (3 * t * t * (1 - t)) + new Spot(12, 5) * (t * t * t)) * 1.5,
        })];

        // The tilted paper is the plane through the three points. The picture is laid on it by turning it about a level line.
        var slope = tilted ? new Spot(6 / 70.0, -0.06) : default;
        double Height(Spot at) => tilted ? 5 + slope.X * (at.X - 130) + slope.Y * at.Y : drawn[0].Z * 1000;
        Spot[] pen = [.. drawn.Select(pose => (new Spot(pose.X, pose.Y) * 1000 - drawing.Placed.Centre).Turned(-slope.Angle))
            .Select(at => (at with { X = at.X * double.Hypot(1, slope.Length) }).Turned(slope.Angle))];
        double off = pen.Max(at => curves.Min(curve => (curve - at).Length));
        double lifted = drawn.Max(pose => Math.Abs(pose.Z * 1000 - Height(new Spot(pose.X, pose.Y) * 1000)));
        output.WriteLine($"{robot}: at worst {off:F3} mm from the curves and {lifted:F3} mm from the paper, over {pen.Length} frames; "
            + $"{drawing.Summary}");
        Assert.InRange(double.Hypot(off, lifted), 0, 0.1);
        Assert.All(curves.Where((_, i) => i % 41 == 0), curve => Assert.InRange(pen.Min(at => (curve - at).Length), 0, 0.6));
    }

    [Fact]
    public void Ordering_keeps_every_stroke_and_always_goes_to_the_nearest_end()
    {
        var random = new Random(1);
        Spot Any() => new Spot(random.NextDouble(), random.NextDouble()) * 100;
        List<List<Spot>> lines = [.. Enumerable.Range(0, 500).Select(_ => Any()).Select(at => new List<Spot> { at, at + Any() * 0.05 })];
        List<List<Spot>> ordered = StrokeOrder.Of(lines, default);
        Assert.Equal(lines.Select(line => line[0] + line[1]).OrderBy(sum => sum.X), ordered.Select(line => line[0] + line[1]).OrderBy(sum =>
            sum.X));
        Assert.All(Enumerable.Range(1, 499), n => Assert.Equal(
            ordered.Skip(n).SelectMany(line => line).Min(end => (end - ordered[n - 1][1]).Length),
                (ordered[n][0] - ordered[n - 1][1]).Length));
        output.WriteLine($"travel falls from {StrokeOrder.Travel(lines, default):F0} to {StrokeOrder.Travel(ordered, default):F0} mm");
        Assert.InRange(StrokeOrder.Travel(ordered, default), 0, StrokeOrder.Travel(lines, default) / 10);

        List<Spot> square = [new(9, 9), new(9, 1), new(1, 1), new(1, 9), new(9, 9)];
        Assert.Equal([new(1, 1), new(1, 9), new(9, 9), new(9, 1), new(1, 1)], Assert.Single(StrokeOrder.Of([square], default)));
    }

    [Fact]
    public void A_picture_goes_on_short_levers_and_shrinks_only_if_no_width_is_given()
    {
        var config = RobotConfig.Load("planar-arm");
        PenJob Draw(int size, double? width) => new(
            SvgTests.Read(SvgTests.Page("<circle cx='5' cy='5' r='5'/>", Invariant($"width='{size}mm' viewBox='0 0 10 10'"))), "t", config,
                new(width));
        Assert.InRange(Draw(40, null).Placed.Centre.Length, 215, 300);
        Assert.Contains("shrunk", Draw(900, null).Summary);
        Assert.Matches(@"--width 900 is more than planar-arm can reach; up to \d+ mm fits", Assert.Throws<InputException>(() =>
            Draw(40, 900)).Message);
    }

    [Theory]
    [InlineData("1,5", "three points")]
    [InlineData("100,0,0 150,0,0", "three points")]
    [InlineData("100,0,0 150,0,0 200,5,0", "almost in a line")]
    [InlineData("100,0,0 150,0,40 100,50,0", "tilted by 38.7 degrees")]
    public void Points_that_give_no_paper_are_refused(string words, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Paper.Parse(words.Split(' '))).Message);

    [Fact]
    public void The_command_prints_a_program_that_runs_and_plots_it()
    {
        using var armctl = new Armctl();
        CliResult result =
            armctl.Pipe(SvgTests.Page(Shapes + "<text>Hi</text>"), "draw", "-", "--robot", "planar-arm", "--plot", "ink.png");
        Assert.True(result.Status == 0, result.Error);
        Assert.Contains("the text \"Hi\" is not drawn", result.Error);
        Assert.Contains("M3 S100", result.Out);
        Assert.True(new FileInfo(armctl.PathOf("ink.png")).Length > 5000);
        Assert.Equal(0, armctl.Pipe(result.Out, "run", "-", "--robot", "planar-arm").Status);

        Assert.Contains("--width is '1,5'", armctl.Run("draw", "-", "--width", "1,5").Error);
        CliResult empty = armctl.Pipe(SvgTests.Page("<text>Hi</text>"), "draw", "-");
        Assert.Equal((2, ""), (empty.Status, empty.Out));
        Assert.Contains("there is nothing to draw", empty.Error);
    }
}
