using ArmController.Firmware.Boards;
using ArmController.Firmware.Loop;

namespace ArmController.Simulator;

/// <summary>What one frame cost.</summary>
internal sealed record FrameCost(int StepOpcodes, int SliceOpcodes, int Allocations, int LateMicroseconds);

/// <summary>Runs the firmware as compiled for the board, counts what it does, and charges a virtual clock for it.</summary>
internal sealed class Meter
{
    /// <summary>A frame that begins more than this many microseconds after its deadline is an overrun.</summary>
    public const int OverrunMicroseconds = 1000;

    private readonly DeviceCode code = DeviceCode.Firmware;
    private readonly Tally tally;
    private readonly VirtualClock clock;
    private readonly SimulationOptions options;
    private readonly int period;
    private Application? firmware;
    private long charged, sectionStart, sectionAllocations;
    private int frameStep, frameSlice;

    public Meter(VirtualClock clock, SimulationOptions options, int loopHertz)
    {
        this.clock = clock;
        this.options = options;
        period = 1_000_000 / loopHertz;
        tally = code.NewTally();
        tally.DoublePrecision = options.DoublePrecision;
        tally.SectionBegan = BeginSection;
        tally.SectionEnded = EndSection;
        clock.Owed = TakeOwed;
    }

    public int OpcodeNanoseconds => options.OpcodeNanoseconds;

    /// <summary>Control steps and slices of steady running.</summary>
    public Figures Steps { get; private set; } = new();

    public Figures Slices { get; private set; } = new();

    /// <summary>Steps and slices that ran code marked [MayAllocate]: messages, settings, self-test.</summary>
    public Figures Rare { get; private set; } = new();

    /// <summary>Heap objects made by the steps and slices of steady running.</summary>
    public long SteadyAllocations { get; private set; }

    public long Frames { get; private set; }

    public long Overruns { get; private set; }

    /// <summary>Deadlines that passed with no frame at all.</summary>
    public long MissedFrames { get; private set; }

    public int WorstLateness { get; private set; }

    public FrameCost LastFrame { get; private set; } = new(0, 0, 0, 0);

    /// <summary>When the last control step ended, in seconds since the simulation began.</summary>
    public double StepEnd { get; private set; }

    /// <summary>The first of the interpreter's traps that the firmware fell into, or null.</summary>
    public string? Trap => code.TrapOf(tally);

    public LiveHeap Heap => new(firmware!);

    /// <summary>Starts the metered firmware on a board.</summary>
    public Application Boot(Board board)
    {
        SetSpeed(options.ProbeNanoseconds ?? OpcodeNanoseconds);
        Type controller = code.Assembly.GetType(typeof(Controller).FullName!)!;
        tally.Run(() => firmware = (Application)controller.GetConstructor([typeof(Board)])!.Invoke(System.Reflection.BindingFlags.DoNotWrapExceptions, null, [board], null));
        return new Metered(this, firmware!);
    }

    /// <summary>Forgets the figures so far, to measure one phase of a run.</summary>
    public void Reset()
    {
        (Steps, Slices, Rare) = (new(), new(), new());
        (SteadyAllocations, Frames, Overruns, MissedFrames, WorstLateness) = (0, 0, 0, 0, 0);
    }

    public string Summary() => FormattableString.Invariant(
        $"meter at {OpcodeNanoseconds} ns per opcode: step worst {Steps.Worst}, mean {Steps.Mean:F0} opcodes; slice worst {Slices.Worst} ({Slices.WorstName}), mean {Slices.Mean:F0}; ")
        + FormattableString.Invariant($"rare paths worst {Rare.Worst}; {SteadyAllocations} allocations in steady running; live heap {Heap.Bytes / 1024.0:F1} KB; ")
        + FormattableString.Invariant($"{Frames} frames, {Overruns} overruns, {MissedFrames} missed, at worst {WorstLateness} µs late")
        + (Trap is null ? "" : $"; TRAP: {Trap}");

    /// <summary>The summary, and where the opcodes and bytes went.</summary>
    public override string ToString() => $"{Summary()}\nsteps: {Steps}\nslices: {Slices}\nrare: {Rare}\nheap: {Heap}";

    private long TakeOwed()
    {
        long owed = (tally.Time - charged) * clock.OpcodeNanoseconds;
        charged = tally.Time;
        return owed;
    }

    /// <summary>The work so far is paid for at the old speed.</summary>
    private void SetSpeed(int nanoseconds)
    {
        clock.Spend(TakeOwed());
        clock.OpcodeNanoseconds = nanoseconds;
    }

    private void RunFrame()
    {
        frameStep = frameSlice = 0;
        long allocations = tally.Allocations;
        tally.Run(firmware!.RunFrame);
        int late = Peek(application => application.Lateness);
        LastFrame = new FrameCost(frameStep, frameSlice, (int)(tally.Allocations - allocations), late);
        Frames++;
        if (late > OverrunMicroseconds) Overruns++;
        MissedFrames += (late + period / 2) / period;
        WorstLateness = Math.Max(WorstLateness, late);
    }

    /// <summary>Reads a property of the firmware free of charge.</summary>
    private T Peek<T>(Func<Application, T> read)
    {
        T value = default!;
        long time = tally.Time;
        tally.Run(() => value = read(firmware!));
        tally.Time = time;
        return value;
    }

    private void BeginSection()
    {
        SetSpeed(OpcodeNanoseconds);
        Array.Clear(tally.ByMethod);
        (sectionStart, sectionAllocations, tally.Entry, tally.Rare) = (tally.Opcodes, tally.Allocations, -1, false);
    }

    private void EndSection(bool step, bool worked)
    {
        int opcodes = (int)(tally.Opcodes - sectionStart);
        if (step) (frameStep, StepEnd) = (opcodes, clock.Seconds);
        else frameSlice = Math.Max(frameSlice, opcodes);
        if (!tally.Rare) SteadyAllocations += tally.Allocations - sectionAllocations;

        Figures figures = tally.Rare ? Rare : step ? Steps : Slices;
        if (worked) figures.Add(opcodes);
        if (worked && options.Profile) figures.AddMethods(code.ByName(tally));
        if (opcodes <= figures.Worst) return;
        string name = step ? "Controller.Step" : tally.Entry < 0 ? "Controller.Receive" : code.NameOf(tally.Entry);
        figures.SetWorst(opcodes, name, FormattableString.Invariant($"at {clock.Seconds:F2} s: {code.Profile(tally)}"));
    }

    private sealed class Metered(Meter meter, Application inner) : Application
    {
        public override string StateName => meter.Peek(_ => inner.StateName);

        public override int Line => meter.Peek(_ => inner.Line);

        public override float[] Targets => meter.Peek(_ => inner.Targets);

        public override long FrameStart => meter.Peek(_ => inner.FrameStart);

        public override int Lateness => meter.Peek(_ => inner.Lateness);

        public override void RunFrame() => meter.RunFrame();
    }
}
