using System;
using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Motion.Collision
{
    /// <summary>Finds, in slices and without allocating, how much of a straight line in joint space is clear.</summary>
    internal sealed class ClearWay
    {
        /// <summary>
        /// The joint values up to which the way is known to be clear. They only move on, so they may be used at any time.
        /// </summary>
        public readonly float[] Reached;

        /// <summary>The share of the way at which <see cref="Reached"/> lies: 1 if all of it is clear.</summary>
        public float Share;

        private readonly Clearance clearance;
        private readonly float[] trial;
        private float tried;
        private int halvings;
        private bool withPoint;

        public ClearWay(Clearance clearance, int joints)
        {
            this.clearance = clearance;
            Reached = new float[joints];
            trial = new float[joints];
        }

        /// <summary>Starts on a way. A contact is closed in on by halving what is left so many times.</summary>
        public void Start(float[] from, float[] to, int halvings, bool withPoint)
        {
            Array.Copy(from, Reached, Reached.Length);
            Array.Copy(to, trial, trial.Length);
            this.halvings = halvings;
            this.withPoint = withPoint;
            Share = 0;
            tried = 1;
            clearance.Start(Reached, trial, withPoint);
        }

        /// <summary>
        /// One slice. True once <see cref="Share"/> is final; if it is below 1, <see cref="Clearance.Refusal"/> may be asked.
        /// </summary>
        public bool Continue()
        {
            Outcome outcome = clearance.Continue();
            if (outcome == Outcome.Working) return false;

            // After a clear stretch the next is half as long, and so it is after a contact.
            bool clear = outcome == Outcome.Ok;
            for (int i = 0; i < trial.Length; i++)
            {
                float half = 0.5f * (trial[i] - Reached[i]);
                if (clear) Reached[i] = trial[i];
                trial[i] = Reached[i] + half;
            }

            if (clear) Share += tried;
            if (Share == 1 || halvings-- == 0) return true;
            tried *= 0.5f;
            clearance.Start(Reached, trial, withPoint);
            return false;
        }
    }
}
