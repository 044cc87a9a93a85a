using System.CommandLine;
using System.Text;
using ArmController.Robots;

namespace ArmController.Cli;

/// <summary><c>armctl wiring</c></summary>
internal sealed class WiringCommand : Command
{
    private readonly RobotArgument robot = new() { Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<bool> table = new("--table") { Description = "Print the pin table and the parts list as Markdown, in place of the diagram" };
    private readonly Option<string?> folder = new("--out") { Description = "Write NAME.svg and NAME.md into this folder", HelpName = "DIR" };
    private readonly Option<bool> all = new("--all") { Description = "Every bundled config; needs --out" };

    public WiringCommand()
        : base("wiring", "Draw a config's wiring, with a pin table and a parts list, as SVG on standard output")
    {
        Add(robot);
        Add(table);
        Add(folder);
        Add(all);
        SetAction(Run);
    }

    private static void Write(Stream stream, string text)
    {
        // As bytes, because a console's own code page has no Ω.
        using (stream) stream.Write(Encoding.UTF8.GetBytes(text));
    }

    private int Run(ParseResult parsed)
    {
        string? one = parsed.GetValue(robot), target = parsed.GetValue(folder);
        if (parsed.GetValue(all) ? one is not null || target is null : one is null) throw new InputException("give a ROBOT, or --all with --out DIR. See: armctl wiring --help");
        foreach (string source in one is null ? Bundle.Names("board-configs") : [one])
        {
            RobotConfig config = RobotArgument.Load(source);
            var sheet = new WiringSheet(config);
            if (target is null)
            {
                Write(Console.OpenStandardOutput(), parsed.GetValue(table) ? sheet.ToMarkdown() : WiringDiagram.Draw(sheet));
                continue;
            }

            string name = Path.GetFileNameWithoutExtension(config.Root.File), path = Path.Combine(target, name);
            Outputs.MakeFolder(target);
            Write(TextFile.Create(path + ".svg"), WiringDiagram.Draw(sheet));
            Write(TextFile.Create(path + ".md"), sheet.ToMarkdown(name + ".svg"));
            Console.WriteLine($"wrote {path}.svg and {path}.md");
        }

        return Exit.Done;
    }
}
