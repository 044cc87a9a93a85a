using System.Diagnostics;

namespace ArmController.Tests;

public class BcncTests
{
    [Fact]
    public async Task The_real_sender_connects_homes_jogs_streams_pauses_and_stops()
    {
        string folder = Environment.GetEnvironmentVariable("ARMCTL_BCNC") ?? "/usr/share/bcnc/bCNC";
        Assert.SkipUnless(Directory.Exists(folder), "install Debian's bcnc, or set ARMCTL_BCNC to its bCNC folder");
        using var armctl = new Armctl();
        using var board = new PtyBoard(armctl);
        string[] args = ["-B", Repo.PathOf("desktop/Tests/Protocol/bcnc_session.py"), folder, board.Port];
        using Process python = Process.Start(new ProcessStartInfo("/usr/bin/python3", args)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["HOME"] = armctl.Folder },
        });
        Task<string> error = python.StandardError.ReadToEndAsync(TestContext.Current.CancellationToken);
        string output = await python.StandardOutput.ReadToEndAsync(TestContext.Current.CancellationToken);
        Assert.True(output.Contains("moved on") && !output.Contains("refused"), output + await error);
    }
}
