using ArmController.Client;
using ArmController.Robots;

namespace ArmController.Tests;

/// <summary><c>[[gait]]</c> and <c>$Gait</c>.</summary>
public class DanceTests
{
    private const string Twist = "\n[[gait]]\nname = \"Twist\"\nperiod = 2\namplitude = [8, 0, 0, 0, 0, 0, 8, 0, 0, 0, 0, 0]\n";

    [Fact]
    public void Each_joint_follows_its_sine_for_the_cycles_asked()
    {
        var rig = new Rig(Bipeds.Load("otto"));
        rig.Run("$gait=MoonWalk,3");
        double[][] frames =
            [.. rig.Frames.Where(frame => frame.Line == 2).Select(frame => frame.Targets.Select(value => value * 180 / Math.PI).ToArray())];
        bool Matches(int frame, int shift) =>
            Math.Abs(frames[frame][1] + 13 - 22 * Math.Sin(Math.Tau * (frame + shift) / 50 + Math.PI / 2)) < 0.01
            && Math.Abs(frames[frame][3] - 13 - 22 * Math.Sin(Math.Tau * (frame + shift) / 50 + Math.PI / 6)) < 0.01;
        Assert.InRange(Enumerable.Range(0, 50).Max(shift => Enumerable.Range(0, frames.Length).Count(frame => Matches(frame, shift))),
            150, 152);
        Assert.All(rig.Targets, target => Assert.Equal(0, target));
        Assert.Equal(0, rig.Machine.Guard.Interventions);
    }

    [Theory]
    [InlineData("otto")]
    [InlineData("biped-6")]
    public void Every_bundled_gait_leaves_the_robot_standing_in_MuJoCo(string name)
    {
        RobotConfig config = Bipeds.Load(name);
        var trial = new Trial(config, string.Join('\n', config.Section<GaitConfig>().Names.Select(gait => $"$Gait={gait},2")));
        Assert.True(trial.StayedUp);
        Assert.Equal(0, trial.Rig.Machine.Guard.Interventions);
    }

    [Fact]
    public void A_hold_fades_it_out_and_a_resume_dances_the_rest()
    {
        var rig = new Rig(Bipeds.Load("otto"));
        rig.Sender.Send("$Gait=swing,4");
        rig.Sender.Pause(1.7);
        rig.Sender.Link.Write("!");
        rig.Sender.Pause(1);
        Assert.Equal("Hold:0", rig.Sender.Query().State);
        Assert.All(rig.Targets, target => Assert.Equal(0, target));
        double resumed = rig.Simulation.Time;
        rig.Sender.Link.Write("~");
        rig.Run();
        Assert.InRange(rig.Simulation.Time - resumed, 3.5, 4.8);
        Assert.Equal(0, rig.Machine.Guard.Interventions);
    }

    [Fact]
    public void Long_legs_straighten_dance_and_walk_on_from_the_same_place()
    {
        var rig = new Rig(new RobotConfig(Bipeds.Text("biped-12") + Twist, "dancer.toml"));
        double[] start = rig.Sender.Query().Position;
        rig.Run("$Walk=2,40,0,0", "G0 Z168", "$Gait=twist", "$Walk=2,40,0,0");
        Assert.Equal(start[0] + 160, rig.Sender.Query().Position[0], 0.1);
        Assert.InRange(rig.Frames.Max(frame => frame.Targets[0]) * 180 / Math.PI, 7.5, 9);
        rig.AssertWithinLimits();
    }

    [Theory]
    [InlineData("otto", "$Gait=tango", 3, "swing, updown, moonwalk, jitter")]
    [InlineData("otto", "$Gait", 3, "$Gait=NAME")]
    [InlineData("otto", "$Gait=swing,1.5", 4, "whole number")]
    [InlineData("otto", "$Gait=swing,-1", 4, "whole number")]
    [InlineData("otto", "$Gait=swing,10001", 4, "to 10000")]
    [InlineData("biped-10", "$Gait=swing", 3, "no [[gait]]")]
    [InlineData("desk-arm", "$Gait=swing", 3, "no [biped]")]
    public void A_bad_line_is_refused(string name, string line, int code, string reason)
    {
        Reply reply = new Rig(Bipeds.Load(name)).Sender.Send(line);
        Assert.Equal(code, reply.Code);
        Assert.Contains(reason, reply.Message);
    }

    [Theory]
    [InlineData("otto", "name = \"SWING\"\nperiod = 1\namplitude = [0, 0, 0, 0]", "an earlier gait")]
    [InlineData("otto", "name = \"a b\"\nperiod = 1\namplitude = [0, 0, 0, 0]", "typed on the serial line")]
    [InlineData("otto", "name = \"x\"\nperiod = 1\namplitude = [0, 0]", "list of 4 numbers")]
    [InlineData("otto", "name = \"x\"\nperiod = 4\namplitude = [0, 0, 40, 0]\noffset = [0, 0, 25, 0]", "takes right_hip to")]
    [InlineData("otto", "name = \"x\"\nperiod = 0.3\namplitude = [0, 30, 0, 0]", "take left_foot past")]
    [InlineData("planar-arm", "name = \"x\"\nperiod = 1\namplitude = [0, 0]", "[biped]")]
    public void A_bad_gait_is_refused_with_its_config(string name, string gait, string message) =>
        Assert.Contains(message,
            Assert.Throws<InputException>(() => new RobotConfig($"{Bipeds.Text(name)}\n[[gait]]\n{gait}\n", "x.toml")).Message);
}
