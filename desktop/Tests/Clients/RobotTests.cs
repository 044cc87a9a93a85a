using ArmController.Client;
using ArmController.Simulator;

namespace ArmController.Tests;

/// <summary>The public C# client, as a user's program calls it.</summary>
#pragma warning disable xUnit1051 // Most calls are made as users make them, with no token.
public class RobotTests
{
    [Fact]
    public async Task Moves_end_where_they_were_sent_and_a_refusal_locks_nothing()
    {
        await using Robot arm = await SimulatedRobot.ConnectAsync("desk-arm", ["line-noise:0.001"]);
        Assert.Equal(9, (await Assert.ThrowsAsync<RobotRefusedException>(() => arm.MoveToAsync(150, 40, 120))).Code);
        await arm.HomeAsync();
        await arm.SendAsync("G20 G91");
        Assert.Equal(33, (await Assert.ThrowsAsync<RobotRefusedException>(() => arm.MoveToAsync(900))).Code);
        await arm.MoveToAsync(150, 40, 120, wait: false);
        await arm.LineToAsync(z: 60, speed: 30);
        await arm.GripAsync(60);
        RobotStatus status = await arm.GetStatusAsync();
        Assert.Equal((150, 40, 60, 60), (Math.Round(status.Pose.X), Math.Round(status.Pose.Y), Math.Round(status.Pose.Z), status.Grip));
        await arm.TwistAsync(vz: 20, seconds: 1);
        Assert.InRange((await arm.GetPoseAsync()).Z, 75, 85);
        await arm.ParkAsync();
        await arm.HomeAsync();
        Assert.Equal(("waist", -90, true), (arm.JointInfo[0].Name, arm.JointInfo[0].Lower, arm.HasGripper));
    }

    [Fact]
    public async Task The_newest_target_wins_while_another_thread_reads()
    {
        await using Robot arm = await Homed("so-101");
        Task<double[][]> reads = Task.Run(() => Task.WhenAll(Enumerable.Range(0, 50).Select(_ => arm.GetJointsAsync())));
        for (int i = 0; i <= 2000; i++) await arm.FollowAsync([i / 100.0, -30, 30, 60, 0], grip: 10);
        await arm.WaitAsync();
        Assert.All(await reads, joints => Assert.InRange(joints[0], -2, 35));
        Assert.Equal(20, (await arm.GetStatusAsync()).Targets[0]);
        await Assert.ThrowsAsync<ArgumentException>(() => arm.FollowAsync([double.NaN, 0, 0, 0, 0]));
        await Assert.ThrowsAsync<ArgumentException>(() => arm.FollowAsync([0, 0, 0, 0, 0, 50]));
    }

    [Fact]
    public async Task A_move_is_held_resumed_cancelled_and_stopped()
    {
        await using Robot arm = await Homed("desk-arm");
        using var cancel = new CancellationTokenSource();
        await arm.LineToAsync(y: 100, speed: 0.5, wait: false);
        await arm.HoldAsync();
        Assert.Equal("Hold:0", (await arm.GetStatusAsync()).State);
        await arm.ResumeAsync();
        Assert.Equal("Run", (await arm.GetStatusAsync()).State);
        await arm.HoldAsync();
        Task cancelled = arm.WaitAsync(cancel.Token), stopped = arm.WaitAsync();
        await cancel.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => cancelled);
        await Assert.ThrowsAsync<RobotStoppedException>(() => stopped);
        Assert.Equal("Idle", (await arm.GetStatusAsync()).State);
        await arm.MoveJointsAsync([5, 0, 0, 0, -90, 0]);
    }

    [Fact]
    public async Task An_alarm_is_thrown_until_it_is_cleared()
    {
        await using Robot arm = await Homed("so-101", "estop@8..60");
        Assert.Equal(10, (await Assert.ThrowsAsync<RobotAlarmException>(() => arm.LineToAsync(y: 60, speed: 2))).Code);
        await Assert.ThrowsAsync<RobotRefusedException>(() => arm.UnlockAsync());
        await Assert.ThrowsAsync<RobotAlarmException>(() => arm.FollowAsync([0, -30, 30, 60, 0]));
        await arm.DelayAsync(60);
        await arm.UnlockAsync();
        await arm.MoveJointsAsync([0, -30, 30, 60, 0]);
    }

    [Fact]
    public async Task A_file_pauses_and_ends_at_its_refused_line()
    {
        using var folder = new Armctl();
        string path = folder.PathOf("job.gcode");
        string[] lines =
            ["$Move=1,0,0,0,-90,0 (why?)", "M0", "$Move=2,0,0,0,-90,0", "G0 X900", .. Enumerable.Repeat("$Move=9,0,0,0,-90,0", 40)];
        File.WriteAllText(path, string.Join("\r\n", lines), System.Text.Encoding.Unicode);
        await using Robot arm = await Homed("desk-arm");
        List<double> pauses = [];
        Task run = arm.RunAsync(path, async () => pauses.Add((await arm.GetJointsAsync())[0]));
        Assert.Contains("job.gcode:4: ", (await Assert.ThrowsAsync<RobotRefusedException>(() => run)).Message);
        await arm.WaitAsync();
        Assert.Equal((1, 2), (Assert.Single(pauses), (await arm.GetJointsAsync())[0]));
        await Assert.ThrowsAsync<RobotStoppedException>(() => arm.RunAsync(path));
    }

    [Fact]
    public async Task A_biped_walks_until_its_link_is_lost()
    {
        await using Robot biped = await Homed("biped-10", "link-lost@20");
        await biped.WalkAsync(2, forward: 20);
        Assert.InRange((await biped.GetPoseAsync()).X, 15, 60);
        await Assert.ThrowsAsync<RobotLinkException>(() => biped.WalkAsync(100, forward: 20));
        Assert.False(biped.IsConnected);
    }

    [Fact]
    public async Task A_serial_port_is_opened_or_named()
    {
        using var armctl = new Armctl();
        Assert.Contains("no such port",
            (await Assert.ThrowsAsync<RobotLinkException>(() => Robot.ConnectAsync(armctl.PathOf("none")))).Message);
        using var board = new PtyBoard(armctl);
        await using Robot arm = await Robot.ConnectAsync(board.Port, watchdog: 5);
        await arm.HomeAsync();
        board.Dispose();
        await Assert.ThrowsAsync<RobotLinkException>(() => arm.MoveToAsync(z: 100));
    }

    private static async Task<Robot> Homed(string name, params string[] faults)
    {
        Robot robot = await SimulatedRobot.ConnectAsync(name, faults);
        await robot.HomeAsync();
        return robot;
    }
}
