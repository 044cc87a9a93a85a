using System.Globalization;
using ArmController.Client;
using ArmController.Geometry;
using ArmController.Kinematics;
using Vector3 = System.Numerics.Vector3;

namespace ArmController.Tests;

/// <summary>What the tests of motion ask of a rig. Lengths are millimetres.</summary>
internal static class MotionRig
{
    /// <summary>A count that an environment variable can raise.</summary>
    public static int Setting(string name, int fallback) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } text ? int.Parse(text, CultureInfo.InvariantCulture) : fallback;

    public static string List(IEnumerable<double> values) => string.Join(',', values.Select(value => value.ToString("F4", CultureInfo.InvariantCulture)));

    public static Vector3 Millimetres(this Transform pose) => 1000 * new Vector3(pose.X, pose.Y, pose.Z);

    public static double DistanceToSegment(this Vector3 point, Vector3 from, Vector3 to) =>
        (point - Vector3.Lerp(from, to, Math.Clamp(Vector3.Dot(point - from, to - from) / (to - from).LengthSquared(), 0, 1))).Length();

    public static Vector3 Tool(this Rig rig, float[] values = null) => rig.PoseAt(values ?? rig.Targets).Millimetres();

    /// <summary>The tool in every recorded frame from one on.</summary>
    public static Vector3[] Trail(this Rig rig, int first = 0) => [.. rig.Frames.Skip(first).Select(frame => rig.Tool(frame.Targets))];

    public static double Degrees(this Rig rig, int joint) => float.RadiansToDegrees(rig.Targets[joint]);

    public static string MoveTo(this Rig rig, float[] values) => "$Move=" + List(rig.Config.Joints.Select(joint => (double)values[joint.Index] * joint.UserUnits));

    /// <summary>Sends a line that must be refused and move nothing, unlocks, and returns the reason.</summary>
    public static string Refuse(this Rig rig, string line, int code)
    {
        float[] before = rig.Targets;
        Reply reply = rig.Sender.Send(line);
        Assert.True(reply.Code == code, $"{line}: got {reply.Code}, {reply.Message}");
        rig.Run("$X");
        Assert.Equal(before, rig.Targets);
        return reply.Message;
    }

    /// <summary>Repeats a twist at 10 Hz.</summary>
    public static void Twist(this Rig rig, string values, double seconds)
    {
        for (double end = rig.Simulation.Time + seconds; rig.Simulation.Time < end; rig.Sender.Pause(0.1))
        {
            rig.Sender.Post("$Twist=" + values, reply => Assert.True(reply.IsOk, reply.Message));
        }
    }

    /// <summary>From now on, asks for the status at 5 Hz.</summary>
    public static void Poll(this Rig rig)
    {
        double next = 0;
        rig.Simulation.FrameDone += frame =>
        {
            if (frame.Time < next) return;
            next = frame.Time + 0.1999;
            rig.Sender.Link.Write("?");
        };
    }

    /// <summary>Seconds from the start of the first recorded frame that moved, from one on, to the end of the last.</summary>
    public static double MovingTime(this Rig rig, int first = 0)
    {
        int[] moved = [.. Enumerable.Range(first + 1, rig.Frames.Count - first - 1).Where(f => !rig.Frames[f].Targets.SequenceEqual(rig.Frames[f - 1].Targets))];
        return rig.Frames[moved[^1]].Time - rig.Frames[moved[0]].Time + 1.0 / rig.Config.Board.LoopHertz;
    }

    /// <summary>The guard would keep the limits anyway; that it had nothing to do shows that the motion itself keeps them.</summary>
    public static void AssertUnclipped(this Rig rig)
    {
        rig.AssertWithinLimits();
        Assert.Equal(0, rig.Machine.Guard.Interventions);
    }

    /// <summary>For each frame, the largest share of its jerk limit that a joint takes.</summary>
    public static IEnumerable<double> Jerks(this Rig rig)
    {
        double cube = Math.Pow(rig.Config.Board.LoopHertz, 3);
        for (int f = 3; f < rig.Frames.Count; f++)
        {
            double At(int back, Joint joint) => rig.Frames[f - back].Targets[joint.Index];
            yield return rig.Config.Joints.Max(joint => Math.Abs(At(0, joint) - 3 * At(1, joint) + 3 * At(2, joint) - At(3, joint)) * cube / joint.MaxJerk);
        }
    }
}
