using System.CommandLine;
using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Cli;

/// <summary>The options of every command that can use a virtual board.</summary>
internal sealed class VirtualBoardOptions
{
    private readonly Option<string?> trace = new("--trace") { Description = "Write one CSV row per frame", HelpName = "FILE.csv" };
    private readonly Option<string?> state = new("--state") { Description = "Keep the virtual board's flash in this folder", HelpName = "DIR" };
    private readonly Option<bool> meter = new("--meter") { Description = "Count the firmware's opcodes and charge virtual time for them" };
    private readonly Option<int?> opcodeNs = new("--opcode-ns") { Description = "What the meter charges for one opcode (default 1000); implies --meter", HelpName = "NS" };
    private readonly Option<int> seed = new("--seed") { Description = "The seed of the virtual robot's noise and errors", HelpName = "N", DefaultValueFactory = _ => 1 };
    private readonly Option<bool> physics = new("--physics") { Description = "Move the robot in MuJoCo" };
    private readonly Option<string[]> faults = new("--fault") { Description = "Inject a fault, timed from the end of homing, or @boot; repeatable", HelpName = "KIND[:WHAT]@SECONDS" };

    public VirtualBoardOptions(Command command)
    {
        foreach (Option option in All) command.Add(option);
    }

    public Option[] All => [trace, state, meter, opcodeNs, seed, physics, faults];

    /// <summary>Prints the meter's summary, if the run was metered. False if the firmware fell into one of the interpreter's traps.</summary>
    public static bool ReportMeter(Simulation simulation, TextWriter writer)
    {
        if (simulation.Meter is { } meter) writer.WriteLine(meter.Summary());
        return simulation.Meter?.Trap is null;
    }

    public Simulation Start(ParseResult parsed, RobotConfig config) => new(config, new SimulationOptions
    {
        Flash = OpenFlash(parsed.GetValue(state)),
        Meter = parsed.GetValue(meter) || parsed.GetValue(opcodeNs) is not null,
        OpcodeNanoseconds = parsed.GetValue(opcodeNs) switch
        {
            null => 1000,
            int ns and >= 1 and <= 20_000 => ns,
            int ns => throw new InputException($"--opcode-ns is {ns}; it must be from 1 to 20000"),
        },
        FailOnTrap = false,
        Seed = parsed.GetValue(seed),
        Physics = parsed.GetValue(physics),
        Faults = parsed.GetValue(faults) ?? [],
    });

    public TraceWriter? StartTrace(ParseResult parsed, Simulation simulation)
    {
        if (parsed.GetValue(trace) is not { } path) return null;
        Outputs.DemandTrace(path);
        return new TraceWriter(simulation, path);
    }

    private static VirtualFlash OpenFlash(string? folder)
    {
        if (folder is not null) Outputs.MakeFolder(folder);
        return new VirtualFlash(folder);
    }
}
