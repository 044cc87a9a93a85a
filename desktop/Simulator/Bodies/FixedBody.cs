using ArmController.Dynamics;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;

namespace ArmController.Simulator;

/// <summary>An arm on a fixed base, with the lengths that it really has, and what a person's hands can do to it.</summary>
internal abstract class FixedBody : Body
{
    private readonly Chain chain;

    protected FixedBody(RobotConfig config)
        : base([.. config.Section<VirtualConfig>().Joints.Select(joint => (float)joint.Start)])
    {
        Truth = config.Section<VirtualConfig>();
        Leaning = new int[Values.Length];
        chain = new Chain(Truth.Model.Tree, Truth.Model.Tool);

        var toBase = new Transform();
        toBase.SetInverse(Truth.BaseTilt);
        toBase.Rotate(SpecificForce, SpecificForce);
        Statics = new Statics(Truth.Model.Tree) { PayloadFrame = Truth.Model.Tool, Payload = Truth.Model.Payload };
        Statics.Gravity.Set(-SpecificForce.X, -SpecificForce.Y, -SpecificForce.Z);
    }

    public override Transform Pose
    {
        get
        {
            chain.Forward(Values);
            return chain.Pose;
        }
    }

    /// <summary>For each servo, 1 or -1 while a hand rocks its link to that end of its play, too gently to bend anything.</summary>
    public int[] Leaning { get; }

    protected VirtualConfig Truth { get; }

    protected Statics Statics { get; }

    /// <summary>A hand holds the limp arm at these joint values; null lets go.</summary>
    public abstract void Guide(float[]? values);
}
