using ArmController.Client;
using ArmController.Setup;
using ArmController.Simulator;

namespace ArmController.Tests;

/// <summary><c>armctl follow --leader</c>.</summary>
public class LeaderTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("so-101")]
    [InlineData("desk-arm")]
    public async Task The_robot_goes_with_the_leader_and_holds_when_that_is_unplugged(string name)
    {
        await using Robot robot = await SimulatedRobot.ConnectAsync(name, cancellationToken: Token);
        await robot.HomeAsync(Token);
        double start = robot.Time;
        ServoAdapter adapter = VirtualLeader.Plug(() => Math.Clamp(robot.Time - start - 0.5, 0, 1));
        var teleoperation = new Teleoperation(new Leader(adapter, VirtualLeader.Calibration), robot);
        await teleoperation.RunAsync(3, seconds => robot.DelayAsync(seconds), Token);
        RobotStatus status = await robot.GetStatusAsync(Token);
        Assert.Equal(15.2, status.Grip, 1.0);
        Assert.InRange(status.Pose.Y, -120, -40);
        if (teleoperation.CopiesJoints)
        {
            Assert.All(status.Targets.Zip(VirtualLeader.At(1)), pair => Assert.Equal(pair.Second, pair.First, 0.1));
        }

        adapter.Bus.Servos[2].Unplugged = true;
        await Assert.ThrowsAsync<LinkException>(() => teleoperation.RunAsync(3, seconds => robot.DelayAsync(seconds), Token));
        Assert.Equal(status.Targets, (await robot.GetStatusAsync(Token)).Targets);
    }

    [Fact]
    public void A_leader_without_ranges_is_refused() =>
        Assert.Contains("lerobot-calibrate", Assert.Throws<LinkException>(() => new Leader(VirtualLeader.Plug(() => 0))).Message);

    [Fact]
    public void The_command_follows_a_virtual_leader_and_names_a_missing_one()
    {
        using var armctl = new Armctl();
        Assert.Contains("The robot holds at", armctl.Run("follow", "--leader", "virtual", "--seconds", "3").Out);
        Assert.Contains("cannot open the port", armctl.Run("follow", "--leader", armctl.PathOf("none")).Error);
    }
}
