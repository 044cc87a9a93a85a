using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Robots;

/// <summary>The type, geometry and limits of one <c>[[joint]]</c>.</summary>
internal static class JointKeys
{
    public const double MaxLength = 10000;

    private const double Degree = Math.PI / 180;

    private static readonly string[] KindNames = ["revolute", "prismatic", "continuous", "fixed"];
    private static readonly string[] DrivenKeys = ["servo", "encoder", "park", "rest", "max_speed", "max_accel", "max_jerk"];

    private enum Kind
    {
        Revolute,
        Prismatic,
        Continuous,
        Fixed,
    }

    public static bool IsDriven(ConfigTable table) => KindOf(table) != Kind.Fixed && !table.Has("mimic");

    public static JointType TypeOf(ConfigTable table) => KindOf(table) == Kind.Prismatic ? JointType.Prismatic : JointType.Revolute;

    public static Frame Read(ConfigTable table, string name, Frame parent)
    {
        bool driven = IsDriven(table), isFixed = KindOf(table) == Kind.Fixed;
        string[] unwanted = isFixed ? [.. DrivenKeys, "limits", "mimic"] : driven ? [] : DrivenKeys;
        if (unwanted.FirstOrDefault(table.Has) is { } key)
        {
            throw table.Error(key, isFixed ? "has no meaning on a fixed joint" : "has no meaning on a mimic joint, which other joints move");
        }

        var frame = new Frame(name, parent, driven ? ReadJoint(table, name) : null);
        ReadGeometry(table, frame);
        return frame;
    }

    public static void ReadPose(ConfigTable table, Transform pose)
    {
        double[] xyz = table.Numbers("xyz", 3, [0, 0, 0], -MaxLength, MaxLength), rpy = table.Numbers("rpy", 3, [0, 0, 0], -360, 360);
        pose.SetPosition((float)(xyz[0] / 1000), (float)(xyz[1] / 1000), (float)(xyz[2] / 1000));
        pose.SetRollPitchYaw((float)(rpy[0] * Degree), (float)(rpy[1] * Degree), (float)(rpy[2] * Degree));
    }

    public static double[] ReadLimits(ConfigTable table)
    {
        double[] limits = table.Numbers("limits", 2, null, -MaxLength, MaxLength);
        return limits[0] < limits[1] ? limits : throw table.Error("limits", "must give the lower limit first, and the upper one above it");
    }

    private static Kind KindOf(ConfigTable table) => (Kind)table.Choice("type", KindNames, 0);

    private static Joint ReadJoint(ConfigTable table, string name)
    {
        bool continuous = KindOf(table) == Kind.Continuous;
        if (continuous && table.Has("limits")) throw table.Error("limits", "has no meaning on a continuous joint; make it revolute");
        JointType type = TypeOf(table);
        double unit = ModelConfig.UnitOf(type);
        double[] limits = continuous ? [-180, 180] : ReadLimits(table);
        double speed = table.Number("max_speed", 120, 0.01, 1e5), acceleration = table.Number("max_accel", 5 * speed, 0.01, 1e6);
        double park = table.Number("park", Math.Clamp(0, limits[0], limits[1]), limits[0], limits[1]);
        return new Joint(name, type, (float)(limits[0] * unit), (float)(limits[1] * unit), continuous)
        {
            Park = (float)(park * unit),
            Rest = (float)(table.Number("rest", park, limits[0], limits[1]) * unit),
            MaxSpeed = (float)(speed * unit),
            MaxAcceleration = (float)(acceleration * unit),
            MaxJerk = (float)(table.Number("max_jerk", 10 * acceleration, 0.01, 1e9) * unit),
        };
    }

    private static void ReadGeometry(ConfigTable table, Frame frame)
    {
        bool standard = table.Has("dh"), craig = table.Has("mdh"), placed = table.Has("origin") | table.Has("axis");
        if (standard && craig) throw table.Error("mdh", "cannot stand beside 'dh'; give the geometry one way");
        if (standard || craig)
        {
            string key = craig ? "mdh" : "dh";
            if (placed) throw table.Error(key, "cannot stand beside 'origin' or 'axis'; give the geometry one way");
            ReadRow(table.Table(key), frame, craig);
            return;
        }

        if (!placed) throw table.Missing("dh", "is missing: give 'dh', 'mdh', or 'origin' with 'axis'");
        ReadPose(table.Table("origin"), frame.Origin);
        double[] axis = table.Numbers("axis", 3, [1, 0, 0]);
        frame.Axis.Set((float)axis[0], (float)axis[1], (float)axis[2]);
        if (frame.Axis.Normalize() <= 1e-6) throw table.Error("axis", "must not be zero");
    }

    private static void ReadRow(ConfigTable row, Frame frame, bool craig)
    {
        float a = (float)(row.Number("a", 0, -MaxLength, MaxLength) / 1000), alpha = (float)(row.Number("alpha", 0, -360, 360) * Degree);
        float d = (float)(row.Number("d", 0, -MaxLength, MaxLength) / 1000), theta = (float)(row.Number("theta", 0, -360, 360) * Degree);
        if (craig) frame.SetCraig(a, alpha, d, theta);
        else frame.SetDenavitHartenberg(a, alpha, d, theta);
    }
}
