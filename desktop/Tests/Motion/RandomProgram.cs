using System.Numerics;
using ArmController.Client;
using ArmController.Firmware.Motion;
using ArmController.Geometry;
using Vector3 = System.Numerics.Vector3;

namespace ArmController.Tests;

/// <summary>
/// A seeded program of joint moves, lines, arcs and runs of short segments on a random arm, sent with holds and overrides. It keeps
/// its own picture of the path of every accepted line, in millimetres.
/// </summary>
internal sealed class RandomProgram
{
    private readonly Random random;
    private readonly Rig rig;
    private readonly Dictionary<int, (Func<float, Vector3> Point, double Blend)> paths = [];
    private readonly List<string> text = [];
    private double blend = 0.05;
    private Vector3 position;
    private MoveQueue queue;

    public RandomProgram(int seed)
    {
        random = new Random(seed);
        rig = new Rig(TestArms.Random(random, 3 + seed % 5));
        rig.Frames.Clear();
        rig.Simulation.FrameDone += _ =>
        {
            if (rig.Frames.Count > 60000) Assert.Fail($"seed {seed} does not end:\n{Text}");
        };
        position = Tool(rig.Targets);
    }

    public Rig Rig => rig;

    public int Accepted => paths.Count;

    public int Refused { get; private set; }

    public string Text => string.Join('\n', text);

    /// <summary>Millimetres from the tool to the last accepted target.</summary>
    public double Miss => (Tool(rig.Targets) - position).Length();

    private float[] End => [.. queue.End];

    public void Run()
    {
        // A joint move first: the park pose of a random arm may well be singular.
        rig.Simulation.FrameDone += _ => queue ??= rig.Machine.Source as MoveQueue;
        JointMove(rig.Targets, RandomArms.Values(random, rig.Config.Joints, 0.7));
        rig.Sender.WaitUntil(() => queue is not null);
        bool meddles = random.Next(3) == 0;
        for (int i = 0; i < 8; i++)
        {
            if (random.Next(3) == 0) SetBlend();
            switch (random.Next(7))
            {
                case 0: JointMove(End, Near(0.4)); break;
                case 1: Rapid(); break;
                case 2: Arc(); break;
                case 3: Segments(); break;
                default: Line(); break;
            }

            if (meddles) Meddle();
        }

        rig.Run();
    }

    /// <summary>The furthest that the tool was from its path, less the blend tolerance, in millimetres.</summary>
    public double Deviation()
    {
        int[] lines = [.. paths.Keys.Order()];
        double worst = 0;
        foreach (var frame in rig.Frames.Where(frame => frame.Line != 0))
        {
            Vector3 tool = Tool(frame.Targets);
            int at = Array.BinarySearch(lines, frame.Line);
            double allowed = Math.Max(paths[lines[at]].Blend, at + 1 < lines.Length ? paths[lines[at + 1]].Blend : 0);
            double distance = Distance(tool, paths[lines[at]].Point);
            for (int other = Math.Max(0, at - 1); other <= at + 1 && other < lines.Length && distance > allowed; other++)
            {
                distance = Math.Min(distance, Distance(tool, paths[lines[other]].Point));
            }

            worst = Math.Max(worst, distance - allowed);
        }

        return worst;
    }

    private static double Distance(Vector3 tool, Func<float, Vector3> path)
    {
        // The nearest of 24 samples need not lie on the nearest stretch, so every local minimum is refined.
        const int Samples = 24;
        float[] gaps = [.. Enumerable.Range(0, Samples + 1).Select(i => (path(i / (float)Samples) - tool).Length())];
        float best = gaps.Min();
        for (int i = 0; i <= Samples && best > 0.005; i++)
        {
            if ((i > 0 && gaps[i - 1] < gaps[i]) || (i < Samples && gaps[i + 1] < gaps[i])) continue;
            float low = Math.Max(0, i - 1) / (float)Samples, high = Math.Min(Samples, i + 1) / (float)Samples;
            for (int turn = 0; turn < 18; turn++)
            {
                float a = low + (high - low) * 0.45f, b = high - (high - low) * 0.45f, atA = (path(a) - tool).Length(), atB = (path(b) - tool).Length();
                (low, high, best) = (atA < atB ? low : a, atA < atB ? b : high, Math.Min(best, Math.Min(atA, atB)));
            }
        }

        return best;
    }

