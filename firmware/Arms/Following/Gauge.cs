using ArmController.Firmware.Motion;
using ArmController.Firmware.Motion.Collision;
using ArmController.Firmware.Protocol;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Motion;

namespace ArmController.Firmware.Arms.Following
{
    /// <summary>Measures how far the joints may stray from a pose before the arm comes too near to anything.</summary>
    internal sealed class Gauge
    {
        /// <summary>The pose, and each joint's part in the straying.</summary>
        public readonly float[] Centre, Widths;

        /// <summary>The multiple of the widths that is clear; and the metres from the pose to the nearest obstacle.</summary>
        public float Share, Gap;

        private const float Far = 1000;

        private readonly Arm arm;
        private readonly JointConstraint[] constraints;
        private readonly PoseRoom room;
        private JointConstraint nearestConstraint;
        private float reserve;
        private bool nearestIsFloor, nearestIsPair, measuresPairs;

        public Gauge(KinematicTree tree, Arm arm)
        {
            this.arm = arm;
            if (arm.Clearance != null) room = new PoseRoom(arm.Clearance);
            constraints = tree.Constraints;
            Centre = new float[tree.Joints.Length];
            Widths = new float[Centre.Length];
        }

        /// <summary>Whether there is anything to keep clear of.</summary>
        public bool IsNeeded => room != null || constraints.Length > 0 || !arm.KeepOut.IsEmpty;

        /// <summary>Starts afresh. The share will leave a gap of this many metres.</summary>
        public void Start(float reserve)
        {
            this.reserve = reserve;
            Share = Gap = Far;
            nearestConstraint = null;
            nearestIsPair = measuresPairs = room != null;
            room?.Start(Centre, Widths, reserve, true);
        }

        /// <summary>One slice. True once the figures stand.</summary>
        public bool Step()
        {
            bool hasOwnTip = !arm.KeepOut.IsEmpty && (room == null || !arm.TipIsTool);
            if (measuresPairs)
            {
                if (!room.Continue()) return false;
                measuresPairs = false;
                Share = Scalar.Clamp(room.Share, 0, Far);
                Gap = Scalar.Min(room.Gap, Far);
                return !hasOwnTip && constraints.Length == 0;
            }

            if (hasOwnTip) MeasureZones();
            foreach (JointConstraint constraint in constraints)
            {
                float value = constraint.Evaluate(Centre), stray = 0,
                    size = arm.Chain.Size * arm.Tracker.Scales[constraint.Joints[0].Index];
                for (int i = 0; i < constraint.Factors.Length; i++)
                {
                    stray += Scalar.Abs(constraint.Factors[i]) * Widths[constraint.Joints[i].Index];
                }

                if (Note(size * Scalar.Min(value - constraint.Lower, constraint.Upper - value), size * stray))
                {
                    nearestConstraint = constraint;
                }
            }

            return true;
        }

        /// <summary>What is nearest.</summary>
        [MayAllocate]
        public Outcome Obstacle() => nearestConstraint != null ? MotionRefusals.BeyondConstraint(nearestConstraint)
            : nearestIsPair ? arm.Clearance.Pairs.Refusal(room.Nearest, "")
            : new Outcome(33, nearestIsFloor ? "The tip would go below the floor" : "The tip would enter a keep-out box");

        /// <summary>
        /// Turned one by one from the base on, each joint moves the tool by no more than its turn times its present lever.
        /// </summary>
        private void MeasureZones()
        {
            Chain chain = arm.Chain;
            Transform tool = chain.Pose;
            chain.Forward(Centre);
            float stray = 0, level = 0;
            if (chain.PlainTurns == 0)
            {
                foreach (Joint joint in chain.Joints) stray += 2 * chain.Size * Widths[joint.Index] * arm.Tracker.Scales[joint.Index];
            }
            else
            {
                chain.UpdateJacobian();
                for (ChainLink link = chain.Path; link != null; link = link.Next)
                {
                    stray += Widths[link.Index] * Scalar.Sqrt(link.Vx * link.Vx + link.Vy * link.Vy + link.Vz * link.Vz);
                    if (link == chain.Path && link.Wx == 0 && link.Wy == 0) level = stray;
                }
            }

            KeepOut zones = arm.KeepOut;
            Note(zones.Clearance(tool.X, tool.Y, tool.Z), stray);
            nearestIsFloor = Note(tool.Z - zones.Floor, stray - level);
        }

        /// <summary>Takes in an obstacle's gap, and how much of it the widths could close. True if it is the nearest so far.</summary>
        private bool Note(float gap, float stray)
        {
            float spare = gap - reserve;
            if (spare < Share * stray) Share = spare > 0 ? spare / stray : 0;
            if (gap >= Gap) return false;
            Gap = gap;
            nearestIsPair = false;
            return true;
        }
    }
}
