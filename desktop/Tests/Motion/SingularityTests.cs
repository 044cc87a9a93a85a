using ArmController.Robots;
using Vector3 = System.Numerics.Vector3;

namespace ArmController.Tests;

public class SingularityTests
{
    private const int Forearm = 3, Wrist = 4;

    /// <summary>With the tool pointing forward at the forearm's height, the wrist is straight where y is zero.</summary>
    [Theory]
    [InlineData(10)]
    [InlineData(2)]
    [InlineData(0.5)]
    public void A_line_past_a_straight_wrist_slows_stays_on_its_path_and_does_not_flip(float gap)
    {
        var rig = new Rig();
        rig.Run("$Move=0,0,0,0,-20,0", FormattableString.Invariant($"G0 X210 Y-30 Z{240 + gap} {Forward}"));
        int first = rig.Frames.Count;
        rig.Run("G1 Y30 F3000");

        Vector3[] trail = rig.Trail(first);
        Assert.All(trail, tool => Assert.InRange(tool.DistanceToSegment(new(210, -30, 240 + gap), new(210, 30, 240 + gap)), 0, 0.1));
        Assert.All(rig.Frames.Skip(first), frame => Assert.InRange(RandomArms.Gap(rig.PoseAt(frame.Targets), rig.PoseAt(rig.Targets)).Angle, 0, 0.05));
        Assert.Single(rig.Frames.Skip(first).Select(frame => Math.Sign(frame.Targets[Wrist])).Distinct());
        int middle = Array.FindIndex(trail, tool => tool.Y > 0);
        Assert.InRange((trail[middle] - trail[middle - 1]).Length() * 50, 0.01, 3.5 * gap);
        Assert.True(Math.Abs(rig.Targets[Forearm] - rig.Frames[first].Targets[Forearm]) > 2, "the forearm did not have to swing round");
        rig.AssertUnclipped();
    }

    [Fact]
    public void A_line_that_only_a_flip_of_the_wrist_could_finish_is_refused()
    {
        var rig = new Rig();
        rig.Run("$Move=0,0,0,0,-20,0", "G0 X210 Y5 Z260 " + Forward);
        Assert.Contains("forearm would leave its limits", rig.Refuse("G1 Z220 F3000", 33), StringComparison.Ordinal);
        rig.Run("G0 Z220");
    }

    [Fact]
    public void A_line_to_the_edge_of_reach_and_back_keeps_the_elbow_on_its_side()
    {
        var rig = new Rig(RobotConfig.Load("planar-arm"));
        rig.Run("G0 X400 Y0");
        int first = rig.Frames.Count;
        rig.Run("G1 X499.99 F6000", "G1 X400");
        Assert.InRange(rig.Frames.Skip(first).Min(frame => frame.Targets[1]), 0, 0.03);
        Assert.All(rig.Trail(first), tool => Assert.Equal(0, tool.Y, 0.1));
        Assert.Contains("leaves the arm's reach", rig.Refuse("G1 X500.1", 33), StringComparison.Ordinal);
        rig.AssertUnclipped();
    }

    [Fact]
    public void A_line_whose_ends_are_in_reach_and_whose_middle_is_not_is_refused()
    {
        var rig = new Rig(RobotConfig.Load("planar-arm"));
        rig.Run("G0 X150 Y250");
        Assert.Contains("elbow", rig.Refuse("G1 Y-250 F6000", 33), StringComparison.Ordinal);
        rig.Run("G0 Y-250");
    }

    [Theory]
    [InlineData("G1 Z250 F3000")]
    [InlineData("G1 X190 F3000")]
    [InlineData("G1 Y20 F3000")]
    [InlineData("$J=G91 Y20 F3000")]
    public void A_line_from_a_straight_wrist_is_followed_or_refused_and_never_jumps(string line)
    {
        var rig = new Rig();
        rig.Run("$Move=0,0,0,0,0,0");
        Vector3 from = rig.Tool();
        int first = rig.Frames.Count;
        bool accepted = rig.Sender.Send(line).IsOk;
        rig.Run();
        Assert.Equal(accepted, rig.Tool() != from);
        Assert.True(accepted || line.Contains('Y', StringComparison.Ordinal), "a line in the wrist's own plane was refused");
        if (accepted) Assert.All(rig.Trail(first), tool => Assert.InRange(tool.DistanceToSegment(from, rig.Tool()), 0, 0.1));
        rig.AssertUnclipped();
    }

    private static string Forward
    {
        get
        {
            string words = RandomArms.Words(new Rig(home: false).PoseAt(new float[6]));
            return words[words.IndexOf('A', StringComparison.Ordinal)..];
        }
    }
}
