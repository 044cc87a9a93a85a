using ArmController.Robots;

namespace ArmController.Simulator;

/// <summary>How an encoder is fixed to the robot, and its chip if it has one.</summary>
internal sealed class VirtualEncoder(EncoderSpec spec, VirtualJointSpec truth, Body body)
{
    private double stuckAt;

    /// <summary>The joint that it measures.</summary>
    public int Joint { get; set; } = spec.Joint.Index;

    public bool Reversed { get; set; } = truth.EncoderReversed;

    /// <summary>Whether a potentiometer's wire is off.</summary>
    public bool Unplugged { get; set; }

    /// <summary>Whether it has come loose from its joint and no longer turns.</summary>
    public bool Loose { get; set; }

    public VirtualAs5600? Chip { get; set; }

    /// <summary>Without noise, and not wrapped.</summary>
    public double Counts() => Loose ? stuckAt : stuckAt = (truth.EncoderZero ?? spec.Zero) + (Reversed ? -1 : 1) * body.Values[Joint] / spec.PerCount;
}
