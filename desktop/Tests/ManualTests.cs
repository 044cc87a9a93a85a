using System.CommandLine;
using System.Text.RegularExpressions;
using ArmController.Robots;

namespace ArmController.Tests;

/// <summary>Holds the manual's tables and links to the code.</summary>
public class ManualTests
{
    private static readonly string[] SourceFolders = ["docs", "examples", "firmware", "hardware-tests", "shared", "wiring"];

    [Fact]
    public void The_config_page_lists_exactly_the_keys_that_are_read()
    {
        IEnumerable<string> robots = Bundle.Names("board-configs").Concat(Directory.GetFiles(FormatTests.Folder, "*.toml", SearchOption.AllDirectories));
        HashSet<string> known = [.. robots.SelectMany(robot => RobotConfig.Load(robot).Root.KnownKeys)];
        HashSet<string> listed = [.. FirstCells("docs/config.md").SelectMany(cell => Matches(cell, "`([^`]+)`"))];

        // A table needs no row of its own, and the keys of `drives` are the user's names of joints.
        known.RemoveWhere(key => key.StartsWith("joint.servo.drives.", StringComparison.Ordinal));
        known.RemoveWhere(key => !listed.Contains(key) && listed.Any(other => other.StartsWith(key + ".", StringComparison.Ordinal)));
        AssertSame(known, listed);
    }

    [Fact]
    public void The_serial_page_lists_exactly_the_error_codes() =>
        AssertSame(InFirmware(@"(?:new Outcome|Refuse)\(\s*([1-9]\d*),"), FirstCells("docs/serial.md").SelectMany(cell => Matches(cell, @"error:(\d+)")));

    [Fact]
    public void The_safety_page_lists_exactly_the_alarm_codes() =>
        AssertSame(InFirmware(@"(?:new Alarm\(|\wCode = )(\d+)"), FirstCells("docs/safety.md").SelectMany(cell => Matches(cell, @"ALARM:(\d+)")));

    [Fact]
    public void The_serial_page_and_the_help_line_list_exactly_the_commands()
    {
        string[] names = [.. InFirmware(@"base\((?:machine, )?""([A-Z]+)""")];
        AssertSame(names, FirstCells("docs/serial.md").SelectMany(cell => Matches(cell.ToUpperInvariant(), @"\$([A-Z]+)")));

        // Push and pull are for armctl, not for typing.
        AssertSame(names.Except(["PUSH", "PULL"]), Matches(new Rig(home: false).Sender.Send("$").Lines[^1].ToUpperInvariant(), @"\$([A-Z]+)"));
    }

    [Fact]
    public void The_readme_lists_exactly_the_commands_of_the_tool() => AssertSame(
        Cli.Program.Commands().Select(command => command.Name),
        FirstCells("README.md").SelectMany(cell => Matches(cell, "`([a-z]+)`")));

    [Fact]
    public void Every_armctl_line_in_the_manual_uses_real_commands_and_options()
    {
        Dictionary<string, Command> commands = Cli.Program.Commands().ToDictionary(command => command.Name);
        var uses = Pages().SelectMany(page => Regex.Matches(File.ReadAllText(page), @"(?m)(?:^[ $]*|`|\| )armctl ([a-z]+)([^`|#\n]*)")).ToList();
        Assert.NotEmpty(uses);
        Assert.All(uses, use =>
        {
            Command command = Assert.Contains(use.Groups[1].Value, commands);
            Assert.Empty(Matches(use.Groups[2].Value, "(--[a-z-]+)").Except([.. command.Options.Select(option => option.Name), "--help"]));
        });
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading()
    {
        IEnumerable<string> broken =
            from page in Pages()
            from link in Matches(File.ReadAllText(page), @"\]\((?!https?:)([^)\s]+)\)")
            let parts = link.Split('#')
            let target = parts[0].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page), parts[0])
            where !Path.Exists(target) || (parts.Length > 1 && !Anchors(target).Contains(parts[1]))
            select $"{Path.GetRelativePath(Repo.Root, page)}: {link}";
        AssertSame([], broken);
    }

    private static IEnumerable<string> Anchors(string page) =>
        Matches(File.ReadAllText(page), "(?m)^#+ (.*)").Select(title => Regex.Replace(title.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-'));

    private static IEnumerable<string> Pages() =>
        SourceFolders.SelectMany(folder => Directory.GetFiles(Repo.PathOf(folder), "*.md", SearchOption.AllDirectories)).Append(Repo.PathOf("README.md"));

    private static IEnumerable<string> FirstCells(string page) => Matches(File.ReadAllText(Repo.PathOf(page)), @"(?m)^\|([^|]*)\|");

    private static IEnumerable<string> InFirmware(string pattern) =>
        Directory.GetFiles(Repo.PathOf("firmware"), "*.cs", SearchOption.AllDirectories).SelectMany(file => Matches(File.ReadAllText(file), pattern));

    private static IEnumerable<string> Matches(string text, string pattern) => Regex.Matches(text, pattern).Select(match => match.Groups[1].Value);

    private static void AssertSame(IEnumerable<string> real, IEnumerable<string> listed)
    {
        string missing = string.Join(", ", real.Except(listed)), extra = string.Join(", ", listed.Except(real));
        Assert.True(missing + extra == "", $"Missing from the manual: {missing}\nNot in the project: {extra}");
    }
}
