using ArmController.Geometry;
using ArmController.Robots;
using Vector3 = System.Numerics.Vector3;

namespace ArmController.Tests;

public class TipTests
{
    private const string Pen = "[[point]]\nname = \"pen\"\nparent = \"hand\"\nxyz = [20, 0, 110]";

    [Fact]
    public void Moves_and_reports_are_for_the_chosen_tip_once_the_queue_has_run_out()
    {
        var rig = new Rig(TestArms.With("desk-arm", Pen));
        rig.Run("G0 X150 Y0 Z100", "$Tip=Pen");
        Assert.InRange((rig.Tool() - new Vector3(150, 0, 100)).Length(), 0, 0.01);
        Assert.Equal("Tip: pen", rig.Sender.Send("$Tip").Message);
        Assert.Equal(70, rig.Sender.Query().Position[2], 0.01);

        // A turn on the spot is about the pen, so the grip point swings round it.
        Vector3 pen = At(rig, "pen", rig.Targets), grip = rig.Tool();
        int first = rig.Frames.Count;
        rig.Run("G1 C40 F3000");
        Assert.All(rig.Frames.Skip(first), frame => Assert.InRange((At(rig, "pen", frame.Targets) - pen).Length(), 0, 0.1));
        Assert.Equal(40 * Math.Sin(double.DegreesToRadians(20)), (rig.Tool() - grip).Length(), 0.05);
    }

    [Fact]
    public void A_tip_on_another_branch_moves_only_that_branch_and_a_reset_returns_to_the_tool()
    {
        var rig = new Rig(RobotConfig.Load("pan-tilt-arm"));
        Vector3 tool = rig.Tool(), target = At(rig, "camera", [0, 0, 0, 0, 0.5f, 0.3f]);
        rig.Run("$Tip=camera", FormattableString.Invariant($"G0 X{target.X:F4} Y{target.Y:F4} Z{target.Z:F4}"));
        Assert.InRange((At(rig, "camera", rig.Targets) - target).Length(), 0, 0.05);
        Assert.Equal(tool, rig.Tool());
        rig.Sender.Reset();
        Assert.Equal(tool.X, rig.Sender.Query().Position[0], 0.01);
    }

    [Theory]
    [InlineData("$Tip=nib", "'nib'")]
    [InlineData("$Tip=base", "No joint moves")]
    [InlineData("$Tip=", "takes a name")]
    public void A_refused_tip_stops_the_moves_that_were_meant_for_it(string line, string reason)
    {
        var rig = new Rig();
        Assert.Contains(reason, rig.Sender.Send(line).Message, StringComparison.Ordinal);
        rig.Refuse("G0 Z100", 9);
    }

    private static Vector3 At(Rig rig, string name, float[] values)
    {
        var pose = new Transform();
        rig.Config.Model.Tree.GetPose(rig.Config.Model.Tree.Find(name), values, pose);
        return pose.Millimetres();
    }
}
