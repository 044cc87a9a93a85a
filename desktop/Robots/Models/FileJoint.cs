using ArmController.Kinematics;

namespace ArmController.Robots;

/// <summary>Makes a joint from a URDF or .kin file, where limits may be endless and no park is given.</summary>
internal static class FileJoint
{
    /// <summary>
    /// Takes SI units, and a speed of zero if the file gives none. Travel is cut to what a config may hold, 10,000° or 10 m each way,
    /// and a turn that goes beyond that both ways is continuous.
    /// </summary>
    public static Joint Create(string name, JointType type, double lower, double upper, double speed)
    {
        double end = JointKeys.MaxLength * ModelConfig.UnitOf(type);
        bool continuous = type == JointType.Revolute && lower < -end && upper > end;
        if (continuous) end = Math.PI;
        (lower, upper) = (Math.Clamp(lower, -end, end), Math.Clamp(upper, -end, end));
        return new Joint(name, type, (float)lower, (float)upper, continuous) { Park = (float)Math.Clamp(0, lower, upper), MaxSpeed = (float)speed };
    }
}
