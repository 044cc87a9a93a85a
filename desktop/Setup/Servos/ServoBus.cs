using ArmController.Client;

namespace ArmController.Setup;

/// <summary>Feetech STS3215 servos on a USB adapter, from the computer's side. It never turns a servo's torque on.</summary>
internal sealed class ServoBus(Link link)
{
    public const int DefaultBaud = 1_000_000, MaxId = 253;

    /// <summary>Registers. Those below <see cref="TorqueEnable"/> outlast a loss of power if they are written while unlocked.</summary>
    public const int Model = 3, Id = 5, LowestGoal = 9, HighestGoal = 11, Phase = 18, HomingOffset = 31, Mode = 33, OverloadTorque = 36,
        TorqueEnable = 40, Locked = 55, Position = 56, Volts = 62, Celsius = 63, Faults = 65;

    private const int Broadcast = 0xFE, Ping = 0x01, ReadData = 0x02, WriteData = 0x03, SyncRead = 0x82, Tries = 3;

    /// <summary>Seconds: an adapter may keep a reply back for 16 ms, and servos answer a broadcast 3 ms apart for each id.</summary>
    private const double ReplyTime = 0.05, RollCallTime = 0.003 * MaxId + ReplyTime;

    /// <summary>The speeds that a servo can be set to, and that the firmware can use.</summary>
    public static IReadOnlyList<int> Bauds { get; } = [DefaultBaud, 500_000, 250_000, 128_000, 115_200];

    /// <summary>A word in Feetech's sign and magnitude.</summary>
    public static int Signed(int word, int signBit) => (word >> signBit & 1) == 0 ? word : -(word & ((1 << signBit) - 1));

    public static int Word(byte[] bytes, int at) => bytes[at] | bytes[at + 1] << 8;

    /// <summary>The ids that answer.</summary>
    public int[] Scan() => [.. Exchange(Broadcast, Ping, [], 0, MaxId + 1, RollCallTime).Keys.Order()];

    /// <summary>A servo's registers, or null if it gives no whole answer.</summary>
    public byte[]? Read(int id, int register, int count)
    {
        for (int tries = 0; tries < Tries; tries++)
        {
            if (Exchange(id, ReadData, [(byte)register, (byte)count], count, 1, ReplyTime).TryGetValue(id, out byte[]? data)) return data;
        }

        return null;
    }

    /// <summary>Each servo's counts, in one exchange; null for one that did not answer, or whose reading is not from 0 to 4095.</summary>
    public int?[] ReadPositions(IReadOnlyList<int> ids)
    {
        Dictionary<int, byte[]> replies =
            Exchange(Broadcast, SyncRead, [Position, 2, .. ids.Select(id => (byte)id)], 2, ids.Count, ReplyTime);
        return [.. ids.Select(id => replies.TryGetValue(id, out byte[]? data) && Word(data, 0) < 4096 ? Word(data, 0) : (int?)null)];
    }

    /// <summary>Writes one register. A servo may be set not to acknowledge, so read it back to be sure.</summary>
    public void Write(int id, int register, int value) => Exchange(id, WriteData, [(byte)register, (byte)value], 0, 1, ReplyTime);

    private static byte Checksum(IEnumerable<byte> body) => (byte)~body.Sum(b => b);

    /// <summary>Sends a request, and collects whole replies with data of that size by their ids, until there are enough.</summary>
    private Dictionary<int, byte[]> Exchange(int id, int instruction, byte[] parameters, int size, int enough, double seconds)
    {
        while (link.ReadByte() >= 0)
        {
            // A reply that came too late for its own request.
        }

        byte[] body = [(byte)id, (byte)(parameters.Length + 2), (byte)instruction, .. parameters];
        byte[] request = [0xFF, 0xFF, .. body, Checksum(body)];
        link.Write(request);

        List<byte> heard = [];
        Dictionary<int, byte[]> replies = [];
        for (double end = link.Time + seconds; replies.Count < enough && link.Time < end;)
        {
            link.Wait();
            for (int b = link.ReadByte(); b >= 0; b = link.ReadByte())
            {
                heard.Add((byte)b);
                if (heard.Count < size + 6) continue;

                // Some adapters echo the request, which can have the shape of a reply.
                byte[] packet = [.. heard[^(size + 6)..]];
                bool whole = packet is [0xFF, 0xFF, <= MaxId, ..] && packet[3] == size + 2 && packet[^1] == Checksum(packet[2..^1]);
                if (whole && !packet.SequenceEqual(request)) replies[packet[2]] = packet[5..^1];
            }
        }

        return replies;
    }
}
