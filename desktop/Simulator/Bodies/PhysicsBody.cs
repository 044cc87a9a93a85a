using System.Numerics;
using ArmController.Kinematics;
using ArmController.Robots;
using ArmController.Walking;
using Field = ArmController.Simulator.Mujoco.Field;
using Point = System.Numerics.Vector3;
using Transform = ArmController.Geometry.Transform;

namespace ArmController.Simulator;

/// <summary>
/// A biped in MuJoCo. Each servo is a motor whose drive grows with its error, up to the stall torque. A hand holds the robot until
/// every servo has had a pulse. The engine works in the floor's frame, so a slope turns its gravity.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "The engine is a SafeHandle, freed with the body.")]
internal sealed class PhysicsBody : Body
{
    private readonly RobotConfig config;
    private readonly BipedConfig legs;
    private readonly MujocoModel model;
    private readonly Mujoco engine;
    private readonly Disturbances disturbances = new();
    private readonly Drive[] drives;
    private readonly double[] positions, forces, bodyForces = new double[12], six = new double[6];

    /// <summary>The free joint of the torso comes first: seven positions, and six velocities.</summary>
    private const int FirstPosition = 7, FirstForce = 6;

    private bool held = true;
    private double owed;

    public PhysicsBody(RobotConfig config, int seed)
        : base([.. config.Joints.Select(joint => joint.Park)])
    {
        this.config = config;
        legs = config.Section<BipedConfig>();
        if (Mujoco.Unavailable is { } problem) throw new InputException(problem);
        if (config.Model.Tree.Frames.All(frame => frame.Inertia is null)) throw new InputException($"--physics needs the masses of {config.Name}: give 'mass_kg' in each [[joint]]");
        PhysicsConfig physics = config.Section<PhysicsConfig>();
        var random = new Random(seed);
        double Sign() => random.Next(2) * 2 - 1;
        model = new MujocoModel(config, () => 1 + Sign() * physics.MassError);
        engine = new Mujoco(model.Xml);
        positions = new double[FirstPosition + model.Moving.Count];
        forces = new double[FirstForce + model.Moving.Count];
        drives = [.. config.Joints.Zip(config.Section<ServoConfig>().Servos, (joint, servo) => new Drive(
            model.Moving.FindIndex(frame => frame.Joint == joint),
            servo.StallTorque,
            physics.FullTorqueError / servo.Gearing,
            physics.Backlash / 2 / servo.Gearing,
            Sign() * physics.ZeroError / servo.Gearing))];
        Place();
    }

    public override Transform Pose
    {
        get
        {
            var pose = new Transform();
            SetPose(pose, Slope * Attitude, Point.Transform(TorsoPosition, Slope));
            return pose;
        }
    }

    /// <summary>Where the floor's push on a biped acts, over the last advance, or null if it is in the air.</summary>
    public Point? CentreOfPressure { get; private set; }

    /// <summary>The largest share of its stall torque that any servo has been driven with.</summary>
    public double PeakDrive { get; private set; }

    private Point TorsoPosition => new((float)positions[0], (float)positions[1], (float)positions[2]);

    private Quaternion Attitude => new((float)positions[4], (float)positions[5], (float)positions[6], (float)positions[3]);

    private Quaternion Slope => disturbances.Tilt is var tilt && tilt != Point.Zero ? Quaternion.CreateFromAxisAngle(Point.Normalize(tilt), tilt.Length()) : Quaternion.Identity;

    private Point Gravity => Point.Transform(-CartTable.Gravity * Point.UnitZ, Quaternion.Conjugate(Slope));

