using ArmController.Firmware.Motion;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Motion;

namespace ArmController.Firmware.Arms.Following
{
    /// <summary>
    /// Turns the newest pose into joint values, by damped Newton steps from the last ones. A pose that is near the one before takes a
    /// single step. It borrows the arm's chain, which nothing plans with while the follower has the joints.
    /// </summary>
    internal sealed class PoseGoal
    {
        /// <summary>Radians: the longest step; one after which another is needed at once; and one that is too small to matter.</summary>
        private const float LongestStep = 0.3f, RoughStep = 0.12f, FinalStep = 2e-5f;

        /// <summary>Metres: a miss that is as good as none while the target moves, and one that the sender is told of.</summary>
        private const float Close = 0.0005f, Short = 0.002f;

        private const float LeastDamping = 1e-5f, LargestTurn = 0.5f;

        /// <summary>Steps for one pose. With fewer than six joints, the last few serve the position alone.</summary>
        private const int MostSteps = 40, PositionSteps = 4;

        private readonly Arm arm;
        private readonly Follower follower;
        private readonly Branch branch;
        private readonly Transform target = new Transform();
        private readonly float[] values;
        private Phase phase;
        private long stamp;
        private int epoch, taken, steps;

        /// <summary>Metres: the last miss; how much of it the last step was to blame for; and how far the target has moved since.</summary>
        private float miss, residue, travel;

        /// <summary>Radians: the last step, before it was shortened.</summary>
        private float largest;
        private bool rough, relocked;

        public PoseGoal(Arm arm, Follower follower)
        {
            this.arm = arm;
            this.follower = follower;
            values = new float[follower.Chasers.Length];
            branch = new Branch(arm.Chain.Tree.Joints);
        }

        private enum Phase
        {
            Measure,
            Solve,
            Apply,
            Publish,
        }

        /// <summary>Whether it can take another pose.</summary>
        public bool IsReady => phase == Phase.Measure && taken == 0;

        /// <summary>One step is enough for as long as the next pose is near and soon to come.</summary>
        public bool HasWork => !IsReady || rough || follower.Lapsed;

        /// <summary>Takes a pose in millimetres and degrees, which arrived at some time as the newest of some.</summary>
        public void Aim(float[] pose, long arrived, int targets)
        {
            if (epoch != follower.Epoch) Start();
            float x = 0.001f * pose[0], y = 0.001f * pose[1], z = 0.001f * pose[2], dx = x - target.X, dy = y - target.Y, dz = z - target.Z;
            travel = Scalar.Sqrt(dx * dx + dy * dy + dz * dz);
            target.SetPosition(x, y, z);
            target.SetRollPitchYaw(pose[3] * Scalar.RadiansPerDegree, pose[4] * Scalar.RadiansPerDegree, pose[5] * Scalar.RadiansPerDegree);
            stamp = arrived;
            taken = targets;
            steps = 0;
            follower.Solving = true;
            phase = Phase.Measure;
        }

        /// <summary>Joint values have taken the pose's place, so the next pose starts from wherever the arm is then.</summary>
        public void Drop() => epoch = 0;

        /// <summary>One slice.</summary>
        public void Step()
        {
            if (phase == Phase.Solve) Solve();
            else if (phase == Phase.Apply) Apply();
            else if (phase == Phase.Publish) Publish();
            else Measure();
        }

        private void Start()
        {
            epoch = follower.Epoch;
            rough = false;
            foreach (Chaser chaser in follower.Chasers)
            {
                values[chaser.Joint.Index] = Scalar.Clamp(chaser.Stop(), chaser.Lower, chaser.Upper);
            }

            branch.Choose(arm.Chain, values);
            target.Set(arm.Chain.Pose);
        }

        private void Measure()
        {
            PoseTracker tracker = arm.Tracker;
            tracker.Measure(values, target);
            miss = tracker.Wanted.Linear.Length();
            residue = miss - travel;
            relocked = false;
            phase = Phase.Solve;
        }

        /// <summary>The damping grows with what the last step has left, so that a pose out of reach is neared without a swing.</summary>
        private void Solve()
        {
            PoseTracker tracker = arm.Tracker;
            float size = arm.Chain.Size, damping = LeastDamping + (residue > Close ? 0.5f * (residue - Close) / size : 0);
            Vector3 turn = tracker.Wanted.Angular;
            float square = turn.Dot(turn), keep = square > LargestTurn * LargestTurn ? LargestTurn / Scalar.Sqrt(square) : 1;
            if (!tracker.HoldsOrientation && steps >= MostSteps - PositionSteps) keep = 0;
            if (keep != 1) turn.Set(turn.X * keep, turn.Y * keep, turn.Z * keep);
            float angular = tracker.HoldsOrientation ? 10 * damping : tracker.Turns ? 1000 * damping : 1e6f;
            DampedLeastSquares.Solve(arm.Chain, tracker.Wanted, damping * size * size, angular, tracker.Change);
            phase = Phase.Apply;
        }

        private void Apply()
        {
            PoseTracker tracker = arm.Tracker;
            largest = tracker.Largest(tracker.Change, 0);
            if (!branch.Move(arm.Chain, values, tracker.Change, largest > LongestStep ? LongestStep / largest : 1, !relocked))
            {
                relocked = true;
                phase = Phase.Solve;
                return;
            }

            phase = Phase.Publish;
        }

        private void Publish()
        {
            phase = Phase.Measure;
            bool leaps = rough || largest > RoughStep;
            rough = largest > RoughStep && steps < MostSteps;
            if (taken > 0) follower.Sample(values, stamp, taken);
            if (taken == 0 || leaps) follower.Leap(values);
            if (largest < FinalStep && steps < MostSteps - PositionSteps && miss > FinalStep) steps = MostSteps - PositionSteps;
            bool ends = ++steps >= MostSteps || (largest < FinalStep && miss <= FinalStep);
            if (ends) follower.Solving = false;
            if (ends || (!leaps && largest < 0.1f * RoughStep)) Judge();
            taken = 0;
            travel = 0;
        }

        private void Judge()
        {
            if (residue < Short && (travel > 0 || arm.Tracker.Miss() < Short)) return;
            if (follower.IsNews()) follower.Tell(MotionRefusals.OutOfReach(miss, arm.Tracker.Wanted.Angular.Length()));
        }
    }
}
