using System.CommandLine;
using ArmController.Client;
using ArmController.Robots;

namespace ArmController.Cli;

/// <summary><c>armctl push</c></summary>
internal sealed class PushCommand : Command
{
    public PushCommand()
        : base("push", "Store a config on a board, which then restarts with it")
    {
        var robot = new RobotArgument();
        Add(robot);
        var port = new PortOptions(this, required: true);
        SetAction(parsed =>
        {
            RobotConfig config = RobotArgument.Load(parsed.GetRequiredValue(robot));
            using Link link = port.Open(parsed)!;
            var sender = Sender.Checked(link);
            sender.Connect();
            BoardRecord.Push(sender, config, Console.Error.WriteLine);
            Console.WriteLine($"{config.Name} is stored on the board. Its servos are off until $H.");
            return Exit.Done;
        });
    }
}
