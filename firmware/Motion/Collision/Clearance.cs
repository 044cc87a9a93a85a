using System;
using ArmController.Firmware.Protocol;
using ArmController.Firmware.Records;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Motion;

namespace ArmController.Firmware.Motion.Collision
{
    /// <summary>
    /// Shows, in slices, that nothing touches along a whole piece of motion. If both ends are clear, a contact has a deepest moment,
    /// at which the two parts do not approach. How fast they can then move apart says how near to a measured pose that moment can be.
    /// Poses are measured until those stretches cover the piece. A pair that starts too near may stay so, but come no nearer.
    /// There is one for a robot: a check that is started ends the one before.
    /// </summary>
    internal sealed class Clearance
    {
        /// <summary>Where a record holds it.</summary>
        public const Section InRecord = (Section)13;

        /// <summary>Metres of the margin that a rounded corner may take without being checked.</summary>
        public const float CornerShare = 4e-4f;

        /// <summary>What <see cref="Continue"/> returns for a contact. <see cref="Refusal"/> has the words.</summary>
        public static readonly Outcome Contact = new Outcome(33, "");

        public readonly Pairs Pairs;

        /// <summary>Metres that no part moves per radian of a joint.</summary>
        public readonly float LongestLever;

        /// <summary>Metres: how much nearer a pair may come between two poses than at either, and the error of a distance.</summary>
        private const float Dip = 4e-5f, Rounding = 1e-6f;

        /// <summary>Opcodes of a slice from which no further pair is begun; and what finding the points counts as.</summary>
        private const int SliceEffort = 2100, WalkEffort = 1700;

        /// <summary>The next pose lies this share of the last one's stretch beyond what is covered.</summary>
        private const float Daring = 0.9f;

        /// <summary>If the middle of what is left is within this many stretches, the next pose lies there.</summary>
        private const float Leap = 1.4f;

        /// <summary>
        /// For each pair: its least distance in this piece; the square of its speed, and its bend; what is left to cover.
        /// </summary>
        private const int Limit = 0, SquareSpeed = 1, Bend = 2, From = 3, To = 4, Next = 5, Width = 6;

        private readonly int joints;
        private readonly float[] knots, rates, changes, work;
        private Snapshot first, last, filling;
        private Phase phase;
        private float length, span, share, next, room;
        private int pair, checkedPairs, touching;
        private bool walking, settles, atEnd;

        public Clearance(KinematicTree tree, RecordReader reader)
        {
            LongestLever = reader.Float();
            Pairs = new Pairs(tree, reader);
            joints = tree.Joints.Length;
            knots = new float[4 * joints];
            rates = new float[joints];
            changes = new float[joints];
            work = new float[Width * Pairs.Count];
            first = new Snapshot(joints, Pairs);
            last = new Snapshot(joints, Pairs);
        }

        private enum Phase
        {
            Survey,
            Fill,
            Plan,
            Cover,
            Clear,
            Touching,
        }

        /// <summary>After a contact: whether it is of the tool's point at the piece's end, so that no other posture can help.</summary>
        public bool TargetIsBarred => touching >= Pairs.OfLinks && atEnd;

        /// <summary>Whether the robot has any capsule that can touch something.</summary>
        public bool HasLinks => Pairs.OfLinks > 0;

        /// <summary>
        /// Starts on a straight line in joint space. The tool's point is left out for a caller who has checked that itself.
        /// </summary>
        public void Start(float[] from, float[] to, bool withPoint)
        {
            Array.Copy(from, knots, joints);
            Array.Copy(to, 0, knots, 2 * joints, joints);
            Begin(0, withPoint);
        }

        /// <summary>The same for a short line that others will carry on. It is drawn out, so that one pose serves them too.</summary>
        public void StartBeyond(float[] from, float[] to, bool withPoint)
        {
            const float Beyond = 0.7f;
            Start(from, to, withPoint);
            float way = 1e-9f;
            foreach (byte i in Pairs.Movers) way = Scalar.Max(way, Scalar.Abs(to[i] - from[i]));
            float factor = Beyond * Scalar.Min(RoomOf(last), 1) / way;
            for (int i = 0; i < joints && factor > 1; i++) knots[2 * joints + i] = from[i] + factor * (to[i] - from[i]);
        }

