#nullable enable annotations

using ArmController.Robots;
using static ArmController.Tests.Modeling.Samples;

namespace ArmController.Tests.Modeling;

public class GripperImportTests
{
    private const string Reach = "<origin xyz='0.1 0 0'/>", Travel = "<limit lower='-0.2' upper='1'/>";

    [Theory]
    [InlineData("so101", 5)]
    [InlineData("so100", 5)]
    [InlineData("braccio", 5)]
    [InlineData("koch_low_cost_arm", 4)]
    [InlineData("open_manipulator_x", 4)]
    [InlineData("panda", 7)]
    public void A_published_arm_gets_its_gripper(string name, int joints)
    {
        RobotConfig config = Import(Reference($"{name}.urdf"));
        Assert.NotNull(config.Section<ServoConfig>().Gripper);
        Assert.Equal(joints, config.Joints.Count(joint => !joint.Name.Contains("end_effector")));
    }

    [Fact]
    public void A_jaw_and_its_mimic_become_the_gripper_which_M3_closes()
    {
        RobotConfig config = Import(Arm(
            Joint("left_finger", "c", "d", Reach + Travel, "revolute"),
            Joint("other", "c", "e", "<mimic joint='left_finger' multiplier='-1'/>")));
        Assert.Equal(["one", "two"], config.Joints.Select(joint => joint.Name));
        var rig = new Rig(config);
        rig.Sender.Pause(0.1);
        Assert.Equal(2000, rig.Pulses()[^1], 2.0);
        rig.Run("M3");
        rig.Sender.Pause(0.1);
        Assert.Equal(1000, rig.Pulses()[^1], 2.0);
    }

    [Theory]
    [InlineData("gripper", null, true)]
    [InlineData("gripper", "e", false)]
    [InlineData("gripper_roll", null, false)]
    [InlineData("three", null, false)]
    public void A_wrist_or_a_joint_that_carries_the_chosen_tip_stays_a_joint(string name, string? tip, bool grips)
    {
        RobotConfig config = Import(Arm(Joint(name, "c", "d", Reach + Travel, "revolute"), Joint("end", "d", "e", Reach, "fixed")), tip);
        Assert.Equal((grips, grips ? 2 : 3), (config.Section<ServoConfig>().Gripper is not null, config.Joints.Length));
    }

    [Theory]
    [InlineData("-inf", "inf", true)]
    [InlineData(" -INF ", "+Inf", true)]
    [InlineData("-.inf", ".inf", true)]
    [InlineData("-Infinity", "1e999", true)]
    [InlineData("-1", "inf", false)]
    public void An_infinite_limit_is_none(string lower, string upper, bool continuous)
    {
        string joint = Joint("j", "a", "b", $"<limit lower='{lower}' upper='{upper}' velocity='inf' effort='inf'/>", "revolute");
        Kinematics.Joint imported = Import(RobotFile.Parse(Urdf("a b", joint), "r.urdf")).Joints[0];
        Assert.Equal(continuous, imported.Continuous);
        Assert.True(imported.Upper > 3);
    }

    [Fact]
    public void An_infinite_length_is_refused() => Assert.Contains("beyond the limit", Assert.Throws<InputException>(
        () => RobotFile.Parse(Urdf("a b", Joint("j", "a", "b", "<origin xyz='inf 0 0'/>")), "r.urdf")).Message);

    private static RobotFile Arm(params string[] hand) =>
        RobotFile.Parse(Urdf("a b c d e", [Joint("one", "a", "b"), Joint("two", "b", "c", Reach), .. hand]), "r.urdf");

    private static RobotConfig Import(RobotFile robot, string? tip = null) => new(ConfigWriter.Write(robot, null, tip).Text, "a.toml");
}
