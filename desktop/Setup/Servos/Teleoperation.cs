using ArmController.Client;
using ArmController.Geometry;
using ArmController.Robots;

namespace ArmController.Setup;

/// <summary>
/// Lets a leader drive a homed robot. An SO-101 copies its joints. Any other arm moves and turns its tool from where it starts as the
/// leader's tool moves and turns.
/// </summary>
internal sealed class Teleoperation(Leader leader, Robot robot)
{
    private const double Period = 0.02, LostSeconds = 0.5;

    /// <summary>An SO-101 takes this long to come from park to the leader's pose.</summary>
    private const double MeetingSeconds = 2;

    private readonly ModelConfig model = new RobotConfig(Bundle.Read("board-configs/so-101.toml")!, "so-101.toml").Model;

    public bool CopiesJoints => robot.JointInfo.Select(joint => joint.Name).SequenceEqual(model.Tree.Joints.Select(joint => joint.Name));

    /// <summary>Goes on for some seconds of the robot's time, and lets that pass with <paramref name="pause"/>.</summary>
    public async Task RunAsync(double seconds, Func<double, Task> pause, CancellationToken cancellation)
    {
        RobotStatus first = await robot.GetStatusAsync(cancellation);
        Transform? origin = null;
        for (double start = robot.Time, heard = start, now; (now = robot.Time) - start < seconds;
            await pause(Math.Max(0, now + Period - robot.Time)))
        {
            cancellation.ThrowIfCancellationRequested();
            if (leader.Read() is not [.. var joints, var trigger])
            {
                if (robot.Time - heard > LostSeconds) throw new LinkException("the leader no longer answers. The robot holds");
                continue;
            }

            heard = now;
            double? grip = robot.HasGripper ? trigger : null;
            double share = Math.Min(1, (now - start) / MeetingSeconds);
            double[] met = [.. first.Targets.Zip(joints, (from, to) => double.Lerp(from, to, share))];
            if (CopiesJoints) await robot.FollowAsync(met, grip, cancellation);
            else await robot.FollowPoseAsync(Carry(first.Pose, origin ??= ToolOf(joints), ToolOf(joints)), grip, cancellation);
        }

        await robot.WaitAsync(cancellation);
    }

    /// <summary>A pose, moved and turned as a tool was from one place to another.</summary>
    private static Pose Carry(Pose pose, Transform from, Transform to)
    {
        Transform turned = new(), back = new();
        var angles = new Vector3();
        turned.SetRollPitchYaw(Radians(pose.A), Radians(pose.B), Radians(pose.C));
        back.SetInverse(from);
        turned.SetRotationProduct(back, turned);
        turned.SetRotationProduct(to, turned);
        turned.GetRollPitchYaw(angles);
        return new Pose(
            pose.X + 1000 * (to.X - from.X), pose.Y + 1000 * (to.Y - from.Y), pose.Z + 1000 * (to.Z - from.Z),
            float.RadiansToDegrees(angles.X), float.RadiansToDegrees(angles.Y), float.RadiansToDegrees(angles.Z));
    }

    private static float Radians(double degrees) => (float)double.DegreesToRadians(degrees);

    private Transform ToolOf(double[] joints)
    {
        var pose = new Transform();
        model.Tree.GetPose(model.Tool, [.. joints.Select(Radians)], pose);
        return pose;
    }
}
