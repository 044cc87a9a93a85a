using System.CommandLine;
using System.Text;
using ArmController.Robots;

namespace ArmController.Cli;

/// <summary><c>armctl import</c></summary>
internal sealed class ImportCommand : Command
{
    public ImportCommand()
        : base("import", "Start a config from a URDF or .kin file")
    {
        var chain = new ChainOptions(this, "FILE", "A .urdf or Tekkotsu .kin file");
        var output = new Option<string>("--out", "--output", "-o") { HelpName = "FILE.toml", Description = "A new file to write, in place of standard output" };
        Add(output);
        SetAction(parsed =>
        {
            (RobotFile robot, string? baseName, string? tipName) = chain.Load(parsed);
            if (robot.Config is not null) throw new InputException($"{robot.File}: this is already a config; import reads URDF and .kin files");
            ImportedConfig config = ConfigWriter.Write(robot, baseName, tipName);
            string? path = parsed.GetValue(output) is "-" ? null : parsed.GetValue(output);
            if (File.Exists(path)) throw new InputException($"{path}: the file exists, and import does not overwrite a config");
            if (path is not null) Outputs.DemandFile(path);
            using (Stream stream = path is null ? Console.OpenStandardOutput() : TextFile.Create(path))
            {
                stream.Write(Encoding.UTF8.GetBytes(config.Text));
            }

            ChainOptions.Note(config.Notes);
            return Exit.Done;
        });
    }
}
