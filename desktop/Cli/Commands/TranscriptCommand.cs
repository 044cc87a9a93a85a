using System.CommandLine;
using ArmController.Client;
using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Cli;

/// <summary><c>armctl transcript</c></summary>
internal sealed class TranscriptCommand : Command
{
    public TranscriptCommand()
        : base("transcript", "Play files of lines to send and replies to expect, against a board. The robot moves")
    {
        var files = new Argument<string[]>("FILE") { Description = "Each line is a verb, such as send or expect, and its text", Arity = ArgumentArity.OneOrMore };
        var robot = new Option<string>("--robot") { Description = "With no port, the robot of the virtual board", HelpName = "ROBOT", DefaultValueFactory = _ => RobotArgument.Default };
        Add(files);
        Add(robot);
        var port = new PortOptions(this);
        SetAction(parsed =>
        {
            (string Path, string[] Lines)[] transcripts = [.. parsed.GetRequiredValue(files).Select(path => (path, Read(path)))];
            using Link link = port.Open(parsed) ?? new VirtualLink(new Simulation(RobotConfig.Load(parsed.GetRequiredValue(robot))));
            using var interrupt = new Interrupt();
            var sender = new Sender(link) { Cancellation = interrupt.Token };
            try
            {
                foreach ((string path, string[] lines) in transcripts)
                {
                    sender.Connect();
                    string? fault = new Transcript(sender, path).Play(lines);
                    Console.WriteLine(fault is null ? $"PASS {path}" : $"FAIL {fault}");
                    if (fault is null) continue;
                    sender.Hold();
                    return Exit.Refused;
                }

                return Exit.Done;
            }
            catch (OperationCanceledException)
            {
                return Interrupt.Hold(sender);
            }
        });
    }

    private static string[] Read(string path)
    {
        string[] lines = TextFile.ReadAll(path, 1 << 20).Split('\n');
        return Array.Exists(lines, line => line.Trim() is [not '#', ..]) ? lines : throw new InputException($"{path}: there is nothing to play");
    }
}
