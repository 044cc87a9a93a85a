using ArmController.Firmware.Protocol;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Motion;

namespace ArmController.Firmware.Motion
{
    /// <summary>Holds moves against the joints' limits and the constraints between joints.</summary>
    internal sealed class TravelLimits
    {
        /// <summary>A value that was printed with three decimals may lie this far past the limit that it stands for.</summary>
        private const float Rounding = 2e-5f;

        private readonly Joint[] joints;
        private readonly JointConstraint[] constraints;
        private Joint joint;
        private JointConstraint constraint;

        public TravelLimits(KinematicTree tree)
        {
            joints = tree.Joints;
            constraints = tree.Constraints;
        }

        /// <summary>What the last check ran into.</summary>
        public Outcome Refusal() => joint != null ? MotionRefusals.BeyondLimit(joint) : MotionRefusals.BeyondConstraint(constraint);

        /// <summary>Whether a straight joint move stays inside. An end that is outside only by rounding is put on the limit.</summary>
        public bool Confine(float[] from, float[] to)
        {
            foreach (Joint each in joints)
            {
                float value = to[each.Index];
                if ((value > each.Lower && value < each.Upper) || each.Continuous) continue;
                joint = each;
                if (value < each.Lower - Rounding || value > each.Upper + Rounding) return false;
                to[each.Index] = Scalar.Clamp(value, each.Lower, each.Upper);
            }

            joint = null;
            foreach (JointConstraint each in constraints)
            {
                float start = each.Evaluate(from), end = each.Evaluate(to);
                if (Breaks(each, start, end, end - start, end - start)) return false;
            }

            return true;
        }

        /// <summary>The same for the whole of the cubic piece between two knots.</summary>
        public bool Confine(float[] knots, float length)
        {
            int count = joints.Length, i = -1;
            foreach (Joint each in joints)
            {
                float start = knots[++i], end = knots[2 * count + i], m0 = knots[count + i] * length, m1 = knots[3 * count + i] * length;
                float lower = each.Lower, upper = each.Upper, room = end - lower < upper - end ? end - lower : upper - end, way = end - start;
                if (each.Continuous || (room > 0 && room * room > 4 * (m0 * m0 + m1 * m1 + way * way))) continue;
                joint = each;
                if (Hermite.Leaves(start, end, m0, m1, lower - Rounding, upper + Rounding)) return false;
                if (room < 0) knots[2 * count + i] = end < lower ? lower : upper;
            }

            joint = null;
            foreach (JointConstraint each in constraints)
            {
                float m0 = Sum(each, knots, count) * length, m1 = Sum(each, knots, 3 * count) * length;
                if (Breaks(each, Sum(each, knots, 0), Sum(each, knots, 2 * count), m0, m1)) return false;
            }

            return true;
        }

        /// <summary>Moves joints away from near limits by at most an amount. A chain with joints to spare keeps what its task leaves free.</summary>
        public static void NudgeInward(Chain chain, float[] values, float amount)
        {
            foreach (Joint each in chain.Joints)
            {
                if (each.Continuous || each.Type != JointType.Revolute) continue;
                float outward = Scalar.Clamp((2 * values[each.Index] - each.Lower - each.Upper) / (each.Upper - each.Lower), -1, 1);
                values[each.Index] -= amount * outward * outward * outward;
            }
        }

        private static float Sum(JointConstraint constraint, float[] knots, int at)
        {
            float sum = 0;
            int i = 0;
            foreach (Joint each in constraint.Joints) sum += constraint.Factors[i++] * knots[at + each.Index];
            return sum;
        }

        /// <summary>A robot that is outside a constraint already may go back, but no further out.</summary>
        private bool Breaks(JointConstraint each, float start, float end, float m0, float m1)
        {
            constraint = each;
            return Hermite.Leaves(start, end, m0, m1, Scalar.Min(start, each.Lower - 2 * Rounding), Scalar.Max(start, each.Upper + 2 * Rounding));
        }
    }
}
