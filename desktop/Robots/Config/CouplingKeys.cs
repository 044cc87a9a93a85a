using ArmController.Kinematics;

namespace ArmController.Robots;

/// <summary>The sums of joints in a config: a joint's <c>mimic</c>, and each <c>[[constraint]]</c>.</summary>
internal static class CouplingKeys
{
    /// <summary>Couples the mimic joints, whose frames follow the base in the order of their tables, and returns the dependent limits.</summary>
    public static JointConstraint[] Read(ConfigTable root, IReadOnlyList<ConfigTable> joints, List<Frame> frames)
    {
        Joint[] driven = [.. frames.Select(frame => frame.Joint).OfType<Joint>()];
        List<JointConstraint> constraints = [];
        for (int i = 0; i < joints.Count; i++)
        {
            if (!joints[i].Has("mimic")) continue;
            ConfigTable mimic = joints[i].Table("mimic");
            JointType type = JointKeys.TypeOf(joints[i]);
            Joint[] leaders = ReadJoints(mimic, driven);
            double offset = mimic.Number("offset", 0, -JointKeys.MaxLength, JointKeys.MaxLength);
            frames[i + 1].Coupling = new Coupling(type, leaders, ReadFactors(mimic, leaders, type), (float)(offset * ModelConfig.UnitOf(type)));
            if (joints[i].Has("limits")) constraints.Add(ReadConstraint(joints[i], mimic, leaders, offset));
        }

        constraints.AddRange(root.Tables("constraint").Select(table => ReadConstraint(table, table, ReadJoints(table, driven), 0)));
        return constraints.Count <= ModelConfig.MaxConstraints
            ? [.. constraints]
            : throw root.Error("constraint", $"with the limits of mimic joints is given {constraints.Count} times; the limit is {ModelConfig.MaxConstraints}");
    }

    private static JointConstraint ReadConstraint(ConfigTable table, ConfigTable sum, Joint[] joints, double offset)
    {
        double[] limits = JointKeys.ReadLimits(table);
        double unit = ModelConfig.UnitOf(joints[0].Type);
        float[] factors = ReadFactors(sum, joints, joints[0].Type);
        double parked = joints.Select((joint, i) => (double)factors[i] * joint.Park).Sum() / unit + offset;
        return parked < limits[0] - 1e-3 || parked > limits[1] + 1e-3
            ? throw table.Error("limits", FormattableString.Invariant($"leave out {parked:0.###}, the value with {string.Join(" and ", joints.Select(joint => joint.Name))} at 'park'"))
            : new JointConstraint(joints, factors, (float)((limits[0] - offset) * unit), (float)((limits[1] - offset) * unit));
    }

    private static Joint[] ReadJoints(ConfigTable table, Joint[] driven)
    {
        object given = table.Find("joints") ?? throw table.Missing("joints");
        if (given is not List<object> { Count: > 0 } names || !names.All(name => name is string))
        {
            throw table.Error("joints", "must be a list of joint names, such as [\"shoulder\", \"elbow\"]");
        }

        Joint[] joints = [.. names.Cast<string>().Select(name => Array.Find(driven, joint => joint.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw table.Error("joints", $"names \"{name}\", which is not a driven joint: {string.Join(", ", driven.Select(joint => joint.Name))}"))];
        return joints.Distinct().Count() == joints.Length ? joints : throw table.Error("joints", "names a joint twice");
    }

    /// <summary>The factors are written for degrees and millimetres, which matters where a slide follows a turn.</summary>
    private static float[] ReadFactors(ConfigTable table, Joint[] joints, JointType result)
    {
        double[] factors = table.Numbers("factors", joints.Length, [.. joints.Select(_ => 1.0)], -1000, 1000);
        return [.. joints.Select((joint, i) => (float)(factors[i] * ModelConfig.UnitOf(result) / ModelConfig.UnitOf(joint.Type)))];
    }
}
