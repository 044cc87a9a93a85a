using ArmController.Robots;

namespace ArmController.Tests;

public class GcodeOrderTests
{
    [Fact]
    public void The_gripper_waits_for_the_arm_and_the_arm_for_the_gripper()
    {
        var rig = new Rig();
        List<(bool Arm, bool Gripper)> moving = [];
        rig.Simulation.FrameDone += _ => moving.Add((!rig.Machine.Guard.Still, rig.Machine.Servos.Gripper.Moving));
        rig.Run("G1 Z120 F3000", "M3 S60", "G1 Z160");
        Assert.Equal(0.6, rig.Machine.Servos.Gripper.Share, 1e-4);
        Assert.DoesNotContain((true, true), moving);
        Assert.InRange(moving.IndexOf((false, true)), moving.IndexOf((true, false)), moving.LastIndexOf((true, false)));
    }

    [Fact]
    public void A_line_whose_move_is_refused_changes_neither_the_gripper_nor_a_mode()
    {
        var rig = new Rig();
        IReadOnlyList<string> modes = rig.Sender.Send("$G").Lines;
        rig.Refuse("G91 G20 G1 X900 F10 M3 S100", 33);
        Assert.Equal(modes, rig.Sender.Send("$G").Lines);
        Assert.Equal(0, rig.Machine.Servos.Gripper.Share);
    }

    [Fact]
    public void Check_mode_vets_each_move_from_the_end_of_the_last_and_moves_nothing()
    {
        var rig = new Rig(RobotConfig.Load("planar-arm"));
        float[] park = rig.Targets;
        rig.Run("$C", "G0 X450 Y0", "G91 G1 X30 F3000", "M3");
        rig.Refuse("X30", 33);
        Assert.All(rig.Frames, frame => Assert.Equal(park, frame.Targets));
        Assert.Equal(0, rig.Machine.Servos.Gripper.Share);
    }
}
