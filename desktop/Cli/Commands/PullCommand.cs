using System.CommandLine;
using ArmController.Client;
using ArmController.Robots;

namespace ArmController.Cli;

/// <summary><c>armctl pull</c></summary>
internal sealed class PullCommand : Command
{
    public PullCommand()
        : base("pull", "Fetch the config that a board holds, comments and all")
    {
        var file = new Argument<string?>("FILE") { Description = "A new file to write it to. Without it, standard output", Arity = ArgumentArity.ZeroOrOne };
        Add(file);
        var port = new PortOptions(this, required: true);
        SetAction(parsed =>
        {
            string? path = parsed.GetValue(file) is "-" ? null : parsed.GetValue(file);
            if (path is not null) Outputs.DemandNewFile(path);
            using Link link = port.Open(parsed)!;
            var sender = Sender.Checked(link);
            sender.Connect();
            string text = BoardRecord.Pull(sender);
            using var writer = new StreamWriter(path is null ? Console.OpenStandardOutput() : TextFile.Create(path));
            writer.Write(text);
            return Exit.Done;
        });
    }
}
