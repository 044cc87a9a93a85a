using System;

namespace ArmController.Firmware.Motion.Collision
{
    /// <summary>Finds, in slices and without allocating, a box of poses about one pose in which nothing can touch.</summary>
    internal sealed class PoseRoom
    {
        /// <summary>
        /// Every pose within this many of the given widths is clear by the reserve. Below zero if the pose itself is not.
        /// </summary>
        public float Share;

        /// <summary>The least metres that any pair has beyond its margin; below zero in contact.</summary>
        public float Gap;

        /// <summary>The pair that has that gap.</summary>
        public int Nearest;

        /// <summary>Opcodes of a slice from which no further pair is begun.</summary>
        private const int SliceEffort = 1900;

        private readonly Pairs pairs;
        private float[] widths;
        private float reserve;
        private int pair, count;

        public PoseRoom(Clearance clearance) => pairs = clearance.Pairs;

        /// <summary>
        /// Starts at joint values, with a width for each joint that stays as it is until the end, and a reserve in metres.
        /// </summary>
        public void Start(float[] values, float[] widths, float reserve, bool withPoint)
        {
            count = withPoint ? pairs.Count : pairs.OfLinks;
            this.widths = widths;
            this.reserve = reserve;
            Array.Copy(values, pairs.Armature.Values, values.Length);
            pairs.Armature.Start();
            pairs.RewindRates();
            Share = Gap = float.MaxValue;
            pair = -1;
        }

        /// <summary>One slice. True once the results are complete.</summary>
        public bool Continue()
        {
            if (pair < 0)
            {
                if (pairs.Armature.Continue()) pair = 0;
                return false;
            }

            for (pairs.Effort = 0; pair < count; pair++)
            {
                float gap = pairs.Effort > SliceEffort ? Pairs.Later : pairs.Measure(pair);
                if (gap == Pairs.Later) return false;
                pairs.NextRates(widths, widths);
                if ((gap -= pairs.Least[pair]) < Gap) Nearest = pair;
                if (gap < Gap) Gap = gap;
                if ((gap = (gap - reserve) / (pairs.Speed + 1e-9f)) < Share) Share = gap;
            }

            return true;
        }
    }
}
