using ArmController.Geometry;
using ArmController.Robots;

namespace ArmController.Simulator;

/// <summary>The robot that is wired to a virtual board. It moves only because of the signals that its servos receive.</summary>
internal sealed class VirtualRobot
{
    private readonly ServoConfig servos;
    private readonly double?[] aims, goals;

    public VirtualRobot(RobotConfig config, VirtualBoard board, SimulationOptions options)
    {
        servos = config.Section<ServoConfig>();
        Body = Bodies.Create(config, options);
        Wiring = new VirtualWiring(config, board, Body, new Noise(options.Seed)) { Gripper = servos.Gripper?.Open ?? 0 };
        aims = new double?[config.Joints.Length];
        goals = new double?[aims.Length];
        board.Serial.Cable.Random = new Random(options.Seed);
        Faults = new Faults(config, Wiring, Body);
        foreach (string fault in options.Faults) Faults.Schedule(fault);
        Faults.Update(null);
    }

    public Body Body { get; }

    public VirtualWiring Wiring { get; }

    public Faults Faults { get; }

    /// <summary>When the first homing ended, in seconds since power-on. Faults are timed from it.</summary>
    public double? HomedAt { get; set; }

    /// <summary>The true joint values.</summary>
    public float[] Values => Body.Values;

    /// <summary>The true pose of the tool, or of a biped's torso.</summary>
    public Transform Pose => Body.Pose;

    /// <summary>Microseconds on a servo's wire, or the counts that a bus servo holds; 0 when off. The gripper comes after the joints.</summary>
    public double Pulse(int servo) => Wiring.Servos[servo].Wire() ?? 0;

    public void Advance(double seconds)
    {
        for (int i = 0; i < aims.Length; i++) aims[i] = Wiring.Servos[i].Update();
        for (int i = 0; i < goals.Length; i++) goals[i] = Body.Jammed[i] ?? GoalOf(i);
        Body.Advance(seconds, goals);
        if (servos.Gripper is { } gripper && Wiring.Servos[^1].Update() is { } grip)
        {
            Wiring.Gripper += Math.Clamp(grip - Wiring.Gripper, -gripper.Servo.Speed * seconds, gripper.Servo.Speed * seconds);
            Body.Grip = Math.Clamp((Wiring.Gripper - gripper.Open) / (gripper.Closed - gripper.Open), 0, 1);
        }

        // Nobody reads what the bus servos were sent but the servos themselves.
        while (Wiring.ServoBus is not null && Wiring.Board.ServoBus.Take() >= 0)
        {
        }

        Faults.Update(Wiring.Board.Clock.Seconds + seconds - HomedAt);
    }

    /// <summary>Where a joint ends up if each servo that it depends on reaches its aim, and a limp one stays; null if all are limp.</summary>
    private double? GoalOf(int joint)
    {
        double goal = 0;
        bool driven = false;
        for (int s = 0; s < aims.Length; s++)
        {
            double factor = servos.Unmix[joint][s];
            if (factor == 0) continue;
            driven |= aims[s] is not null;
            goal += factor * (aims[s] ?? servos.Servos[s].ValueFor(Values));
        }

        return driven ? goal : null;
    }
}
