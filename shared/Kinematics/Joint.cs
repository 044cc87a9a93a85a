using System;
using ArmController.Geometry;

namespace ArmController.Kinematics
{
    /// <summary>How a joint moves its frame.</summary>
    public enum JointType
    {
        /// <summary>It turns about the axis; values are radians.</summary>
        Revolute,

        /// <summary>It slides along the axis; values are metres.</summary>
        Prismatic,
    }

    /// <summary>One degree of freedom and its limits, in radians or metres. It belongs to one tree.</summary>
    public sealed class Joint
    {
        /// <summary>The name that configs and messages use.</summary>
        public readonly string Name;

        /// <summary>How it moves.</summary>
        public readonly JointType Type;

        /// <summary>An end of its travel.</summary>
        public readonly float Lower, Upper;

        /// <summary>True if it turns without end. <see cref="Lower"/> and <see cref="Upper"/> are then ∓π, and stand for no limit.</summary>
        public readonly bool Continuous;

        /// <summary>Its place in every array of joint values of its tree.</summary>
        internal int Index;

        /// <summary>Where homing takes it; and where it lies without power.</summary>
        internal float Park, Rest;

        /// <summary>The largest magnitude of the first, second and third derivative.</summary>
        internal float MaxSpeed, MaxAcceleration, MaxJerk;

        /// <summary>A joint that travels from <paramref name="lower"/> to <paramref name="upper"/>.</summary>
        public Joint(string name, JointType type, float lower, float upper)
            : this(name, type, lower, upper, false)
        {
            if (!(lower <= upper && upper - lower <= float.MaxValue)) throw new ArgumentException("the limits of " + name + " must be finite, the lower one first");
        }

        /// <summary>A joint that turns without end.</summary>
        public Joint(string name)
            : this(name, JointType.Revolute, -Scalar.Pi, Scalar.Pi, true)
        {
        }

        /// <summary>For readers, which have checked the limits.</summary>
        internal Joint(string name, JointType type, float lower, float upper, bool continuous)
        {
            Name = name;
            Type = type;
            Lower = lower;
            Upper = upper;
            Continuous = continuous;
        }

        /// <summary>The factor from its SI value to the degrees or millimetres that people see.</summary>
        internal float UserUnits => Type == JointType.Revolute ? Scalar.DegreesPerRadian : 1000;
    }
}
