namespace ArmController.Firmware.Motion.Collision
{
    /// <summary>Every pair's distance in one pose, and with that a box of poses about it in which nothing can touch.</summary>
    internal sealed class Snapshot
    {
        public readonly float[] Values, Distances;

        /// <summary>
        /// How far every joint may go from here at once: with the links clear; and the tool's point too. Below 0 in contact.
        /// </summary>
        public float Room = -1, PointRoom = -1;

        /// <summary>Whether <see cref="Distances"/> is complete.</summary>
        public bool Valid;

        private readonly byte[] movers;

        public Snapshot(int joints, Pairs pairs)
        {
            movers = pairs.Movers;
            Values = new float[joints];
            Distances = new float[pairs.Count];
        }

        /// <summary>Takes the joint values at a place in an array. Nothing is known of them yet.</summary>
        public void Reset(float[] values, int at)
        {
            System.Array.Copy(values, at, Values, 0, Values.Length);
            Room = PointRoom = -1;
            Valid = false;
        }

        /// <summary>The largest difference of any joint that matters from this pose.</summary>
        public float Apart(float[] values)
        {
            float most = 0;
            float[] own = Values;
            foreach (byte i in movers)
            {
                float way = values[i] - own[i];
                if (way > most) most = way;
                else if (-way > most) most = -way;
            }

            return most;
        }
    }
}
