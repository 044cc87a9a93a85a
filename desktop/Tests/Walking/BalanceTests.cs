using ArmController.Robots;
using ArmController.Simulator;
using static System.FormattableString;

namespace ArmController.Tests;

/// <summary>
/// The largest push and slope that the first release's bipeds survive in MuJoCo, with balance off and on.
/// Directions are degrees to the left of ahead.
/// </summary>
public class BalanceTests
{
    private static readonly RobotConfig Balanced = Bipeds.Load("released");

    [Theory]
    [InlineData("released", 0)]
    [InlineData("released", 180)]
    [InlineData("released", 90)]
    [InlineData("biped-10", 0)]
    [InlineData("biped-10", 90)]
    public void Balance_raises_the_push_that_it_survives_standing(string name, int direction)
    {
        AssertRaised(name, 0.32, 0.005, 7, 1, (config, size) => Pushed(config, size, direction).StayedUp);
    }

    [Fact]
    public void Balance_makes_no_difference_to_ten_joints_pushed_backward()
    {
        AssertRaised("biped-10", 0.32, 0.005, 7, -1, (config, size) => Pushed(config, size, 180).StayedUp);
    }

    [Fact]
    public void Bracing_against_a_smaller_push_never_throws_it_over()
    {
        Assert.All(Enumerable.Range(0, 32).Where(i => Trial.Full || i % 3 == 0), i => Assert.True(Pushed(Balanced, 0.15 + 0.1 * (i / 8), 45 * (i % 8)).StayedUp));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(180)]
    [InlineData(90)]
    public void Balance_raises_the_push_that_it_survives_in_every_quarter_of_a_stride(int direction)
    {
        Assert.SkipUnless(Trial.Full, "ARMCTL_BALANCE_LIMITS is not 1");
        AssertRaised("released", 0.32, 0.01, 5, 1, (config, size) => Enumerable.Range(0, 4).All(quarter =>
            new Trial(config, "$Walk=4,40,0,0", 1, 1, Invariant($"push:{size}/{direction}@{2 + 0.35 * quarter}")).StayedUp));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(180)]
    [InlineData(90)]
    public void Balance_raises_the_slope_that_it_stands_on_without_sliding(int direction)
    {
        AssertRaised("released", 4, 1, 5, 3, (config, size) =>
            new Trial(config, null, size / 5 + 2.5, 1, Invariant($"slope:{size}/{direction}@0.1")) is { StayedUp: true, Distance: < 100 });
    }

    [Theory]
    [InlineData(0)]
    [InlineData(180)]
    [InlineData(90)]
    public void Balance_raises_the_slope_that_it_walks_on(int direction)
    {
        AssertRaised("released", 4, 1, 5, 3, (config, size) =>
            new Trial(config, "$Walk=12,40,0,0", 1, 1, Invariant($"slope:{size}/{direction}@0")) is { StayedUp: true, Distance: > 240 and < 720 });
    }

    [Fact]
    public void A_walk_sent_while_it_braces_waits_for_it_to_straighten()
    {
        var trial = new Trial(Balanced, null, 0.3, 1, "push:0.4@0.1");
        Assert.Equal("Run", trial.Rig.Sender.Query().State);
        trial.Rig.Run("$Walk=4,40,0,0");
        Assert.True(trial.StayedUp);
        Assert.InRange(trial.Distance, 120, 200);
    }

    [Theory]
    [InlineData("$SLP", "Sleep")]
    [InlineData("$H", "Idle")]
    [InlineData("$Move=0,0,-20,40,-20,0,0,0,-20,40,-20,0", "Idle")]
    public void Other_commands_get_the_joints_though_balance_never_rests_them(string line, string state)
    {
        var trial = new Trial(Balanced, "$Walk=2,40,0,0", 0);
        Client.Reply reply = null;
        trial.Rig.Sender.Post(line, answer => reply = answer);
        trial.Rig.Sender.Pause(6);
        Assert.True(reply is { IsOk: true }, reply?.Message ?? "no reply");
        Assert.Equal(state, trial.Rig.Sender.Query().State);
        Assert.InRange(trial.Lean, 0, 10);
    }

    [Fact]
    public void Balance_keeps_to_the_budgets()
    {
        Assert.SkipWhen(Mujoco.Unavailable is not null, Mujoco.Unavailable ?? "");
        var rig = new Rig(Balanced, new SimulationOptions { Physics = true, Meter = true, OpcodeNanoseconds = 1500, Faults = ["push:0.4/30@0.1", "slope:5@2"] });
        rig.Run("G4 P2", "$Walk=6,30,10,10");
        rig.Sender.Pause(8);
        TestContext.Current.TestOutputHelper.WriteLine(rig.Simulation.Meter.Summary());
        Assert.Equal("Idle", rig.Sender.Query().State);
        rig.AssertBudgets(Budgets.BipedStep, heap: Budgets.BipedHeap);
        Assert.Equal(0, rig.Simulation.Meter.MissedFrames);
    }

    [Fact]
    public void The_real_interpreter_balances_like_the_desktop()
    {
        Assert.SkipWhen(Mujoco.Unavailable is not null, Mujoco.Unavailable ?? "");
        var options = new SimulationOptions { Physics = true, Faults = ["push:0.4/30@0.1", "slope:5@2", "push:1.5@5"] };
        NanoClr.AssertSame(Balanced, rig =>
        {
            rig.Run("$H", "G4 P2", "$Walk=6,40,0,0");
            Assert.Contains(rig.Received, line => line.Contains("has fallen"));
        }, options);
    }

    private static Trial Pushed(RobotConfig config, double size, int direction) => new(config, null, 4.5, 1, Invariant($"push:{size}/{direction}@2"));

    /// <summary>Bisects the sizes from the least upward, in units, and asserts that balance gains so many of them.</summary>
    private static void AssertRaised(string name, double least, double unit, int bisections, int gain, Func<RobotConfig, double, bool> survives)
    {
        double Size(int units) => Math.Round(least + units * unit, 4);
        int Limit(RobotConfig config)
        {
            int low = 0;
            for (int step = 1 << (bisections - 1); step > 0; step /= 2) low += survives(config, Size(low + step)) ? step : 0;
            Assert.InRange(low, 1, (1 << bisections) - 2);
            return low;
        }

        int off = Limit(Bipeds.Load(name, "biped.balance = false"));
        if (Trial.Full) TestContext.Current.TestOutputHelper.WriteLine($"balance off {Size(off)}, on {Size(Limit(Bipeds.Load(name)))}");
        Assert.True(survives(Bipeds.Load(name), Size(off + gain)), $"it survives {Size(off)} with balance off, and not {Size(off + gain)} with it on");
    }
}
