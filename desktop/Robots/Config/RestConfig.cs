using ArmController.Firmware.Records;
using ArmController.Kinematics;

namespace ArmController.Robots;

/// <summary>Each joint's <c>rest</c>: where the robot lies without power.</summary>
internal sealed class RestConfig : ConfigSection
{
    private const float Rounding = 2e-5f;

    private readonly Joint[] joints;

    public RestConfig(RobotConfig config)
    {
        joints = config.Joints;
        float[] values = [.. joints.Select(joint => joint.Rest)];
        foreach (JointConstraint constraint in config.Model.Tree.Constraints)
        {
            float sum = constraint.Evaluate(values);
            if (sum >= constraint.Lower - Rounding && sum <= constraint.Upper + Rounding) continue;
            if (Array.Find(constraint.Joints, joint => joint.Rest != joint.Park) is not { } moved) continue;
            string names = string.Join(" and ", constraint.Joints.Select(joint => joint.Name));
            throw config.Model.JointTables[moved.Index].Error("rest", $"is outside the combined limits of {names}");
        }
    }

    public override void Write(RecordWriter writer)
    {
        if (joints.All(joint => joint.Rest == joint.Park)) return;
        writer.Begin(RobotModel.RestSection);
        foreach (Joint joint in joints) writer.Floats(joint.Rest);
    }
}
