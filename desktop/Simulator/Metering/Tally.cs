namespace ArmController.Simulator;

/// <summary>The counters that instrumented device code adds to. Its static methods are the hooks that the code calls.</summary>
internal sealed class Tally
{
    [ThreadStatic]
    private static Tally? current;

    /// <summary>Opcodes executed, calls made and heap objects allocated.</summary>
    internal long Opcodes, Calls, Allocations;

    /// <summary>What all of that takes, in units of one ordinary opcode.</summary>
    internal long Time;

    /// <summary>Opcodes by method number, since the present section began.</summary>
    internal readonly int[] ByMethod;

    /// <summary>The worker or command method that was entered last, or -1.</summary>
    internal int Entry = -1;

    /// <summary>Whether code marked [MayAllocate] has run.</summary>
    internal bool Rare;

    public Tally(int methods) => ByMethod = new int[methods];

    /// <summary>Whether the code that runs on this thread has <see cref="DoublePrecision"/>.</summary>
    public static bool IsDouble => current!.DoublePrecision;

    public bool DoublePrecision { get; set; }

    /// <summary>The first trap: what happened, and in which method.</summary>
    public (string What, int Method)? Trap { get; set; }

    public Action? SectionBegan { get; set; }

    /// <summary>Raised with whether the section was a control step, and whether it found work.</summary>
    public Action<bool, bool>? SectionEnded { get; set; }

    public static void Block(int method, int opcodes, int time)
    {
        Tally tally = current!;
        tally.Opcodes += opcodes;
        tally.Time += time;
        tally.ByMethod[method] += opcodes;
    }

    public static void Call(int count) => current!.Calls += count;

    public static void Allocate(int count) => current!.Allocations += count;

    public static void EnterRare() => current!.Rare = true;

    public static void EnterWork(int method) => current!.Entry = method;

    public static void BeginSection() => current!.SectionBegan?.Invoke();

    public static void EndStep() => current!.SectionEnded?.Invoke(true, true);

    public static void EndSlice(bool worked) => current!.SectionEnded?.Invoke(false, worked);

    public static void CheckDivisor(double divisor, int method)
    {
        if (divisor != 0) return;
        current!.Trap ??= ("a float division by zero", method);
        throw new DivideByZeroException();
    }

    public static void CheckComparison(double left, double right, int method)
    {
        if (double.IsNaN(left) || double.IsNaN(right)) current!.Trap ??= ("a comparison with NaN", method);
    }

    public static void CheckConversion(double value, int method)
    {
        if (!(value > int.MinValue - 1.0 && value < int.MaxValue + 1.0)) current!.Trap ??= ("a conversion to int of a float that does not fit", method);
    }

    /// <summary>Runs device code on this thread, counting here.</summary>
    public void Run(Action deviceCode)
    {
        Tally? outer = current;
        current = this;
        try
        {
            deviceCode();
        }
        finally
        {
            current = outer;
        }
    }
}
