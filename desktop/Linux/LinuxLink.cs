using ArmController.Client;
using ArmController.Firmware.Boards;
using ArmController.Firmware.Loop;
using ArmController.Firmware.Records;
using ArmController.Robots;

namespace ArmController.Linux;

/// <summary>The firmware on a Linux board, and the host's end of its command line.</summary>
internal sealed class LinuxLink : LocalLink
{
    private readonly Queue<byte> inbound = new(), outbound = new();
    private readonly LinuxBoard board;
    private Controller firmware;

    public LinuxLink(RobotConfig config, LinuxDevices devices)
    {
        board = new LinuxBoard(devices, new CommandLine(inbound, outbound));
        RecordStore.Save(board, config.ToRecordWithSource());
        firmware = new Controller(board);
        if (board.Fault is not { } fault) return;
        board.Dispose();
        throw new LinkException($"{config.Name}: {fault}");
    }

    public override double Time => board.Now() / 1e6;

    public override string State => firmware.StateName;

    public override int Unread => inbound.Count;

    public bool Powered => firmware.Machine.Powered;

    public override void Write(ReadOnlySpan<byte> bytes)
    {
        foreach (byte b in bytes) inbound.Enqueue(b);
    }

    public override int ReadByte() => outbound.TryDequeue(out byte b) ? b : -1;

    public override void Wait()
    {
        firmware.RunFrame();
        if (!board.RebootRequested) return;
        board.Dispose();
        firmware = new Controller(board);
    }

    public override void Dispose()
    {
        board.Dispose();
        base.Dispose();
    }

    private sealed class CommandLine(Queue<byte> inbound, Queue<byte> outbound) : SerialLine
    {
        public override int Read(byte[] buffer, int offset, int count)
        {
            count = Math.Min(count, inbound.Count);
            for (int i = 0; i < count; i++) buffer[offset + i] = inbound.Dequeue();
            return count;
        }

        public override void Write(byte[] buffer, int offset, int count)
        {
            foreach (byte b in buffer.AsSpan(offset, count)) outbound.Enqueue(b);
        }
    }
}
