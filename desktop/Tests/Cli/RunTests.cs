namespace ArmController.Tests;

public sealed class RunTests : IDisposable
{
    private readonly Armctl armctl = new();

    public void Dispose() => armctl.Dispose();

    [Fact]
    public void The_demonstration_runs_from_an_empty_folder_and_leaves_a_trace()
    {
        CliResult result = armctl.Run("run", "--trace", "t.csv");
        Assert.Equal((0, ""), (result.Status, result.Error));
        Assert.Contains(" 0 failed", result.Out);
        string[] rows = File.ReadAllLines(armctl.PathOf("t.csv"));
        Assert.StartsWith("t,state,line,waist.cmd,waist.pulse,waist.true,", rows[0]);
        Assert.EndsWith(",x,y,z,roll,pitch,yaw", rows[0]);
        Assert.StartsWith("0.01,Alarm,0,0,0,0,", rows[1]);
        Assert.Contains(rows, row => row.Contains(",Run,4,"));
    }

    [Fact]
    public void A_refused_line_is_named_and_ends_the_job_unless_told_to_keep_going()
    {
        const string Program = "(start?)\nG0 X900\nG0 X150\n";
        CliResult stopped = armctl.Pipe(Program, "run", "-"), went = armctl.Pipe(Program, "run", "-", "--keep-going");
        Assert.Equal((1, 1), (stopped.Status, went.Status));
        Assert.StartsWith("standard input:2: ", stopped.Error);
        Assert.Contains("X130 ", stopped.Out);
        Assert.Contains("X150 ", went.Out);
    }

    [Theory]
    [InlineData("run", "missing.gcode")]
    [InlineData("run", "--trace", "no/such/folder.csv")]
    [InlineData("check", "no-such-robot")]
    [InlineData("frobnicate")]
    public void Bad_usage_exits_with_two(params string[] args)
    {
        CliResult result = armctl.Run(args);
        Assert.Equal((2, ""), (result.Status, result.Out));
        Assert.StartsWith("armctl: ", result.Error);
    }

    [Fact]
    public void Sim_speaks_the_protocol_on_standard_input_and_output()
    {
        CliResult result = armctl.Pipe("?$H\nG0 X900\n", "sim", "desk-arm");
        Assert.Matches(@"(?s)Grbl 1\.1h .*<Alarm\|MPos:255\.4\d\d,0\.000,0\.0\d\d,.*\nok\r\n.*error:33\r\n$", result.Out);
    }
}
