using ArmController.Client;
using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Benchmarks;

/// <summary>A homed virtual board whose status is polled five times a second, as a G-code sender does.</summary>
internal sealed class LoopSession
{
    private double nextPoll;

    /// <summary>With no time per opcode the board is not metered.</summary>
    public LoopSession(string robot, int? opcodeNanoseconds, int hertz = 50)
    {
        string text = Bundle.Read($"board-configs/{robot}.toml")!.Replace("loop_hz = 50", "").Replace("[board]", $"[board]\nloop_hz = {hertz}\n");
        Board = new Simulation(new RobotConfig(text, robot), new SimulationOptions { Meter = opcodeNanoseconds is not null, OpcodeNanoseconds = opcodeNanoseconds ?? 0 });
        Sender = new Sender(new VirtualLink(Board));
        Sender.Received += line =>
        {
            if (line.StartsWith("ALARM", StringComparison.Ordinal)) throw new InputException($"{robot}: {line} at {Board.Time:F1} s");
        };
        Board.FrameDone += _ =>
        {
            if (Board.Time < nextPoll) return;
            nextPoll += 0.2;
            Board.Board.Serial.Send("?"u8);
        };
        Stream(["$H"]);
    }

    /// <summary>The bundled robots that run on the interpreter.</summary>
    public static IEnumerable<string> Robots => Bundle.Names("board-configs").Where(name => RobotConfig.Load(name).Board.Chip != Firmware.Boards.Chip.Linux);

    public Simulation Board { get; }

    public Sender Sender { get; }

    public static IEnumerable<string> Example(string robot) => Bundle.Read($"examples/{robot}.gcode")!.Split('\n').Select(Job.Clean).Where(line => line.Length > 0);

    /// <summary>Streams lines that must all be accepted, and waits until the robot is still.</summary>
    public void Stream(IEnumerable<string> lines)
    {
        foreach (string line in lines)
        {
            Sender.Post(line, reply =>
            {
                if (!reply.IsOk) throw new InputException($"{Board.Config.Name}: {line}: {reply.Message}");
            });
        }

        Sender.WaitUntilStill();
    }
}
