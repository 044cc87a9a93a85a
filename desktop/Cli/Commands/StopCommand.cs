using System.CommandLine;
using ArmController.Client;

namespace ArmController.Cli;

/// <summary><c>armctl stop</c></summary>
internal sealed class StopCommand : Command
{
    public StopCommand()
        : base("stop", "Stop a robot in any state, whoever started it, and drop its job. The servos keep holding")
    {
        var port = new PortOptions(this, required: true);
        SetAction(parsed =>
        {
            using Link link = port.Open(parsed)!;
            Status status = Sender.Checked(link).Hold();
            Console.WriteLine($"Stopped: {status.State} at {status.Words}");
            return Exit.Done;
        });
    }
}
