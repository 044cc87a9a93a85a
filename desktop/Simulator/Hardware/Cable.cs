namespace ArmController.Simulator;

/// <summary>A serial cable that may be noisy, or pulled out.</summary>
internal sealed class Cable
{
    public bool Unplugged { get; set; }

    /// <summary>The share of the bytes that are dropped, repeated, or have a bit flipped.</summary>
    public double NoiseRate { get; set; }

    public Random Random { get; set; } = new(1);

    public ReadOnlySpan<byte> Carry(ReadOnlySpan<byte> bytes)
    {
        if (Unplugged) return [];
        if (NoiseRate == 0) return bytes;
        var carried = new List<byte>();
        foreach (byte b in bytes) carried.AddRange(Random.NextDouble() < NoiseRate ? Damage(b) : [b]);
        return carried.ToArray();
    }

    private byte[] Damage(byte b) => Random.Next(3) switch
    {
        0 => [],
        1 => [b, b],
        _ => [(byte)(b ^ 1 << Random.Next(8))],
    };
}
