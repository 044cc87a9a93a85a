using System.Diagnostics;
using System.Text.Json;
using System.Xml.Linq;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;

namespace ArmController.Tests;

/// <summary><c>armctl export</c>, judged by Pinocchio.</summary>
public class ExportTests(ITestOutputHelper output)
{
    private const string OddName = "a <b> & \"c\" 'd' ]]> é";

    private static readonly string OddConfig = Bundle.Read("board-configs/desk-arm.toml")
        .Replace("name = \"desk-arm\"", $"name = \"{OddName.Replace("\"", "\\\"")}\"").Replace("\"waist\"", "\"base\"");

    [Fact]
    public void The_command_writes_names_as_text_between_base_and_tool()
    {
        using var armctl = new Armctl();
        File.WriteAllText(armctl.PathOf("odd.toml"), OddConfig);
        XElement robot = XElement.Parse(armctl.Run("export", "odd.toml").Out);
        string[] links = [.. robot.Elements("link").Select(link => (string)link.Attribute("name"))];
        Assert.Equal((OddName, "base", "tool"), ((string)robot.Attribute("name"), links[0], links[^1]));
        Assert.Distinct(links);
        Assert.Equal(-Math.PI / 2, (double)robot.Descendants("limit").First().Attribute("lower"), 1e-6);
        Assert.Equal(2, armctl.Run("export", "nothing").Status);
    }

    [Fact]
    public void Pinocchio_loads_every_robot_and_agrees_on_its_poses_and_mass()
    {
        string home = Environment.GetEnvironmentVariable("ARMCTL_PINOCCHIO");
        Assert.SkipWhen(string.IsNullOrEmpty(home), "ARMCTL_PINOCCHIO names no Pinocchio");
        using var folder = new Armctl();
        var random = new Random(1);
        RobotConfig[] configs = [.. Bundle.Names("board-configs").Select(RobotConfig.Load), new(OddConfig, "odd.toml")];
        float[] Draw(RobotConfig config) => [.. config.Joints.Select(joint => float.Lerp(joint.Lower, joint.Upper, random.NextSingle()))];
        float[][][] values = [.. configs.Select(config => Enumerable.Range(0, 100).Select(_ => Draw(config)).ToArray())];
        Frame[] Tips(RobotConfig config) => [config.Model.Tool, .. config.Model.Points, .. config.Model.Chains];
        for (int i = 0; i < configs.Length; i++) File.WriteAllText(folder.PathOf($"{i}.urdf"), UrdfWriter.Write(configs[i]));
        var cases = configs.Select((config, i) => new
        {
            path = folder.PathOf($"{i}.urdf"),
            links = Tips(config).Select(frame => frame.Name),
            values = values[i].Select(pose => config.Joints.ToDictionary(joint => joint.Name, joint => pose[joint.Index])),
        });

        var start = new ProcessStartInfo(Path.Combine(home, "bin/python"), [Repo.PathOf("desktop/Tests/Clients/judge_urdf.py")]);
        start.RedirectStandardInput = start.RedirectStandardOutput = true;
        using Process python = Process.Start(start);
        python.StandardInput.Write(JsonSerializer.Serialize(cases));
        python.StandardInput.Close();
        Verdict[] verdicts = JsonSerializer.Deserialize<Verdict[]>(python.StandardOutput.ReadToEnd(), JsonSerializerOptions.Web);

        double worst = 0;
        var ours = new Transform();
        foreach ((RobotConfig config, Verdict verdict, float[][] poses) in configs.Zip(verdicts, values))
        {
            Assert.Equal(config.Name, verdict.Name);
            Assert.Equal(config.Model.Tree.Frames.Sum(frame => frame.Inertia?.Mass ?? 0), verdict.Mass, 1e-5);
            Assert.InRange(verdict.Shapes, config.Section<CollisionConfig>().Capsules.Count,
                3 * config.Section<CollisionConfig>().Capsules.Count);
            foreach ((float[] pose, (Frame tip, double[] theirs)) in poses.SelectMany((pose, n) =>
                Tips(config).Zip(verdict.Poses[n]).Select(pair => (pose, pair))))
            {
                config.Model.Tree.GetPose(tip, pose, ours);
                worst = Math.Max(worst, 1000 * double.Hypot(double.Hypot(ours.X - theirs[0], ours.Y - theirs[1]), ours.Z - theirs[2]));
                float[] turn = [ours.R00, ours.R01, ours.R02, ours.R10, ours.R11, ours.R12, ours.R20, ours.R21, ours.R22];
                Assert.InRange(turn.Zip(theirs[3..], (a, b) => Math.Abs(a - b)).Max(), 0, 1e-5);
            }
        }

        output.WriteLine($"{configs.Length} robots: at worst {worst:F5} mm apart");
        Assert.InRange(worst, 0, 0.01);
    }

    private sealed record Verdict(string Name, double Mass, int Shapes, double[][][] Poses);
}
