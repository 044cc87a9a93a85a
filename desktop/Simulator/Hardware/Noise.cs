namespace ArmController.Simulator;

/// <summary>Seeded Gaussian noise.</summary>
internal sealed class Noise(int seed)
{
    private readonly Random random = new(seed);

    public double Next(double rms) => rms == 0 ? 0 : rms * Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
}
