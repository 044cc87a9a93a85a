using System.Text;
using ArmController.Robots;
using ArmController.Setup;

namespace ArmController.Tests;

public class ConfigEditTests
{
    [Theory]
    [InlineData("[[joint]]\n[[joint]]\nservo = { angles = [1, 2] }     # é\n", "[[joint]]\n[[joint]]\nservo = { angles = [30, 4] }    # é\n")]
    [InlineData("# 🦾\n[[joint]]\n[[Joint]]\n\"Servo\".Angles=[1,2]", "# 🦾\n[[joint]]\n[[Joint]]\n\"Servo\".Angles=[30, 4]")]
    [InlineData("[[joint]]\n[[joint]]\nservo = { pin = 1 }\n", "[[joint]]\n[[joint]]\nservo = { pin = 1, angles = [30, 4] }\n")]
    [InlineData("[[joint]]\n[[joint]]\nservo = {}\n", "[[joint]]\n[[joint]]\nservo = { angles = [30, 4] }\n")]
    [InlineData("[[joint]]\n[[joint]]\nservo.pin = 1 # a\n\n# b\n[tool]", "[[joint]]\n[[joint]]\nservo.pin = 1 # a\nservo.angles = [30, 4]\n\n# b\n[tool]")]
    [InlineData("[[joint]]\n[joint.servo]\n[[joint]]\n# c\n[joint.servo] # d", "[[joint]]\n[joint.servo]\n[[joint]]\n# c\n[joint.servo] # d\nangles = [30, 4]")]
    [InlineData("joint = [{}, { servo = { angles = [1, 2] } }]", "joint = [{}, { servo = { angles = [30, 4] } }]")]
    [InlineData("[[joint]]\n[[joint]]\nservo.angles = [\n  1, # a\n  2, # b\n]\n", "[[joint]]\n[[joint]]\nservo.angles = [\n  30, # a\n  4, # b\n]\n")]
    [InlineData("[[joint]]\n[[joint]]\nservo.angles = [1, # a\n  2, 3] # b\n", "[[joint]]\n[[joint]]\nservo.angles = [30, 4 # a\n] # b\n")]
    public void AKeyIsSetInAnyStyle(string before, string after) => Assert.Equal(after, TomlEditor.Set(before, "joint.1.servo.angles", "[30, 4]"));

    [Theory]
    [InlineData("a = 1", "a = 1\n\n[imu]\nrpy = 5\n")]
    [InlineData("imu.type = 1\n[b]\n", "imu.type = 1\nimu.rpy = 5\n[b]\n")]
    public void AMissingTableIsMade(string before, string after) => Assert.Equal(after, TomlEditor.Set(before, "imu.rpy", "5"));

    [Theory]
    [InlineData("utf-8", false, "\n")]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-8", false, "\r")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16BE", false, "\n")]
    [InlineData("utf-32", true, "\n")]
    [InlineData("iso-8859-1", false, "\r\n")]
    public void TheFileKeepsItsCommentsEncodingAndLineEnds(string name, bool mark, string ending)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] Encode(string text) => [.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text.Replace("\n", ending))];
        string text = "# Größe: 90°\n" + Owner.Unboxed("mearm", 3).Text;
        using Owner plain = new(Encoding.UTF8.GetBytes(text)), saved = new(Encode(text));
        Assert.True(plain.Calibrate("waist") && saved.Calibrate("waist"));

        string calibrated = File.ReadAllText(plain.Path);
        static IEnumerable<string> Comments(string toml) => toml.Split('\n').Where(line => line.Contains('#')).Select(line => line[line.IndexOf('#')..]);
        Assert.NotEqual(text, calibrated);
        Assert.Equal(Comments(text), Comments(calibrated));
        Assert.Equal(Encode(calibrated), File.ReadAllBytes(saved.Path));
    }

    [Fact]
    public void ALinkStaysALinkAndNoBackupIsOverwritten()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows makes links only for administrators");
        using var folder = new Armctl();
        File.WriteAllText(folder.PathOf("real.toml"), "0");
        File.CreateSymbolicLink(folder.PathOf("link.toml"), "real.toml");
        new ConfigFile([(byte)'1']).Save(folder.PathOf("link.toml"));
        new ConfigFile([(byte)'2']).Save(folder.PathOf("link.toml"));
        Assert.Equal("real.toml", new FileInfo(folder.PathOf("link.toml")).LinkTarget);
        Assert.Equal("012", string.Concat("real.bak real-2.bak real.toml".Split(' ').Select(file => File.ReadAllText(folder.PathOf(file)))));
    }

    [Theory]
    [InlineData("desk-arm", "waist", "anticlockwise, seen from above", "right at -90, forward at 0, left at 90")]
    [InlineData("desk-arm", "shoulder", "clockwise, seen from the robot's left", "shoulder to elbow points forward at -90, up at 0, backward at 90")]
    [InlineData("mearm", "elbow", "sets shoulder + elbow", "down at -90, forward at 0, up at 90")]
    public void AJointIsDescribedByItsGeometry(string robot, string joint, string sense, string marks)
    {
        var config = RobotConfig.Load(robot);
        string words = JointWords.Describe(config, new Posture(config), config.Joints.Single(each => each.Name == joint));
        Assert.Contains(" " + sense, words);
        Assert.Contains(marks, words);
    }
}
