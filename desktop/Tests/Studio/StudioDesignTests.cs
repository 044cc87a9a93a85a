using System.Text.Json;
using ArmController.Robots;
using ArmController.Studio;

namespace ArmController.Tests;

public class StudioDesignTests
{
    private static readonly string DeskArm = RobotConfig.Load("desk-arm").Text;

    public static TheoryData<string> Robots => [.. Bundle.Names("board-configs")];

    [Theory]
    [MemberData(nameof(Robots))]
    public void Every_bundled_robot_has_a_row_for_each_joint_and_survives_a_rename(string robot)
    {
        var config = RobotConfig.Load(robot);
        DesignReport report = Set(config.Text, 1, "name", "second");
        Assert.Null(report.Error);
        Assert.Equal("second", report.Rows[1].Name);
        Assert.All(report.Model.Joints, joint => Assert.Contains(report.Rows, row => row.Name == joint.Name));
        Assert.Equal(new RobotView(config).Shape.Rest.Frames, report.Model.Rest.Frames);
    }

    [Fact]
    public void A_cell_changes_its_value_and_nothing_else_in_the_text()
    {
        DesignReport report = Set(DeskArm, 1, "dh.a", 150.5);
        Assert.Equal(DeskArm.Replace("a = 120,", "a = 150.5,"), report.Text);
        Assert.Equal(190.5, report.Model.Rest.Frames[report.Model.Tool][11], 0.01);
    }

    [Theory]
    [InlineData("desk-arm", 0, "park")]
    [InlineData("desk-arm", 6, "rpy.2")]
    [InlineData("pan-tilt-arm", 0, "origin.xyz.2")]
    [InlineData("pan-tilt-arm", 1, "origin.rpy.0")]
    public void A_key_that_the_text_lacks_is_added(string robot, int row, string key)
    {
        DesignReport report = Set(RobotConfig.Load(robot).Text, row, key, 10);
        Assert.Null(report.Error);
        Assert.Equal(10.0, report.Rows[row].Cells[key]);
    }

    [Fact]
    public void An_error_names_its_line_and_cell()
    {
        DesignReport report = Set(DeskArm, 2, "limits.0", 100);
        Assert.Null(report.Model);
        Assert.Equal("limits", report.Error.Key);
        Assert.Equal("limits = [100, 90]", report.Text.Split('\n')[report.Error.Line - 1]);
    }

    [Fact]
    public void A_name_with_quotes_and_line_breaks_stays_one_text()
    {
        const string name = "a\"\n[gripper]";
        DesignReport report = Set(DeskArm, 0, "name", name);
        Assert.Equal((name, "name"), (report.Rows[0].Name, report.Error.Key));
    }

    [Fact]
    public void An_added_joint_gets_a_free_pin_and_removing_it_restores_the_text()
    {
        DesignReport added = Designer.Read(DeskArm, new DesignEdit("add"));
        Assert.Equal(7, added.Model.Joints.Length);
        Assert.Equal(DeskArm, Designer.Read(added.Text, new DesignEdit("remove", 6)).Text);
    }

    [Fact]
    public void The_workspace_of_a_planar_arm_is_flat_and_shaded_from_poor_to_best()
    {
        double[][] samples = [.. new RobotView(RobotConfig.Load("planar-arm")).SampleWorkspace(null).Samples.Chunk(4)];
        Assert.Contains(Enumerable.Range(0, 3), axis => samples.All(sample => Math.Abs(sample[axis] - samples[0][axis]) < 0.02));
        Assert.InRange(samples.Min(sample => sample[3]), 0, 0.2);
        Assert.Equal(1, samples.Max(sample => sample[3]));
    }

    private static DesignReport Set(string text, int row, string key, object value) =>
        Designer.Read(text, new DesignEdit("set", row, key, JsonSerializer.SerializeToElement(value)));
}