    private static string Words(Vector3 p) => FormattableString.Invariant($"X{p.X:F4} Y{p.Y:F4} Z{p.Z:F4}");

    private Vector3 Tool(float[] values) => rig.Tool(values);

    private float[] Near(double share) => [.. End.Zip(RandomArms.Values(random, rig.Config.Joints), (a, b) => (float)(a + (b - a) * share))];

    private string Feed() => $"F{(int)Math.Exp(random.Between(Math.Log(1500), Math.Log(60000)))}";

    private Vector3 Direction() => Vector3.Normalize(new((float)random.Between(-1, 1), (float)random.Between(-1, 1), (float)random.Between(-1, 1)));

    private bool Send(string line, Vector3 target, Func<float, Vector3> path)
    {
        text.Add(line);
        Reply reply = rig.Sender.Send(line);
        if (!reply.IsOk)
        {
            Assert.True(reply.Code == 33, $"{line}: {reply.Message}");
            text[^1] += " ; " + reply.Message;
            Refused++;
            rig.Sender.Send("$X");
            return false;
        }

        paths[rig.Machine.LineCount] = (path, blend);
        position = target;
        return true;
    }

    private void SetBlend()
    {
        blend = new[] { 0, 0.1, 1, 5, 20 }[random.Next(5)];
        text.Add(blend == 0 ? "G61" : FormattableString.Invariant($"G64 P{blend}"));
        Assert.True(rig.Sender.Send(text[^1]).IsOk);
    }

    private void JointMove(float[] from, float[] to) => Send(rig.MoveTo(to), Tool(to), share => Tool([.. from.Zip(to, (a, b) => a + (b - a) * share)]));

    private void Rapid()
    {
        float[] from = End, to = null;
        Transform target = rig.PoseAt(Near(0.4));
        if (Send("G0 " + RandomArms.Words(target), target.Millimetres(), share => Tool([.. from.Zip(to, (a, b) => a + (b - a) * share)]))) to = End;
    }

    private void Line()
    {
        Transform target = rig.PoseAt(Near(random.Between(0.02, 0.5)));
        Vector3 from = position, to = target.Millimetres();
        Send($"G1 {RandomArms.Words(target)} {Feed()}", to, share => Vector3.Lerp(from, to, share));
    }

    private void Segments()
    {
        Vector3 heading = Direction();
        float length = (float)Math.Exp(random.Between(-2.5, 2)), wander = (float)Math.Exp(random.Between(-5, 0.5));
        string feed = Feed();
        for (int i = random.Next(3, 25); i > 0; i--)
        {
            heading = Vector3.Normalize(heading + wander * Direction());
            Vector3 from = position, to = from + heading * length * (float)random.Between(0.7, 1.3);
            if (!Send($"G1 {Words(to)} {feed}", to, share => Vector3.Lerp(from, to, share))) return;
        }
    }

    private void Arc()
    {
        int plane = random.Next(3);
        Vector3 normal = plane == 0 ? Vector3.UnitZ : plane == 1 ? Vector3.UnitY : Vector3.UnitX;
        Vector3 radial = Vector3.Normalize(Vector3.Cross(normal, Direction())) * (float)random.Between(1, 30), centre = position - radial;
        float sweep = (float)random.Between(0.2, 6) * (random.Next(2) * 2 - 1), rise = random.Next(2) * (float)random.Between(-10, 10);
        Vector3 Point(float share) => centre + Vector3.Transform(radial, Quaternion.CreateFromAxisAngle(normal, sweep * share)) + normal * rise * share;
        Send(FormattableString.Invariant($"G{17 + plane} G{(sweep < 0 ? 2 : 3)} {Words(Point(1))} I{-radial.X:F4} J{-radial.Y:F4} K{-radial.Z:F4} {Feed()}"), Point(1), Point);
    }

    private void Meddle()
    {
        rig.Sender.Pause(random.Between(0, 0.3));
        bool holds = random.Next(2) == 0;
        if (holds) rig.Machine.Hold();
        rig.Machine.Override((float)random.Between(0.3, 2), new[] { 0.25f, 0.5f, 1 }[random.Next(3)]);
        text.Add(FormattableString.Invariant($"; hold {holds}, overrides {rig.Machine.FeedOverride} {rig.Machine.RapidOverride}"));
        if (holds) rig.Sender.Pause(random.Between(0, 0.4));
        rig.Machine.Resume();
    }
}
