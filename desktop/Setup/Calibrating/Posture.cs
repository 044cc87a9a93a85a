using ArmController.Dynamics;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;

namespace ArmController.Setup;

/// <summary>Where the robot is thought to be during a calibration, and how far each servo may go from there.</summary>
internal sealed class Posture
{
    /// <summary>Metres above the base's plane, which is taken for the table.</summary>
    private const float Clearance = 0.02f;

    private const int ScanSteps = 400, RestSteps = 8;

    private readonly RobotConfig config;
    private readonly ServoConfig servos;
    private readonly bool onTable;

    /// <summary>Every servo starts midway, where its direction and gain matter least, but well inside its joint's limits.</summary>
    public Posture(RobotConfig config)
    {
        this.config = config;
        servos = config.Section<ServoConfig>();
        onTable = !config.Section<BipedConfig>().IsBiped;
        Values = [.. servos.Servos.Zip(config.Joints, (servo, joint) =>
        {
            double middle = (servo.Calibration.Lowest + servo.Calibration.Highest) / 2, quarter = (joint.Upper - joint.Lower) / 4;
            return servo.Coupled ? middle : Math.Clamp(middle, joint.Lower + quarter, joint.Upper - quarter);
        })];
    }

    /// <summary>Each servo's value, in SI units.</summary>
    public double[] Values { get; }

    public float[] Joints => JointsWith(0, Values[0]);

    public double ParkOf(int servo) => servos.Servos[servo].ValueFor([.. config.Joints.Select(joint => joint.Park)]);

    /// <summary>From park to rest in small steps of one servo at a time. In each round, the step that leaves the tool highest comes first.</summary>
    public IEnumerable<(int Servo, double Value)> WayToRest()
    {
        float[] rest = [.. config.Joints.Select(joint => joint.Rest)];
        double Height((int Servo, double Value) step)
        {
            var pose = new Transform();
            config.Model.Tree.GetPose(config.Model.Tool, JointsWith(step.Servo, step.Value), pose);
            return pose.Z;
        }

        int[] moved = [.. Enumerable.Range(0, Values.Length).Where(servo => servos.Servos[servo].ValueFor(rest) != ParkOf(servo))];
        return Enumerable.Range(1, RestSteps).SelectMany(round => moved
            .Select(servo => (servo, double.Lerp(ParkOf(servo), servos.Servos[servo].ValueFor(rest), (double)round / RestSteps)))
            .OrderByDescending(Height));
    }

    /// <summary>The values that one servo can take, the others staying, with no limit, constraint or clearance broken more than it is now.</summary>
    public (double Lowest, double Highest) Room(int servo, bool mindTable = true)
    {
        double[] now = Excesses(Joints, mindTable);
        Calibration travel = servos.Servos[servo].Calibration;
        double Scan(double end)
        {
            double At(int step) => double.Lerp(Values[servo], end, (double)step / ScanSteps);
            return At(Enumerable.Range(1, ScanSteps)
                .TakeWhile(step => Excesses(JointsWith(servo, At(step)), mindTable).Zip(now).All(pair => pair.First <= Math.Max(pair.Second, 0) + 1e-5))
                .LastOrDefault());
        }

        return (Scan(Math.Min(travel.Lowest, Values[servo])), Scan(Math.Max(travel.Highest, Values[servo])));
    }

    /// <summary>What gravity feed-forward will add to a servo's value in this pose, and the calibration therefore must not.</summary>
    public double Sag(int servo)
    {
        if (!onTable || servos.Servos[servo].Compliance == 0) return 0;
        float[] torques = new float[Values.Length];
        new Statics(config.Model.Tree) { PayloadFrame = config.Model.Tool, Payload = (float)config.Model.Payload }.GetTorques(Joints, torques);
        return servos.Servos[servo].Compliance * torques.Select((torque, joint) => servos.Unmix[joint][servo] * torque).Sum();
    }

    private float[] JointsWith(int servo, double value) => [.. servos.Unmix.Select(row => (float)row.Select((factor, s) => factor * (s == servo ? value : Values[s])).Sum())];

    private double[] Excesses(float[] joints, bool mindTable)
    {
        KinematicTree tree = config.Model.Tree;
        var pose = new Transform();
        double Depth(Frame frame)
        {
            tree.GetPose(frame, joints, pose);
            return Clearance - pose.Z;
        }

        return
        [
            .. config.Joints.Select(joint => Math.Max(joint.Lower - joints[joint.Index], joints[joint.Index] - joint.Upper)),
            .. tree.Constraints.Select(constraint => Math.Max(constraint.Lower - constraint.Evaluate(joints), constraint.Evaluate(joints) - constraint.Upper)),
            .. onTable && mindTable ? tree.Frames.Select(Depth) : [],
        ];
    }
}
