using System;
using ArmController.Geometry;

namespace ArmController.Walking
{
    /// <summary>
    /// The steps of <see cref="RockingLegs"/>, made of half waves of a cosine: rock over, swing a foot, rock back, and for a turn with no
    /// hip yaw scuff. A step starts and ends at rest on both soles, so the first ramps in from standing and a closing one ramps out.
    /// </summary>
    internal sealed class Oscillator
    {
        /// <summary>The foot of this step or the last: 1 for the left, -1 for the right, 0 before the first.</summary>
        public int Side;

        public bool Stepping;

        /// <summary>From 0 to 1: how far it has rocked over, and how much of the step's way it has gone.</summary>
        public float Rock, Progress;

        /// <summary>The amounts of the patterns of these names, in radians.</summary>
        public float Spread, Splay;

        private readonly RockingLegs legs;
        private float lift, spreadFrom, spreadLanded, spreadTo, splayFrom, splayTo;
        private int frame;

        public Oscillator(RockingLegs legs) => this.legs = legs;

        public void Reset()
        {
            Side = 0;
            Stepping = false;
            Rock = Progress = Spread = Splay = lift = 0;
        }

        /// <summary>Starts a step, after which its foot is ahead of the other and turned from it by so much.</summary>
        public void Start(float forward, float turn)
        {
            Side = Side != 0 ? -Side : turn < 0 ? -1 : 1;
            float scuff = turn * legs.ScuffPerTurn / 2;
            spreadFrom = Spread;
            spreadLanded = SpreadFor(Side * forward - scuff);
            spreadTo = SpreadFor(Side * forward + scuff);
            splayFrom = Splay;
            splayTo = Side * turn * legs.SplayPerTurn;
            Progress = frame = 0;
            Stepping = true;
        }

        /// <summary>Moves on by one frame, while <see cref="Stepping"/>.</summary>
        public void Advance()
        {
            int rock = legs.RockFrames, swing = legs.SwingFrames, landed = rock + swing, level = landed + rock, now = ++frame;
            if (now <= rock)
            {
                Rock = Wave(now, rock);
            }
            else if (now <= landed)
            {
                float share = Progress = Wave(now - rock, swing);
                lift = 4 * share * (1 - share);
                Spread = spreadFrom + share * (spreadLanded - spreadFrom);
                Splay = splayFrom + share * (splayTo - splayFrom);
            }
            else if (now <= level)
            {
                Rock = Wave(level - now, rock);
            }
            else
            {
                Spread = spreadLanded + Wave(now - level, swing) * (spreadTo - spreadLanded);
            }

            Stepping = now < (spreadTo == spreadLanded ? level : level + swing);
        }

        /// <summary>Writes the values of the legs' joints.</summary>
        public void GetValues(float[] values)
        {
            float[] rocks = Side > 0 ? legs.RockRight : legs.RockLeft, lifts = Side > 0 ? legs.LiftOffRight : legs.LiftOffLeft;
            float[] own = legs.Own, spreads = legs.Spread, splays = legs.Splay;
            for (int i = 0; i < values.Length; i++)
            {
                if (own[i] != 0) values[i] = Rock * rocks[i] + lift * lifts[i] + Spread * spreads[i] + Splay * splays[i];
            }
        }

        private static float Wave(int frame, int frames) => frame == frames ? 1 : (1 - (float)Math.Cos(Scalar.Pi * frame / frames)) / 2;

        private float SpreadFor(float ahead) => (float)Math.Asin(Scalar.Clamp(ahead / legs.Reach, -1, 1));
    }
}
