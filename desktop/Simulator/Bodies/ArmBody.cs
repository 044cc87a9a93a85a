using ArmController.Dynamics;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;

namespace ArmController.Simulator;

/// <summary>A robot on a fixed base. A joint follows its servo with a lag and a top speed, and sags under its load; a limp one stays.</summary>
internal sealed class ArmBody : Body
{
    private const int PosesForHeaviestLoad = 300;

    private readonly Chain chain;
    private readonly Statics statics;
    private readonly double[][] compliance;
    private readonly double[] speeds;
    private readonly float[] torques;
    private readonly double lag;
    private readonly bool sags;

    public ArmBody(RobotConfig config)
        : base([.. config.Section<VirtualConfig>().Joints.Select(joint => (float)joint.Start)])
    {
        KinematicTree tree = config.Model.Tree;
        ServoConfig servos = config.Section<ServoConfig>();
        VirtualConfig truth = config.Section<VirtualConfig>();
        lag = truth.ServoLag;
        chain = new Chain(tree, config.Model.Tool);
        torques = new float[Values.Length];
        speeds = [.. servos.Unmix.Select(row => row.Zip(servos.Servos, (factor, servo) => Math.Abs(factor) * servo.Speed).Sum())];

        var toBase = new Transform();
        toBase.SetInverse(truth.BaseTilt);
        toBase.Rotate(SpecificForce, SpecificForce);
        statics = new Statics(tree) { PayloadFrame = config.Model.Tool, Payload = (float)config.Model.Payload };
        statics.Gravity.Set(-SpecificForce.X, -SpecificForce.Y, -SpecificForce.Z);
        compliance = servos.JointCompliance();
        if (truth.Joints.Any(joint => joint.Sag > 0)) AddSag(config.Joints, truth);
        sags = compliance.Any(row => row.Any(entry => entry != 0));
    }

    public override Transform Pose
    {
        get
        {
            chain.Forward(Values);
            return chain.Pose;
        }
    }

    public override void Advance(double seconds, double?[] goals)
    {
        if (sags) statics.GetTorques(Values, torques);
        double share = 1 - Math.Exp(-seconds / lag);
        for (int i = 0; i < goals.Length; i++)
        {
            if (goals[i] is not { } goal || Jammed[i] is not null) continue;
            for (int j = 0; sags && j < torques.Length; j++) goal -= compliance[i][j] * torques[j];
            Values[i] += (float)Math.Clamp((goal - Values[i]) * share, -speeds[i] * seconds, speeds[i] * seconds);
        }
    }

    /// <summary>Makes each joint soft enough to sag as stated under its heaviest load. A robot without masses is given one at its tool.</summary>
    private void AddSag(Joint[] joints, VirtualConfig truth)
    {
        statics.GetTorques(Values, torques);
        if (statics.Mass == 0) statics.Payload = 0.01f;
        var random = new Random(1);
        double[] heaviest = new double[joints.Length];
        for (int n = 0; n < PosesForHeaviestLoad; n++)
        {
            statics.GetTorques([.. joints.Select(joint => float.Lerp(joint.Lower, joint.Upper, random.NextSingle()))], torques);
            for (int i = 0; i < joints.Length; i++) heaviest[i] = Math.Max(heaviest[i], Math.Abs(torques[i]));
        }

        for (int i = 0; i < joints.Length; i++) compliance[i][i] += heaviest[i] > 1e-5 ? truth.Joints[i].Sag / heaviest[i] : 0;
    }
}
