using System.Globalization;
using System.Text;
using ArmController.Simulator;

namespace ArmController.Tests;

/// <summary>A run on the virtual board, kept so that the same firmware can go through it again elsewhere.</summary>
internal sealed class Recording
{
    private readonly List<byte> tape = [], written = [];
    private readonly List<float[]> targets = [];

    public Recording(Robots.RobotConfig config, SimulationOptions options = null)
    {
        Rig = new Rig(config, (options ?? new SimulationOptions()) with { Tap = board => new RecordingBoard(board, tape, written) }, home: false);
        Rig.Simulation.FrameDone += _ => targets.Add(Rig.Targets);
    }

    /// <summary>The board to drive. It is not homed yet.</summary>
    public Rig Rig { get; }

    public byte[][] Parts => [.. tape.Chunk(60_000)];

    /// <summary>Checks what the player printed: the same serial output, and every joint target within 0.01°. Returns the worst difference in degrees.</summary>
    public double Compare(IEnumerable<string> printed)
    {
        string[][] frames = [.. printed.Where(line => line.StartsWith("frame", StringComparison.Ordinal)).Select(line => line[5..].Split('|'))];
        string text = Encoding.UTF8.GetString([.. frames.SelectMany(frame => Numbers(frame[0])).Select(number => (byte)number)]);
        double worst = 0;
        foreach ((int frame, (string[] replayed, float[] recorded)) in frames.Zip(targets).Index())
        {
            double difference = Numbers(replayed[1]).Zip(recorded, (bits, target) => double.RadiansToDegrees(Math.Abs(BitConverter.Int32BitsToSingle(bits) - target)))
                .Aggregate(0.0, Math.Max);
            if (!(difference <= 0.01)) Assert.Fail($"in frame {frame} a joint target differs by {difference}°; the serial output ends:\n{Tail(text)}");
            worst = Math.Max(worst, difference);
        }

        if (!printed.Contains("replayed"))
        {
            Assert.Fail($"the replay stopped after {frames.Length} of {targets.Count} frames:\n{Tail(string.Join('\n', printed.Where(line => line[0] != ' ' && !line.StartsWith("frame", StringComparison.Ordinal))))}"
                + $"\nits serial output ends:\n{Tail(text)}");
        }

        Assert.Equal(targets.Count, frames.Length);
        Assert.Equal(Encoding.UTF8.GetString([.. written]), text);
        return worst;
    }

    private static string Tail(string text) => text[Math.Max(0, text.Length - 700)..];

    private static IEnumerable<int> Numbers(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(number => int.Parse(number, CultureInfo.InvariantCulture));
}
