using ArmController.Client;
using ArmController.Robots;

namespace ArmController.Tests;

/// <summary>Legs of two and three joints, as a user drives them: on the kinematic robot, and in MuJoCo.</summary>
public class RockingTests
{
    [Theory]
    [InlineData("otto", "$Walk=10,20,0,0", 200, 0)]
    [InlineData("otto", "$Walk=5,-24,0,0", -120, 0)]
    [InlineData("otto", "$Walk=3,0,0,-30", 0, -90)]
    [InlineData("biped-6", "$Walk=5,54,0,0", 270, 0)]
    [InlineData("biped-6", "$Walk=6,0,0,15", 0, 90)]
    public void The_robot_and_its_status_end_where_the_steps_add_up_to(string name, string line, double x, double yaw)
    {
        var rig = new Rig(Bipeds.Load(name));
        double[] start = rig.Sender.Query().Position;
        rig.Run(line, "G4 P0.3");
        double[] end = rig.Sender.Query().Position;
        Assert.Equal((x, yaw), (Math.Round(end[0] - start[0]), Math.Round(end[5])));
        Geometry.Transform pose = rig.Simulation.Robot.Pose;
        Assert.Equal(x, pose.X * 1000, 12.0);
        Assert.Equal(yaw, double.RadiansToDegrees(Math.Atan2(pose.R10, pose.R00)), 4.0);
        Assert.All(rig.Targets, target => Assert.Equal(0, target));
    }

    [Theory]
    [InlineData("otto")]
    [InlineData("biped-6")]
    public void Any_run_of_allowed_steps_keeps_to_the_limits_without_the_guard(string name)
    {
        // At the shortest step time that the config accepts.
        string least = Assert.Throws<InputException>(() => Bipeds.Load(name, "biped.step_seconds = 0.2"))
            .Message.Split("must be ")[1].Split(' ')[0];
        var rig = new Rig(Bipeds.Load(name, $"biped.step_seconds = {least}"));
        Walking.RockingLegs legs = rig.Config.Section<BipedConfig>().Rocking;
        var random = new Random(5);
        rig.Run(Enumerable.Range(0, 40).Select(_ =>
        {
            double share = random.Next(-2, 3) / 2.0;
            double turn = (1 - Math.Abs(share)) * random.Next(-1, 2) * float.RadiansToDegrees(legs.MostTurn);
            return FormattableString.Invariant($"$Walk={random.Next(1, 3)},{share * legs.MostForward * 1000:0.###},0,{turn:0.###}");
        }).ToList());
        Assert.Equal(0, rig.Machine.Guard.Interventions);
        rig.AssertWithinLimits();
    }

    [Theory]
    [InlineData("$Walk=4,25,0,0", 33, "24.0 mm or turn 30.0 degrees")]
    [InlineData("$Walk=4,20,0,20", 33, "less of each together")]
    [InlineData("$Walk=4,0,5,0", 33, "cannot step sideways")]
    [InlineData("$Walk=1.5,5,0,0", 4, "whole number")]
    [InlineData("G0 Z40", 20, "cannot move the torso")]
    [InlineData("$J=G91 Z-1 F100", 20, "cannot move the torso")]
    public void What_they_cannot_do_is_refused_and_nothing_moves(string line, int code, string reason)
    {
        var rig = new Rig(Bipeds.Load("otto"));
        Reply reply = rig.Sender.Send(line);
        rig.Sender.Pause(1);
        Assert.Equal(code, reply.Code);
        Assert.Contains(reason, reply.Message);
        Assert.All(rig.Targets, target => Assert.Equal(0, target));
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(1.1)]
    public void A_hold_stops_with_the_feet_side_by_side_and_a_resume_finishes_the_walk(double after)
    {
        var rig = new Rig(Bipeds.Load("otto"));
        rig.Sender.Send("$Walk=6,20,0,0");
        rig.Sender.Pause(after);
        rig.Sender.Link.Write("!");
        rig.Sender.Pause(1.5);
        Assert.Equal("Hold:0", rig.Sender.Query().State);
        Assert.All(rig.Targets, target => Assert.Equal(0, target));
        rig.Sender.Link.Write("~");
        rig.Run();
        Assert.Equal(120, rig.Sender.Query().Position[0], 0.01);
    }

