using ArmController.Firmware.Boards;

namespace ArmController.Simulator;

/// <summary>A UART with wire time, a receive ring that overflows silently, and a transmit FIFO that blocks the writer when full.</summary>
internal sealed class VirtualSerial(VirtualClock clock) : SerialLine
{
    private readonly Queue<(long Arrival, byte Value)> inbound = new(), outbound = new();
    private readonly Queue<byte> ring = new();
    private long inboundEnd, outboundEnd;

    public int Baud { get; set; } = 115200;

    /// <summary>Bytes that arrived at a full ring.</summary>
    public int Dropped { get; private set; }

    /// <summary>Bytes from the far end that the firmware has not read yet.</summary>
    public int Unread => inbound.Count + ring.Count;

    /// <summary>Called with what the firmware writes, for a chip that answers by itself.</summary>
    public Action<byte[]>? Written { get; set; }

    /// <summary>Called before the firmware reads, for a far end that acts within a frame.</summary>
    public Action? Reading { get; set; }

    /// <summary>What the cable makes of each byte, in either direction.</summary>
    public Cable Cable { get; } = new();

    public double Seconds => clock.Seconds;

    private long ByteTime => 10_000_000_000 / Baud;

    /// <summary>The far end sends, starting now or after what it has already sent.</summary>
    public void Send(ReadOnlySpan<byte> bytes) => Send(bytes, clock.Nanoseconds);

    /// <summary>The same from a time of the clock, which may have passed while the firmware was not reading.</summary>
    public void Send(ReadOnlySpan<byte> bytes, long nanoseconds)
    {
        inboundEnd = Math.Max(inboundEnd, nanoseconds);
        foreach (byte b in Cable.Carry(bytes)) inbound.Enqueue((inboundEnd += ByteTime, b));
    }

    /// <summary>The far end takes a byte that has reached it, or -1.</summary>
    public int Take() => outbound.TryPeek(out var next) && next.Arrival <= clock.Nanoseconds ? outbound.Dequeue().Value : -1;

    /// <summary>A restart loses what has arrived.</summary>
    public void Clear()
    {
        ring.Clear();
        while (inbound.TryPeek(out var next) && next.Arrival <= clock.Nanoseconds) inbound.Dequeue();
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        Reading?.Invoke();
        while (inbound.TryPeek(out var next) && next.Arrival <= clock.Nanoseconds)
        {
            inbound.Dequeue();
            if (ring.Count < ReceiveRing) ring.Enqueue(next.Value);
            else Dropped++;
        }

        count = Math.Min(count, ring.Count);
        for (int i = 0; i < count; i++) buffer[offset + i] = ring.Dequeue();
        return count;
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        outboundEnd = Math.Max(outboundEnd, clock.Nanoseconds);
        foreach (byte b in Cable.Carry(buffer.AsSpan(offset, count))) outbound.Enqueue((outboundEnd += ByteTime, b));
        long queued = outboundEnd - TransmitFifo * ByteTime;
        if (queued > clock.Nanoseconds) clock.WaitUntil(VirtualBoard.NextTick(queued));
        Written?.Invoke(buffer[offset..(offset + count)]);
    }
}
