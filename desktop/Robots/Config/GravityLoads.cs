using ArmController.Dynamics;
using ArmController.Kinematics;

namespace ArmController.Robots;

/// <summary>
/// The most that gravity asks of each servo within the limits, with the base held level and the payload at the tool. It has no keys of
/// its own, and warns of a named servo that would stall.
/// </summary>
internal sealed class GravityLoads : ConfigSection
{
    private const int RandomPoses = 100, Halvings = 7;

    private readonly RobotConfig config;
    private readonly ServoConfig servos;
    private readonly Statics statics;
    private readonly float[] torques;

    public GravityLoads(RobotConfig config)
    {
        this.config = config;
        servos = config.Section<ServoConfig>();
        statics = new Statics(config.Model.Tree) { PayloadFrame = config.Model.Tool, Payload = config.Model.Payload };
        torques = new float[config.Joints.Length];
        var random = new Random(1);
        float[] AnyPose(int _) => [.. config.Joints.Select(joint => joint.Lower + random.NextSingle() * (joint.Upper - joint.Lower))];
        float[][] starts = [.. Enumerable.Range(0, RandomPoses).Select(AnyPose).Where(Allowed).Prepend([.. config.Joints.Select(joint => joint.Park)])];
        Worst = [.. servos.Servos.Select((_, s) => Climb(s, starts.MaxBy(pose => Load(s, pose))!))];
        foreach ((ServoSpec servo, double worst) in servos.Servos.Zip(Worst))
        {
            if (!IsRated(servo) || worst <= servo.StallTorque) continue;
            double asked = worst / servo.Gearing / ServoModel.NewtonMetresPerKgfCm, stall = servo.Model.StallTorque / ServoModel.NewtonMetresPerKgfCm;
            config.Warnings.Add(servo.Table.Describe(
                servo.Table.Has("stall_torque") ? "stall_torque" : servo.Table.Has("model") ? "model" : "sts3215",
                FormattableString.Invariant($"gives {servo.Name} a stall torque of {stall:0.##} kgf·cm, but gravity asks up to {asked:0.##}; use a stronger servo, less weight or narrower limits")));
        }
    }

    /// <summary>For each joint's servo, the largest holding torque in N·m (N if prismatic) that the search found.</summary>
    public double[] Worst { get; }

    /// <summary>Whether the config says how strong the servo is.</summary>
    public static bool IsRated(ServoSpec servo) => servo.Model.Name.Length > 0 || servo.Table.Has("stall_torque");

    private bool Allowed(float[] pose) =>
        config.Model.Tree.Constraints.All(limit => limit.Evaluate(pose) is var sum && sum >= limit.Lower && sum <= limit.Upper)
        && servos.Servos.All(servo => !servo.Coupled || (servo.ValueFor(pose) is var value && value >= servo.Calibration.Lowest && value <= servo.Calibration.Highest));

    private double Load(int servo, float[] pose)
    {
        statics.GetTorques(pose, torques);
        return Math.Abs(torques.Select((torque, joint) => servos.Unmix[joint][servo] * torque).Sum());
    }

    /// <summary>Moves one joint at a time while that raises the load, in ever smaller steps.</summary>
    private double Climb(int servo, float[] pose)
    {
        double best = Load(servo, pose);
        for (int round = 0; round < 2 * Halvings && best > 0; round++)
        {
            foreach (Joint joint in config.Joints)
            {
                float step = (joint.Upper - joint.Lower) / (2 << (round / 2));
                for (int sign = -1; sign <= 1; sign += 2)
                {
                    float[] next = [.. pose];
                    next[joint.Index] = Math.Clamp(pose[joint.Index] + sign * step, joint.Lower, joint.Upper);
                    if (Allowed(next) && Load(servo, next) is var load && load > best) (pose, best) = (next, load);
                }
            }
        }

        return best;
    }
}
