using ArmController.Firmware.Records;
using ArmController.Kinematics;

namespace ArmController.Robots;

/// <summary><c>gripper.pen</c>.</summary>
internal sealed class PenConfig : ConfigSection
{
    public PenConfig(RobotConfig config)
    {
        IsPen = config.Root.Has("gripper") && config.Root.Table("gripper").Flag("pen", false);
        IsFlat = KeepsItsHeight(config);
    }

    /// <summary>Whether the gripper's servo lifts a pen.</summary>
    public bool IsPen { get; }

    /// <summary>Whether the tool cannot move in Z.</summary>
    public bool IsFlat { get; }

    public override void Write(RecordWriter writer)
    {
        if (!IsPen) return;
        writer.Begin(Section.Pen);
        writer.Flag(IsFlat);
    }

    /// <summary>Moves the joints one after the other, from park, by a third of the way to each limit.</summary>
    private static bool KeepsItsHeight(RobotConfig config)
    {
        float[] values = [.. config.Joints.Select(joint => joint.Park)];
        var pose = new Geometry.Transform();
        float Height()
        {
            config.Model.Tree.GetPose(config.Model.Tool, values, pose);
            return pose.Z;
        }

        float parked = Height();
        foreach (Joint joint in config.Joints)
        {
            foreach (float limit in new[] { joint.Lower, joint.Upper })
            {
                values[joint.Index] = joint.Park + Math.Clamp(limit - joint.Park, -3, 3) / 3;
                if (Math.Abs(Height() - parked) > 1e-5) return false;
            }
        }

        return true;
    }
}
