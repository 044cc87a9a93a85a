namespace ArmController.Simulator;

/// <summary>STS3215 servos on a UART: ping, read, write, sync read and sync write. A packet with a wrong checksum is ignored.</summary>
internal sealed class VirtualServoBus
{
    private const int Broadcast = 0xFE, Ping = 0x01, Read = 0x02, Write = 0x03, SyncRead = 0x82, SyncWrite = 0x83;

    private readonly VirtualSerial line;
    private readonly int baud;
    private readonly List<byte> heard = [];

    public VirtualServoBus(VirtualSerial line, int baud)
    {
        (this.line, this.baud) = (line, baud);
        line.Written = Hear;
    }

    public List<VirtualSts3215> Servos { get; } = [];

    /// <summary>Whether the adapter hands the controller's own bytes back to it.</summary>
    public bool Echoes { get; set; }

    private static byte Checksum(ReadOnlySpan<byte> bytes)
    {
        int sum = 0;
        foreach (byte b in bytes) sum += b;
        return (byte)~sum;
    }

    private void Hear(byte[] bytes)
    {
        if (Echoes) line.Send(bytes);
        if (line.Baud == baud) heard.AddRange(bytes);
        while (heard.Count >= 4)
        {
            bool header = heard[0] == 0xFF && heard[1] == 0xFF && heard[2] != 0xFF && heard[3] >= 2;
            int size = header ? heard[3] + 4 : 1;
            if (heard.Count < size) return;
            byte[] packet = [.. heard[..size]];
            heard.RemoveRange(0, size);
            if (header && Checksum(packet.AsSpan(2..^1)) == packet[^1]) Obey(packet[2], packet[4], packet[5..^1]);
        }
    }

    private void Obey(int id, int instruction, byte[] parameters)
    {
        foreach (VirtualSts3215 servo in Servos) servo.Strain(line.Seconds);
        switch (instruction)
        {
            case Ping:
                foreach (int each in Find(id).Select(servo => servo.Id).Distinct().Order()) Reply(each, 0, 0);
                break;
            case Read when parameters.Length == 2:
                Reply(id, parameters[0], parameters[1]);
                break;
            case Write when parameters.Length > 1:
                foreach (VirtualSts3215 servo in Find(id)) servo.Write(parameters[0], parameters.AsSpan(1));
                Reply(id, 0, 0);
                break;
            case SyncRead when id == Broadcast && parameters.Length > 2:
                foreach (byte each in parameters.AsSpan(2)) Reply(each, parameters[0], parameters[1]);
                break;
            case SyncWrite when id == Broadcast && parameters.Length > 2:
                foreach (byte[] entry in parameters[2..].Chunk(parameters[1] + 1))
                {
                    foreach (VirtualSts3215 servo in Find(entry[0])) servo.Write(parameters[0], entry.AsSpan(1));
                }

                break;
        }
    }

    private List<VirtualSts3215> Find(int id) => Servos.FindAll(servo => !servo.Unplugged && (id == Broadcast || servo.Id == id));

    /// <summary>Servos with the same id answer at once, and the line is low wherever one of them pulls it low.</summary>
    private void Reply(int id, int register, int count)
    {
        byte[]? wire = null;
        foreach (VirtualSts3215 servo in id == Broadcast ? [] : Find(id))
        {
            if (servo.Misses > 0)
            {
                servo.Misses--;
                continue;
            }

            byte[] body = [(byte)id, (byte)(count + 2), servo.Status, .. servo.Read(register, count)];
            byte[] reply = [0xFF, 0xFF, .. body, Checksum(body)];
            wire = wire is null ? reply : [.. wire.Zip(reply, (a, b) => (byte)(a & b))];
        }

        if (wire is not null) line.Send(wire);
    }
}
