using System;
using ArmController.Geometry;

namespace ArmController.Kinematics
{
    /// <summary>The values that a chain's joints may take: their limits, whole turns, and the limits that depend on several joints.</summary>
    internal sealed class JointSpace
    {
        /// <summary>A joint that is past a limit by less than this is there by rounding, and does not go the long way round.</summary>
        private const float Rounding = 4e-6f;

        private readonly Chain chain;
        private readonly Joint[] joints;

        /// <summary>Whether a whole turn of the joint changes nothing else: no follower's pose and no constraint.</summary>
        private readonly bool[] wraps;

        /// <summary>Null where the tree has no constraints.</summary>
        private readonly ConstraintSet constraints;

        private uint random;

        public JointSpace(Chain chain)
        {
            this.chain = chain;
            joints = chain.Joints;
            if (chain.Tree.Constraints.Length > 0) constraints = new ConstraintSet(chain);
            wraps = new bool[joints.Length];
            for (int i = 0; i < joints.Length; i++)
            {
                wraps[i] = joints[i].Type == JointType.Revolute && (constraints == null || !constraints.Involves(i))
                    && (chain.Coupled == null || chain.Coupled.RepeatsEveryTurnOf(joints[i]));
            }
        }

        /// <summary>The value, give or take whole turns, that is nearest the seed and inside the limits, or least outside them.</summary>
        public static float NearestTurn(Joint joint, float value, float seed)
        {
            float away = value - seed;
            if (away > Scalar.Pi || away < -Scalar.Pi) value -= Scalar.TwoPi * (float)Math.Floor(away / Scalar.TwoPi + 0.5f);
            if (joint.Continuous) return value;
            float over = value - joint.Upper, under = joint.Lower - value;
            if (over > Rounding && under + Scalar.TwoPi < over) return value - Scalar.TwoPi;
            return under > Rounding && over + Scalar.TwoPi < under ? value + Scalar.TwoPi : value;
        }

        /// <summary>How far a value is outside its joint's limits.</summary>
        public static float Excess(Joint joint, float value) =>
            joint.Continuous ? 0 : value > joint.Upper ? value - joint.Upper : value < joint.Lower ? joint.Lower - value : 0;

        /// <summary>
        /// Gives each angle of a closed-form answer its nearest turn, and returns how far the answer is outside the limits. It finds the
        /// <see cref="SquaredDistance"/> from the seed on the way.
        /// </summary>
        public float Unwind(float[] values, float[] seed, out float squaredDistance)
        {
            float excess = 0, sum = 0;
            foreach (Joint joint in joints)
            {
                int index = joint.Index;
                float value = values[index], away = value - seed[index];
                if (joint.Type != JointType.Revolute)
                {
                    excess += Excess(joint, value);
                    away /= chain.Size;
                }
                else if (value > joint.Upper || value < joint.Lower || away * away > Scalar.Pi * Scalar.Pi)
                {
                    values[index] = value = NearestTurn(joint, value, seed[index]);
                    excess += Excess(joint, value);
                    away = value - seed[index];
                }

                sum += away * away;
            }

            squaredDistance = sum;
            return constraints == null ? excess : excess + constraints.Excess(values);
        }

        /// <summary>Takes whole turns out of values that are inside the limits, where that brings them nearer the seed.</summary>
        public void TakeNearestTurns(float[] values, float[] seed)
        {
            for (int i = 0; i < joints.Length; i++)
            {
                Joint joint = joints[i];
                int index = joint.Index;
                float away = values[index] - seed[index];
                if ((away <= Scalar.Pi && away >= -Scalar.Pi) || !wraps[i]) continue;
                float other = NearestTurn(joint, values[index], seed[index]);
                if (Excess(joint, other) == 0) values[index] = other;
            }
        }

        /// <summary>The squared distance in radians between two sets of values. A slide by the chain's size counts as one radian.</summary>
        public float SquaredDistance(float[] a, float[] b)
        {
            float sum = 0;
            foreach (Joint joint in joints)
            {
                float away = a[joint.Index] - b[joint.Index];
                if (joint.Type != JointType.Revolute) away /= chain.Size;
                sum += away * away;
            }

            return sum;
        }

        /// <summary>Whether no joint differs by more than a tolerance in radians, whole turns aside.</summary>
        public bool AreSame(float[] a, float[] b, float tolerance)
        {
            for (int i = 0; i < joints.Length; i++)
            {
                float away = Scalar.Abs(a[joints[i].Index] - b[joints[i].Index]);
                if (joints[i].Type != JointType.Revolute) away /= chain.Size;
                if (away > tolerance && !(wraps[i] && Scalar.Abs(away - Scalar.TwoPi) < tolerance)) return false;
            }

            return true;
        }

        /// <summary>Brings values inside the limits, by a whole turn if <paramref name="mayWrap"/>. False if a constraint is still broken.</summary>
        public bool Confine(float[] values, bool mayWrap)
        {
            for (int i = 0; i < joints.Length; i++)
            {
                Joint joint = joints[i];
                float value = values[joint.Index];
                if ((value >= joint.Lower && value <= joint.Upper) || joint.Continuous) continue;
                if (mayWrap) value = Wrap(i, value);
                values[joint.Index] = Scalar.Clamp(value, joint.Lower, joint.Upper);
            }

            return constraints == null || constraints.Enforce(values);
        }

        /// <summary>Takes out of the chain's Jacobian what a change pushes against a limit. True if it must then be solved again.</summary>
        public bool Block(float[] values, float[] change)
        {
            bool blocked = false;
            for (int i = 0; i < joints.Length; i++)
            {
                Joint joint = joints[i];
                float value = values[joint.Index];
                if ((value > joint.Lower && value < joint.Upper) || joint.Continuous) continue;
                if (Excess(joint, Wrap(i, value + change[joint.Index])) == 0) continue;
                chain.Lock(i);
                blocked = true;
            }

            return constraints == null ? blocked : constraints.Block(values, change, blocked);
        }

        /// <summary>Begins the sequence of <see cref="Scatter"/> again, so that the same question always gets the same answer.</summary>
        public void Rewind() => random = 2463534242;

        /// <summary>Spreads the values evenly over the limits, and over a turn about the seed for a joint that has none.</summary>
        public void Scatter(float[] values, float[] seed)
        {
            foreach (Joint joint in joints)
            {
                random = random * 1664525 + 1013904223;
                float value = joint.Lower + (joint.Upper - joint.Lower) * (int)(random >> 8) / 16777216f;
                values[joint.Index] = joint.Continuous ? seed[joint.Index] + value : value;
            }
        }

        private float Wrap(int i, float value)
        {
            Joint joint = joints[i];
            if (!wraps[i]) return value;
            if (value > joint.Upper + Rounding && value - Scalar.TwoPi >= joint.Lower) return value - Scalar.TwoPi;
            return value < joint.Lower - Rounding && value + Scalar.TwoPi <= joint.Upper ? value + Scalar.TwoPi : value;
        }
    }
}
