using ArmController.Firmware.Records;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;
using static ArmController.Tests.Modeling.Samples;

namespace ArmController.Tests.Modeling;

public class ModelConfigTests
{
    [Fact]
    public void The_board_reads_back_the_same_model()
    {
        var config = new RobotConfig(Branched, "a.toml");
        KinematicTree written = config.Model.Tree;
        var read = new RobotModel(Firmware.Records.Record.Open(config.ToRecord()));
        float[] values = RandomValues(written, new Random(1));
        Assert.Equal(["waist", "lift", "slide", "pan"], read.Tree.Joints.Select(joint => joint.Name));
        Assert.Equal(["waist", "lift", "slide", "pan"], config.Model.JointTables.Select(table => table.Text("name")));
        Assert.Equal((0.1f, "level"), (read.Payload, read.Tool.Parent.Name));
        Assert.Equal(values[0] - values[3], Assert.Single(read.Tree.Constraints).Evaluate(values));
        foreach ((Frame a, Frame b) in written.Frames.Zip(read.Tree.Frames))
        {
            Assert.Equal(Entries(PoseOf(written, a, values)), Entries(PoseOf(read.Tree, b, values)));
            Assert.Equivalent(a.Inertia, b.Inertia);
        }
    }

    [Fact]
    public void A_Craig_table_gives_the_arm_of_its_standard_table()
    {
        ModelConfig standard = Model(Toml("dh = { a = 20, alpha = 90, d = 100, theta = 10 }", "dh = { a = 150, alpha = -30, d = 15 }", "dh = { d = 40, theta = 45 }"));
        ModelConfig craig = Model(Toml("mdh = { d = 100, theta = 10 }", "mdh = { a = 20, alpha = 90, d = 15 }", "mdh = { a = 150, alpha = -30, d = 40, theta = 45 }"));
        AssertNear(Entries(PoseOf(standard.Tree, standard.Tool, 0.3f, -1, 2)), Entries(PoseOf(craig.Tree, craig.Tool, 0.3f, -1, 2)), 1e-6);
    }

    [Fact]
    public void Mimic_factors_are_in_degrees_and_millimetres() =>
        Assert.Equal((5 - 20 + 0.25f * 40) * Degree, Model().Tree.Find("level").Coupling.Evaluate([0, 20 * Degree, 0.04f, 0]), 1e-6);

    [Fact]
    public void A_continuous_joint_has_the_travel_of_its_servo_on_the_board()
    {
        string text = Toml("dh = { a = 50 }\ntype = \"continuous\"").Replace("limits = [-180, 180]\n", "");
        Joint joint = new RobotModel(Firmware.Records.Record.Open(new RobotConfig(text, "a.toml").ToRecord())).Tree.Joints[0];
        Assert.Equal((false, -MathF.PI, MathF.PI), (joint.Continuous, joint.Lower, joint.Upper));
    }

    [Fact]
    public void A_named_chain_has_only_its_own_joints()
    {
        RobotChain head = RobotFile.Parse(Branched, "a.toml").Select(null, "HEAD");
        Assert.Equal(["waist", "pan"], head.Tree.Joints.Select(joint => joint.Name));
        KinematicTree whole = Model().Tree;
        AssertNear(Entries(PoseOf(whole, whole.Find("camera"), 0.5f, 0, 0, -0.3f)), Entries(PoseOf(head.Tree, head.Tip, 0.5f, -0.3f)), 1e-6);

        // With pan held at its park of 15°, the shared limit falls on the waist alone.
        JointConstraint limit = Assert.Single(RobotFile.Parse(Branched, "a.toml").Select().Tree.Constraints);
        AssertNear([-85 * Degree, 115 * Degree], [limit.Lower, limit.Upper], 1e-6);
    }

    [Fact]
    public void Any_frame_can_be_seen_from_any_other()
    {
        RobotFile robot = RobotFile.Parse(Branched, "a.toml");
        KinematicTree tree = robot.Tree;
        float[] values = RandomValues(tree, new Random(2));
        Transform expected = new(), actual = new();
        Vector3 point = new(0.01f, -0.02f, 0.03f), wanted = new(), found = new();
        foreach ((Frame frame, Frame reference) in tree.Frames.SelectMany(a => tree.Frames.Select(b => (a, b))))
        {
            expected.SetInverse(PoseOf(tree, reference, values));
            expected.SetProduct(expected, PoseOf(tree, frame, values));
            tree.GetPose(frame, reference, values, actual);
            AssertNear(Entries(expected), Entries(actual), 2e-6);
            expected.Apply(point, wanted);
            tree.GetPoint(frame, point, reference, values, found);
            AssertNear(Entries(wanted), Entries(found), 1e-6);
            Assert.Equal(new Vector3(expected.X, expected.Y, expected.Z).Length(), tree.GetDistance(frame, reference, values), 1e-6);

            RobotChain chain = robot.Select(reference.Name, frame.Name);
            chain.Chain.Forward([.. chain.Tree.Joints.Select(joint => values[tree.Find(joint.Name).Joint.Index])]);
            AssertNear(Entries(expected), Entries(chain.Chain.Pose), 3e-6);
        }
    }

    [Theory]
    [InlineData("[\"lift\", \"slide\"]", "[\"lift\", \"bracket\"]", "'joint.mimic.joints' names \"bracket\", which is not a driven joint")]
    [InlineData("[-1, 0.25]", "[-1]", "'joint.mimic.factors' must be a list of 2")]
    [InlineData("name = \"level\"", "name = \"level\"\nservo = { pin = 32 }", "'joint.servo' has no meaning on a mimic joint")]
    [InlineData("type = \"fixed\"", "type = \"fixed\"\nlimits = [0, 1]", "'joint.limits' has no meaning on a fixed joint")]
    [InlineData("[-100, 100]", "[0, 100]", "'constraint.limits' leave out -15")]
    [InlineData("tip = \"camera\"", "tip = \"camra\"", "did you mean \"Camera\"?")]
    [InlineData("name = \"head\"", "name = \"PAN\"", "'chain.name' is \"PAN\"")]
    [InlineData("mass_kg = 0.3\n", "", "'joint.mass_kg' is missing")]
    [InlineData("[100, 400,", "[-100, 400,", "'joint.inertia' must start with")]
    public void A_bad_model_is_refused_by_its_key(string good, string bad, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Model(Branched.Replace(good, bad))).Message);
}
