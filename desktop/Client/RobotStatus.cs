namespace ArmController.Client;

/// <summary>The tool, or a biped's torso, in the base frame: millimetres, then roll, pitch and yaw in degrees.</summary>
public readonly record struct Pose(double X, double Y, double Z, double A, double B, double C);

/// <summary>A joint of the robot's config.</summary>
public sealed class JointInfo
{
    internal JointInfo(string name, string unit, double lower, double upper) => (Name, Unit, Lower, Upper) = (name, unit, lower, upper);

    /// <summary>Its name in the config.</summary>
    public string Name { get; }

    /// <summary>"deg" or "mm".</summary>
    public string Unit { get; }

    /// <summary>Its lower limit; infinite if it turns without end.</summary>
    public double Lower { get; }

    /// <summary>Its upper limit; infinite if it turns without end.</summary>
    public double Upper { get; }
}

/// <summary>One status report.</summary>
public sealed class RobotStatus
{
    private readonly Status status;

    internal RobotStatus(Status status) => this.status = status;

    /// <summary>Alarm, Idle, Run, Jog, Home, Hold:1 (slowing), Hold:0 (stopped), Check or Sleep.</summary>
    public string State => status.State;

    /// <summary>Whether a motion is under way.</summary>
    public bool IsMoving => status.IsMoving;

    /// <summary>Where the targets put the tool.</summary>
    public Pose Pose => status.Position is [var x, var y, var z, var a, var b, var c] ? new Pose(x, y, z, a, b, c) : default;

    /// <summary>What the joints are being told.</summary>
    public IReadOnlyList<double> Targets => status.Joints;

    /// <summary>Where the joints are: measured where they have encoders, and otherwise the targets.</summary>
    public IReadOnlyList<double> Joints => status.Measured is [_, ..] measured ? measured : Targets;

    /// <summary>How far the gripper is closed, in percent.</summary>
    public double Grip => status.Numbers("FS").ElementAtOrDefault(1);
}
