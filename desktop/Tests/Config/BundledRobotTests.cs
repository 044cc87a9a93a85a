using System.Text.Json;
using ArmController.Client;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;

namespace ArmController.Tests;

public class BundledRobotTests
{
    public static TheoryData<string> Robots => [.. Bundle.Names("board-configs")];

    /// <summary>The bipeds walk in tests of their own, under their own budgets.</summary>
    public static TheoryData<string> Arms => [.. Bundle.Names("board-configs").Where(name => !Bipeds.Names.Contains(name))];

    [Theory]
    [MemberData(nameof(Robots))]
    public void It_passes_check_without_a_warning_and_has_an_example(string robot)
    {
        var config = RobotConfig.Load(robot);
        Assert.Empty(config.Warnings);
        Assert.Equal(robot, config.Name);
        Assert.Contains(robot, Bundle.Names("examples"));
    }

    [Theory]
    [MemberData(nameof(Arms))]
    public void Its_example_runs_within_the_budgets_and_ends_at_park(string robot)
    {
        var rig = new Rig(RobotConfig.Load(robot), Budgets.Metered());
        rig.Run(Bundle.Read($"examples/{robot}.gcode").Split('\n').Select(Job.Clean).Where(line => line.Length > 0));
        Assert.DoesNotContain(rig.Received, line => line.StartsWith("ALARM", StringComparison.Ordinal));
        Assert.All(rig.Config.Joints, joint => Assert.Equal(joint.Park, rig.Targets[joint.Index], 1e-3));
        rig.AssertWithinLimits();
        rig.AssertBudgets(slice: Budgets.ExampleSlice);
    }

    [Theory]
    [InlineData("mearm", 148, 0, 80, 0f, 90f, -90f)]
    [InlineData("eezybotarm-mk2", 234, 0, 227, 0f, 90f, -90f)]
    [InlineData("braccio", 2, 0, 72 + 125 + 125 + 195, 90f, 90f, 90f, 90f, 90f)]
    [InlineData("planar-arm", 259.808 + 51.764, 150 + 193.185, 0, 30f, 45f)]
    [InlineData("desk-arm", 130 + 80, 0, 100 + 120 + 20, 0f, 0f, 0f, 0f, 0f, 0f)]
    [InlineData("desk-arm-sensors", 130 + 80, 0, 100 + 120 + 20, 0f, 0f, 0f, 0f, 0f, 0f)]
    [InlineData("seven-joint", 130 + 70, 0, 110 + 140, 0f, 0f, 0f, 90f, 0f, 0f, 0f)]
    [InlineData("pan-tilt-arm", 120 + 80, 0, 90 + 120, 0f, 0f, 0f, 0f, 20f, 20f)]
    public void Its_tool_is_where_the_check_figures_say(string robot, double x, double y, double z, params float[] degrees) =>
        AssertAt([x / 1000, y / 1000, z / 1000], PoseOf(RobotConfig.Load(robot), "tool", [.. degrees.Select(float.DegreesToRadians)]));

    [Theory]
    [InlineData("mearm", 0, 0.080, 0.080, 0.068)]
    [InlineData("eezybotarm-mk2", 0.092, 0.135, 0.147, 0.087)]
    public void A_parallelogram_arm_follows_its_published_formula(string robot, double height, double upper, double fore, double level)
    {
        var config = RobotConfig.Load(robot);
        var random = new Random(7);
        for (int i = 0; i < 50; i++)
        {
            float[] q = [.. config.Joints.Select(joint => joint.Lower + random.NextSingle() * (joint.Upper - joint.Lower))];
            double reach = upper * Math.Cos(q[1]) + fore * Math.Cos(q[1] + q[2]) + level;
            Transform pose = PoseOf(config, "tool", q);
            AssertAt([reach * Math.Cos(q[0]), reach * Math.Sin(q[0]), height + upper * Math.Sin(q[1]) + fore * Math.Sin(q[1] + q[2])], pose);
            Assert.Equal(1, pose.R22, 1e-6);
        }
    }

    /// <summary>The published servo degrees, at the Arduino library's 544 to 2400 µs for 0 to 180°.</summary>
    [Theory]
    [InlineData("mearm", 45, 45, 0, 145.0, 118.0, 144.0)]
    [InlineData("mearm", -45, 135, -180, 49.0, 22.0, 36.0)]
    [InlineData("eezybotarm-mk2", 10, 70, -100, 91.726 - 20.497, 180.0 - 70, 70.0 - 100 + 135)]
    public void A_parallelogram_arm_sends_the_published_pulses(string robot, float waist, float shoulder, float elbow, params double[] servoDegrees)
    {
        float[] q = [.. new[] { waist, shoulder, elbow }.Select(float.DegreesToRadians)];
        foreach ((ServoSpec servo, double degrees) in RobotConfig.Load(robot).Section<ServoConfig>().Servos.Zip(servoDegrees))
        {
            Assert.Equal(544 + degrees * (2400 - 544) / 180, servo.Calibration.SignalAt(servo.ValueFor(q)), 1.0);
        }
    }

    [Theory]
    [InlineData("so-101", "so101", "tool")]
    [InlineData("braccio", "braccio", "wrist_roll")]
    public void It_matches_the_poses_of_its_URDF(string robot, string reference, string tip)
    {
        var config = RobotConfig.Load(robot);
        using var expected = JsonDocument.Parse(File.ReadAllText(Repo.Reference($"robots/expected/{reference}.json")));
        Assert.NotEqual(0, expected.RootElement.GetProperty("cases").GetArrayLength());
        foreach (JsonElement sample in expected.RootElement.GetProperty("cases").EnumerateArray())
        {
            Transform pose = PoseOf(config, tip, sample.GetProperty("q").Deserialize<float[]>());
            AssertAt(sample.GetProperty("position").Deserialize<double[]>(), pose);
            float[] rotation = [pose.R00, pose.R01, pose.R02, pose.R10, pose.R11, pose.R12, pose.R20, pose.R21, pose.R22];
            Assert.All(sample.GetProperty("rotation").Deserialize<double[]>().Zip(rotation), pair => Assert.Equal(pair.First, pair.Second, 5e-5));
        }
    }

    private static Transform PoseOf(RobotConfig config, string frame, float[] values)
    {
        var pose = new Transform();
        KinematicTree tree = config.Model.Tree;
        tree.GetPose(tree.Find(frame), values, pose);
        return pose;
    }

    /// <summary>Within 0.01 mm on each axis.</summary>
    private static void AssertAt(double[] metres, Transform pose) => Assert.All(metres.Zip([pose.X, pose.Y, pose.Z]), pair => Assert.Equal(pair.First, pair.Second, 1e-5));
}
