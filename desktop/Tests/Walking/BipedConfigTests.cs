using ArmController.Dynamics;
using ArmController.Robots;

namespace ArmController.Tests;

public class BipedConfigTests
{
    [Theory]
    [InlineData("biped-12", 1.2)]
    [InlineData("biped-10", 1.1)]
    public void The_stance_puts_the_centre_of_mass_between_the_feet(string name, double kilograms)
    {
        RobotConfig config = Bipeds.Load(name);
        var statics = new Statics(config.Model.Tree);
        statics.GetTorques(config.Section<BipedConfig>().Standing, new float[config.Joints.Length]);
        Assert.Equal(kilograms, statics.Mass, 1e-5);
        Assert.Equal(0, statics.CenterOfMass.X + config.Legs().TorsoX, 1e-5);
        Assert.Equal(0, statics.CenterOfMass.Y + config.Legs().TorsoY, 1e-5);
        Assert.Equal(config.Legs().Gains.Height, statics.CenterOfMass.Z + config.Legs().TorsoZ, 1e-5);
        Assert.Empty(config.Warnings);
    }

    [Theory]
    [InlineData("biped.height = 230", "'biped.height' of 230 mm")]
    [InlineData("biped.height = 100", "beyond its limits")]
    [InlineData("biped.stance = 50", "soles touch")]
    [InlineData("biped.zmp_inset = 28", "no room")]
    [InlineData("biped.left_sole = \"left_knee\"", "five or six revolute joints")]
    [InlineData("biped.left_sole = \"right_sole\"", "shares a joint")]
    [InlineData("biped.right_sole = \"rihgt_sole\"", "did you mean \"right_sole\"")]
    [InlineData("biped.brace = { angle = 40 }", "'biped.brace.angle'")]
    [InlineData("biped.step_second = 1", "did you mean 'step_seconds'")]
    public void A_wrong_key_is_named(string key, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Bipeds.Load("biped-12", key)).Message);

    [Theory]
    [InlineData(@"axis = \[0, 0, 1\]", "axis = [0, 1, 0]", "left_hip_yaw for its hip yaw joint")]
    [InlineData(@"xyz = \[0, 0, -75\]", "xyz = [0, 4, -75]", "one upright plane")]
    [InlineData(@"xyz = \[0, 0, -75\]", "xyz = [75, 0, 0]", "hang down")]
    [InlineData(@"(?m)^(mass_kg|com|inertia) = .*$", "", "needs the robot's masses")]
    [InlineData("model = \"mg996r\"", "compliance = 5", "'biped.sag'")]
    [InlineData("name = \"left_sole\"", "name = \"foot\"", "'biped.left_sole' is missing")]
    public void A_robot_that_the_gait_cannot_drive_is_refused(string pattern, string replacement, string message)
    {
        string text = System.Text.RegularExpressions.Regex.Replace(Bipeds.Text("biped-12"), pattern, replacement);
        Assert.Contains(message, Assert.Throws<InputException>(() => new RobotConfig(text, "legs.toml")).Message);
    }
}
