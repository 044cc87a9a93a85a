using ArmController.Simulator;

namespace ArmController.Tests;

/// <summary>What device code may cost.</summary>
internal static class Budgets
{
    public const int Step = 6000, BipedStep = 8000, Slice = 3500, Heap = 40 * 1024, BipedHeap = 70 * 1024;

    /// <summary>The design's budget, to which the examples of the arms keep. Those above are for any program.</summary>
    public const int ExampleSlice = 3000;

    /// <summary>Options for a metered board.</summary>
    public static SimulationOptions Metered(int opcodeNanoseconds = 1000) => new() { Meter = true, OpcodeNanoseconds = opcodeNanoseconds };

    /// <summary>The metered run so far kept to the budgets and allocated nothing in steady running. A failure says where the cost went.</summary>
    public static void AssertBudgets(this Rig rig, int step = Step, int slice = Slice, int heap = Heap)
    {
        Meter meter = rig.Simulation.Meter;
        Assert.True(meter is { Steps.Count: > 0 }, "no control step was metered");
        string broken = meter.Steps.Worst > step ? $"a step took more than {step} opcodes"
            : meter.Slices.Worst > slice ? $"a slice took more than {slice} opcodes"
            : meter.SteadyAllocations > 0 ? "steady running allocated"
            : meter.Heap.Bytes > heap ? $"the live heap is above {heap} bytes" : null;
        if (broken is not null) Assert.Fail($"{broken}\n{meter}");
    }
}
