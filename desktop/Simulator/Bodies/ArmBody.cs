using ArmController.Kinematics;
using ArmController.Robots;

namespace ArmController.Simulator;

/// <summary>
/// A robot on a fixed base. A servo follows its goal with a lag and a top speed, and sags under its load. Its link lies in its play:
/// on the side to which a load pulls it, or else where it was last pushed. A limp joint stays.
/// </summary>
internal sealed class ArmBody : FixedBody
{
    private const int PosesForHeaviestLoad = 300;

    private readonly ServoConfig servos;
    private readonly double[][] compliance;
    private readonly double[] speeds;
    private readonly float[] torques;
    private readonly bool weighs;

    /// <summary>
    /// The joint values that the servos' shafts stand for, and those that were last put out. Others may set the values too.
    /// </summary>
    private readonly float[] shafts, shown;

    /// <summary>How far each servo's link is from its shaft.</summary>
    private readonly double[] slack;

    public ArmBody(RobotConfig config)
        : base(config)
    {
        servos = config.Section<ServoConfig>();
        torques = new float[Values.Length];
        slack = new double[Values.Length];
        (shafts, shown) = ([.. Values], [.. Values]);
        speeds = [.. servos.Unmix.Select(row => row.Zip(servos.Servos, (factor, servo) => Math.Abs(factor) * servo.Speed).Sum())];
        compliance = servos.JointCompliance([.. Truth.Joints.Select(joint => joint.Compliance)]);
        foreach ((int i, double soft) in SagCompliance().Index()) compliance[i][i] += soft;
        weighs = compliance.Any(row => row.Any(entry => entry != 0)) || Truth.Joints.Any(joint => joint.Backlash > 0);
    }

    public override void Advance(double seconds, double?[] goals)
    {
        if (weighs) Statics.GetTorques(Values, torques);
        double share = 1 - Math.Exp(-seconds / Truth.ServoLag);
        float[] steps = new float[goals.Length];
        for (int i = 0; i < goals.Length; i++)
        {
            shafts[i] += Values[i] - shown[i];
            if (goals[i] is not { } goal || Jammed[i] is not null) continue;
            for (int j = 0; weighs && j < torques.Length; j++) goal -= compliance[i][j] * torques[j];
            shafts[i] += steps[i] = (float)Math.Clamp((goal - shafts[i]) * share, -speeds[i] * seconds, speeds[i] * seconds);
        }

        for (int s = 0; s < slack.Length; s++)
        {
            if (Truth.Joints[s].Backlash > 0 && goals[s] is not null && Jammed[s] is null)
            {
                Slide(s, servos.Servos[s].ValueFor(steps), share);
            }
        }

        for (int i = 0; i < goals.Length; i++) shown[i] = Values[i] = shafts[i] + (float)Dot(servos.Unmix[i], slack);
    }

    public override void Guide(float[]? values) => values?.CopyTo(Values, 0);

    private static double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++) sum += a[i] * b[i];
        return sum;
    }

    /// <summary>What makes each joint sag as stated under its heaviest load. A robot without masses is given one at its tool.</summary>
    private double[] SagCompliance()
    {
        Joint[] joints = Truth.Model.Tree.Joints;
        double[] heaviest = new double[joints.Length];
        if (Truth.Joints.All(joint => joint.Sag == 0)) return heaviest;
        float[] torques = new float[joints.Length];
        Statics.GetTorques(Values, torques);
        if (Statics.Mass == 0) Statics.Payload = 0.01f;
        var random = new Random(1);
        for (int n = 0; n < PosesForHeaviestLoad; n++)
        {
            Statics.GetTorques([.. joints.Select(joint => float.Lerp(joint.Lower, joint.Upper, random.NextSingle()))], torques);
            for (int i = 0; i < joints.Length; i++) heaviest[i] = Math.Max(heaviest[i], Math.Abs(torques[i]));
        }

        return [.. heaviest.Select((load, i) => load > 1e-5 ? Truth.Joints[i].Sag / load : 0)];
    }

    /// <summary>A link stays while its shaft turns, until the gears meet; unless a load or a hand overcomes its friction.</summary>
    private void Slide(int servo, double turned, double share)
    {
        VirtualJointSpec truth = Truth.Joints[servo];
        double half = truth.Backlash / 2, load = torques.Select((torque, joint) => servos.Unmix[joint][servo] * torque).Sum();
        int falls = Leaning[servo] != 0 ? Leaning[servo] : Math.Abs(load) > truth.Friction ? -Math.Sign(load) : 0;
        slack[servo] = Math.Clamp(falls == 0 ? slack[servo] - turned : double.Lerp(slack[servo], falls * half, share), -half, half);
    }
}
