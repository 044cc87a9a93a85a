using System.Text;
using ArmController.Firmware.Protocol;

namespace ArmController.Cli;

/// <summary>Watches both directions of a raw serial line, and counts the bytes of the lines that have no reply yet.</summary>
internal sealed class ReplyCounter
{
    /// <summary>Above any sender's window, and with one more chunk still inside the controller's buffer.</summary>
    private const int Limit = 400;

    private readonly Queue<int> lines = new();
    private readonly StringBuilder heard = new();
    private int partial, previous;
    private bool greeted, checking;

    /// <summary>During a hold no reply can come, and the byte that ends it must get through.</summary>
    public bool Held { get; set; }

    public bool Any => lines.Count > 0;

    public bool HasRoom => Held || !Any || lines.Sum() + partial < Limit;

    public void Sent(ReadOnlySpan<byte> bytes)
    {
        foreach (byte b in bytes)
        {
            // A checking sender keeps to its window by itself, and not all of its lines get a reply.
            checking |= b == Signals.Alive && previous == b;
            if (b == Signals.Alive) previous = b;
            if (checking || Signals.Takes(b)) continue;
            partial++;
            if (b == '\r' || (b == '\n' && previous != '\r'))
            {
                lines.Enqueue(partial);
                partial = 0;
            }

            previous = b;
        }
    }

    public void Heard(IEnumerable<byte> bytes)
    {
        foreach (byte b in bytes)
        {
            if (b != '\n')
            {
                heard.Append((char)b);
                continue;
            }

            string line = heard.ToString().TrimEnd();
            heard.Clear();
            if (line == "ok" || line.StartsWith("error:", StringComparison.Ordinal)) lines.TryDequeue(out _);
            if (!line.StartsWith("Grbl ", StringComparison.Ordinal)) continue;
            if (greeted) lines.Clear();
            greeted = true;
        }
    }
}
