using ArmController.Firmware.Records;
using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Firmware.Arms.Looking
{
    /// <summary>Finds joint values with which the head's line of sight passes through a point, by damped Newton steps inside the limits.</summary>
    internal sealed class Gaze
    {
        /// <summary>From the base to the point that looks.</summary>
        public readonly Chain Chain;

        /// <summary>The tree's joint values, which each step improves.</summary>
        public readonly float[] Values;

        /// <summary>A bit, by index, for each joint that it may move.</summary>
        public int Free;

        /// <summary>The largest change of a joint in the last step.</summary>
        public float Moved;

        /// <summary>A chain with more joints than this needs two slices for a step.</summary>
        private const int JointsPerSlice = 3;

        private readonly GoalError error;
        private readonly float[] change;
        private bool measured;

        public Gaze(KinematicTree tree, RecordReader reader)
        {
            Chain = new Chain(tree, tree.Frames[reader.Byte()]);
            error = new GoalError(Chain);
            reader.Read(error.ToolAxis);
            Values = new float[tree.Joints.Length];
            change = new float[Values.Length];
        }

        /// <summary>Radians by which it missed before the last step.</summary>
        public float Miss => error.Angle;

        /// <summary>A bit, by index, for each of a chain's joints.</summary>
        public static int MaskOf(Joint[] joints)
        {
            int mask = 0;
            foreach (Joint joint in joints) mask |= 1 << joint.Index;
            return mask;
        }

        public bool Moves(Joint joint) => (Free >> joint.Index & 1) != 0;

        /// <summary>Metres in the base frame.</summary>
        public void AimAt(float x, float y, float z)
        {
            error.Target.SetPosition(x, y, z);
            measured = false;
        }

        /// <summary>One slice. True if it has finished a step.</summary>
        public bool Step()
        {
            Joint[] joints = Chain.Joints;
            if (!measured)
            {
                error.Measure(IkGoal.LookAt, Values);
                error.Prepare(IkGoal.LookAt);
                measured = true;
                if (joints.Length > JointsPerSlice) return false;
            }

            for (int i = 0; i < joints.Length; i++)
            {
                if (!Moves(joints[i])) Chain.Lock(i);
            }

            DampedLeastSquares.Solve(Chain, error.Twist, 1, 1e-4f + 0.1f * error.Angle * error.Angle, change);
            Moved = 0;
            foreach (Joint joint in joints)
            {
                int i = joint.Index;
                float to = Values[i] + change[i];
                if (!joint.Continuous && Moves(joint)) to = Scalar.Clamp(to, joint.Lower, joint.Upper);
                Moved = Scalar.Max(Moved, Scalar.Abs(to - Values[i]));
                Values[i] = to;
            }

            measured = false;
            return true;
        }
    }
}