        /// <summary>Starts on the cubic piece of some length between two knots.</summary>
        public void Start(float[] ends, float length, bool withPoint)
        {
            Array.Copy(ends, knots, knots.Length);
            Begin(length, withPoint);
        }

        /// <summary>After a start: the piece ends where the robot is meant to lie, so a pair may come as near as it is there.</summary>
        public void Settle() => settles = true;

        /// <summary>How far every joint may go from these values with the links clear, as far as that is known without measuring.</summary>
        public float RoomAt(float[] values) => Scalar.Max(0, Scalar.Max(last.Room - last.Apart(values), first.Room - first.Apart(values)));

        /// <summary>Whether the links are known to be clear on a straight line, without measuring.</summary>
        public bool Knows(float[] from, float[] to) => last.Apart(to) < last.Room && last.Apart(from) < last.Room;

        /// <summary>One slice: working, ok or <see cref="Contact"/>. It allocates nothing.</summary>
        public Outcome Continue()
        {
            Pairs.Effort = 0;
            if (phase == Phase.Survey) return Survey();
            if (walking)
            {
                walking = !Pairs.Armature.Continue();
                if (walking || phase != Phase.Cover) return Outcome.Working;
                Pairs.Effort = WalkEffort;
            }

            if (phase >= Phase.Clear) return phase == Phase.Clear ? Outcome.Ok : Contact;
            return phase == Phase.Fill ? Fill() : phase == Phase.Plan ? Plan() : Cover();
        }

        /// <summary>Names the two parts of the last contact.</summary>
        [MayAllocate]
        public Outcome Refusal(bool saysWhere) => Pairs.Refusal(touching, !saysWhere ? "" : atEnd ? " at the target" : " on the way");

        private void Begin(float length, bool withPoint)
        {
            this.length = length;
            checkedPairs = withPoint ? Pairs.Count : Pairs.OfLinks;
            settles = walking = false;
            phase = Phase.Survey;
        }

        /// <summary>Bounds each joint's rate, per whole piece, and the change of that.</summary>
        private Outcome Survey()
        {
            float[] k = knots, known = last.Values;
            float far = 0;
            span = 0;
            foreach (byte i in Pairs.Movers)
            {
                int end = 2 * joints + i;
                float way = k[end] - k[i], off = k[end] - known[i], size = way < 0 ? -way : way, rate = size, change = 0;
                if (length > 0)
                {
                    float swerve = Scalar.Abs(k[i + joints] * length - way) + Scalar.Abs(k[end + joints] * length - way);
                    rate += swerve;
                    change = 4 * swerve;
                    size += 0.15f * swerve;
                }

                rates[i] = rate;
                changes[i] = change;
                if (size > span) span = size;
                if ((size += off < 0 ? -off : off) > far) far = size;
            }

            if (checkedPairs == 0 || far < RoomOf(last)) return Outcome.Ok;
            if (last.Valid && last.Apart(k) == 0)
            {
                Snapshot spare = first;
                first = last;
                last = spare;
            }

            last.Reset(k, 2 * joints);
            return Take(last);
        }

        private float RoomOf(Snapshot snapshot) => checkedPairs == Pairs.Count ? snapshot.PointRoom : snapshot.Room;

        private Outcome Take(Snapshot snapshot)
        {
            filling = snapshot;
            Array.Copy(snapshot.Values, Pairs.Armature.Values, joints);
            room = float.MaxValue;
            return Walk(Phase.Fill);
        }

        private Outcome Walk(Phase then)
        {
            Pairs.Armature.Start();
            walking = true;
            pair = 0;
            phase = then;
            return Outcome.Working;
        }

        private Outcome Fill()
        {
            Pairs all = Pairs;
            for (; pair < all.Count; pair++)
            {
                float distance = all.Effort > SliceEffort ? Pairs.Later : all.Measure(pair);
                if (distance == Pairs.Later) return Outcome.Working;
                if (pair == all.OfLinks) next = room;
                filling.Distances[pair] = distance;
                if ((distance = (distance - all.Least[pair]) / all.Sweep[pair]) < room) room = distance;
            }

            filling.Room = all.OfLinks == all.Count ? room : next;
            filling.PointRoom = room;
            filling.Valid = true;
            if (span < RoomOf(last)) return End(Phase.Clear);
            if (!first.Valid || first.Apart(knots) != 0)
            {
                first.Reset(knots, 0);
                return Take(first);
            }

            all.RewindRates();
            pair = 0;
            next = 1;
            phase = Phase.Plan;
            return Outcome.Working;
        }

