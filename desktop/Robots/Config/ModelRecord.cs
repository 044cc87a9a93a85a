using ArmController.Firmware.Records;
using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Robots;

/// <summary>Writes the section that <see cref="RobotModel"/> reads.</summary>
internal static class ModelRecord
{
    public static void Write(RecordWriter writer, string name, KinematicTree tree, Frame tool, float payload)
    {
        Frame[] frames = tree.Frames, followers = Array.FindAll(frames, frame => frame.Coupling is not null);
        writer.Begin(Section.Model);
        writer.Text(name);
        writer.Byte(frames.Length);
        foreach (Frame frame in frames) WriteFrame(writer, frame, Array.IndexOf(frames, frame.Parent) + 1);
        writer.Byte(Array.IndexOf(frames, tool));
        writer.Floats(payload);

        writer.Byte(followers.Length);
        foreach (Frame follower in followers)
        {
            writer.Byte(Array.IndexOf(frames, follower));
            writer.Byte((int)follower.Coupling.Type);
            WriteSum(writer, frames, follower.Coupling.Leaders, follower.Coupling.Factors);
            writer.Floats(follower.Coupling.Offset);
        }

        writer.Byte(tree.Constraints.Length);
        foreach (JointConstraint constraint in tree.Constraints)
        {
            WriteSum(writer, frames, constraint.Joints, constraint.Factors);
            writer.Floats(constraint.Lower, constraint.Upper);
        }
    }

    private static void WriteFrame(RecordWriter writer, Frame frame, int parent)
    {
        bool placed = frame.Origin is not { X: 0, Y: 0, Z: 0, R00: 1, R11: 1, R22: 1, R10: 0, R20: 0, R21: 0 };
        bool tilted = frame.Axis is not { X: 0, Y: 0, Z: 1 };
        writer.Text(frame.Name);
        writer.Byte(parent);
        writer.Byte((frame.Joint is null ? 0 : FrameParts.Joint) | (placed ? FrameParts.Origin : 0) | (tilted ? FrameParts.Axis : 0)
            | (frame.Offset is null ? 0 : FrameParts.Offset) | (frame.Inertia is null ? 0 : FrameParts.Inertia));
        if (frame.Joint is { } joint)
        {
            writer.Byte((int)joint.Type);
            writer.Floats(joint.Lower, joint.Upper, joint.Park, joint.MaxSpeed, joint.MaxAcceleration, joint.MaxJerk);
            writer.Flag(joint.Continuous);
        }

        if (placed) writer.Write(frame.Origin);
        if (tilted) writer.Write(frame.Axis);
        if (frame.Offset is Transform offset) writer.Write(offset);
        if (frame.Inertia is { } body) writer.Floats(body.Mass, body.X, body.Y, body.Z, body.Xx, body.Yy, body.Zz, body.Xy, body.Xz, body.Yz);
    }

    private static void WriteSum(RecordWriter writer, Frame[] frames, Joint[] joints, float[] factors)
    {
        writer.Byte(joints.Length);
        foreach (Joint joint in joints) writer.Byte(Array.FindIndex(frames, frame => frame.Joint == joint));
        foreach (float factor in factors) writer.Floats(factor);
    }
}
