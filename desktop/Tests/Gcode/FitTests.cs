using System.Numerics;
using ArmController.Client;
using ArmController.Robots;
using ArmController.Setup;

namespace ArmController.Tests;

public class FitTests
{
    private static readonly string Styles = Repo.PathOf("desktop/Tests/Gcode/Styles");

    /// <summary>What every file in that folder draws: a D, and a line over it.</summary>
    private static readonly Spot[][] Drawing =
    [
        [new(10, 10), .. Enumerable.Range(0, 41).Select(i => new Spot(40, 20) + new Spot(0, -10).Turned(i * Math.PI / 40)), new(10, 30), new(10, 10)],
        [new(10, 40), new(50, 40)],
    ];

    public static MatrixTheoryData<string, string> Jobs =>
        new([.. Directory.GetFiles(Styles).Select(Path.GetFileName)], ["planar-arm", "desk-arm"]);

    [Theory]
    [MemberData(nameof(Jobs))]
    public void The_pen_is_down_on_exactly_the_strokes(string file, string robot)
    {
        var rig = new Rig(RobotConfig.Load(robot));
        rig.Run("G10 L2 P1 X7 Y-9 Z3");
        (Ink ink, Placement placement) = Draw(rig, File.ReadAllLines(Path.Combine(Styles, file)));
        Assert.Equal(1, placement.Scale);
        ink.AssertIs(0.15, [.. Drawing.Select(stroke => Placed(placement, stroke))]);
        Assert.Contains("[G54:7.000,-9.000,3.000,0.000,0.000,0.000]", rig.Sender.Send("$#").Lines);
    }

    [Theory]
    [InlineData("planar-arm", 0.15)]
    [InlineData("desk-arm", 0.08)]
    [InlineData("so-101", 0.05)]
    public void A_job_that_is_too_large_is_shrunk_and_keeps_its_shape(string robot, double leastScale)
    {
        (Ink ink, Placement placement) = Draw(new Rig(RobotConfig.Load(robot)), ["G0 X0 Y0", "G1 X1000 Y700", "G0 X0", "G1 X1000 Y0"]);
        Assert.InRange(placement.Scale, leastScale, 0.5);
        Assert.Contains("shrunk to", placement.Words);
        ink.AssertIs(0.15, Placed(placement, [new(0, 0), new(1000, 700)]), Placed(placement, [new(0, 700), new(1000, 0)]));
    }

    [Fact]
    public void A_job_within_reach_stays_where_its_offsets_put_it()
    {
        (Ink ink, Placement placement) = Draw(new Rig(RobotConfig.Load("planar-arm")), ["G10 L2 P2 X330", "G55 G0 X0 Y0", "G2 I10"]);
        Assert.Equal("not shifted; it covers X330 to 350 and Y-10 to 10", placement.Words);
        ink.AssertIs(0.1, Placed(placement, [.. Enumerable.Range(0, 61).Select(i => new Spot(340, 0) + new Spot(10, 0).Turned(i * Math.Tau / 60))]));
    }

    [Fact]
    public void A_job_is_fitted_around_a_keep_out_box()
    {
        string text = Bundle.Read("board-configs/planar-arm.toml") + "\n[[keep_out]]\nmin = [345, -15, -10]\nmax = [375, 15, 10]\n";
        (_, Placement placement) = Draw(new Rig(new RobotConfig(text, "boxed.toml")), ["G0 X320 Y-40", "G1 X400 Y40"]);
        (Spot min, Spot max) = placement.Placed;
        Assert.True(min.X > 375 || max.X < 345 || min.Y > 15 || max.Y < -15, placement.Words);
    }

    [Theory]
    [InlineData("G0 X1 Y1\nM5\n", "planar-arm", "nothing to fit")]
    [InlineData("G0 X0\nG1 X5 A30\n", "desk-arm", "standard input:2: A, B and C turn the tool")]
    [InlineData("G0 X0\nG1 X5\nG81 X1 Z-1 R1\n", "desk-arm", "standard input:3: G81 is not supported. Have the CAM")]
    [InlineData("G0 X0\nG1 X5\n", "biped-12", "only an arm can draw")]
    public void What_cannot_be_fitted_is_refused_before_anything_moves(string program, string robot, string words)
    {
        using var armctl = new Armctl();
        CliResult result = armctl.Pipe(program, "run", "-", "--fit", "--robot", robot);
        Assert.Equal((2, ""), (result.Status, result.Out));
        Assert.Contains(words, result.Error);
    }

    [Fact]
    public void The_tool_says_what_it_did_and_where_the_job_pauses()
    {
        using var armctl = new Armctl();
        CliResult result = armctl.Pipe(File.ReadAllText(Path.Combine(Styles, "carbide.nc")), "run", "-", "--fit", "--robot", "planar-arm");
        Assert.Equal(0, result.Status);
        Assert.StartsWith("standard input: shifted by X", result.Out);
        Assert.Matches(@"^standard input:9: M0 pauses here.*\nstandard input:23: Change to tool 501.*\n$", result.Error);
    }

    [Fact]
    public void At_a_port_the_job_is_fitted_to_the_stored_robot()
    {
        using var armctl = new Armctl();
        using var board = new PtyBoard(armctl);
        CliResult result = armctl.Pipe("G0 X900 Y0\nG1 X910 F3000\n", "run", "-", "--fit", "--paper", "60", "--port", board.Port);
        Assert.Equal((0, ""), (result.Status, result.Error));
        Assert.Matches(@"Idle at X13\d\S* Y\S+ Z65 ", result.Out);
    }

    private static Vector3[] Placed(Placement placement, Spot[] stroke) =>
        [.. stroke.Select(placement.Put).Select(spot => new Vector3((float)spot.X, (float)spot.Y, 0))];

    private static (Ink Ink, Placement Placement) Draw(Rig rig, string[] lines)
    {
        var ink = new Ink(rig);
        var easel = new Easel(rig.Config);
        var flat = new FlatJob(() => lines, "job");
        Placement placement = easel.Place(Bounds.Of(flat.Marks()).Value, flat.Marks());
        var job = new Job(rig.Sender, "job");
        job.Failed += message => Assert.Fail(message);
        job.Run(easel.Write(flat.Marks(), placement));
        return (ink, placement);
    }
}
