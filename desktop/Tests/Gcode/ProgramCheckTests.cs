namespace ArmController.Tests;

public sealed class ProgramCheckTests : IDisposable
{
    private readonly Armctl armctl = new();

    public void Dispose() => armctl.Dispose();

    [Fact]
    public void Every_refused_line_is_listed_and_no_other()
    {
        CliResult result = armctl.Pipe("G0 X900\nG0 X150\n\nG91 G77\nM0\nG1 X160 F600\nG0 X1!\n$H\nG1 Z-900\n$SLP\n", "run", "-", "--check");
        Assert.Equal(1, result.Status);
        Assert.Equal(["1", "4", "7", "9"], result.Error.TrimEnd().Split('\n').Select(line => line.Split(':')[1]));
        Assert.Contains("9 lines checked, 4 refused", result.Out);
    }

    [Fact]
    public void A_fitted_job_is_checked_as_it_would_run()
    {
        string[] args = ["run", Repo.PathOf("desktop/Tests/Gcode/Styles/lightburn.gc"), "--robot", "planar-arm", "--check"];
        Assert.Equal((1, 0), (armctl.Run(args).Status, armctl.Run([.. args, "--fit"]).Status));
    }

    [Fact]
    public void At_a_port_it_goes_by_the_stored_robot_and_powers_nothing()
    {
        using var board = new PtyBoard(armctl, "--trace", "t.csv");
        CliResult result = armctl.Pipe("G0 X150\nG0 X900\n", "run", "-", "--check", "--port", board.Port);
        Assert.Contains("for desk-arm: 2 lines checked, 1 refused", result.Out);
        board.Dispose();
        Assert.All(File.ReadLines(armctl.PathOf("t.csv")).Skip(1), row => Assert.Contains(",Alarm,", row));
    }
}
