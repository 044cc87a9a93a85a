using System.Text.RegularExpressions;
using System.Xml.Linq;
using ArmController.Kinematics;
using ArmController.Robots;
using ArmController.Setup;

namespace ArmController.Tests;

/// <summary><c>armctl calibrate --geometry</c>, and the play that <c>calibrate</c> measures.</summary>
public class GeometryTests(ITestOutputHelper output)
{
    private const string True = "true error", HeldOut = "held out of the fit";

    [Theory]
    [InlineData("so-101", false, 4, 2)]
    [InlineData("desk-arm-sensors", false, 4, 2)]
    [InlineData("desk-arm", false, 2, 100)]
    [InlineData("so-101", true, 4, 2)]
    [InlineData("desk-arm-sensors", true, 4, 2)]
    [InlineData("desk-arm", true, 2, 100)]
    public void The_true_error_falls(string robot, bool physics, double factor, double most)
    {
        int first = (int)Owner.Setting("GEOMETRY_FIRST_SEED", 1), seeds = (int)Owner.Setting("GEOMETRY_SEEDS", physics ? 0 : 1);
        Assert.SkipWhen(seeds == 0, "GEOMETRY_SEEDS is not set");
        var errors = new List<(double Before, double After, double HeldOut)>();
        foreach (int seed in Enumerable.Range(first, seeds))
        {
            using var owner = new SheetOwner(robot, seed, physics);
            Assert.True(owner.Calibrate(), owner.Transcript);
            Assert.Equal(FamilyOf(owner.Before), FamilyOf(owner.Saved));
            errors.Add((owner.Reported(True).Before, owner.Reported(True).After, owner.Reported(HeldOut).After));
            output.WriteLine($"seed {seed}: {errors[^1]}{(owner.Transcript.Contains("mistaken") ? ", and a touch was named" : "")}");
        }

        static double Rms(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));
        double before = Rms(errors.Select(e => e.Before)), after = Rms(errors.Select(e => e.After));
        output.WriteLine($"{robot}, physics {physics}: {before:F2} to {after:F2} mm RMS, {before / after:F1} times; the worst seed ends at "
            + $"{errors.Max(e => e.After):F2}, the least gain is {errors.Min(e => e.Before / e.After):F1}; held out "
            + $"{Rms(errors.Select(e => e.HeldOut)):F2}");
        Assert.InRange(after, 0, Math.Min(most, before / factor));
    }

    [Fact]
    public void A_touch_on_the_wrong_mark_is_named_and_does_no_harm()
    {
        using var owner = new SheetOwner("so-101", 101);
        string mark = null;
        owner.Answer = (question, usual) =>
        {
            if (!question.StartsWith("5 of 16", StringComparison.Ordinal)) return usual;
            mark = Regex.Match(question, @"mark (\w+)").Groups[1].Value;
            owner.Hands.Guide([.. owner.Hands.Values.Select((value, joint) => joint == 0 ? value + 0.06f : value)]);
            return usual;
        };
        Assert.True(owner.Calibrate());
        Assert.Equal($"Touch 5 on the table, mark {mark}, looks mistaken",
            Assert.Single(Regex.Matches(owner.Transcript, "Touch .*? mistaken")).Value);
        Assert.InRange(owner.Reported(True).After, 0, 2);
    }

    [Fact]
    public void What_the_touches_cannot_tell_is_left_alone_and_the_virtual_arm_stays_as_it_is()
    {
        using var owner = new SheetOwner("desk-arm-sensors", 102);
        owner.Answer = (question, usual) => question.Contains("square") ? "n" : usual;
        Assert.True(owner.Calibrate());
        Assert.Matches("left alone: waist zero, hand zero", owner.Transcript);
        foreach (int joint in new[] { 0, 5 }) Assert.Equal(2048, owner.Saved.Section<EncoderConfig>().Encoders[joint].Zero);
        Assert.All(owner.Saved.Section<CompensationConfig>().Servos, servo => Assert.Equal(0.8, servo.Backlash / Bench.Degree, 0.15));

        float[] values = [0.1f, -0.3f, 0.2f, 0.4f, -1, 0.5f];
        string Truth(RobotConfig config)
        {
            VirtualConfig truth = config.Section<VirtualConfig>();
            Geometry.Transform tool = new Skeleton(truth.Model.Tree, values)[truth.Model.Tool];
            return $"{tool.X:F5} {tool.Y:F5} {tool.Z:F5} "
                + string.Concat(truth.Joints.Select(j =>
                $"{j.Calibration.ValueAt(1000):F5} {j.Backlash:F5} {j.EncoderZero} {j.Compliance};"));
        }

        Assert.Equal(Truth(owner.Before), Truth(owner.Saved));
    }

    [Theory]
    [InlineData("planar-arm")]
    [InlineData("mearm")]
    public void Other_kinds_of_arm_get_better_too(string robot)
    {
        using var owner = new SheetOwner(robot, 103);
        Assert.True(owner.Calibrate(), owner.Transcript);
        (double before, double after) = owner.Reported(True);
        output.WriteLine($"{robot}: {before} to {after} mm; held out {owner.Reported(HeldOut)}");
        Assert.InRange(after, 0, before);
        Assert.InRange(owner.Reported(HeldOut).After, 0, 1.5);
    }

    [Fact]
    public void Bad_answers_move_nothing_and_too_few_touches_change_no_length()
    {
        using var owner = new SheetOwner("desk-arm", 104);
        var answers = new Queue<string>(["up a bit", "z-300", "x1,500", "q"]);
        var pulses = new HashSet<double>();
        owner.Answer = (question, usual) =>
        {
            if (!question.StartsWith("2 of", StringComparison.Ordinal)) return usual;
            pulses.Add(owner.Simulation.Robot.Pulse(1));
            return answers.Dequeue();
        };
        Assert.True(owner.Calibrate());
        Assert.Single(pulses);
        Assert.Contains("A jog may be 30 mm long at most", owner.Transcript);
        Assert.Contains("A fit needs 8 touches, and there are 1", owner.Transcript);
        Assert.Contains("a = 120,", owner.Saved.Text);
    }

    [Fact]
    public void When_the_input_ends_the_fit_so_far_is_kept_aside()
    {
        using var owner = new SheetOwner("so-101", 105);
        owner.Answer = (question, usual) => question.StartsWith("14 of", StringComparison.Ordinal) ? null : usual;
        Assert.False(owner.Calibrate());
        Assert.Equal(owner.Before.Text, owner.Saved.Text);
        var aside = RobotConfig.Load(owner.Path.Replace(".toml", "-unfinished.toml"));
        Assert.NotEqual(owner.Before.Model.Tool.Origin.Z, aside.Model.Tool.Origin.Z);
    }

    [Fact]
    public void The_sheet_is_to_scale_and_a_name_stays_text()
    {
        var sheet = new MarkSheet(1);
        XElement page = XElement.Parse(sheet.ToSvg("<b>&"));
        Assert.Contains("Marks for <b>&.", page.Value);
        Assert.Equal(("260mm", "0 0 260 190"), (page.Attribute("width").Value, page.Attribute("viewBox").Value));
        Assert.Equal(new(0.135f, 0.11f), sheet.Marks.Single(mark => mark.Name == "A4").At, (a, b) => (a - b).Length() < 1e-6);
        Assert.Contains("M14,25h12M20,19v12", page.ToString());
    }

    [Fact]
    public void The_command_measures_the_play_and_refuses_what_does_not_go_together()
    {
        using var armctl = new Armctl();
        CliResult result = armctl.Run("calibrate", "planar-arm", "--only", "play", "--auto");
        Assert.True(result.Status == 0, result.Out + result.Error);
        Assert.All(
            RobotConfig.Load(armctl.PathOf("planar-arm-practice.toml")).Section<CompensationConfig>().Servos,
            servo => Assert.Equal(0.8, servo.Backlash / Bench.Degree, 0.1));
        Assert.Contains("is for an arm", armctl.Run("calibrate", "biped-12", "--geometry").Error);
        Assert.Equal(2, armctl.Run("calibrate", "so-101", "--geometry", "--only", "play").Status);
    }

    private static IkFamily FamilyOf(RobotConfig config) => new IkSolver(new Chain(config.Model.Tree, config.Model.Tool)).Family;
}
