using ArmController.Firmware.Records;
using ArmController.Kinematics;

namespace ArmController.Robots;

/// <summary>What an arm's controller makes up for at one servo, in SI units.</summary>
/// <param name="Backlash">The play, from one side to the other.</param>
/// <param name="Friction">The load under which its link stays where it was pushed, and does not fall through the play.</param>
/// <param name="Lag">The seconds by which it trails a moving target.</param>
internal sealed record CompensationSpec(double Backlash, double Friction, double Lag);

/// <summary><c>backlash</c>, <c>friction</c> and <c>lag</c> of each joint's <c>servo</c>.</summary>
internal sealed class CompensationConfig : ConfigSection
{
    public const double MostBacklash = 10;

    /// <summary>An estimate for a link's bearings and cables, as a share of its servo's stall torque.</summary>
    private const double UsualFriction = 0.01;

    private readonly ServoConfig servos;

    public CompensationConfig(RobotConfig config)
    {
        servos = config.Section<ServoConfig>();
        Servos = [.. config.Joints.Zip(servos.Servos, Read)];
        if (Used.Length == 0 || !config.Root.Has("biped")) return;
        throw servos.Servos[Used[0]].Table.Error(
            Servos[Used[0]].Backlash > 0 ? "backlash" : "lag",
            "is for an arm; the load on a biped's joint depends on the foot that it stands on");
    }

    /// <summary>One for each joint's servo.</summary>
    public IReadOnlyList<CompensationSpec> Servos { get; }

    private int[] Used => [.. Enumerable.Range(0, Servos.Count).Where(s => Servos[s].Backlash > 0 || Servos[s].Lag > 0)];

    /// <summary>Reads a <c>friction</c>, which is given in kgf·cm at the servo's shaft.</summary>
    public static double ReadFriction(ConfigTable table, ServoSpec servo, double fallback) =>
        table.Has("friction") ? table.Number("friction", null, 0, 1000) * ServoModel.NewtonMetresPerKgfCm * servo.Gearing : fallback;

    public override void Write(RecordWriter writer)
    {
        if (Used.Length == 0) return;
        writer.Begin(Section.Compensation);
        writer.Byte(Used.Length);
        foreach (int s in Used)
        {
            double[] moves = [.. servos.Unmix.Select(row => row[s])];
            bool mixed = moves.Index().Any(entry => entry.Item != (entry.Index == s ? 1 : 0));
            writer.Byte(s);
            writer.Floats(Servos[s].Backlash, Servos[s].Friction, Servos[s].Lag);
            writer.Flag(mixed);
            if (mixed) writer.Floats(moves);
        }
    }

    private static CompensationSpec Read(Joint joint, ServoSpec servo) => new(
        servo.Table.Number("backlash", 0, 0, MostBacklash) * ModelConfig.UnitOf(joint.Type),
        ReadFriction(servo.Table, servo, UsualFriction * servo.StallTorque),
        servo.Table.Number("lag", 0, 0, 0.2));
}
