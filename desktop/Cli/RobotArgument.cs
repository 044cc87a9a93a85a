using System.CommandLine;
using ArmController.Robots;

namespace ArmController.Cli;

/// <summary>The ROBOT argument that most commands take.</summary>
internal sealed class RobotArgument : Argument<string>
{
    public const string Help = "A .toml file, or the name of a bundled config", Default = "desk-arm";

    public RobotArgument()
        : base("ROBOT") => Description = Help;

    /// <summary>Whether a word that stands elsewhere on the command line was meant as a robot.</summary>
    public static bool IsRobot(string word) =>
        word.EndsWith(".toml", StringComparison.OrdinalIgnoreCase) || (!File.Exists(word) && Bundle.Names("board-configs").Contains(word, StringComparer.OrdinalIgnoreCase));

    /// <summary>Loads a config that is about to move a robot, and prints its warnings.</summary>
    public static RobotConfig Load(string robot)
    {
        var config = RobotConfig.Load(robot);
        foreach (string warning in config.Warnings) Console.Error.WriteLine($"warning: {warning}");
        return config;
    }
}
