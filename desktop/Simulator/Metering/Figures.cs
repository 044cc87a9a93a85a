namespace ArmController.Simulator;

/// <summary>The opcode counts of one kind of section: control steps, or slices.</summary>
internal sealed class Figures
{
    private readonly Dictionary<string, long> byMethod = [];
    private long total;

    public long Count { get; private set; }

    public int Worst { get; private set; }

    public double Mean => Count == 0 ? 0 : (double)total / Count;

    /// <summary>The worker or command method that made the worst one.</summary>
    public string WorstName { get; private set; } = "";

    /// <summary>When the worst one ran, and the methods that took the most of it.</summary>
    public string WorstProfile { get; private set; } = "";

    /// <summary>The methods that took the most in a profiled run, with their opcodes per some number of frames, lines or sections.</summary>
    public string MeanProfile(double per) => string.Join(", ", byMethod.OrderByDescending(method => method.Value).Take(48)
        .Select(method => FormattableString.Invariant($"{method.Key} {method.Value / per:F0}")));

    public void AddMethods(IEnumerable<(string Method, int Opcodes)> methods)
    {
        foreach ((string method, int opcodes) in methods) byMethod[method] = byMethod.GetValueOrDefault(method) + opcodes;
    }

    public void Add(int opcodes)
    {
        Count++;
        total += opcodes;
    }

    public void SetWorst(int opcodes, string name, string profile) => (Worst, WorstName, WorstProfile) = (opcodes, name, profile);

    public override string ToString() => Worst == 0 ? "none" : FormattableString.Invariant($"worst {Worst}, mean {Mean:F0}; {WorstName} {WorstProfile}");
}