    public override void Advance(double seconds, double?[] goals)
    {
        if (held)
        {
            for (int i = 0; i < goals.Length; i++) Values[i] = (float)(goals[i] + drives[i].Zero ?? Values[i]);
            held = goals.Any(goal => goal is null);
            Place();
            return;
        }

        int steps = (int)Math.Round((owed += seconds) / Mjcf.Timestep);
        owed -= steps * Mjcf.Timestep;
        if (steps <= 0) return;
        Point rate = default, specificForce = default, push = default, moment = default;
        double before = engine.Time;
        for (int step = 0; step < steps; step++)
        {
            Step(goals);
            engine.Read(Field.Sensors, six);
            rate += First(six) + Point.Transform(disturbances.TiltSpeed, Quaternion.Conjugate(Attitude));
            specificForce += Second(six);

            // On a free joint the constraint force is in the world's frame, and its moment in the body's, about its origin.
            engine.Read(Field.ConstraintForces, six);
            push += First(six);
            moment += Point.Transform(Second(six), Attitude) + Point.Cross(TorsoPosition, First(six));
        }

        if (engine.Time < before + (steps - 0.5) * Mjcf.Timestep) throw new InputException("the physics blew up: check the robot's masses, inertias and servo figures");
        for (int i = 0; i < drives.Length; i++) Values[i] = (float)positions[FirstPosition + drives[i].Slot];
        Sense(rate / steps, specificForce / steps);
        CentreOfPressure = push.Z > 1e-3 ? Point.Transform(new Point(-moment.Y, moment.X, 0) / push.Z, Slope) : null;
    }

    public override bool Knows(string kind, string? what)
    {
        if (kind is not ("push" or "slope")) return false;
        Disturbances.Parse(kind, what);
        return true;
    }

    public override void Inject(string kind, string? what)
    {
        Point ahead = Point.Transform(Point.UnitX, Attitude);
        disturbances.Start(kind, what, MathF.Atan2(ahead.Y, ahead.X));
        if (held) Place();
    }

    private static Point First(double[] six) => new((float)six[0], (float)six[1], (float)six[2]);

    private static Point Second(double[] six) => new((float)six[3], (float)six[4], (float)six[5]);

    private static void SetPose(Transform pose, Quaternion turn, Point at)
    {
        var m = Matrix4x4.CreateFromQuaternion(turn);
        pose.SetRotation(m.M11, m.M21, m.M31, m.M12, m.M22, m.M32, m.M13, m.M23, m.M33);
        pose.SetPosition(at.X, at.Y, at.Z);
    }

    private void Sense(Point rate, Point specificForce)
    {
        AngularRate.Set(rate.X, rate.Y, rate.Z);
        SpecificForce.Set(specificForce.X, specificForce.Y, specificForce.Z);
    }

    private void Step(double?[] goals)
    {
        for (int i = 0; i < drives.Length; i++)
        {
            Drive drive = drives[i];
            double error = goals[i] + drive.Zero - positions[FirstPosition + drive.Slot] ?? 0;
            double share = Math.Clamp((Math.Abs(error) - drive.Play) / drive.FullError, 0, 1);
            forces[FirstForce + drive.Slot] = Math.CopySign(share * drive.StallTorque, error);
            PeakDrive = Math.Max(PeakDrive, share);
        }

        disturbances.Advance(Mjcf.Timestep);
        (bodyForces[6], bodyForces[7]) = (disturbances.Force.X, disturbances.Force.Y);
        Point gravity = Gravity;
        engine.SetGravity(gravity.X, gravity.Y, gravity.Z);
        engine.Write(Field.BodyForces, bodyForces);
        engine.Write(Field.JointForces, forces);
        engine.Step();
        engine.Read(Field.Positions, positions);
    }

    /// <summary>Holds the robot at its joint values, square to the floor, with the lowest corner of its soles on it.</summary>
    private void Place()
    {
        foreach ((int slot, Frame frame) in model.Moving.Index()) positions[FirstPosition + slot] = frame.Joint is { } joint ? Values[joint.Index] : frame.Coupling.Evaluate(Values);
        var skeleton = new Skeleton(config.Model.Tree, Values);
        Transform[] soles = [skeleton[legs.LeftSole!], skeleton[legs.RightSole!]];
        positions[0] = -soles.Average(sole => sole.X);
        positions[1] = -soles.Average(sole => sole.Y);
        positions[2] = -soles.Min(sole => sole.Z - (Math.Abs(sole.R20) * legs.Biped!.SoleLength + Math.Abs(sole.R21) * legs.Biped.SoleWidth) / 2);
        positions[3] = 1;

        engine.Write(Field.Positions, positions);
        disturbances.Settle();
        Sense(Point.Zero, -Gravity);
    }

    /// <summary>A servo: its joint's place in the engine, and in the joint's units its torque, error at full drive, play each way and zero.</summary>
    private sealed record Drive(int Slot, double StallTorque, double FullError, double Play, double Zero);
}
