using System.Text;

namespace ArmController.Client;

/// <summary>The host's end of a controller's serial line.</summary>
internal abstract class Link : IDisposable
{
    private readonly StringBuilder partial = new();

    /// <summary>Raised before a port is closed, while it can still be used.</summary>
    public event Action? Closing;

    /// <summary>Seconds since the link opened: virtual ones for a virtual board.</summary>
    public abstract double Time { get; }

    public abstract void Write(ReadOnlySpan<byte> bytes);

    public void Write(string text) => Write(Encoding.ASCII.GetBytes(text));

    /// <summary>Lets about one frame pass, or less if a byte arrives.</summary>
    public abstract void Wait();

    /// <summary>Ends a <see cref="Wait"/> early. Any thread may call it.</summary>
    public virtual void Wake()
    {
    }

    /// <summary>The next whole line that has arrived, or null. Blank lines are passed over.</summary>
    public string? ReadLine()
    {
        for (int b = ReadByte(); b >= 0; b = ReadByte())
        {
            if (b is not ('\r' or '\n'))
            {
                if (partial.Length < 4096) partial.Append((char)b);
            }
            else if (partial.Length > 0)
            {
                string line = partial.ToString();
                partial.Clear();
                return line;
            }
        }

        return null;
    }

    /// <summary>A byte that has arrived, or -1.</summary>
    public abstract int ReadByte();

    public virtual void Dispose()
    {
    }

    protected void AnnounceClosing() => Interlocked.Exchange(ref Closing, null)?.Invoke();
}

/// <summary>The controller cannot be reached, or refused to go on. The message says why.</summary>
internal class LinkException(string message) : Exception(message);

/// <summary>The controller answers, but its motion does not end.</summary>
internal sealed class StuckException(string message) : LinkException(message);
