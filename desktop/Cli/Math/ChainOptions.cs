using System.CommandLine;
using ArmController.Robots;

namespace ArmController.Cli;

/// <summary>The ROBOT of a math command, with <c>--base</c> and <c>--tip</c>.</summary>
internal sealed class ChainOptions
{
    private readonly Argument<string> robot;
    private readonly Option<string> from = new("--base") { HelpName = "NAME", Description = "The link that stands still; by default the root" };
    private readonly Option<string> tip = new("--tip") { HelpName = "NAME", Description = "The link, point or chain that moves; by default the tool, or the only tip" };

    public ChainOptions(Command command, string name = "ROBOT", string help = "A .toml, .urdf or .kin file, or the name of a bundled config")
    {
        command.Add(robot = new Argument<string>(name) { Description = help });
        command.Add(from);
        command.Add(tip);
    }

    public static void Note(IEnumerable<string> notes)
    {
        foreach (string note in notes) Console.Error.WriteLine($"note: {note}");
    }

    public string Path(ParseResult parsed) => parsed.GetRequiredValue(robot);

    public bool NamesAChain(ParseResult parsed) => (parsed.GetValue(from) ?? parsed.GetValue(tip)) is not null;

    public (RobotFile Robot, string? Base, string? Tip) Load(ParseResult parsed) =>
        (RobotFile.Load(Path(parsed)), parsed.GetValue(from), parsed.GetValue(tip));

    public RobotChain Select(ParseResult parsed)
    {
        (RobotFile file, string? baseName, string? tipName) = Load(parsed);
        Note(file.Notes);
        return file.Select(baseName, tipName);
    }
}
