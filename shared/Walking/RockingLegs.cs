namespace ArmController.Walking
{
    /// <summary>
    /// What walking needs to know of legs of two or three joints, in SI units. They cannot shift the torso sideways, so the ankles rock
    /// the whole robot onto one sole. Each motion is a pattern: an amount for each joint, which an oscillator scales.
    /// </summary>
    internal sealed class RockingLegs
    {
        /// <summary>The patterns that rock it onto the left sole and the right, and that then lift the other.</summary>
        public float[] RockLeft, RockRight, LiftOffLeft, LiftOffRight;

        /// <summary>
        /// Per radian: the pattern that puts the left foot ahead of the right, and the one that turns it anticlockwise from it.
        /// </summary>
        public float[] Spread, Splay;

        /// <summary>Which joints are the legs': 1 for those, and 0 for the others.</summary>
        public float[] Own;

        /// <summary>A step covers this times the sine of the spread.</summary>
        public float Reach;

        /// <summary>
        /// Radians of splay for each radian of turning; or, with no hip yaw, metres by which the soles scuff past each other.
        /// </summary>
        public float SplayPerTurn, ScuffPerTurn;

        /// <summary>The longest step and the largest turn. A step that does both may use shares of them that add up to one.</summary>
        public float MostForward, MostTurn;

        /// <summary>
        /// The standing torso's place over the floor between the soles, their distance from it, and the roll on one of them.
        /// </summary>
        public float TorsoX, TorsoY, TorsoZ, HalfStance, Roll;

        /// <summary>Periods in which it rocks over, or back; and in which a foot swings, or the soles scuff.</summary>
        public int RockFrames, SwingFrames;
    }
}
