using System.Diagnostics;
using System.Text.RegularExpressions;
using ArmController.Client;
using ArmController.Robots;

namespace ArmController.Tests;

/// <summary>The tool against a board at a port, through System.IO.Ports and a pseudo-terminal.</summary>
public sealed class PortTests : IDisposable
{
    private readonly Armctl armctl = new();

    public void Dispose() => armctl.Dispose();

    [Fact]
    public void A_config_is_pushed_run_and_pulled_and_outlasts_a_power_cycle()
    {
        string text = RobotConfig.Load("desk-arm").Text.Replace("\"desk-arm\"", "\"mine\"") + "# my note\n";
        File.WriteAllText(armctl.PathOf("mine.toml"), text);
        using (var board = new PtyBoard(armctl, "--state", "flash"))
        {
            Assert.Equal(0, armctl.Run("push", "mine.toml", "--port", board.Port).Status);
            Assert.Matches(@"Idle at X1(40|39\.99)", armctl.Pipe("G0 X140\n", "run", "-", "--port", board.Port).Out);
            Assert.StartsWith("PASS", armctl.Run("transcript", Repo.PathOf("examples/transcripts/line-endings.txt"), "--port", board.Port).Out);
        }

        using var again = new PtyBoard(armctl, "--state", "flash");
        Assert.Equal(text, armctl.Run("pull", "--port", again.Port).Out);
    }

    [Fact]
    public void An_interrupt_holds_the_arm_and_a_lost_port_is_named()
    {
        using var board = new PtyBoard(armctl);
        using (Process run = StartSlowJob(board))
        {
            PtyBoard.Signal(run, "TERM");
            Assert.Contains("Interrupted. The robot holds at X13", run.StandardError.ReadToEnd());
            run.WaitForExit();
            Assert.Equal(1, run.ExitCode);
        }

        using (var link = PortLink.Open(board.Port))
        {
            Status status = new Sender(link).Connect();
            Assert.Equal("Idle", status.State);
            Assert.InRange(status.Position[0], 130, 139);
        }

        using Process second = StartSlowJob(board);
        board.Dispose();
        Assert.Contains("the port was lost", second.StandardError.ReadToEnd());
    }

    [Fact]
    public void After_a_kill_the_arm_holds_and_the_console_and_stop_reach_it()
    {
        using var board = new PtyBoard(armctl);
        using (Process run = StartSlowJob(board)) run.Kill();
        string seen = "";
        for (int tries = 0; tries < 10 && !seen.Contains("Connected: Hold:0"); tries++)
        {
            Thread.Sleep(1500);
            seen = armctl.Pipe("?\n", "console", "--port", board.Port).Out;
        }

        Assert.Contains("Connected: Hold:0", seen);
        Assert.StartsWith("Stopped: Idle at X13", armctl.Run("stop", "--port", board.Port).Out);
    }

    [Fact]
    public void Stop_ends_the_move_of_a_plain_sender()
    {
        using var board = new PtyBoard(armctl);
        using (var link = PortLink.Open(board.Port))
        {
            var sender = new Sender(link);
            sender.Connect();
            Assert.True(sender.Send("$H").IsOk && sender.Send("G1 X170 F5").IsOk);
        }

        Assert.StartsWith("Stopped: Idle at X13", armctl.Run("stop", "--port", board.Port).Out);
    }

    [Fact]
    public void An_interrupt_holds_a_job_that_waits_for_its_input()
    {
        using var board = new PtyBoard(armctl);
        using Process run = StartSlowJob(board, "-");
        PtyBoard.Signal(run, "TERM");
        Assert.Contains("Interrupted. The robot holds at X13", run.StandardError.ReadToEnd());
    }

    [Fact]
    public void The_console_records_poses_that_run_can_play()
    {
        using Process sim = armctl.Start("sim", "desk-arm", "--tcp", "0");
        try
        {
            string port = Regex.Match(sim.StandardError.ReadLine(), @"tcp:\d+").Value;
            CliResult result = armctl.Pipe("$H\nG0 X140\n:record\nG0 Y15\n:record\nG0 Z150\n:record\n:undo\n?\n:save poses.gcode\n", "console", "--port", port);
            Assert.Contains("<Idle|MPos:140.0", result.Out.Replace("139.99", "140.0"));
            Assert.Matches(@"2 lines done, 0 failed.*\nIdle at X1(39\.99|40).* Y1(4\.99|5).* Z1(59\.99|60)", armctl.Run("run", "poses.gcode").Out);
        }
        finally
        {
            sim.Kill();
        }
    }

    [Fact]
    public void The_python_example_moves_the_arm()
    {
        string python = new[] { "/usr/bin/python3", "/usr/local/bin/python3" }.Where(File.Exists).FirstOrDefault(path =>
        {
            using Process probe = Process.Start(new ProcessStartInfo(path, ["-c", "import serial"]) { RedirectStandardError = true });
            probe.WaitForExit();
            return probe.ExitCode == 0;
        });
        Assert.SkipWhen(python is null, "needs Python with pyserial");
        using var board = new PtyBoard(armctl);
        using Process script = Process.Start(new ProcessStartInfo(python, [Repo.PathOf("examples/send_pose.py"), board.Port]) { RedirectStandardOutput = true });
        double[] position = Status.Parse(script.StandardOutput.ReadToEnd().Trim().Split('\n')[^1]).Position;
        Assert.Equal([160, 40, 60], position[..3].Select(value => Math.Round(value, 1)));
    }

    [Fact]
    public void A_port_that_does_not_exist_is_named()
    {
        CliResult result = armctl.Run("run", "--port", armctl.PathOf("nothing"));
        Assert.Equal(1, result.Status);
        Assert.Contains("nothing: cannot open the port", result.Error);
    }

    private Process StartSlowJob(PtyBoard board, string program = "slow.gcode")
    {
        File.WriteAllText(armctl.PathOf("slow.gcode"), "G1 X170 F20\n");
        Process run = armctl.Start("run", program, "--port", board.Port, "--echo");
        run.StandardInput.WriteLine("G1 X170 F20");
        while (!run.StandardOutput.ReadLine().StartsWith("<Run", StringComparison.Ordinal))
        {
        }

        return run;
    }
}
