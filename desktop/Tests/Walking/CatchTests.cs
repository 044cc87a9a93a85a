using ArmController.Robots;
using ArmController.Simulator;
using static System.FormattableString;

namespace ArmController.Tests;

/// <summary>
/// <c>biped-12</c> steps to catch itself, in MuJoCo. Directions are degrees to the left of ahead, and pushes newton seconds.
/// </summary>
public class CatchTests
{
    private const string Walk = "$Walk=6,40,0,0";

    /// <summary>The lunges were tuned on another seed, and on an earlier stride of the walk.</summary>
    private const int Seed = 77;

    private static readonly RobotConfig Catching = Bipeds.Load("biped-12");

    [Theory]
    [InlineData(0, 0.65)]
    [InlineData(180, 0.65)]
    [InlineData(90, 0.8)]
    public void Standing_it_steps_the_way_of_a_push_that_would_topple_it(int direction, double size)
    {
        Assert.False(Standing(Bipeds.Load("biped-12", "biped.balance = false"), size, direction).StayedUp);
        Trial trial = Standing(Catching, size, direction);
        Assert.True(trial.StayedUp);
        double[] place = trial.Rig.Sender.Query().Position;
        Assert.InRange(place[0] * double.CosPi(direction / 180.0) + place[1] * double.SinPi(direction / 180.0), 20, 80);
        trial.Rig.AssertWithinLimits();
    }

    [Fact]
    public void A_lunge_in_mid_walk_loses_no_step()
    {
        Assert.SkipWhen(Mujoco.Unavailable is not null, Mujoco.Unavailable ?? "");
        var pushed = new Rig(Catching, new SimulationOptions { Physics = true, Seed = Seed, Faults = ["push:0.5@1.4"] });
        pushed.Run("$Walk=2,40,0,0", "$Walk=1,30,0,0", "$Walk=3,20,0,0");
        Assert.NotEqual(0, pushed.Machine.Guard.Interventions);
        Assert.InRange(pushed.Sender.Query().Position[0], 170, 170 + 40 + 70);
    }

    [Fact]
    public void A_lunge_keeps_to_the_budgets_and_replays_on_the_real_interpreter()
    {
        Assert.SkipWhen(Mujoco.Unavailable is not null, Mujoco.Unavailable ?? "");
        NanoClr.AssertSame(Catching, rig =>
        {
            rig.Run("$H", "G4 P0.6", "$Walk=4,40,0,5");
            Assert.InRange(rig.Simulation.Robot.Pose.X, 0.2, 0.4);
            rig.AssertBudgets(Budgets.BipedStep, heap: Budgets.BipedHeap);
        }, new SimulationOptions { Physics = true, Faults = ["push:0.6@0.3"] });
    }

    /// <summary>The limit is the largest push that it survives along with every smaller one from 0.3, in steps of 0.02.</summary>
    [Theory]
    [InlineData(0, false)]
    [InlineData(180, false)]
    [InlineData(90, false)]
    [InlineData(0, true)]
    [InlineData(180, true)]
    [InlineData(90, true)]
    public void It_survives_larger_pushes_than_with_balance_off(int direction, bool walking)
    {
        Assert.SkipUnless(Trial.Full, "ARMCTL_BALANCE_LIMITS is not 1");
        double Limit(RobotConfig config, double size)
        {
            bool Survives(int quarter) =>
                new Trial(config, Walk, 1, Seed, Invariant($"push:{size}/{direction}@{2 + 0.24 * quarter}")).StayedUp;
            while (walking ? Enumerable.Range(0, 4).All(Survives) : Standing(config, size, direction).StayedUp)
            {
                size = Math.Round(size + 0.02, 2);
            }

            return Math.Round(size - 0.02, 2);
        }

        double off = Limit(Bipeds.Load("biped-12", "biped.balance = false"), 0.3), on = Limit(Catching, 0.3);
        TestContext.Current.TestOutputHelper.WriteLine($"balance off {off}, on {on}: {on / off - 1:P0} more");
        Assert.InRange(on, off + 0.01, 2);
    }

    private static Trial Standing(RobotConfig config, double size, int direction) =>
        new(config, null, 5.5, Seed, Invariant($"push:{size}/{direction}@0.5"));
}
