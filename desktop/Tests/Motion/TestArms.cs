using System.Text;
using System.Text.RegularExpressions;
using ArmController.Robots;

namespace ArmController.Tests;

/// <summary>Arms for the tests of motion.</summary>
internal static class TestArms
{
    public static readonly string[] Bundled =
        [.. Robots.Bundle.Names("board-configs").Where(name => !Bipeds.Names.Contains(name))];

    /// <summary>A bundled arm with more tables. A [motion] among them takes the place of its own.</summary>
    public static RobotConfig With(string name, string tables) => With(RobotConfig.Load(name), tables);

    public static RobotConfig With(RobotConfig config, string tables)
    {
        string text = tables.Contains("[motion]", StringComparison.Ordinal) ? Regex.Replace(config.Text, @"\[motion\]\nfloor.*\n", "") : config.Text;
        return new RobotConfig(text + "\n" + tables, config.Root.File);
    }

    /// <summary>A bundled arm that may go anywhere inside its limits, and lies in its park pose.</summary>
    public static RobotConfig Bare(string name) => Bare(RobotConfig.Load(name));

    public static RobotConfig Bare(RobotConfig config)
    {
        const string Keys = @"(?m)^(\[motion\]\nfloor.*|\[\[keep_out\]\]\n.*\n.*|capsules = \[\n(.*\n)*?\]|(radius|capsules|rest) =.*)\n";
        return new RobotConfig(Regex.Replace(config.Text, Keys, ""), config.Root.File);
    }

    /// <summary>A random arm. Every other one has its own limits of acceleration and jerk for each joint, from gentle to hard.</summary>
    public static RobotConfig Random(Random random, int joints)
    {
        RobotConfig config = RandomArms.Config(random, joints);
        if (random.Next(2) == 0) return config;
        IEnumerable<string> lines = config.Text.Split('\n').Select(line =>
        {
            if (!line.StartsWith("max_speed", StringComparison.Ordinal)) return line;
            int acceleration = random.Next(150, 2000);
            return $"{line}\nmax_accel = {acceleration}\nmax_jerk = {acceleration * random.Next(3, 40)}";
        });
        return new RobotConfig(string.Join('\n', lines), "random.toml");
    }

    /// <summary>
    /// Six joints as they are really built, which random rows never are: a spherical wrist, three parallel axes, an offset wrist or a
    /// gantry, from a hand's length to a person's, with travels of up to a whole turn.
    /// </summary>
    public static RobotConfig Built(Random random)
    {
        double scale = Math.Exp(random.Between(-0.7, 1.8));
        int Length(int least = 60, int most = 160) => (int)(scale * random.Next(least, most));
        int Offset() => random.Next(2) * Length(5, 40);
        int family = random.Next(4);
        (int A, int Alpha, int D)[] rows = family switch
        {
            0 => [(Offset(), 90, Length()), (Length(), 0, Offset()), (Offset(), 90, 0), (0, -90, Length()), (0, 90, 0), (0, 0, Offset())],
            1 => [(0, 90, Length()), (-Length(), 0, 0), (-Length(), 0, 0), (0, 90, Length(20, 50)), (0, -90, Length(20, 50)), (0, 0, Offset())],
            2 => [(Offset(), 90, Length()), (Length(), 0, 0), (Offset(), 90, 0), (0, -90, Length()), (0, 90, Length(10, 40)), (0, 0, Offset())],
            _ => [(0, -90, Length()), (0, -90, Length()), (0, 0, Length()), (0, -90, 0), (0, 90, 0), (0, 0, Offset())],
        };
        var text = new StringBuilder("format = 1\n[board]\nchip = \"esp32\"\n");
        int[] pins = [13, 25, 26, 27, 32, 33];
        for (int i = 0; i < 6; i++)
        {
            bool slides = family == 3 && i < 3;
            text.Append(FormattableString.Invariant($$"""
                [[joint]]
                name = "j{{i}}"
                type = "{{(slides ? "prismatic" : "revolute")}}"
                dh = { a = {{rows[i].A}}, alpha = {{rows[i].Alpha}}, d = {{rows[i].D}}, theta = {{(slides ? -90 : 90 * random.Next(-1, 2))}} }
                limits = [{{random.Next(-180, -60)}}, {{random.Next(60, 181)}}]
                servo = { pin = {{pins[i]}}, angles = [-180, 180] }

                """));
        }

        return new RobotConfig(text + $"[tool]\nxyz = [{Offset()}, 0, {Length(20, 80)}]\n", "built.toml");
    }
}
