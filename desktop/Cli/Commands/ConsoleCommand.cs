using System.Collections.Concurrent;
using System.CommandLine;
using System.Globalization;
using ArmController.Client;
using ArmController.Firmware.Protocol;
using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Cli;

/// <summary><c>armctl console</c></summary>
internal sealed class ConsoleCommand : Command
{
    private const int MostWaiting = 100_000;
    private const string Help = """
        Type lines for the controller: $H homes, $ lists its commands, ? ! ~ act at once. The console's own commands:
          :record      remember the present pose (after $Relax, guide the arm there by hand)
          :undo        forget the last one
          :save FILE   write the poses as a program
          :reset       soft reset
          :quit        leave. Ctrl-C holds the robot and leaves
        """;

    private readonly Option<string> robot = new("--robot") { Description = "With no port, the robot of the virtual board", HelpName = "ROBOT", DefaultValueFactory = _ => RobotArgument.Default };
    private readonly PortOptions port;
    private readonly VirtualBoardOptions board;
    private readonly List<string> poses = [];
    private readonly Queue<string> waiting = new();
    private int unanswered;
    private bool unsaved;

    public ConsoleCommand()
        : base("console", "Type to a board, and record poses as a program")
    {
        Add(robot);
        board = new VirtualBoardOptions(this);
        port = new PortOptions(this) { VirtualOnly = board.All };
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        Simulation? simulation = port.Name(parsed) is null ? board.Start(parsed, RobotArgument.Load(parsed.GetRequiredValue(robot))) : null;
        using TraceWriter? trace = simulation is null ? null : board.StartTrace(parsed, simulation);
        using Link link = port.Open(parsed) ?? new VirtualLink(simulation!, realTime: true);
        using var interrupt = new Interrupt();
        var sender = Sender.Checked(link);
        Status found = sender.Attach();

        // A robot that is busy or held is left as it is, for its owner to resume or reset.
        if (!found.IsMoving && found.State != "Hold:0") found = sender.Connect();
        Console.WriteLine($"Connected: {found.State}");
        if (!Console.IsInputRedirected) Console.WriteLine(Help);
        sender.Received += line =>
        {
            if (!line.StartsWith('<')) Console.WriteLine(line);
        };

        var typed = new BlockingCollection<string>(64);
        _ = Task.Run(() =>
        {
            while (Console.ReadLine() is { } line) typed.Add(line.Trim());
            typed.Add(":quit");
        });

        sender.Cancellation = interrupt.Token;
        try
        {
            while (true)
            {
                if (!Obey(sender, Next(sender, typed))) return Exit.Done;
            }
        }
        catch (OperationCanceledException)
        {
            return Interrupt.Hold(sender);
        }
        finally
        {
            if (unsaved && poses.Count > 0) Console.WriteLine($"These poses were not saved:\n{string.Join('\n', poses)}");
        }
    }

    /// <summary>The next line, once it can be sent. A hold or a resume overtakes the lines that wait for room.</summary>
    private string Next(Sender sender, BlockingCollection<string> typed)
    {
        bool Ready() => waiting.TryPeek(out string? first) && (first is "?" or [':', ..] || sender.HasRoomFor(Job.Clean(first)));
        sender.WaitUntil(() =>
        {
            while (!Ready() && waiting.Count < MostWaiting && typed.TryTake(out string? line))
            {
                if (line is "!" or "~") sender.Signal(line == "!" ? Signals.Hold : Signals.Resume);
                else waiting.Enqueue(line);
            }

            return Ready();
        });
        return waiting.Dequeue();
    }

    private bool Obey(Sender sender, string line)
    {
        switch (line.Split(' ', 2, StringSplitOptions.TrimEntries))
        {
            case [":quit" or "quit" or "exit"]:
                Finish(sender);
                return false;
            case ["?"]:
                Status status = sender.Query();
                Console.WriteLine($"<{string.Join('|', [status.State, .. status.Fields.Select(field => $"{field.Key}:{field.Value}")])}>");
                break;
            case [":reset"]:
                sender.Reset();
                break;
            case [":record"]:
                Status pose = sender.WaitUntilStill();
                poses.Add($"$Move={string.Join(',', pose.Joints.Select(value => value.ToString("0.###", CultureInfo.InvariantCulture)))} ; {pose.Words}");
                unsaved = true;
                Console.WriteLine($"Pose {poses.Count}: {pose.Words}");
                break;
            case [":undo"]:
                if (poses.Count > 0) poses.RemoveAt(poses.Count - 1);
                Console.WriteLine($"{poses.Count} poses are recorded");
                break;
            case [":save", string path]:
                Save(path);
                break;
            case [[':', ..] or "help", ..]:
                Console.WriteLine(Help);
                break;
            default:
                if (Job.FindOddCharacter(Job.Clean(line)) is { } cause) Console.Error.WriteLine(cause);
                else Send(sender, Job.Clean(line));
                break;
        }

        return true;
    }

    private void Send(Sender sender, string line)
    {
        unanswered++;
        sender.Post(line, _ => unanswered--);
    }

    /// <summary>Waits for the replies and for the robot to stop; in a hold, no more replies will come.</summary>
    private void Finish(Sender sender)
    {
        for (; ; sender.Pause(0.2))
        {
            bool answered = unanswered == 0;
            Status status = sender.Query();
            if (status.State == "Hold:0" || (answered && !status.IsMoving)) return;
        }
    }

    private void Save(string path)
    {
        try
        {
            Outputs.DemandNewFile(path);
            using (var writer = new StreamWriter(TextFile.Create(path))) poses.ForEach(writer.WriteLine);
            unsaved = false;
            Console.WriteLine($"Saved {poses.Count} poses. Play them with: armctl run {path}");
        }
        catch (InputException e)
        {
            Console.Error.WriteLine(e.Message);
        }
    }
}
