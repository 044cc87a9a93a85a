using System.IO.Compression;
using System.Text;
using ArmController.Firmware.Records;
using ArmController.Robots;

namespace ArmController.Client;

/// <summary>Sends a config to a board and fetches it back. The record carries the TOML text too, so comments survive the trip.</summary>
internal static class BoardRecord
{
    private const int BytesPerLine = 56, MostPulls = 3;

    /// <summary>Stores the config and waits for the board to restart with it. A powered robot is parked and relaxed first.</summary>
    public static void Push(Sender sender, RobotConfig config, Action<string>? progress = null)
    {
        byte[] record = config.ToRecordWithSource();
        string begin = FormattableString.Invariant($"$Push={record.Length}");
        if (sender.Send(begin) is { Code: 8 })
        {
            if (sender.Query().State == "Alarm")
            {
                throw new LinkException("the robot is powered and in alarm, so it cannot park. Clear the alarm with $X; or support the robot and send $SLP");
            }

            progress?.Invoke("Parking and relaxing the robot, because the board must restart");
            Demand(sender.Send("$SLP"), "the robot could not be parked; support it and switch the board off and on");
            sender.Reset();
        }

        Demand(sender.Send(begin), "the board refused the config");
        Reply? refusal = null;
        foreach (byte[] chunk in record.Chunk(BytesPerLine)) sender.Post($"$Push=+{Convert.ToHexString(chunk)}", reply => refusal ??= reply.IsOk ? null : reply);
        sender.WaitForReplies();
        int restarts = sender.Restarts;
        Demand(refusal ?? sender.Send("$Push"), "the board refused the config");

        var words = new List<string>();
        sender.Received += words.Add;
        try
        {
            sender.WaitUntil(() => sender.Restarts > restarts);
            sender.Pause(0.2);
        }
        catch (LinkException)
        {
            throw new LinkException("the config is stored, but the board has not answered since. If it changes board.baud or the serial pins, connect with those");
        }
        finally
        {
            sender.Received -= words.Add;
        }

        if (words.Select(Sender.MessageOf).FirstOrDefault(text => text?.StartsWith("The latest stored", StringComparison.Ordinal) == true) is { } why)
        {
            throw new LinkException($"the board went back to its old config. {why}");
        }

        if (!Fetch(sender).SequenceEqual(record)) throw new LinkException("the board does not hold the config that was sent");
    }

    /// <summary>The TOML text that the board's robot was made from.</summary>
    public static string Pull(Sender sender) => SourceOf(Fetch(sender));

    public static string SourceOf(byte[] record)
    {
        RecordReader reader = (Record.Open(record) ?? throw new LinkException("the record was damaged on the way; try again")).Find(Section.Source)
            ?? throw new LinkException("the board's record does not carry its config text");
        var packed = new MemoryStream();
        while (reader.HasMore) packed.WriteByte((byte)reader.Byte());
        packed.Position = 0;
        using var text = new StreamReader(new DeflateStream(packed, CompressionMode.Decompress), Encoding.UTF8);
        char[] buffer = new char[RobotConfig.MaxCharacters];
        return new string(buffer, 0, text.ReadBlock(buffer));
    }

    private static byte[] Fetch(Sender sender)
    {
        int garbled = sender.Garbled;
        Reply reply = sender.Send("$Pull");
        for (int tries = 1; tries < MostPulls && sender.Garbled > garbled; tries++) (garbled, reply) = (sender.Garbled, sender.Send("$Pull"));
        Demand(reply, "the board has nothing to send");
        string hex = string.Concat(reply.Lines.Where(line => line.StartsWith("[REC:", StringComparison.Ordinal)).Select(line => line[5..].TrimEnd(']')));
        return hex.Length % 2 == 0 && hex.All(char.IsAsciiHexDigit) ? Convert.FromHexString(hex) : [];
    }

    private static void Demand(Reply reply, string what)
    {
        if (!reply.IsOk) throw new LinkException($"{what}: {reply.Message} (error:{reply.Code})");
    }
}