        /// <summary>Judges the end, and finds what the two ends leave uncovered.</summary>
        private Outcome Plan()
        {
            Pairs all = Pairs;
            float[] w = work;
            for (; pair < checkedPairs; pair++)
            {
                if ((all.Effort += 250) > SliceEffort - 200) return Outcome.Working;
                float start = first.Distances[pair], end = last.Distances[pair], limit = all.Least[pair];
                if (start - Rounding < limit) limit = start - Rounding;
                if (end < limit && !settles) return Touch();
                if (end < limit) limit = end - Rounding;
                all.NextRates(rates, changes);
                int at = pair * Width;
                w[at + Limit] = limit;
                w[at + SquareSpeed] = all.Speed * all.Speed;
                w[at + Bend] = all.Bend;
                float from = w[at + From] = Stretch(at, start), to = w[at + To] = 1 - Stretch(at, end);
                if (from < to) Aim(at, from, from, Leap);
            }

            return Advance();
        }

        /// <summary>Measures the pairs that are not yet covered at this pose.</summary>
        private Outcome Cover()
        {
            Pairs all = Pairs;
            float[] w = work;
            for (int at = pair * Width; pair < checkedPairs; pair++, at += Width)
            {
                float from = w[at + From];
                if (all.Effort > SliceEffort + 200) return Outcome.Working;
                if (from >= w[at + To] || share < from)
                {
                    if (from < w[at + To] && w[at + Next] < next) next = w[at + Next];
                    all.Effort += 45;
                    continue;
                }

                float distance = all.Measure(pair);
                if (distance == Pairs.Later) return Outcome.Working;
                if (distance < w[at + Limit]) return Touch();
                all.Effort += 130;
                float stretch = Stretch(at, distance);
                bool joins = share - stretch <= from;
                if (joins) from = w[at + From] = share + stretch;
                else if (share + stretch >= w[at + To] && share - stretch < w[at + To]) w[at + To] = share - stretch;

                // After a pose that was too far, the next must be nearer, or the search would never end.
                if (from < w[at + To]) Aim(at, from, stretch, joins ? Leap : Daring);
            }

            return Advance();
        }

        private Outcome Touch()
        {
            touching = pair;
            atEnd = phase == Phase.Plan;
            return End(Phase.Touching);
        }

        /// <summary>The verdict waits for the next slice unless this one has left its caller room to act on it.</summary>
        private Outcome End(Phase verdict)
        {
            phase = verdict;
            return Pairs.Effort > SliceEffort - 400 ? Outcome.Working : verdict == Phase.Clear ? Outcome.Ok : Contact;
        }

        private void Aim(int at, float from, float stretch, float leap)
        {
            float middle = 0.5f * (from + work[at + To]), aim = from + Daring * stretch;
            if (from + leap * stretch > middle) aim = middle;
            work[at + Next] = aim;
            if (aim < next) next = aim;
        }

        private Outcome Advance()
        {
            if (next == 1) return End(Phase.Clear);
            share = next;
            next = 1;
            float[] values = Pairs.Armature.Values, k = knots;
            if (length > 0) Hermite.GetValues(k, 0, 2 * joints, joints, length, share, values);
            else for (int i = 0, end = 2 * joints; i < joints; i++) values[i] = k[i] + (k[end++] - k[i]) * share;
            return Walk(Phase.Cover);
        }

        /// <summary>
        /// The share of the piece, to either side of a pose with this distance, in which no contact can be at its deepest.
        /// </summary>
        private float Stretch(int at, float distance)
        {
            float[] w = work;
            float limit = w[at + Limit] - Dip, gap = distance - limit, square;
            if (Pairs.Rows[pair * Pairs.Width] == Obstacle.Floor) square = 2 * gap / w[at + Bend];
            else if (limit > 0) square = gap * (distance + limit) / (w[at + SquareSpeed] + distance * w[at + Bend]);
            else square = gap * gap / (w[at + SquareSpeed] + 1e-12f);
            return (float)Math.Sqrt(square) + 1e-6f;
        }
    }
}
