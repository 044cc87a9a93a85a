namespace ArmController.Simulator;

/// <summary>The opcode counts of one kind of section: control steps, or slices.</summary>
internal sealed class Figures
{
    private long total;

    public long Count { get; private set; }

    public int Worst { get; private set; }

    public double Mean => Count == 0 ? 0 : (double)total / Count;

    /// <summary>The worker or command method that made the worst one.</summary>
    public string WorstName { get; private set; } = "";

    /// <summary>When the worst one ran, and the methods that took the most of it.</summary>
    public string WorstProfile { get; private set; } = "";

    public void Add(int opcodes)
    {
        Count++;
        total += opcodes;
    }

    public void SetWorst(int opcodes, string name, string profile) => (Worst, WorstName, WorstProfile) = (opcodes, name, profile);

    public override string ToString() => Worst == 0 ? "none" : FormattableString.Invariant($"worst {Worst}, mean {Mean:F0}; {WorstName} {WorstProfile}");
}
