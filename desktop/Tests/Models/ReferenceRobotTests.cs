using System.Text.Json.Nodes;
using ArmController.Dynamics;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;
using static ArmController.Tests.Modeling.Samples;

namespace ArmController.Tests.Modeling;

/// <summary>Real robot files, against what Orocos KDL computes for them.</summary>
public class ReferenceRobotTests
{
    public static readonly TheoryData<string> Robots =
        ["braccio", "darwin_op", "koch_low_cost_arm", "mycobot_280", "nao_v50", "open_manipulator_x", "panda", "puma560", "so100", "so101", "ur5"];

    [Theory]
    [MemberData(nameof(Robots))]
    public void Poses_and_Jacobians_agree_with_KDL(string name)
    {
        (JsonNode expected, RobotChain robot) = Load(name);
        Assert.Equal(expected["joints"].AsArray().Select(joint => (string)joint), robot.Tree.Joints.Select(joint => joint.Name));
        float[] jacobian = new float[6 * robot.Tree.Joints.Length];
        foreach (JsonNode sample in expected["cases"].AsArray())
        {
            AssertPose(sample, robot.Chain);
            robot.Chain.GetJacobian(jacobian);
            AssertNear(Floats(sample["jacobian"]), jacobian, 1e-5);
        }
    }

    [Theory]
    [MemberData(nameof(Robots))]
    public void An_imported_chain_is_the_same_robot(string name)
    {
        (JsonNode expected, RobotChain robot) = Load(name);
        ModelConfig model = Model(ConfigWriter.Write(robot.Robot, (string)expected["base"], (string)expected["tip"]).Text);
        int n = model.Tree.Joints.Length;
        float[] before = new float[n], after = new float[n];
        foreach (JsonNode sample in expected["cases"].AsArray())
        {
            AssertPose(sample, new Chain(model.Tree, model.Tool));
            float[] q = Floats(sample["q"]);
            new NewtonEuler(robot.Tree).GetTorques(q, q, q, before);
            new NewtonEuler(model.Tree).GetTorques(q, q, q, after);
            AssertNear(before, after, 1e-4 * before.Max(Math.Abs));
        }
    }

    [Fact]
    public void UR5_dynamics_agree_with_KDL()
    {
        (JsonNode expected, RobotChain robot) = Load("ur5");
        var dynamics = new NewtonEuler(robot.Tree);
        float[] torques = new float[6], mass = new float[36];
        foreach (JsonNode sample in expected["cases"].AsArray())
        {
            void Check(string key, float[] actual) => AssertNear(Floats(sample[key]), actual, 1e-4 * Floats(sample[key]).Max(Math.Abs));
            float[] q = Floats(sample["q"]);
            dynamics.GetTorques(q, Floats(sample["qd"]), Floats(sample["qdd"]), torques);
            Check("torque", torques);
            dynamics.GetGravity(q, torques);
            Check("gravity", torques);
            new Statics(robot.Tree).GetTorques(q, torques);
            Check("gravity", torques);
            dynamics.GetMassMatrix(q, mass);
            Check("mass", mass);
        }
    }

    [Theory]
    [InlineData("braccio.urdf", 6)]
    [InlineData("darwin_op.urdf", 24)]
    [InlineData("koch_low_cost_arm.urdf", 5)]
    [InlineData("mycobot_280.urdf", 6)]
    [InlineData("nao_v50.urdf", 25)]
    [InlineData("open_manipulator_x.urdf", 5)]
    [InlineData("panda.urdf", 8)]
    [InlineData("puma560.urdf", 6)]
    [InlineData("so100.urdf", 6)]
    [InlineData("so101.urdf", 6)]
    [InlineData("ur5.urdf", 6)]
    [InlineData("HandEye.kin", 5)]
    [InlineData("Chiara.kin", 24)]
    [InlineData("ERS-7.kin", 22)]
    public void Every_file_loads_and_imports_whichever_tip_is_chosen(string file, int joints)
    {
        RobotFile robot = Reference(file);
        Assert.Equal(joints, robot.Tree.Joints.Length);
        Assert.NotEmpty(new RobotConfig(ConfigWriter.Write(robot).Text, "a.toml").ToRecord());
        foreach (Frame tip in robot.Tips)
        {
            int count = robot.Select(null, tip.Name).Tree.Joints.Length;
            if (count > 0) Assert.Equal(count, Model(ConfigWriter.Write(robot, null, tip.Name).Text).Tree.Joints.Length);
        }
    }

