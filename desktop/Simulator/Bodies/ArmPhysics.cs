using ArmController.Kinematics;
using ArmController.Robots;
using Field = ArmController.Simulator.Mujoco.Field;
using Point = System.Numerics.Vector3;

namespace ArmController.Simulator;

/// <summary>
/// An arm in MuJoCo, on a table. Each servo is a motor whose drive grows with its error, up to the stall torque. A hand holds the arm
/// until every servo has had a pulse; after that a limp joint falls.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "The engine is a SafeHandle, freed with the body.")]
internal sealed class ArmPhysics : FixedBody
{
    /// <summary>Estimates: a jaw's newtons per metre, and the lever in metres on which the gripper's servo stalls.</summary>
    private const double JawStiffness = 3000, JawLever = 0.08;

    private readonly ArmScene scene;
    private readonly Mujoco engine;
    private readonly ArmServo[] servos;
    private readonly double[] positions, forces, zeros;

    /// <summary>Where each joint's motor is in the engine; its play comes next.</summary>
    private readonly int[] slots;
    private readonly int jaw;
    private readonly double gripForce;
    private readonly bool hasBlock;
    private bool waiting = true, guided;
    private double owed;

    public ArmPhysics(RobotConfig config, int seed)
        : base(config)
    {
        if (Mujoco.Unavailable is { } problem) throw new InputException(problem);
        if (config.Model.Tree.Frames.All(frame => frame.Inertia is null))
        {
            throw new InputException($"--physics needs the masses of {config.Name}: give 'mass_kg' in each [[joint]]");
        }

        PhysicsConfig physics = config.Section<PhysicsConfig>();
        ServoConfig specs = config.Section<ServoConfig>();
        var random = new Random(seed);
        double Sign() => random.Next(2) * 2 - 1;
        servos = [.. config.Joints.Select(joint => ArmServo.Of(config, joint))];
        scene = new ArmScene(config, servos, () => 1 + Sign() * physics.MassError);
        zeros = [.. specs.Servos.Select(servo => Sign() * physics.ZeroError / servo.Gearing)];
        slots = [.. config.Joints.Select(joint => scene.Slots.FindIndex(frame => frame?.Joint?.Index == joint.Index))];
        jaw = scene.Slots.IndexOf(null);
        gripForce = specs.Gripper?.Servo.StallTorque / JawLever ?? 0;
        hasBlock = config.Section<BlockConfig>().Block is not null;
        positions = new double[scene.Slots.Count + (hasBlock ? 7 : 0)];
        forces = new double[scene.Slots.Count];
        engine = new Mujoco(scene.Xml);
        engine.SetGravity(Statics.Gravity.X, Statics.Gravity.Y, Statics.Gravity.Z);
        engine.Read(Field.Positions, positions);
        Place();
    }

    /// <summary>The middle of the block, or null if there is none.</summary>
    public Point? Block => hasBlock ? new((float)positions[^7], (float)positions[^6], (float)positions[^5]) : null;

    private double JawGoal => (1 - Grip) * ArmScene.JawGap / 2;

    public override void Advance(double seconds, double?[] goals)
    {
        if (waiting || guided)
        {
            for (int i = 0; i < goals.Length; i++) Values[i] = (float)(goals[i] + zeros[i] ?? Values[i]);
            waiting &= goals.Any(goal => goal is null);
            Place();
            return;
        }

        int steps = (int)Math.Round((owed += seconds) / Mjcf.Timestep);
        owed -= steps * Mjcf.Timestep;
        double before = engine.Time;
        for (int step = 0; step < steps; step++) Step(goals);
        if (engine.Time < before + (steps - 0.5) * Mjcf.Timestep)
        {
            throw new InputException("the physics blew up: check the robot's masses, inertias and servo figures");
        }

        for (int i = 0; i < slots.Length; i++) Values[i] = (float)(positions[slots[i]] + positions[slots[i] + 1]);
    }

    public override void Guide(float[]? values)
    {
        values?.CopyTo(Values, 0);
        guided = values is not null;
    }

    public override bool Knows(string kind, string? what) =>
        kind is "push" or "slope"
            ? throw new InputException($"the fault '{kind}' is for a biped, and an arm stands on a fixed base") : false;

    /// <summary>Puts the block out of the arm's reach.</summary>
    public void ClearTable()
    {
        if (!hasBlock) return;
        positions[^7] = -2 * JointKeys.MaxLength / 1000;
        engine.Write(Field.Positions, positions);
    }

    private void Step(double?[] goals)
    {
        for (int i = 0; i < servos.Length; i++)
        {
            (ArmServo servo, int slot) = (servos[i], slots[i]);
            double error = goals[i] + zeros[i] - positions[slot] ?? 0;
            forces[slot] = Math.Clamp(error * servo.Stiffness, -servo.StallTorque, servo.StallTorque);
            forces[slot + 1] = Leaning[i] * servo.StallTorque;
        }

        if (jaw >= 0) forces[jaw] = forces[jaw + 1] = Math.Clamp((JawGoal - positions[jaw]) * JawStiffness, -gripForce, gripForce);
        engine.Write(Field.JointForces, forces);
        engine.Step();
        engine.Read(Field.Positions, positions);
    }

    /// <summary>Holds the arm still at its joint values, in the middle of its play.</summary>
    private void Place()
    {
        foreach ((int slot, Frame? frame) in scene.Slots.Index())
        {
            positions[slot] = frame is null ? JawGoal : frame.Coupling?.Evaluate(Values) ?? 0;
        }

        for (int i = 0; i < slots.Length; i++) positions[slots[i]] = Values[i];
        engine.Write(Field.Positions, positions);
        engine.Write(Field.Velocities, new double[forces.Length]);
    }
}
