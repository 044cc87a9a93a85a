using ArmController.Client;
using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Benchmarks;

/// <summary>The time of an opcode, the loop's rate, and what the boot probe reads if it is misled.</summary>
internal sealed record BoardSpeed(int Nanoseconds = 1000, int Hertz = 50, int? ProbeNanoseconds = null);

/// <summary>A homed virtual board whose status is usually polled five times a second, as a G-code sender does.</summary>
internal sealed class LoopSession
{
    private static readonly bool Profiling = Environment.GetEnvironmentVariable("PROFILE") is { Length: > 0 };

    private double nextPoll;

    /// <summary>With no speed the board is not metered.</summary>
    public LoopSession(string robot, BoardSpeed? speed, bool checks = false, bool polls = true)
    {
        string text = Bundle.Read($"board-configs/{robot}.toml")!.Replace("loop_hz = 50", "");
        text = text.Replace("\n[board]", $"\n[board]\nloop_hz = {speed?.Hertz ?? 50}\n");
        Board = new Simulation(new RobotConfig(text, robot), new SimulationOptions
        {
            Meter = speed is not null,
            OpcodeNanoseconds = speed?.Nanoseconds ?? 0,
            ProbeNanoseconds = speed?.ProbeNanoseconds,
            Profile = Profiling,
        });
        Sender = checks ? Sender.Checked(new VirtualLink(Board)) : new Sender(new VirtualLink(Board));
        Sender.Received += line =>
        {
            if (line.StartsWith("ALARM", StringComparison.Ordinal)) throw new InputException($"{robot}: {line} at {Board.Time:F1} s");
        };
        Board.FrameDone += _ =>
        {
            if (!polls || Board.Time < nextPoll) return;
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

    /// <summary>The meter. If asked to, it first says on standard error where the opcodes of a mean frame went.</summary>
    public Meter Profiled()
    {
        Meter meter = Board.Meter!;
        if (!Profiling) return meter;
        Console.Error.WriteLine($"{Board.Config.Name}: {meter}");
        Console.Error.WriteLine($"a frame's step: {meter.Steps.MeanProfile(meter.Frames)}");
        Console.Error.WriteLine($"a frame's slices: {meter.Slices.MeanProfile(meter.Frames)}");
        return meter;
    }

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
