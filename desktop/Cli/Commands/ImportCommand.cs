using System.CommandLine;
using System.Text;
using ArmController.Robots;
using ArmController.Setup;

namespace ArmController.Cli;

/// <summary><c>armctl import</c></summary>
internal sealed class ImportCommand : Command
{
    public ImportCommand()
        : base("import", "Start a config from a URDF or .kin file, or from LeRobot's calibration of an SO-101")
    {
        var chain = new ChainOptions(this, "FILE", "A .urdf or Tekkotsu .kin file, or LeRobot's .json");
        var output = new Option<string>("--out", "--output", "-o") { HelpName = "FILE.toml", Description = "A new file to write, in place of standard output" };
        var legs = new Option<string>("--legs") { HelpName = "LEFT,RIGHT", Description = "Make a biped of the chains to these two links, its feet" };
        Add(output);
        Add(legs);
        SetAction(parsed =>
        {
            string? feet = parsed.GetValue(legs);
            bool calibration = LeRobotCalibration.Recognises(chain.Path(parsed));
            if (feet is not null && (calibration || chain.NamesAChain(parsed)))
            {
                throw new InputException("--legs is for a URDF or .kin file, and goes with neither --base nor --tip");
            }

            ImportedConfig config = calibration ? FromCalibration(chain, parsed) : FromModel(chain, parsed, feet);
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

    private static ImportedConfig FromCalibration(ChainOptions chain, ParseResult parsed) => chain.NamesAChain(parsed)
        ? throw new InputException("--base and --tip are for a URDF or .kin file, not for a calibration")
        : LeRobotConfig.Write(chain.Path(parsed));

    private static ImportedConfig FromModel(ChainOptions chain, ParseResult parsed, string? feet)
    {
        (RobotFile robot, string? baseName, string? tipName) = chain.Load(parsed);
        if (robot.Config is not null) throw new InputException($"{robot.File}: this is already a config; import reads URDF and .kin files");
        return feet is null ? ConfigWriter.Write(robot, baseName, tipName) : LegImport.Write(robot, feet);
    }
}
