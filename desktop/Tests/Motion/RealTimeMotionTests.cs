using Vector3 = System.Numerics.Vector3;

namespace ArmController.Tests;

public class RealTimeMotionTests
{
    private const string Line = "G1 Y80 F3000", Rapid = "$Move=80,-20,10,0,-80,0", Jog = "$J=Y80 F3000";
    private const byte Hold = (byte)'!', Resume = (byte)'~', CancelJog = 0x85, Reset = 0x18, FeedUp = 0x91, FeedDown = 0x92, QuarterRapid = 0x97;

    [Theory]
    [InlineData(Line, Hold, -1)]
    [InlineData(Line, FeedUp, 1)]
    [InlineData(Line, FeedDown, -1)]
    [InlineData(Line, Reset, -1)]
    [InlineData(Rapid, Hold, -1)]
    [InlineData(Rapid, QuarterRapid, -1)]
    [InlineData(Rapid, Reset, -1)]
    [InlineData(Jog, CancelJog, -1)]
    [InlineData(Jog, Hold, -1)]
    [InlineData("$Twist=0,50,0,0,0,0", CancelJog, -1)]
    [InlineData("$Twist=0,50,0,0,0,0", Reset, -1)]
    public void A_byte_changes_the_very_next_frame_and_breaks_no_limit(string move, byte code, int change)
    {
        Rig told = Moving(move), twin = Moving(move);
        Assert.Equal(twin.Targets, told.Targets);
        told.Sender.Link.Write([code]);
        told.Simulation.RunFrame();
        twin.Simulation.RunFrame();

        // Every one of these moves turns the waist forward.
        Assert.Equal(change, Math.Sign(told.Targets[0] - twin.Targets[0]));
        told.Sender.Pause(3);
        told.AssertUnclipped();
    }

    [Fact]
    public void A_hold_stops_on_the_path_and_a_resume_starts_in_the_next_frame_and_ends_on_the_target()
    {
        Rig rig = Moving(Line);
        rig.Sender.Link.Write([Hold]);
        Assert.Equal("Hold:1", rig.Sender.Query().State);
        rig.Sender.Pause(0.3);
        Assert.Equal("Hold:0", rig.Sender.Query().State);
        float[] held = rig.Targets;
        rig.Sender.Pause(1);
        Assert.Equal(held, rig.Targets);

        rig.Sender.Link.Write([Resume]);
        rig.Simulation.RunFrame();
        Assert.True(rig.Targets[0] > held[0]);
        rig.Run();
        Assert.InRange((rig.Tool() - new Vector3(130, 80, 160)).Length(), 0, 0.01);
        Vector3[] trail = rig.Trail(rig.Frames.FindLastIndex(frame => frame.State == "Home") + 1);
        Assert.All(trail, tool => Assert.InRange(tool.DistanceToSegment(new(130, 0, 160), new(130, 80, 160)), 0, 0.1));
        rig.AssertUnclipped();
    }

    [Theory]
    [InlineData(Line, FeedUp, 5, 75)]
    [InlineData(Line, FeedDown, 20, 5)]
    [InlineData(Line, QuarterRapid, 1, 50)]
    [InlineData(Jog, FeedDown, 5, 50)]
    public void The_feed_override_scales_lines_and_leaves_jogs_alone(string move, byte code, int times, double speed)
    {
        Rig rig = Moving(move);
        rig.Sender.Link.Write([.. Enumerable.Repeat(code, times)]);
        rig.Sender.Pause(0.4);
        Vector3[] trail = rig.Trail();
        Assert.Equal(speed, (trail[^1] - trail[^2]).Length() * 50, 0.01 * speed);
    }

    [Fact]
    public void A_cancelled_jog_stops_on_its_line_drops_those_behind_it_and_the_next_starts_from_there()
    {
        Rig rig = Moving(Jog);
        Assert.True(rig.Sender.Send("$J=G91 Z-30 F3000").IsOk);
        rig.Sender.Link.Write([CancelJog]);
        Assert.Equal("Idle", rig.Sender.WaitUntilStill().State);
        Vector3 stopped = rig.Tool();
        Assert.InRange(stopped.DistanceToSegment(new(130, 5, 160), new(130, 30, 160)), 0, 0.1);
        rig.Run("$J=G91 X10 F3000");
        Assert.InRange((rig.Tool() - stopped - new Vector3(10, 0, 0)).Length(), 0, 0.01);
    }

    [Fact]
    public void After_a_reset_the_robot_holds_and_goes_on_from_where_it_stopped()
    {
        Rig rig = Moving(Line);
        rig.Sender.Reset();
        rig.Sender.Pause(0.3);
        Assert.Contains("ALARM:3", rig.Received);
        Vector3 stopped = rig.Tool();
        Assert.InRange(stopped.Y, 5, 20);
        rig.Run("$X", "G91 G1 Z-10 F3000");
        Assert.InRange((rig.Tool() - stopped - new Vector3(0, 0, -10)).Length(), 0, 0.01);
        rig.AssertUnclipped();
    }

    private static Rig Moving(string move)
    {
        var rig = new Rig();
        Assert.True(rig.Sender.Send(move).IsOk);
        rig.Sender.Pause(move.StartsWith("$Twist", StringComparison.Ordinal) ? 0.15 : 0.3);
        return rig;
    }
}
