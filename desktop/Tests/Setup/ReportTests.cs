using ArmController.Robots;

namespace ArmController.Tests;

public sealed class ReportTests : IDisposable
{
    private readonly Armctl armctl = new();

    private string Report => File.ReadAllText(armctl.PathOf("report.md"));

    public void Dispose() => armctl.Dispose();

    [Fact]
    public void A_report_holds_the_versions_the_results_the_timing_and_the_stored_config()
    {
        Assert.Equal(1,
            armctl.Run("selftest", "--robot", "so-101", "--fault", "servo-hot:elbow_flex@boot", "--report", "report.md").Status);
        Assert.Matches(@"(?s)armctl \d.*\[VER:.*PASS speed.*FAIL servo elbow_flex.*overheating.*worst_step_us=.*round_trip_ms=", Report);
        Assert.EndsWith(RobotConfig.Load("so-101").Text, Report.Replace("\n    ", "\n"));
    }

    [Fact]
    public void A_board_that_does_not_answer_is_reported_too_and_only_a_report_is_replaced()
    {
        string[] args = ["selftest", "--robot", "desk-arm", "--fault", "link-lost@boot", "--report"];
        File.WriteAllText(armctl.PathOf("report.md"), Setup.SelfTestReport.Title + "\nold");
        Assert.Equal(1, armctl.Run([.. args, "report.md"]).Status);
        Assert.Contains("The test did not end", Report);

        File.WriteAllText(armctl.PathOf("arm.toml"), "mine");
        Assert.Contains("would overwrite", armctl.Run([.. args, "arm.toml"]).Error);
        Assert.Equal("mine", File.ReadAllText(armctl.PathOf("arm.toml")));
    }
}
