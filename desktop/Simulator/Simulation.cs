using System.Diagnostics.CodeAnalysis;
using ArmController.Firmware.Boards;
using ArmController.Firmware.Loop;
using ArmController.Firmware.Records;
using ArmController.Robots;

namespace ArmController.Simulator;

/// <summary>One frame as the wires saw it: the targets that it put out, and the state and line that they came from.</summary>
internal sealed record FrameSample(double Time, string State, int Line, float[] Targets);

/// <summary>The unchanged firmware on a virtual board, wired to a virtual robot.</summary>
internal sealed class Simulation
{
    private readonly double period;
    private bool homing, homed;

    public Simulation(RobotConfig config, SimulationOptions? options = null)
    {
        Config = config;
        Options = options ?? new SimulationOptions();
        period = 1.0 / config.Board.LoopHertz;
        Board = new VirtualBoard(config.Board.Chip, new VirtualClock(Options.StartMicroseconds), Options.Flash);
        if (Options.Meter) Meter = new Meter(Board.Clock, Options, config.Board.LoopHertz);
        Robot = new VirtualRobot(config, Board, Options);
        if (!Options.Blank && RecordStore.Load(Board).Find(Section.Model) is null) RecordStore.Save(Board, config.ToRecordWithSource());
        Firmware = Boot();
    }

    /// <summary>Raised after each frame.</summary>
    public event Action<FrameSample>? FrameDone;

    public RobotConfig Config { get; }

    public SimulationOptions Options { get; }

    public VirtualBoard Board { get; }

    public VirtualRobot Robot { get; }

    public Application Firmware { get; private set; }

    /// <summary>Null unless the run is metered.</summary>
    public Meter? Meter { get; }

    /// <summary>What the robot that it has last started would take on a real board.</summary>
    public HeapEstimate Heap { get; private set; }

    /// <summary>Seconds since power-on.</summary>
    public double Time => Board.Clock.Seconds;

    private double LastFrame { get; set; }

    public void RunFrame()
    {
        FrameSample? sample = FrameDone is null ? null : new(0, Firmware.StateName, Firmware.Line, [.. Firmware.Targets]);
        Firmware.RunFrame();
        if (Options.FailOnTrap && Meter?.Trap is { } trap) throw new TrapException(trap);

        if (!homed) NoteHoming();

        // The robot moves through the frame's period on the pulses just written, and through any time that an overrun took.
        Robot.Advance(Math.Max(period, Math.Floor((Time - LastFrame) / period) * period));
        LastFrame = Time;
        if (sample is not null) FrameDone?.Invoke(sample with { Time = (Firmware.FrameStart - Options.StartMicroseconds) / 100 / 1e4 });
        if (Board.RebootRequested) Firmware = Boot();
    }

    private void NoteHoming()
    {
        homed = homing && Firmware.StateName is not ("Home" or "Alarm");
        homing = Firmware.StateName == "Home";
        if (homed) Robot.HomedAt = Time;
    }

    [MemberNotNull(nameof(Heap))]
    private Application Boot()
    {
        Board.RebootRequested = false;
        Board.ReleasePins();
        Board.Serial.Clear();
        Board board = Options.Tap?.Invoke(Board) ?? Board;
        Application firmware = Meter?.Boot(board) ?? new Controller(board);
        Heap = new HeapEstimate(Meter?.Heap ?? new LiveHeap(firmware));
        Board.FreeBytes = Heap.FreeOn(Board.Chip);
        return firmware;
    }
}
