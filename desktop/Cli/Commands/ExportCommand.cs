using System.CommandLine;
using System.Text;
using ArmController.Robots;

namespace ArmController.Cli;

/// <summary><c>armctl export</c></summary>
internal sealed class ExportCommand : Command
{
    public ExportCommand()
        : base("export", "Write a robot as URDF on standard output, with its limits, masses and collision shapes")
    {
        var robot = new RobotArgument();
        Add(robot);
        SetAction(parsed =>
        {
            string urdf = UrdfWriter.Write(RobotConfig.Load(parsed.GetRequiredValue(robot)));
            using Stream output = Console.OpenStandardOutput();
            output.Write(Encoding.UTF8.GetBytes(urdf));
            return Exit.Done;
        });
    }
}