    [Fact]
    public void Xacro_with_only_expressions_is_refused() =>
        Assert.Matches("xacro .*ar3.urdf.xacro > .*ar3.urdf$", Assert.Throws<InputException>(() => RobotFile.Load(Repo.Reference("robots/urdf/ar3.urdf.xacro"))).Message);

    [Fact]
    public void A_leg_whose_hip_mimics_the_other_has_six_joints_of_its_own()
    {
        RobotChain left = Reference("nao_v50.urdf").Select(null, "l_sole"), right = left.Robot.Select(null, "r_sole");
        Assert.Equal("RHipYawPitch", right.Tree.Joints[0].Name);
        Transform a = PoseOf(left.Tree, left.Tip, -0.4f, 0.2f, -0.5f, 1, -0.5f, 0.1f), b = PoseOf(right.Tree, right.Tip, -0.4f, -0.2f, -0.5f, 1, -0.5f, -0.1f);
        AssertNear([a.X, -a.Y, a.Z], [b.X, b.Y, b.Z], 1e-6);
    }

    [Theory]
    [InlineData("HandEye.kin", "GripperFrame", 482.70f, 0, 16)]
    [InlineData("Chiara.kin", "GripperFrame", 345.05f, 30, 41)]
    [InlineData("ERS-7.kin", "LFrFootFrame", 68.97f, 67.20f, -134.74f)]
    public void Tekkotsu_frames_stand_where_they_should_at_zero(string file, string tip, float x, float y, float z)
    {
        RobotChain robot = Reference(file).Select(null, tip);
        Transform pose = PoseOf(robot.Tree, robot.Tip, new float[robot.Tree.Joints.Length]);
        AssertNear([x, y, z], [pose.X * 1000, pose.Y * 1000, pose.Z * 1000], 0.006);
    }

    [Theory]
    [InlineData(1.25f, 1.000f, 0.022f)]
    [InlineData(-29.5f, 0.871f, -0.492f)]
    public void The_AIBO_neck_gives_the_published_matrices(float tilt, float cos, float sin)
    {
        RobotChain neck = Reference("ERS-7.kin").Select(null, "NECK:tilt");
        Transform pose = PoseOf(neck.Tree, neck.Tip, tilt * Degree);
        pose.SetPosition(pose.X * 1000, pose.Y * 1000, pose.Z * 1000);
        AssertNear([cos, -sin, 0, 67.5f, 0, 0, -1, 0, sin, cos, 0, 19.5f], Entries(pose), 0.001);
    }

    private static float[] Floats(JsonNode list) => [.. list.AsArray().Select(item => (float)item)];

    private static (JsonNode Expected, RobotChain Robot) Load(string name)
    {
        JsonNode expected = JsonNode.Parse(File.ReadAllText(Repo.Reference($"robots/expected/{name}.json")));
        return (expected, Reference((string)expected["urdf"]).Select((string)expected["base"], (string)expected["tip"]));
    }

    private static void AssertPose(JsonNode sample, Chain chain)
    {
        chain.Forward(Floats(sample["q"]));
        Transform t = chain.Pose;
        float[] position = Floats(sample["position"]);
        Assert.InRange(new Vector3(position[0] - t.X, position[1] - t.Y, position[2] - t.Z).Length(), 0, 3e-6);
        AssertNear(Floats(sample["rotation"]), [t.R00, t.R01, t.R02, t.R10, t.R11, t.R12, t.R20, t.R21, t.R22], 1e-5);
    }
}
