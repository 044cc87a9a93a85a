using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Motion;

namespace ArmController.Firmware.Arms.Paths
{
    /// <summary>What an arm of fewer than six joints still asks of its orientation. A path is tried with each in turn.</summary>
    internal enum Manner
    {
        /// <summary>As near to the path's as the joints could have it without their limits.</summary>
        Exact,

        /// <summary>A gentle pull toward the path's.</summary>
        Soft,

        /// <summary>Nothing: the joints move as little as they can.</summary>
        Free,

        /// <summary>Nothing, and the joints also edge away from their limits.</summary>
        Centred,
    }

    /// <summary>
    /// Solves for joint motion that keeps the position and lets the orientation give way. A joint that heads for a near limit counts
    /// for less the nearer it is, so the others take over smoothly, and it reaches the limit only if the position needs that.
    /// </summary>
    internal sealed class GivingWay
    {
        /// <summary>Metres of path in which an error of orientation is taken out, and so the longest piece.</summary>
        public const float ReturnLength = 0.02f;

        /// <summary>
        /// Radians: from a limit, where a joint begins to give way; the largest error that pulls; a first bend of a straight arm.
        /// </summary>
        private const float Zone = 0.2f, LargestPull = 0.15f, Kick = 0.015f;

        private const float Damping = 3e-8f, SoftDamping = 0.05f, NoOrientation = 1e6f;

        private readonly float[] weights;

        public GivingWay(int joints) => weights = new float[joints];

        /// <summary>Puts joint values inside their limits. True if that took more than rounding.</summary>
        public static bool Confine(Chain chain, float[] values)
        {
            bool moved = false;
            foreach (Joint joint in chain.Joints)
            {
                float value = values[joint.Index], inside = value < joint.Lower ? joint.Lower : value > joint.Upper ? joint.Upper : value;
                moved |= (value - inside) * (value - inside) > 1e-10f;
                values[joint.Index] = inside;
            }

            return moved;
        }

        /// <summary>
        /// Bends every joint a little: toward its park angle at the first attempt, and then in other mixes of directions.
        /// </summary>
        public static void Bend(PoseTracker tracker, float[] values, int attempt)
        {
            int flips = attempt * 0x9E37 >> 3;
            foreach (Joint joint in tracker.Chain.Joints)
            {
                int i = joint.Index;
                bool up = joint.Park > values[i] != ((flips >> i & 1) == 1);
                if (values[i] + Kick > joint.Upper || values[i] - Kick < joint.Lower) up = values[i] - Kick < joint.Lower;
                if (joint.Type == JointType.Revolute) values[i] += up ? Kick : -Kick;
            }
        }

        /// <summary>Adds to a path's turn the pull that takes out an error of orientation.</summary>
        public static void Pull(Vector3 turn, Vector3 error)
        {
            float size = error.Length();
            turn.SetSum(turn, error, (size > LargestPull ? LargestPull / size : 1) / ReturnLength);
        }

        /// <summary>Call after each forward pass.</summary>
        public void Begin()
        {
            for (int i = 0; i < weights.Length; i++) weights[i] = 1;
        }

        /// <summary>
        /// One slice of solving for what the tracker wants. False if a joint has been slowed, and it must be called again.
        /// </summary>
        public bool Solve(PoseTracker tracker, float[] values, bool orients)
        {
            Chain chain = tracker.Chain;
            float[] change = tracker.Change;
            DampedLeastSquares.Solve(chain, tracker.Wanted, Damping * chain.Size * chain.Size, orients ? SoftDamping : NoOrientation,
                change);
            bool settled = true;
            int column = 0;
            foreach (Joint joint in chain.Joints)
            {
                int i = joint.Index;
                float weight = (change[i] > 0 ? joint.Upper - values[i] : values[i] - joint.Lower) * tracker.Scales[i] / Zone;
                if (weight < 1 && weights[i] == 1)
                {
                    chain.UpdateJacobian();
                    ChainLink link = chain.Links[column];
                    link.AddColumn(link, (weights[i] = weight > 0 ? weight : 0) - 1);
                    settled = false;
                    break;
                }

                change[i] *= weights[i];
                column++;
            }

            return settled;
        }
    }
}
