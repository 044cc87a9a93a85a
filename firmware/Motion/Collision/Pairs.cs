using ArmController.Firmware.Protocol;
using ArmController.Firmware.Records;
using ArmController.Kinematics;

namespace ArmController.Firmware.Motion.Collision
{
    /// <summary>What a capsule is held against. The values are stored on boards and never change.</summary>
    internal static class Obstacle
    {
        public const int Floor = 0, Link = 1, Box = 2;
    }

    /// <summary>The pairs of parts that can touch, as the desktop has worked them out. Those of the tool's bare point come last.</summary>
    internal sealed class Pairs
    {
        /// <summary>The columns of a pair's row: its obstacle, four places in the points (the third may be a box's), two frames.</summary>
        public const int Kind = 0, Ends = 1, Frames = 5, Width = 7;

        public readonly Armature Armature;
        public readonly int Count, OfLinks;
        public readonly byte[] Rows;

        /// <summary>The joints that can change any distance. Without boxes, a turning base is not among them.</summary>
        public readonly byte[] Movers;

        /// <summary>
        /// For each pair, in metres: the least distance of its centre lines; and the most that a unit of every joint changes it.
        /// </summary>
        public readonly float[] Least, Sweep;

        /// <summary>About how many opcodes this slice has used. The caller clears it.</summary>
        public int Effort;

        /// <summary>From the last <see cref="NextRates"/>: bounds on the speed and acceleration of one part as the other sees it.</summary>
        public float Speed, Bend;

        /// <summary>In place of a distance: it takes a slice of its own.</summary>
        public const float Later = float.MaxValue;

        /// <summary>Ends a pair's list of levers. The same in its first place means that it has those of the pair before.</summary>
        public const int NoJoint = 255;

        /// <summary>Metres beyond the least distance, from which a bound on the distance from a box will do.</summary>
        private const float FarFromBox = 0.03f;

        private const int PairEffort = 370;

        private readonly KinematicTree tree;
        private readonly float floor;
        private readonly float[] boxes;

        /// <summary>
        /// For each pair, the joints between its parts in order. For each of those, its longest lever and its turn per unit.
        /// </summary>
        private readonly byte[] leverJoints;
        private readonly float[] levers;
        private int nextJoint, nextLever;

        public Pairs(KinematicTree tree, RecordReader reader)
        {
            this.tree = tree;
            var followers = new Coupling[reader.Byte()];
            for (int i = 0; i < followers.Length; i++) followers[i] = tree.Frames[reader.Byte()].Coupling;
            Armature = new Armature(Bytes(reader), Floats(reader), followers, tree.Joints.Length, reader.Byte());
            floor = reader.Float();
            boxes = Floats(reader);
            OfLinks = reader.Int();
            Rows = Bytes(reader);
            Least = Floats(reader);
            Sweep = Floats(reader);
            leverJoints = Bytes(reader);
            levers = Floats(reader);
            Count = Least.Length;
            Movers = MoversOf(leverJoints, tree.Joints.Length);
        }

        /// <summary>
        /// The distance of a pair's centre lines at the armature's last walk. Far from a box it may be less than the truth.
        /// </summary>
        public float Measure(int pair)
        {
            byte[] rows = Rows;
            int at = pair * Width, kind = rows[at], a = rows[at + 1];
            if (kind == Obstacle.Floor)
            {
                Effort += 110;
                return Armature.Points[a + 2] - floor;
            }

            Effort += PairEffort;
            if (kind == Obstacle.Link) return Distances.ToSegment(Armature.Points, a, rows[at + 2], rows[at + 3], rows[at + 4]);
            float bound = Distances.BoundToBox(Armature.Points, a, rows[at + 2], boxes, rows[at + 3]);
            if (bound > Least[pair] + FarFromBox) return bound;
            if (Effort > PairEffort) return Later;
            Effort += 2000;
            return Distances.ToBox(Armature.Points, a, rows[at + 2], boxes, rows[at + 3]);
        }

        public void RewindRates() => nextJoint = nextLever = 0;

        /// <summary>
        /// Sets <see cref="Speed"/> and <see cref="Bend"/> for the next pair, from each joint's greatest rate and its change.
        /// </summary>
        public void NextRates(float[] rates, float[] changes)
        {
            byte[] joints = leverJoints;
            int at = nextJoint, joint = joints[at++];
            if (joint != NoJoint)
            {
                float[] arms = levers;
                float speed = 0, bend = 1e-9f, spin = 0;
                int lever = nextLever;
                for (; joint != NoJoint; joint = joints[at++])
                {
                    // Two joints together accelerate a point by no more than both rates times the outer one's lever.
                    float arm = arms[lever], rate = rates[joint], turn = arms[lever + 1] * rate;
                    speed += arm * rate;
                    bend += arm * (rate * (turn + 2 * spin) + changes[joint]);
                    spin += turn;
                    lever += 2;
                }

                Effort += 24 * (lever - nextLever);
                nextLever = lever;
                Speed = speed;
                Bend = bend;
            }

            nextJoint = at;
        }

        [MayAllocate]
        public Outcome Refusal(int pair, string where)
        {
            int at = pair * Width, kind = Rows[at + Kind];
            string other = kind == Obstacle.Link ? "link " + tree.Frames[Rows[at + Frames + 1]].Name
                : kind == Obstacle.Box ? "keep-out box " + (Rows[at + Ends + 2] / 6 + 1).ToString() : "the floor";
            if (pair >= OfLinks)
            {
                return new Outcome(33, "The tool would " + (kind == Obstacle.Box ? "enter " : "go below ") + other + where);
            }

            return new Outcome(33, "Link " + tree.Frames[Rows[at + Frames]].Name + " would touch " + other + where);
        }

        [MayAllocate]
        private static byte[] MoversOf(byte[] leverJoints, int joints)
        {
            int bits = 0, count = 0;
            foreach (byte joint in leverJoints) bits |= joint == NoJoint ? 0 : 1 << joint;
            for (int i = 0; i < joints; i++) count += bits >> i & 1;
            byte[] movers = new byte[count];
            for (int i = joints - 1; i >= 0; i--)
            {
                if ((bits >> i & 1) == 1) movers[--count] = (byte)i;
            }

            return movers;
        }

        [MayAllocate]
        private static byte[] Bytes(RecordReader reader)
        {
            byte[] bytes = new byte[reader.Int()];
            for (int i = 0; i < bytes.Length; i++) bytes[i] = (byte)reader.Byte();
            return bytes;
        }

        [MayAllocate]
        private static float[] Floats(RecordReader reader) => RecordLists.Floats(reader, reader.Int());
    }
}
