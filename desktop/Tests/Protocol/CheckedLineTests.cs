using System.Text;
using ArmController.Client;
using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Tests;

public class CheckedLineTests(ITestOutputHelper output)
{
    private static readonly RobotConfig Arm = TestArms.Bare("desk-arm");

    [Fact]
    public void The_seal_catches_every_error_of_one_byte_or_two_bits()
    {
        // A bit at place k changes the hash by 2^k, so two cancel only if such powers are equal or opposite.
        const int Prime = Firmware.Protocol.Seal.Prime;
        HashSet<long> seen = [];
        for (long place = 0, power = 1; place < 8 * 1024; place++, power = 2 * power % Prime) Assert.True(seen.Add(Math.Min(power, Prime - power)));
        string line = CheckedDialect.Sealed("@12,0:G1 X150 Y40 Z120 F3000");
        Assert.Contains(line, File.ReadAllText(Repo.PathOf("docs/checked-line.md")));
        for (int at = 0; at < line.Length; at++)
        {
            Assert.Null(CheckedDialect.Unsealed(line.Remove(at, 1)));
            for (char c = '\0'; c < 256; c++)
            {
                Assert.Null(CheckedDialect.Unsealed(line.Insert(at, c.ToString())));
                if (c != line[at]) Assert.Null(CheckedDialect.Unsealed(line.Remove(at, 1).Insert(at, c.ToString())));
            }
        }
    }

    [Theory]
    [InlineData("Z120", "Z10", true)]
    [InlineData("\n", "", true)]
    [InlineData(" Z", "!Z", true)]
    [InlineData(" Z", "\u0018Z", true)]
    [InlineData(" Z", "\nZ", true)]
    [InlineData(" Z", ";Z", true)]
    [InlineData("@", "", true)]
    [InlineData("ok@3", "oj@3", false)]
    [InlineData("ok@3", "ok@4", false)]
    public void A_damaged_line_or_reply_is_sent_again_and_runs_once(string from, string to, bool outbound)
    {
        var simulation = new Simulation(Arm);
        var link = new Tampered(new VirtualLink(simulation), from, to, outbound);
        var job = new Job(Sender.Checked(link), "job");
        Status end = job.Run(["G0 X150 Y0 Z120", "G91 G0 Y10", "G0 Y10"]);
        Assert.True(link.HasTampered);
        Assert.Equal((0, 3, "Idle"), (job.Errors, job.LinesAccepted, end.State));
        Assert.Equal([150, 20, 120], end.Position[..3].Select(value => Math.Round(value, 1)));
    }

    [Theory]
    [InlineData(300, 11)]
    [InlineData(256, 11)]
    [InlineData(255, 0)]
    public void A_line_has_as_much_room_as_a_plain_one(int length, int code) =>
        Assert.Equal(code, new Rig(checks: true).Sender.Send("G90".PadRight(length - 3) + "G21").Code);

    [Fact]
    public void Numbers_go_round_and_a_plain_sender_takes_over_after_a_silence()
    {
        var rig = new Rig(checks: true);
        rig.Run(Enumerable.Repeat("G90 (why? because!)", 2000));
        rig.Step(60);
        while (rig.Sender.Link.ReadLine() is not null)
        {
        }

        Assert.True(new Sender(rig.Sender.Link).Send("G0 X150").IsOk);
    }

    [Fact]
    public void An_alarm_whose_words_were_lost_still_keeps_the_arm_up()
    {
        var rig = new Rig(RobotConfig.Load("desk-arm-sensors"), checks: true);
        rig.Fault("link-lost");
        rig.Fault("estop");
        rig.Step(10);
        rig.Fault("link-lost", false);
        Assert.Contains("Emergency stop", rig.Sender.Send("$SLP").Message);
        Assert.DoesNotContain(0, rig.Pulses());
        Assert.True(rig.Sender.Send("$SLP").IsOk);
    }

