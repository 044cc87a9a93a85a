namespace ArmController.Walking
{
    /// <summary>
    /// What walking needs to know of a robot, in SI units. The stance frame lies on the floor, midway between the centres of the soles
    /// when they stand side by side.
    /// </summary>
    internal sealed class Biped
    {
        public readonly Leg Left = new Leg(), Right = new Leg();
        public readonly PreviewGains Gains = new PreviewGains();

        public float SoleLength, SoleWidth;

        /// <summary>From the stance frame to the centre of each sole.</summary>
        public float HalfStance;

        /// <summary>The torso in the stance frame when the robot stands, with its centre of mass over the origin.</summary>
        public float TorsoX, TorsoY, TorsoZ;

        /// <summary>How far the centre of mass moves for each metre that one foot does under a still torso.</summary>
        public float FootShare;

        /// <summary>Periods in a step, and those at its start in which both feet are down and the weight changes sides.</summary>
        public int StepFrames, ShiftFrames;

        /// <summary>How high a foot is lifted.</summary>
        public float Lift;

        /// <summary>Whether a foot swings along a cubic, whose top speed is a fifth below that of the minimum-jerk path.</summary>
        public bool QuickSwing;

        /// <summary>How far to the inside of the sole's centre the ZMP is planned.</summary>
        public float ZmpInset;

        /// <summary>The least distance that the ZMP must keep from the edge of the support polygon.</summary>
        public float Margin;

        /// <summary>The lean beyond which the robot has fallen.</summary>
        public float FallAngle;

        /// <summary>What to add to each joint for the give of its servo on both feet, and what more when one foot takes all the weight.</summary>
        public float[] SagOnBoth, SagOnLeft, SagOnRight;

        /// <summary>Whether the hips have yaw joints.</summary>
        public bool CanTurn => Left.HipYaw >= 0;
    }
}
