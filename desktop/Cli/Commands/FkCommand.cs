using System.CommandLine;
using ArmController.Geometry;

namespace ArmController.Cli;

/// <summary><c>armctl fk</c></summary>
internal sealed class FkCommand() : MathCommand("fk", "The pose of the tip for joint values", "Joint values, base to tip")
{
    private readonly Vector3 angles = new();
    private float[] joints = [];

    protected override bool NeedsJoints => false;

    protected override IEnumerable<string> Prepare(ParseResult parsed, bool isBatch)
    {
        joints = new float[Joints.Length];
        return PoseColumns;
    }

    protected override bool Answer(ReadOnlySpan<double> row, Results results)
    {
        ReadJoints(row, joints);
        NoteLimits(joints, results);
        Robot.Chain.Forward(joints);
        Transform pose = Robot.Chain.Pose;
        pose.GetRollPitchYaw(angles);
        foreach (float length in (ReadOnlySpan<float>)[pose.X, pose.Y, pose.Z]) results.Add(length / Unit.Length);
        foreach (float angle in (ReadOnlySpan<float>)[angles.X, angles.Y, angles.Z]) results.Add(angle / Unit.Angle);
        results.EndRow();
        return true;
    }
}