    [Fact]
    public void A_thousand_jobs_on_a_noisy_line_keep_to_their_path()
    {
        int finished = 0, garbled = 0;
        for (int seed = 0; seed < 1000; seed++)
        {
            var random = new Random(seed);
            double[][] points = [[130, 0, 160], .. Enumerable.Range(0, 16).Select(_ => new double[] { random.Next(140, 160), random.Next(-20, 20), random.Next(110, 130) })];

            // Relative moves, so that a line that is lost or runs twice shows in all that follow.
            IEnumerable<string> lines = points.Zip(points[1..], (a, b) => $"G91 G1 X{b[0] - a[0]} Y{b[1] - a[1]} Z{b[2] - a[2]} F6000");
            var rig = new Rig(Arm, new SimulationOptions { Seed = seed, Faults = ["line-noise:0.001"] }, home: false, checks: true);
            rig.Simulation.FrameDone += frame => Assert.True(frame.Time < 120, $"seed {seed} hangs");
            var job = new Job(rig.Sender, "job");
            string reason = null;
            job.Failed += words => reason ??= words;
            Exception failure = Record.Exception(() => job.Run(lines));
            Assert.True(failure is null or LinkException, $"seed {seed}: {failure}");
            int piece = 0;
            foreach (double[] tool in rig.Frames.Select(frame => Millimetres(rig.PoseAt(frame.Targets))))
            {
                while (piece < points.Length - 1 && Distance(tool, points[piece], points[piece + 1]) > 0.15) piece++;
                Assert.True(piece < points.Length - 1, $"seed {seed} left its path");
            }

            if (failure is not null || job.Errors > 0) output.WriteLine($"seed {seed}: {failure?.Message ?? reason}");
            garbled += rig.Sender.Garbled;
            if (failure is not null || job.Errors > 0) continue;
            Assert.InRange(Distance(Millimetres(rig.PoseAt(rig.Targets)), points[^1], points[^1]), 0, 0.05);
            finished++;
        }

        output.WriteLine($"{finished} of 1000 jobs finished; {garbled} lines came back damaged");
        Assert.InRange(garbled, 500, int.MaxValue);
        Assert.InRange(finished, 950, 1000);
    }

    private static double[] Millimetres(Geometry.Transform pose) => [pose.X * 1000, pose.Y * 1000, pose.Z * 1000];

    private static double Distance(double[] point, double[] from, double[] to)
    {
        double Sum(Func<int, double> term) => term(0) + term(1) + term(2);
        double share = Math.Clamp(Sum(i => (point[i] - from[i]) * (to[i] - from[i])) / (Sum(i => Math.Pow(to[i] - from[i], 2)) + 1e-12), 0, 1);
        return Math.Sqrt(Sum(i => Math.Pow(point[i] - from[i] - share * (to[i] - from[i]), 2)));
    }

    /// <summary>Changes the line that holds Z120, or a reply, the first time that it passes.</summary>
    private sealed class Tampered(Link inner, string from, string to, bool outbound) : Link
    {
        private readonly Queue<byte> inbound = new();

        public bool HasTampered { get; private set; }

        public override double Time => inner.Time;

        public override void Write(ReadOnlySpan<byte> bytes)
        {
            string text = Encoding.Latin1.GetString(bytes);
            inner.Write(Encoding.Latin1.GetBytes(outbound && text.Contains("Z120") ? Tamper(text) : text));
        }

        public override int ReadByte() => inbound.TryDequeue(out byte b) ? b : -1;

        public override void Wait()
        {
            inner.Wait();
            while (inner.ReadLine() is { } line) Encoding.Latin1.GetBytes((outbound ? line : Tamper(line)) + "\n").ToList().ForEach(inbound.Enqueue);
        }

        private string Tamper(string text)
        {
            if (HasTampered || !text.Contains(from)) return text;
            HasTampered = true;
            return text.Replace(from, to);
        }
    }
}
