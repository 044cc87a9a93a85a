using ArmController.Geometry;

namespace ArmController.Kinematics
{
    /// <summary>
    /// A turning base, two parallel axes and three that meet, with any shoulder and elbow offsets. The first three place the wrist's
    /// centre and the last three orient: two sides, two elbows and two wrists.
    /// </summary>
    internal sealed class SphericalWristForm : ClosedForm
    {
        private readonly JointAxis fourth, fifth, sixth;

        public SphericalWristForm(IkFamily family, Chain chainAtZero, JointAxis[] axes, PlanarArm arm, Vector3 centre)
            : base(family, 4, chainAtZero, axes[0], arm, centre)
        {
            fourth = axes[3].WithoutPoint();
            fifth = axes[4].WithoutPoint();
            sixth = axes[5].WithoutPoint();
        }

        public override bool SolveBranch(IkGoal goal, int branch, bool hasty, float[] seed, float[] values)
        {
            bool flipped = (branch & 1) != 0;
            if (!flipped)
            {
                if (!Arm.Reach(Place, 0, branch == 2, seed, values)) Singular = true;
                int shoulder = Arm.Shoulder.Index, elbow = Arm.Elbow;
                if (hasty && (IsHopeless(elbow, values[elbow], seed) || IsHopeless(shoulder, values[shoulder], seed))) return false;
                Arm.Shoulder.Undo(Arm.PitchOf(values), Rest, Work);
            }

            values[fourth.Index] = Orient(Work, fourth, fifth, sixth, flipped, seed[fourth.Index], values);
            return true;
        }
    }
}
