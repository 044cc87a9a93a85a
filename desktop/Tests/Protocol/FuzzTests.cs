using System.Text;
using ArmController.Client;
using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Tests;

/// <summary>Set ARMCTL_FUZZ_LINES to send more lines than the default.</summary>
public class FuzzTests
{
    private static readonly string[] Seeds =
    [
        "G0 X131 Y1 Z159 A180 B0 C0", "G1 X130.5 Y-0.5 F6000", "G2 X130 Y0 I0.5 J0 F9000", "G3 X131 Y1 R2", "G91 G1 Z-0.2", "G90 G21 G17", "G20", "G92 X130",
        "G92.1", "G64 P0.5", "G61", "G4 P0", "M3 S50", "M5", "M2", "$J=G91 X0.2 F500", "$Move=0,0,0,0,-90,0", "$Twist=1,0,0,0,0,1", "$X", "$G", "$#", "$I",
        "$$", "$", "$Where=tool,base", "$Tip=tool", "$LookAt=1,2,3", "$Walk=1,0,0,0", "$Push=12", "$Push=+AB", "$13=0", "N2 G1 X10*83", "M110 N1", "(a) ;b",
    ];

    private static readonly byte[] RealTime = [(byte)'?', (byte)'!', (byte)'~', 0x85, 0x90, 0x91, 0x92, 0x95, 0x97];

    [Fact]
    public void Random_and_mutated_lines_get_one_reply_each_and_break_nothing()
    {
        int lines = int.TryParse(Environment.GetEnvironmentVariable("ARMCTL_FUZZ_LINES"), out int asked) ? asked : 48_000;
        for (int seed = 0; seed < lines / 2000; seed++) Fuzz(seed, 2000, seed % 10 == 0 ? Budgets.Metered() : null);
    }

    private static void Fuzz(int seed, int lines, SimulationOptions options)
    {
        var random = new Random(seed);
        string[] robots = [.. Robots.Bundle.Names("board-configs")];
        var rig = new Rig(RobotConfig.Load(seed % 2 == 0 ? "desk-arm" : robots[seed / 2 % robots.Length]), options);
        Link link = rig.Sender.Link;
        int sent = 0, replies = 0;
        rig.Sender.Received += line => replies += line == "ok" || line.StartsWith("error:", StringComparison.Ordinal) ? 1 : 0;
        while (sent < lines)
        {
            // A few lines at a time, the last of which lifts the lock that a refusal leaves.
            byte[][] batch = [.. Enumerable.Range(0, random.Next(1, 6)).Select(_ => NextLine(random)), "$X"u8.ToArray()];
            if (batch.Sum(line => line.Length + 1) > 500) continue;
            foreach (byte[] line in batch) link.Write([.. line, (byte)'\n']);
            link.Write("~");
            sent += batch.Length;
            double patience = link.Time + 20;
            while (replies < sent && link.Time < patience)
            {
                // M0 holds until it is resumed.
                if (rig.Simulation.Firmware.StateName == "Hold:0") link.Write("~");
                rig.Sender.Pause(0.01);
            }

            bool leftCheckMode = rig.Received.Remove("[MSG:Disabled]");
            if (replies < sent)
            {
                // A long dwell or a crawling move is no hang, so long as a reset ends it.
                string text = string.Join('\n', batch.Select(Encoding.Latin1.GetString));
                Assert.True(rig.Sender.Query().IsMoving || System.Text.RegularExpressions.Regex.IsMatch(text, "(?is)G.*4.*P|P.*G.*4"), $"seed {seed} hangs on:\n{text}");
                rig.Sender.Reset();
                replies = sent;
            }

            Assert.Equal(sent, replies);
            if (leftCheckMode || rig.Simulation.Firmware.StateName is not ("Check" or "Sleep")) continue;
            rig.Sender.Reset();
        }

        rig.Sender.Pause(1);
        Assert.Equal(sent, replies);
        Assert.DoesNotContain(rig.Received, line => line.Contains("irmware fault"));
        Assert.All(rig.Received, line => Assert.Matches(@"^(ok|error:\d+|ALARM:\d+|\[[ -~]*\]|<[ -~]*>|\$\d+=\d+|Grbl .*|Resend: \d+)$", line));
        rig.AssertWithinLimits();
    }

    private static byte[] NextLine(Random random)
    {
        List<byte> line = [.. Encoding.ASCII.GetBytes(Seeds[random.Next(Seeds.Length)])];
        if (random.Next(20) == 0) line = [.. random.GetItems([.. Enumerable.Range(0, 256).Select(b => (byte)b)], random.Next(random.Next(8) == 0 ? 400 : 30))];
        for (int edits = random.Next(4); edits > 0; edits--)
        {
            int at = random.Next(line.Count + 1);
            switch (random.Next(6))
            {
                case 0 when at < line.Count: line.RemoveAt(at); break;
                case 1: line.Insert(at, (byte)random.Next(256)); break;
                case 2: line.Insert(at, "0123456789.-,=$*("u8[random.Next(17)]); break;
                case 3: line.Insert(at, RealTime[random.Next(RealTime.Length)]); break;
                case 4: line.InsertRange(at, Encoding.ASCII.GetBytes(Seeds[random.Next(Seeds.Length)])); break;
                default: line.Insert(at, (byte)('A' + random.Next(26))); break;
            }
        }

        line.RemoveAll(b => b is (byte)'\r' or (byte)'\n' or 0x18);
        return [.. line];
    }
}
