using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;

namespace ArmController.Tests;

/// <summary>
/// Seeded streams of live targets with jumps, gaps, holds, and targets that are unreachable or collide. ARMCTL_STREAMS sets how many.
/// </summary>
public class RandomStreamTests(ITestOutputHelper output)
{
    private const int StreamsPerBoard = 10;
    private const string Box = "\n[[keep_out]]\nmin = [90, 110, 0]\nmax = [200, 115, 130]\n";

    private static readonly string[] Robots = ["desk-arm", "so-101", "seven-joint", "eezybotarm-mk2", "pan-tilt-arm"];

    [Fact]
    public void No_stream_breaks_a_limit_or_touches_anything()
    {
        int boards = MotionRig.Setting("ARMCTL_STREAMS", 50) / StreamsPerBoard, blocked = 0;
        long frames = 0;
        double jerk = 0, links = double.MaxValue, point = links;
        Coal.Python();
        List<float[][]>[] tracks = [.. Robots.Select(_ => new List<float[][]>())];
        RobotConfig[] configs =
            [.. Robots.Select(name => new RobotConfig(Bundle.Read($"board-configs/{name}.toml") + Box, name + ".toml"))];
        for (int seed = 0; seed < boards; seed++)
        {
            var rig = new Rig(configs[seed % configs.Length]);
            var random = new Random(seed);
            rig.Frames.Clear();
            for (int i = 0; i < StreamsPerBoard; i++) Play(rig, random);
            rig.Run();
            rig.AssertUnclipped();
            Assert.DoesNotContain(rig.Received, line => line.StartsWith("ALARM", StringComparison.Ordinal));
            foreach (JointConstraint limit in rig.Config.Model.Tree.Constraints)
            {
                Assert.All(rig.Frames, frame => Assert.InRange(limit.Evaluate(frame.Targets), limit.Lower - 1e-4, limit.Upper + 1e-4));
            }

            jerk = Math.Max(jerk, rig.Jerks().Max());
            Assert.True(jerk <= 1.01, $"seed {seed}: {jerk} of a jerk limit");
            tracks[seed % configs.Length].Add([.. rig.Frames.Select(frame => frame.Targets)]);
            frames += rig.Frames.Count;
            blocked += rig.Received.Count(line => line.Contains("stops short"));
        }

        foreach ((double Links, double Point) nearest in configs.Zip(tracks, Coal.Measure).SelectMany(distances => distances))
        {
            (links, point) = (Math.Min(links, nearest.Links), Math.Min(point, nearest.Point));
        }

        output.WriteLine($"{boards * StreamsPerBoard} streams, {frames} frames, {blocked} stops short: jerk {jerk:F3}; {links:F2} and {point:F2} mm");
        Assert.InRange(blocked, boards, int.MaxValue);
        Assert.True(links > 0 && point > 0, $"links came within {links} mm, and the tool's point within {point} mm");
    }

    private static void Play(Rig rig, Random random)
    {
        Joint[] joints = rig.Config.Joints;
        float[] Draw() => [.. joints.Select(joint => float.Lerp(joint.Lower, joint.Upper, 1.2f * random.NextSingle() - 0.1f))];
        (float[] from, float[] to) = (rig.Targets, Draw());
        bool poses = random.Next(2) == 0;
        float stretch = random.Next(4) == 0 ? 1.5f : 1, pace = 0.06f * random.NextSingle(), share = 0;
        for (int count = random.Next(5, 60); count > 0; count--)
        {
            if (random.Next(25) == 0) (from, to, share) = (Draw(), Draw(), 0);
            share = Math.Min(1, share + pace);
            float[] values = [.. from.Zip(to, (a, b) => float.Lerp(a, b, share) + 0.004f * (random.NextSingle() - 0.5f))];
            string line = poses ? PoseLine(rig.PoseAt(values), stretch) : rig.MoveTo(values).Replace("$Move", "$Follow");
            rig.Sender.Post(line, reply => Assert.True(reply.IsOk, reply.Message));
            if (random.Next(80) == 0) rig.Sender.Link.Write("!");
            if (random.Next(8) == 0 || count == 1) rig.Sender.Link.Write("~");
            rig.Sender.Pause(random.Next(30) == 0 ? random.NextDouble() : 0.04 * random.NextDouble() - 0.005);
        }

        if (random.Next(4) == 0) rig.Run();
    }

    private static string PoseLine(Transform pose, float stretch)
    {
        var angles = new Vector3();
        pose.GetRollPitchYaw(angles);
        float[] place = [pose.X, pose.Y, pose.Z], turn = [angles.X, angles.Y, angles.Z];
        return "$FollowPose=" + MotionRig.List([.. place.Select(value => 1000 * stretch * value), .. turn.Select(float.RadiansToDegrees)]);
    }
}
