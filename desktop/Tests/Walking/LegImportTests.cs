using System.Numerics;
using ArmController.Robots;
using static System.FormattableString;

namespace ArmController.Tests;

/// <summary><c>armctl import --legs</c>.</summary>
public class LegImportTests
{
    private const string DarwinFeet = "MP_ANKLE2_L,MP_ANKLE2_R";

    private static string Darwin => Repo.Reference("robots/urdf/darwin_op.urdf");

    [Fact]
    public void Darwin_op_walks_a_metre_with_no_edit_but_its_servos_figures()
    {
        using var armctl = new Armctl();
        CliResult result = armctl.Run("import", Darwin, "--legs", DarwinFeet);
        Assert.Contains("guessed to lie 33.8 mm under the ankles", result.Error);
        Assert.Contains("inertia is impossibly large", result.Error);

        // An MX-28 at 12 V: 2.5 N·m and 55 rpm.
        var config = new RobotConfig(result.Out.Replace("pulse_us", "stall_torque = 25.5, speed = 330, pulse_us"), "darwin.toml");
        var trial = new Trial(config, "$Walk=20,52,0,0");
        TestContext.Current.TestOutputHelper.WriteLine($"{trial}");
        Assert.True(trial.StayedUp);
        Assert.InRange(trial.X, 1000, 1150);
    }

    [Fact]
    public void The_real_interpreter_walks_darwin_op_like_the_desktop() =>
        NanoClr.AssertSame(Import(RobotFile.Load(Darwin), DarwinFeet), rig => rig.Run("$H", "$Walk=3,52,0,5"));

    [Theory]
    [InlineData("zxyyyx")]
    [InlineData("xyyyx")]
    [InlineData("yyx")]
    [InlineData("zx")]
    public void Other_axes_and_a_bent_zero_pose_give_the_same_robot(string axes)
    {
        RobotConfig plain = Import(Legs(axes, Quaternion.Identity, 0), "left,right");
        Quaternion lying =
            Quaternion.CreateFromAxisAngle(Vector3.UnitX, MathF.PI / 2) * Quaternion.CreateFromAxisAngle(Vector3.UnitZ, MathF.PI);
        RobotConfig other = Import(Legs(axes, lying, axes.Length == 3 ? 0 : 0.5f), "left,right");
        Assert.All(plain.Model.Tree.Frames.Zip(other.Model.Tree.Frames), pair =>
            Assert.Equal(0, Vector3.Distance(Skeleton.PositionOf(pair.First.Origin), Skeleton.PositionOf(pair.Second.Origin)), 1e-5));
        var rig = new Rig(other);
        double step = other.Section<BipedConfig>().UsualStep.Forward;
        rig.Run(Invariant($"$Walk=4,{step},0,0"), "G4 P0.3");
        Assert.InRange(rig.Simulation.Robot.Pose.X * 1000 / (4 * step), 0.8, 1.2);
    }

    [Fact]
    public void Feet_that_are_boxes_give_the_soles()
    {
        const string Box =
            "<collision><origin xyz='0.01 0 -0.003' rpy='0 0 1.5707963'/><geometry><box size='0.05 0.09 0.004'/></geometry></collision>";
        Walking.Biped biped = Import(Legs("zxyyyx", Quaternion.Identity, 0, Box), "left,right").Legs();
        Assert.Equal([0.09, 0.05, -0.01, 0.025], [biped.SoleLength, biped.SoleWidth, biped.Left.AnkleX, biped.Left.AnkleZ],
            (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Theory]
    [InlineData("darwin_op", "MP_TIBIA_L,MP_TIBIA_R", "has 4 joints of its own (j_pelvis_l")]
    [InlineData("darwin_op", "MP_ANKLE1_L,MP_ANKLE1_R", "cannot walk: MP_ANKLE1_L has j_")]
    [InlineData("darwin_op", "MP_ANKLE2_L,MP_ANKLE2_L", "has 0 joints of its own")]
    [InlineData("darwin_op", "MP_ANKLE2_L", "LEFT,RIGHT")]
    [InlineData("darwin_op", "MP_ANKLE2_L,MP_ANKEL2_R", "did you mean \"MP_ANKLE2_R\"")]
    [InlineData("nao_v50", "l_sole,r_sole", "RHipYawPitch follows another joint")]
    public void Legs_that_cannot_walk_get_the_joint_and_the_reason(string file, string feet, string message)
    {
        var robot = RobotFile.Load(Repo.Reference($"robots/urdf/{file}.urdf"));
        Assert.Contains(message, Assert.Throws<InputException>(() => LegImport.Write(robot, feet)).Message);
    }

    private static RobotConfig Import(RobotFile robot, string feet) => new(LegImport.Write(robot, feet).Text, "imported.toml");

    /// <summary>A URDF of two legs with these axes, all turned as a whole, and with each joint's zero bent by so many radians.</summary>
    private static RobotFile Legs(string axes, Quaternion turn, float bend, string foot = "")
    {
        static string Text(Vector3 v) => Invariant($"{v.X} {v.Y} {v.Z}");
        static string Link(string name, double mass) => Invariant($"<link name='{name}'><inertial><mass value='{mass}'/>")
            + "<inertia ixx='1e-5' iyy='1e-5' izz='1e-5' ixy='0' ixz='0' iyz='0'/></inertial></link>";
        string xml = Link("body", 0.5);
        foreach ((string side, int sign) in new[] { ("left", 1), ("right", -1) })
        {
            string parent = "body";
            for (int i = 0; i < axes.Length; i++)
            {
                Vector3 axis = Vector3.Transform(new Vector3(axes[i] == 'x' ? 1 : 0, axes[i] == 'y' ? 1 : 0, axes[i] == 'z' ? 1 : 0), turn);
                float drop = i > 0 && axes[i - 1] == 'y' && axes[i] == 'y' ? 0.07f : 0.025f;
                Vector3 at = Vector3.Transform(i == 0 ? new Vector3(0, sign * 0.04f, 0) : -drop * Vector3.UnitZ, turn);
                xml += Link($"{side}{i}", 0.03)
                    + $"<joint name='{side}_{i}' type='revolute'><parent link='{parent}'/><child link='{side}{i}'/>"
                    + $"<origin xyz='{Text(at)}' rpy='{Text(bend * axis)}'/><axis xyz='{Text(axis)}'/><limit lower='-2.5' upper='2.5' velocity='6'/></joint>";
                parent = $"{side}{i}";
            }

            xml += $"<link name='{side}'>{foot}</link><joint name='{side}_foot' type='fixed'><parent link='{parent}'/><child link='{side}'/>"
                + $"<origin xyz='{Text(Vector3.Transform(new Vector3(0, sign * 0.008f, -0.02f), turn))}'/></joint>";
        }

        return RobotFile.Parse($"<robot name='legs'>{xml}</robot>", "legs.urdf");
    }
}
