using ArmController.Firmware.Records;
using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Robots;

/// <summary><c>[head]</c>: what <c>$LookAt</c> aims. Without the table, a frame named "camera" that some joint moves is the head.</summary>
internal sealed class HeadConfig : ConfigSection
{
    private readonly KinematicTree tree;

    public HeadConfig(RobotConfig config)
    {
        tree = config.Model.Tree;
        ConfigTable table = config.Root.Table("head");
        double[] axis = table.Numbers("axis", 3, [1, 0, 0]);
        Axis = new Vector3((float)axis[0], (float)axis[1], (float)axis[2]);
        if (Axis.Normalize() <= 1e-6) throw table.Error("axis", "must not be zero");

        bool given = config.Root.Has("head");
        Frame? camera = tree.Find("camera"), point = table.Has("point") ? config.Model.ReadFrame(table, "point", null) : camera;
        if (point is not null && new Chain(tree, point).Joints.Length > 0) Point = point;
        else if (given && point is null) throw table.Missing("point", "is missing: name the [[point]] or joint that looks");
        else if (given) throw table.Error("point", $"is '{point!.Name}', which no joint moves");
    }

    /// <summary>The frame that looks, if the robot has a head.</summary>
    public Frame? Point { get; }

    /// <summary>Its line of sight, in its own frame.</summary>
    public Vector3 Axis { get; }

    public override void Write(RecordWriter writer)
    {
        if (Point is null) return;
        writer.Begin(Section.Head);
        writer.Byte(Array.IndexOf(tree.Frames, Point));
        writer.Write(Axis);
    }
}
