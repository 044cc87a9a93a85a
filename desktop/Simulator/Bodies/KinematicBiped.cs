using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;
using ArmController.Walking;

namespace ArmController.Simulator;

/// <summary>
/// A biped without dynamics: its joints follow their servos with a lag, and a sole that bears weight stays flat where it landed.
/// The lower foot takes the weight, and its servos give under it, until the other leaves the floor. It cannot slip or fall.
/// </summary>
internal sealed class KinematicBiped : Body
{
    private const double LagSeconds = 0.03;

    /// <summary>A smaller difference in the feet's heights may be only the rounding of pulses.</summary>
    private const float LeastRise = 0.002f;

    private readonly Biped biped;
    private readonly Chain left, right;
    private readonly Transform leftPlace = new(), rightPlace = new(), pose = new();
    private readonly float[] unloaded;

    /// <summary>How far the servos must raise one foot over the other before it leaves the floor.</summary>
    private readonly float liftOff;

    /// <summary>Metres by which soles scuff past each other to turn the robot by a radian; 0 for legs that turn in another way.</summary>
    private readonly float scuffPerTurn;

    /// <summary>How far the left sole was ahead of the right.</summary>
    private float spread;

    public KinematicBiped(RobotConfig config)
        : base([.. config.Joints.Select(joint => joint.Park)])
    {
        BipedConfig section = config.Section<BipedConfig>();
        biped = section.Biped!;
        (left, right) = (new Chain(config.Model.Tree, section.LeftSole), new Chain(config.Model.Tree, section.RightSole));
        unloaded = [.. Values];
        scuffPerTurn = section.Rocking?.ScuffPerTurn ?? 0;
        liftOff = Math.Max(LeastRise, RightFootRise([.. section.Standing.Zip(biped.SagOnLeft, (value, sag) => value + sag)]));
        RightFootRise(Values);
        leftPlace.Y = (left.Pose.Y - right.Pose.Y) / 2;
        rightPlace.Y = -leftPlace.Y;
        Stand();
    }

    public override Transform Pose => pose;

    public override void Advance(double seconds, double?[] goals)
    {
        double share = 1 - Math.Exp(-seconds / LagSeconds);
        for (int i = 0; i < goals.Length; i++) unloaded[i] += (float)((goals[i] - unloaded[i]) * share ?? 0);
        var before = new Transform();
        before.Set(pose);
        Stand();

        var turn = new Vector3();
        before.GetTurnTo(pose, turn);
        before.SetInverse(pose);
        before.Rotate(turn, turn);
        AngularRate.Set((float)(turn.X / seconds), (float)(turn.Y / seconds), (float)(turn.Z / seconds));
        before.Rotate(new Vector3(0, 0, CartTable.Gravity), SpecificForce);
    }

    public override bool Knows(string kind, string? what) =>
        kind is "push" or "slope" ? throw new InputException($"the fault '{kind}' needs --physics: a kinematic robot cannot be tipped") : false;

    private static Transform TorsoOver(Transform place, Chain leg)
    {
        var torso = new Transform();
        torso.SetInverse(leg.Pose);
        torso.SetProduct(place, torso);
        return torso;
    }

    /// <summary>Leaves each leg's chain at these values, and returns how far the right sole is above the left, along their mean normal.</summary>
    private float RightFootRise(float[] values)
    {
        left.Forward(values);
        right.Forward(values);
        Transform l = left.Pose, r = right.Pose;
        return ((r.X - l.X) * (l.R02 + r.R02) + (r.Y - l.Y) * (l.R12 + r.R12) + (r.Z - l.Z) * (l.R22 + r.R22)) / 2;
    }

    private void Stand()
    {
        float load = Math.Clamp(RightFootRise(unloaded) / liftOff, -1, 1), share = (1 - load) / 2;
        float[] sags = load > 0 ? biped.SagOnLeft : biped.SagOnRight;
        for (int i = 0; i < Values.Length; i++) Values[i] = unloaded[i] - biped.SagOnBoth[i] - Math.Abs(load) * sags[i];
        RightFootRise(Values);

        // The torso lies between where each foot would have it.
        Transform byLeft = TorsoOver(leftPlace, left), byRight = TorsoOver(rightPlace, right);
        var turn = new Vector3();
        byLeft.GetTurnTo(byRight, turn);
        float angle = turn.Normalize();
        pose.SetIdentity();
        if (angle > 0) pose.SetAxisAngle(turn, share * angle);
        pose.SetRotationProduct(pose, byLeft);
        pose.SetPosition(float.Lerp(byLeft.X, byRight.X, share), float.Lerp(byLeft.Y, byRight.Y, share), float.Lerp(byLeft.Z, byRight.Z, share));
        float scuffed = left.Pose.X - right.Pose.X - spread;
        spread += scuffed;
        if (Math.Abs(load) >= 1) Plant(load > 0 ? rightPlace : leftPlace, load > 0 ? right : left);
        else if (scuffPerTurn > 0 && scuffed != 0) Scuff(scuffed / scuffPerTurn);
    }

    /// <summary>Both soles slide, and the torso turns between them.</summary>
    private void Scuff(float angle)
    {
        var turn = new Transform();
        turn.SetRollPitchYaw(0, 0, angle);
        pose.SetRotationProduct(turn, pose);
        Plant(leftPlace, left);
        Plant(rightPlace, right);
    }

    private void Plant(Transform place, Chain leg)
    {
        place.SetProduct(pose, leg.Pose);
        place.SetRollPitchYaw(0, 0, MathF.Atan2(place.R10, place.R00));
        place.Z = 0;
    }
}
