using ArmController.Firmware.Joints;
using ArmController.Kinematics;
using ArmController.Robots;

namespace ArmController.Simulator;

/// <summary>An arm's servo under <c>--physics</c>, in SI units at its joint.</summary>
/// <param name="StallTorque">The most that it gives.</param>
/// <param name="Stiffness">Its torque per unit of error.</param>
/// <param name="Damping">The torque that it loses per unit of speed.</param>
/// <param name="Inertia">Its rotor's, seen through the gears.</param>
/// <param name="GearFriction">The dry friction of its gears.</param>
/// <param name="Play">How far its link can go while the gears stand.</param>
/// <param name="LinkFriction">The dry friction of the link in that play.</param>
internal sealed record ArmServo(
    double StallTorque, double Stiffness, double Damping, double Inertia, double GearFriction, double Play, double LinkFriction)
{
    /// <summary>
    /// An STS3215 at 7.4 V, at its shaft. Inertia and friction were identified by Rhoban's BAM; the stiffness, the damping and the play
    /// are those of the Open Duck Mini's model.
    /// </summary>
    private static readonly ArmServo Sts3215 = new(0, 17.8, 0.60, 0.028, 0.052, double.DegreesToRadians(1), 0);

    /// <summary>What the config states comes first, then identified figures, then estimates.</summary>
    public static ArmServo Of(RobotConfig config, Joint joint)
    {
        ServoSpec spec = config.Section<ServoConfig>().Servos[joint.Index];
        VirtualJointSpec truth = config.Section<VirtualConfig>().Joints[joint.Index];
        PhysicsConfig physics = config.Section<PhysicsConfig>();
        ConfigTable stated = config.Root.Table("virtual");
        double stall = spec.Model.StallTorque, damping = stall / spec.Model.Speed, gear = spec.Gearing, square = gear * gear;
        var usual = new ArmServo(
            0, stall / physics.FullTorqueError, damping, damping * Mjcf.MotorSeconds, stall * Mjcf.GearFriction, physics.Backlash, 0);
        ArmServo shaft = spec.Kind == ServoKind.Sts3215 ? Sts3215 : usual;
        double stiffness = (stated.Has("full_torque_error") ? usual : shaft).Stiffness * square;
        return new ArmServo(
            spec.StallTorque,
            truth.Compliance > 0 ? 1 / truth.Compliance : stiffness,
            shaft.Damping * square,
            shaft.Inertia * square,
            shaft.GearFriction * gear,
            truth.StatesBacklash ? truth.Backlash : (stated.Has("backlash") ? usual : shaft).Play / gear,
            truth.Friction);
    }
}
