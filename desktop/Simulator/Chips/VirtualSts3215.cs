namespace ArmController.Simulator;

/// <summary>The memory of one STS3215. <paramref name="counts"/> is where its shaft is.</summary>
internal sealed class VirtualSts3215(int id, Func<double> counts)
{
    private const int Model = 3, IdRegister = 5, TorqueEnable = 40, Goal = 42, Position = 56, Volts = 62, Celsius = 63, Faults = 65;

    private readonly byte[] memory = new byte[256 + 256];

    public int Id => id;

    public bool Unplugged { get; set; }

    /// <summary>How many of the next requests it will miss.</summary>
    public int Misses { get; set; }

    public byte Status { get; set; }

    /// <summary>The counts that it holds, or null with its torque off.</summary>
    public double? Holds => memory[TorqueEnable] == 1 ? memory[Goal] | memory[Goal + 1] << 8 : null;

    public void Reset() => Array.Clear(memory);

    public void Write(int register, ReadOnlySpan<byte> data) => data.CopyTo(memory.AsSpan(register));

    public ReadOnlySpan<byte> Read(int register, int count)
    {
        int position = (int)Math.Round(counts()) & 0xFFF;
        (memory[Model], memory[Model + 1], memory[IdRegister]) = (777 & 0xFF, 777 >> 8, (byte)id);
        (memory[Position], memory[Position + 1]) = ((byte)position, (byte)(position >> 8));
        (memory[Volts], memory[Celsius], memory[Faults]) = (74, 30, Status);
        return memory.AsSpan(register, count);
    }
}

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
        switch (instruction)
        {
            case Ping:
                Reply(id, 0, 0);
                break;
            case Read when parameters.Length == 2:
                Reply(id, parameters[0], parameters[1]);
                break;
            case Write when parameters.Length > 1:
                foreach (VirtualSts3215 servo in Servos.Where(servo => !servo.Unplugged && (id == Broadcast || servo.Id == id))) servo.Write(parameters[0], parameters.AsSpan(1));
                Reply(id, 0, 0);
                break;
            case SyncRead when id == Broadcast && parameters.Length > 2:
                foreach (byte each in parameters.AsSpan(2)) Reply(each, parameters[0], parameters[1]);
                break;
            case SyncWrite when id == Broadcast && parameters.Length > 2:
                foreach (byte[] entry in parameters[2..].Chunk(parameters[1] + 1)) Find(entry[0])?.Write(parameters[0], entry.AsSpan(1));
                break;
        }
    }

    private VirtualSts3215? Find(int id) => Servos.Find(servo => servo.Id == id && !servo.Unplugged);

    private void Reply(int id, int register, int count)
    {
        if (Find(id) is not { } servo) return;
        if (servo.Misses > 0)
        {
            servo.Misses--;
            return;
        }

        byte[] body = [(byte)id, (byte)(count + 2), servo.Status, .. servo.Read(register, count)];
        line.Send([0xFF, 0xFF, .. body, Checksum(body)]);
    }
}
