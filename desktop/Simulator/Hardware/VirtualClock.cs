namespace ArmController.Simulator;

/// <summary>Virtual time. It passes only when the firmware sleeps, blocks or is charged for work, so every run is the same.</summary>
internal sealed class VirtualClock(long startMicroseconds)
{
    private long now = startMicroseconds * 1000;

    /// <summary>Gives the nanoseconds of work done since it was last asked.</summary>
    public Func<long>? Owed { get; set; }

    /// <summary>What an opcode costs; zero when the run is not metered.</summary>
    public int OpcodeNanoseconds { get; set; }

    /// <summary>Time since the board's own boot, which may be long before the simulation began.</summary>
    public long Nanoseconds => now += Owed?.Invoke() ?? 0;

    public long Microseconds => Nanoseconds / 1000;

    /// <summary>Seconds since the simulation began.</summary>
    public double Seconds => (Nanoseconds - startMicroseconds * 1000) * 1e-9;

    public void Spend(long nanoseconds) => now += nanoseconds;

    public void SpendOpcodes(int opcodes) => now += (long)opcodes * OpcodeNanoseconds;

    public void WaitUntil(long nanoseconds) => now = Math.Max(Nanoseconds, nanoseconds);
}
