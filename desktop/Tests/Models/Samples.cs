using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;

namespace ArmController.Tests.Modeling;

/// <summary>Small robots, and comparisons, for the tests of models.</summary>
internal static class Samples
{
    public const float Degree = MathF.PI / 180;

    /// <summary>Every kind of joint, on two branches, with masses everywhere.</summary>
    public const string Branched = """
        format = 1
        [board]
        chip = "esp32"
        [base]
        mass_kg = 0.4
        com = [5, 0, 20]
        [[joint]]
        name = "waist"
        dh = { a = 10, alpha = 90, d = 80 }
        limits = [-90, 90]
        mass_kg = 0.2
        servo = { pin = 13 }
        [[joint]]
        name = "lift"
        mdh = { a = 15, alpha = 20, d = 5, theta = 30 }
        limits = [-80, 80]
        mass_kg = 0.3
        com = [50, 5, -3]
        inertia = [100, 400, 450, 20, -10, 5]
        servo = { pin = 25 }
        [[joint]]
        name = "bracket"
        type = "fixed"
        origin = { xyz = [100, 0, 10], rpy = [10, 0, 20] }
        mass_kg = 0.05
        [[joint]]
        name = "slide"
        type = "prismatic"
        origin = { xyz = [20, 0, 0] }
        axis = [2, 1, 0]
        limits = [0, 80]
        mass_kg = 0.1
        servo = { pin = 26, angles = [0, 80] }
        [[joint]]
        name = "level"
        dh = { a = 40, alpha = -90 }
        mimic = { joints = ["lift", "slide"], factors = [-1, 0.25], offset = 5 }
        mass_kg = 0.08
        [[joint]]
        name = "pan"
        parent = "waist"
        origin = { xyz = [0, 120, 0] }
        axis = [0, 1, 0]
        limits = [-90, 90]
        park = 15
        mass_kg = 0.06
        com = [10, 10, 0]
        servo = { pin = 27 }
        [tool]
        xyz = [30, 0, 0]
        mass_kg = 0.02
        payload_kg = 0.1
        [[point]]
        name = "Camera"
        parent = "pan"
        xyz = [25, 10, 0]
        rpy = [0, 90, 0]
        [[chain]]
        name = "head"
        tip = "camera"
        [[constraint]]
        joints = ["waist", "pan"]
        factors = [1, -1]
        limits = [-100, 100]
        """;

    public static ModelConfig Model(string text = Branched) => new RobotConfig(text, "a.toml").Model;

    /// <summary>A config of joints that differ only in the keys given.</summary>
    public static string Toml(params string[] joints) => "format = 1\n[board]\nchip = \"esp32\"\n" + string.Concat(joints.Select((keys, i) =>
        $"[[joint]]\nname = \"j{i + 1}\"\nlimits = [-180, 180]\nservo = {{ pin = {new[] { 13, 25, 26, 27 }[i]}, angles = [-180, 180] }}\n{keys}\n"));

    public static string Joint(string name, string parent, string child, string more = "", string type = "continuous") =>
        $"<joint name='{name}' type='{type}'><parent link='{parent}'/><child link='{child}'/>{more}</joint>\n";

    public static string Urdf(string links, params string[] joints) =>
        $"<robot name='r'>\n{string.Concat(links.Split(' ').Select(link => $"<link name='{link}'/>"))}\n{string.Concat(joints)}</robot>";

    public static RobotFile Reference(string name) => RobotFile.Load(Repo.Reference($"robots/{Path.GetExtension(name)[1..]}/{name}"));

    public static float[] RandomValues(KinematicTree tree, Random random) =>
        [.. tree.Joints.Select(joint => joint.Lower + random.NextSingle() * (joint.Upper - joint.Lower))];

    public static Transform PoseOf(KinematicTree tree, Frame frame, params float[] values)
    {
        var pose = new Transform();
        tree.GetPose(frame, values, pose);
        return pose;
    }

    public static float[] Entries(Transform t) => [t.R00, t.R01, t.R02, t.X, t.R10, t.R11, t.R12, t.Y, t.R20, t.R21, t.R22, t.Z];

    public static float[] Entries(Vector3 v) => [v.X, v.Y, v.Z];

    public static void AssertNear(IEnumerable<float> expected, IEnumerable<float> actual, double tolerance) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);
}
