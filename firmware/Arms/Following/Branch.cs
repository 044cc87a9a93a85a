using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Firmware.Arms.Following
{
    /// <summary>The joints' limits, narrowed so that neither the elbow nor the wrist passes through straight.</summary>
    internal sealed class Branch
    {
        /// <summary>Radians that a joint keeps from straight, where a step would not know which way to bend it.</summary>
        private const float Bend = 0.03f;

        private const float NoLimit = 1e6f;

        private readonly Joint[] joints;
        private readonly float[] lower, upper;
        private readonly Vector3 axis = new Vector3(), from = new Vector3(), to = new Vector3(), normal = new Vector3();

        public Branch(Joint[] joints)
        {
            this.joints = joints;
            lower = new float[joints.Length];
            upper = new float[joints.Length];
        }

        /// <summary>Takes the branch that some values are on, and leaves the chain at them.</summary>
        public void Choose(Chain chain, float[] values)
        {
            foreach (Joint joint in joints)
            {
                lower[joint.Index] = joint.Continuous ? -NoLimit : joint.Lower;
                upper[joint.Index] = joint.Continuous ? NoLimit : joint.Upper;
            }

            chain.Forward(values);
            if (chain.PlainTurns == 0) return;
            ChainLink shoulder = chain.Path;
            while (shoulder.Next != null && !IsParallel(shoulder, shoulder.Next)) shoulder = shoulder.Next;
            if (shoulder.Next != null) KeepElbow(shoulder, chain.Pose, values);
            if (chain.PlainTurns != 6) return;
            ChainLink before = chain.Links[3], after = chain.Links[5];
            from.Set(before.Wx, before.Wy, before.Wz);
            to.Set(after.Wx, after.Wy, after.Wz);
            KeepSide(chain.Links[4], values);
        }

        /// <summary>
        /// Adds a share of a change to the values, within the limits. If it may lock, and the change pushes joints against limits that
        /// they are on, it locks those in the chain instead, and returns false.
        /// </summary>
        public bool Move(Chain chain, float[] values, float[] change, float share, bool mayLock)
        {
            int column = 0;
            bool locked = false;
            foreach (Joint joint in chain.Joints)
            {
                int i = joint.Index;
                if (mayLock && (change[i] < 0 ? values[i] <= lower[i] : values[i] >= upper[i]))
                {
                    chain.Lock(column);
                    locked = true;
                }

                column++;
            }

            if (locked) return false;
            foreach (Joint joint in chain.Joints)
            {
                int i = joint.Index;
                float value = values[i] + share * change[i];
                values[i] = value < lower[i] ? lower[i] : value > upper[i] ? upper[i] : value;
            }

            return true;
        }

        private static bool IsParallel(ChainLink a, ChainLink b) => Scalar.Abs(a.Wx * b.Wx + a.Wy * b.Wy + a.Wz * b.Wz) > 0.999f;

        /// <summary>
        /// The forearm ends at the next joint that is parallel to the elbow, or else at the middle of the wrist, or at the tip.
        /// </summary>
        private void KeepElbow(ChainLink shoulder, Transform tip, float[] values)
        {
            ChainLink elbow = shoulder.Next, wrist = elbow.Next;
            if (wrist != null && !IsParallel(elbow, wrist)) wrist = wrist.Next;
            from.Set(elbow.PivotX - shoulder.PivotX, elbow.PivotY - shoulder.PivotY, elbow.PivotZ - shoulder.PivotZ);
            if (wrist == null) to.Set(tip.X - elbow.PivotX, tip.Y - elbow.PivotY, tip.Z - elbow.PivotZ);
            else to.Set(wrist.PivotX - elbow.PivotX, wrist.PivotY - elbow.PivotY, wrist.PivotZ - elbow.PivotZ);
            KeepSide(elbow, values);
        }

        /// <summary>Keeps the angle about a joint, between what comes before it and what comes after, on its side of straight.</summary>
        private void KeepSide(ChainLink link, float[] values)
        {
            axis.Set(link.Wx, link.Wy, link.Wz);
            normal.SetCross(from, to);
            float sine = normal.Dot(axis), cosine = from.Dot(to) - from.Dot(axis) * to.Dot(axis);
            if (sine * sine <= 1e-6f * cosine * cosine) return;
            int i = link.Index;
            float value = values[i], straight = value - (float)System.Math.Atan2(sine, cosine), start = sine > 0
                ? straight : straight - Scalar.Pi;
            lower[i] = Scalar.Max(lower[i], Scalar.Min(value, start + Bend));
            upper[i] = Scalar.Min(upper[i], Scalar.Max(value, start + Scalar.Pi - Bend));
        }
    }
}
