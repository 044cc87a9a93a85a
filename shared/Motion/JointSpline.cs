using System;
using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Motion
{
    /// <summary>
    /// The path of all queued moves through joint space, as a ring of cubic pieces. Piece k runs from knot k - 1 to knot k. Each
    /// knows the speed, acceleration and jerk along the path that keep every joint within its limits. A piece of no length is a stop.
    /// Behind the last piece a new move is drafted, unseen by whoever follows the path.
    /// </summary>
    internal sealed class JointSpline
    {
        /// <summary>The share of a joint's acceleration that the path's bends may take. The rest changes the speed.</summary>
        public const float BendShare = 0.7f;

        /// <summary>The largest feed override.</summary>
        public const float MostOverride = 2;

        /// <summary>The most moves that it holds; a power of two.</summary>
        public const int Moves = 32;

        public readonly int JointCount, Stride, Capacity;
        public readonly float[] Knots;

        /// <summary>Of each piece. Its length is the tool's way in metres, or something like it for a turn or a joint move.</summary>
        public readonly float[] Length, Speed, Acceleration, Jerk;

        /// <summary>Each move's programmed speed, or 0 for as fast as its pieces allow.</summary>
        public readonly float[] Feeds = new float[Moves];

        /// <summary>Which move a piece belongs to.</summary>
        public readonly byte[] Move;

        /// <summary>The knots at which the path begins and ends; the same one if it is empty.</summary>
        public int First, Last;

        /// <summary>The draft's oldest knot, and the place for its next.</summary>
        public int DraftStart, DraftEnd;

        /// <summary>Changes whenever a piece is added or reshaped.</summary>
        public int Revision;

        /// <summary>A piece of which someone keeps a copy. It becomes -1 when that piece may have changed.</summary>
        public int Copied = -1;

        /// <summary>Room for rounding below a speed limit, and for late braking as well where the path bends.</summary>
        private const float StraightShare = 0.9997f, CurvedShare = 0.98f;

        private readonly Joint[] joints;
        private readonly float period;

        public JointSpline(Joint[] joints, int capacity, float period)
        {
            this.joints = joints;
            this.period = period;
            JointCount = joints.Length;
            Stride = 2 * JointCount;
            Capacity = capacity;
            Knots = new float[capacity * Stride];
            Length = new float[capacity];
            Speed = new float[capacity];
            Acceleration = new float[capacity];
            Jerk = new float[capacity];
            Move = new byte[capacity];
        }

        /// <summary>Knots that the path does not use.</summary>
        public int Free => (First - Last - 1 + Capacity) % Capacity;

        public bool DraftIsFull => DraftEnd == First;

        public int Before(int knot) => (knot == 0 ? Capacity : knot) - 1;

        /// <summary>Forgets any draft. One knot is left free before the new one, for a corner.</summary>
        public void StartDraft() => DraftStart = DraftEnd = (Last + 2) % Capacity;

        /// <summary>Adds a knot to the draft. The first has no length.</summary>
        public void Draft(float[] knot, int at, float length)
        {
            Array.Copy(knot, at, Knots, DraftEnd * Stride, Stride);
            Length[DraftEnd] = length;
            DraftEnd = (DraftEnd + 1) % Capacity;
        }

        /// <summary>Adds the two knots of a straight line to the draft.</summary>
        public void DraftLine(float[] from, float[] to, float length)
        {
            float[] knots = Knots;
            int count = JointCount, first = DraftEnd, second = (first + 1) % Capacity, slopes = first * Stride + count;
            for (int i = 0; i < count; i++) knots[slopes + i] = (to[i] - from[i]) / length;
            CopyKnot(first, second);
            Array.Copy(from, 0, knots, first * Stride, count);
            Array.Copy(to, 0, knots, second * Stride, count);
            Length[first] = 0;
            Length[second] = length;
            DraftEnd = (second + 1) % Capacity;
        }

        /// <summary>Moves the draft's oldest knot to the end of the path.</summary>
        public void Extend(int move)
        {
            int piece = (Last + 1) % Capacity;
            if (piece != DraftStart) CopyKnot(DraftStart, piece);
            Length[piece] = Length[DraftStart];
            Move[piece] = (byte)move;
            DraftStart = (DraftStart + 1) % Capacity;
            if (Length[piece] > 0) FindLimits(piece);
            Last = piece;
        }

        public void CopyKnot(int from, int to) => Array.Copy(Knots, from * Stride, Knots, to * Stride, Stride);

        /// <summary>The fastest speed at which a change of bend, as the time that a joint's jerk needs for it, fits into a length.</summary>
        public float SpeedForJerk(float bendChange, float length)
        {
            // A piece that takes less than a frame has the whole frame for its change.
            float inOneFrame = Scalar.Sqrt(period / bendChange);
            return inOneFrame * period > length ? inOneFrame : (float)Math.Pow(length / bendChange, 1 / 3f);
        }

        /// <summary>Works out a piece's limits from q̇ = q′·v, q̈ = q′·a + q″·v², and the jerks q′·j and q‴·v³.</summary>
        public void FindLimits(int piece)
        {
            float[] knots = Knots;
            int count = JointCount, at = Before(piece) * Stride, next = piece * Stride - at, nextSlope = next + count;
            float length = Length[piece], perSpeed = 1e-6f, perAcceleration = 1e-6f, perJerk = 1e-7f, bend = 0, bendChange = 0;
            float sixOverLength = 6 / length;
            foreach (Joint joint in joints)
            {
                // Over the piece, q″·length runs from turn - twist to turn + twist, and |q′| stays below the rate.
                float m0 = knots[at + count], m1 = knots[at + nextSlope], sum = m0 + m1, turn = m1 > m0 ? m1 - m0 : m0 - m1;
                float twist = 3 * sum - (knots[at + next] - knots[at++]) * sixOverLength;
                if (twist < 0) twist = -twist;
                float rate = 0.5f * (sum < 0 ? turn - sum : turn + sum) + 0.25f * twist, limit = joint.MaxAcceleration;
                if (rate > perAcceleration * limit) perAcceleration = rate / limit;
                if (turn + twist > bend * limit) bend = (turn + twist) / limit;
                limit = joint.MaxJerk;
                if (rate > perJerk * limit) perJerk = rate / limit;
                if (twist > bendChange * limit) bendChange = twist / limit;
                if (rate > perSpeed * joint.MaxSpeed) perSpeed = rate / joint.MaxSpeed;
            }

            float feed = Feeds[Move[piece]], speed = (bend > 1e-4f * perAcceleration ? CurvedShare : StraightShare) / perSpeed;
            if (feed > 0 && speed > MostOverride * feed) speed = MostOverride * feed;
            bend /= length;
            bendChange *= 2 / length;
            if (bend * speed * speed > BendShare) speed = Scalar.Sqrt(BendShare / bend);
            if (bendChange * speed * speed * speed > length) speed = Scalar.Min(speed, SpeedForJerk(bendChange, length));
            Revision++;
            if (piece == Copied || piece == (Copied + 1) % Capacity) Copied = -1;
            Speed[piece] = speed;
            Acceleration[piece] = (1 - bend * speed * speed) / perAcceleration;
            Jerk[piece] = 1 / perJerk;
        }
    }
}