    [Theory]
    [InlineData(@"axis = \[1, 0, 0\]", "axis = [0, 1, 0]", "has left_foot for its ankle")]
    [InlineData(@"axis = \[0, 0, 1\]", "axis = [0, 1, 0]", "has left_hip for its hip")]
    [InlineData(@"axis = \[0, 0, 1\]", "axis = [0, 1, 1]", "has left_hip in its leg")]
    [InlineData(@"\[64, 44\]", "[64, 14]", "too narrow for right_foot")]
    [InlineData(@"\[64, 44\]", "[64, 62]", "soles touch")]
    [InlineData(@"\[64, 44\]", "[64, 44]\nhold_heading = true", "needs an [imu]")]
    public void Legs_that_cannot_walk_are_refused_with_the_reason(string pattern, string replacement, string message)
    {
        string text = System.Text.RegularExpressions.Regex.Replace(Bipeds.Text("otto"), pattern, replacement);
        Assert.Contains(message, Assert.Throws<InputException>(() => new RobotConfig(text, "legs.toml")).Message);
    }

    [Fact]
    public void A_four_servo_biped_with_nothing_but_its_lengths_walks()
    {
        var trial = new Trial(RobotConfig.Load(Repo.Reference("cases/four-servo-biped.toml")), "$Walk=4,20,0,0");
        Assert.True(trial.StayedUp);
        Assert.InRange(trial.X, 64, 96);
    }

    [Fact]
    public void A_robot_that_covers_less_than_it_should_takes_larger_steps()
    {
        var rig = new Rig(Bipeds.Load("otto", "biped.covers = [80, 100]"));
        rig.Run("$Walk=5,16,0,0", "G4 P0.3");
        Assert.Equal(80, rig.Sender.Query().Position[0], 0.01);
        Assert.Equal(100, rig.Simulation.Robot.Pose.X * 1000, 8.0);
    }

    [Theory]
    [InlineData("otto", 20, 20, 0)]
    [InlineData("otto", 10, -20, 0)]
    [InlineData("otto", 6, 0, 15)]
    [InlineData("biped-6", 20, 35, 0)]
    [InlineData("biped-6", 10, -35, 0)]
    [InlineData("biped-6", 6, 0, 15)]
    public void They_walk_back_up_and_turn_in_MuJoCo(string name, int steps, int forward, int turn)
    {
        string line = $"$Walk={steps},{forward},0,{turn}";
        var exact = new Trial(Bipeds.Load(name), line);
        Trial[] trials = Trial.Series(name, line);
        TestContext.Current.TestOutputHelper.WriteLine($"{exact}; {Trial.Summary(trials)}");
        Assert.True(exact.StayedUp);
        Assert.Equal(steps * forward, exact.X, 20 + 0.1 * Math.Abs(steps * forward));
        Assert.Equal(steps * turn, exact.Yaw, 15.0);
        Trial.AssertNearlyAllStayUp(trials);
    }

    [Theory]
    [InlineData("otto")]
    [InlineData("biped-6")]
    public void The_example_keeps_to_the_budgets_and_stays_up(string name)
    {
        string[] lines = [.. Bundle.Read($"examples/{name}.gcode").Split('\n').Select(Job.Clean).Where(line => line.Length > 0)];
        var rig = new Rig(Bipeds.Load(name), Budgets.Metered(1500));
        rig.Run(lines);
        TestContext.Current.TestOutputHelper.WriteLine(rig.Simulation.Meter.Summary());
        rig.AssertBudgets(Budgets.BipedStep, heap: Budgets.BipedHeap);
        Assert.True(new Trial(rig.Config, string.Join('\n', lines)).StayedUp);
    }
}
