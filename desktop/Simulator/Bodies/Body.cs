using ArmController.Geometry;

namespace ArmController.Simulator;

/// <summary>The mechanics of a virtual robot: what its joints and its base really do, given what its servos aim for.</summary>
internal abstract class Body(float[] start)
{
    /// <summary>The true joint values.</summary>
    public float[] Values { get; } = start;

    /// <summary>The value at which an obstacle holds each joint, or null. A jammed joint's goal is that value.</summary>
    public double?[] Jammed { get; } = new double?[start.Length];

    /// <summary>The true pose of the tool, or of a biped's torso.</summary>
    public abstract Transform Pose { get; }

    /// <summary>What an ideal gyro on the base would read, in the base's frame, in rad/s.</summary>
    public Vector3 AngularRate { get; } = new();

    /// <summary>What an ideal accelerometer on the base would read, in the base's frame, in m/s².</summary>
    public Vector3 SpecificForce { get; } = new(0, 0, 9.81f);

    /// <summary>How far the gripper's servo has closed it, from 0 to 1.</summary>
    public double Grip { get; set; }

    /// <summary>Lets time pass. A goal is the joint value that its servo holds, after the dead band; null is a limp servo.</summary>
    public abstract void Advance(double seconds, double?[] goals);

    /// <summary>Whether a fault of this kind is one of the body's own. Throws for a bad argument.</summary>
    public virtual bool Knows(string kind, string? what) => false;

    /// <summary>Starts a fault that it <see cref="Knows"/>.</summary>
    public virtual void Inject(string kind, string? what)
    {
    }
}
