using ArmController.Client;

namespace ArmController.Tests;

public class RefusalTests
{
    [Fact]
    public void No_pulse_appears_before_homing_and_then_they_come_one_by_one()
    {
        var rig = new Rig(home: false);
        var powered = new List<int>();
        rig.Simulation.FrameDone += _ => powered.Add(rig.Config.Joints.Count(joint => rig.Simulation.Robot.Pulse(joint.Index) > 0));
        Assert.Equal("Alarm", rig.Sender.Query().State);
        Assert.Equal(9, rig.Sender.Send("G0 X150").Code);
        Assert.True(rig.Sender.Send("$X").IsOk);
        foreach (string line in new[] { "G0 X150", "$Move=0,0,0,0,0,0", "$Twist=1,0,0,0,0,0" }) Assert.Equal(9, rig.Sender.Send(line).Code);
        Assert.Equal([0], powered.Distinct());
        rig.Run("$H");
        Assert.Equal([0, 1, 2, 3, 4, 5, 6], powered.Distinct());
    }

    public static TheoryData<string, int> BadLines => new()
    {
        { "G0 X900", 33 },
        { "G1 X900 F1000", 33 },
        { "$Move=0,0,0,0,0,91", 33 },
        { "G1 X12,5 F100", 1 },
        { "G0 X1.2.3", 2 },
        { "G0 X", 2 },
        { "G0 X99999999999", 2 },
        { "$Move=0,0,0,NaN,0,0", 2 },
        { "$Move=1,2", 3 },
        { "$Dance", 3 },
        { "G0 X150 Q7", 20 },
        { "G77", 20 },
        { "G1 X150", 22 },
        { "G0 X150 X151", 25 },
        { "G4", 28 },
        { "G0 X150" + string.Concat(Enumerable.Repeat("Y1", 150)), 11 },
    };

    [Theory]
    [MemberData(nameof(BadLines))]
    public void A_bad_line_gets_one_error_with_a_reason_and_nothing_moves(string line, int code)
    {
        var rig = new Rig();
        float[] before = rig.Targets;
        rig.Received.Clear();
        rig.Frames.Clear();
        Reply reply = rig.Sender.Send(line);
        rig.Sender.Pause(1);
        Assert.Equal([$"[MSG:{reply.Message}]", $"error:{code}"], rig.Received.Where(text => text[0] != '<'));
        Assert.All(rig.Frames, frame => Assert.Equal(before, frame.Targets));
    }

    [Fact]
    public void A_refused_move_locks_out_later_ones_until_unlock_or_a_pause()
    {
        var rig = new Rig();
        Assert.Equal(33, rig.Sender.Send("G0 X900").Code);
        Assert.Equal(9, rig.Sender.Send("G0 X140").Code);
        rig.Run("$X", "G0 X140");
        Assert.Equal(33, rig.Sender.Send("G0 X900").Code);
        rig.Sender.Pause(0.55);
        rig.Run("G0 Y10");
        Assert.Equal(140, rig.Sender.Query().Position[0], 0.05);
    }

    [Fact]
    public void Case_blanks_comments_and_line_ends_do_not_matter()
    {
        var rig = new Rig();
        rig.Received.Clear();
        rig.Sender.Link.Write("g0 x 1 4 0 (why not) y5 ; Y9\r\n\n");
        rig.Sender.Pause(1.5);
        Assert.Equal(["ok", "ok"], rig.Received);
        Assert.Equal(5, rig.Sender.Query().Position[1], 0.05);
    }
}
