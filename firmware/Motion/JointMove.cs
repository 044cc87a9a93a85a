using System;
using ArmController.Firmware.Arms;
using ArmController.Firmware.Arms.Paths;
using ArmController.Firmware.Protocol;
using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Firmware.Motion
{
    /// <summary>A straight line in joint space: to the values in <see cref="Move.End"/>, or to those that reach a pose.</summary>
    internal sealed class JointMove : Move
    {
        /// <summary>
        /// Metres and radians. A pose with three decimals lies just beside what fewer than six joints can reach, and the second keeps
        /// their exact answer from being followed by a search for a better one.
        /// </summary>
        private const float Tolerance = 1e-5f, RoundedTolerance = 3e-5f;

        /// <summary>Metres from which a target cannot be the present pose, rounded.</summary>
        private const float Elsewhere = 0.001f;

        private readonly Arm arm;
        private readonly MoveQueue queue;
        private readonly TravelLimits limits;
        private readonly ClearanceCheck clearance;
        private readonly Transform start;
        private Transform target;
        private Phase phase;
        private float distance;

        /// <summary>It leaves the tool's pose before the move in <paramref name="start"/>, for the corner and the clearance check.</summary>
        public JointMove(Arm arm, MoveQueue queue, TravelLimits limits, ClearanceCheck clearance, Transform start, float[] end)
            : base(end)
        {
            this.arm = arm;
            this.queue = queue;
            this.limits = limits;
            this.clearance = clearance;
            this.start = start;
        }

        private enum Phase
        {
            Origin,
            Solve,
            Draft,
            Clear,
        }

        /// <summary>Starts toward a pose that is some metres away, or toward joint values if the pose is null.</summary>
        public void Start(Transform pose, float distance)
        {
            target = pose;
            this.distance = distance;
            ToolShare = 0;
            phase = arm.Chain == null ? Phase.Draft : Phase.Origin;
        }

        public override Outcome Vet()
        {
            switch (phase)
            {
                case Phase.Origin:
                    return Origin();
                case Phase.Solve:
                    IkStatus status = arm.Solver.Step();
                    if (status == IkStatus.Working) return Outcome.Working;
                    if (status == IkStatus.Closest) return MotionRefusals.OutOfReach(arm.Solver.PositionError, arm.Solver.OrientationError);
                    Array.Copy(arm.Solver.Solution, End, End.Length);
                    return Go(Phase.Draft);
                case Phase.Draft:
                    return Draft();
                default:
                    // The check's last forward pass is for the end of the move.
                    Outcome outcome = clearance.Continue();
                    return outcome == Outcome.Ok ? EndAt(arm.Chain.Pose) : outcome;
            }
        }

        private Outcome Origin()
        {
            // From rest and with nothing in the way, a rapid has no use for its first pose, and starts sooner without it.
            if (target == null || queue.IsRunning || !arm.KeepOut.IsEmpty)
            {
                arm.Chain.Forward(queue.End);
                start.Set(arm.Chain.Pose);
            }

            if (target == null) return Go(Phase.Draft);
            bool rounded = !arm.Tracker.HoldsOrientation && arm.Solver.Family != IkFamily.None && distance > Elsewhere;
            arm.Solver.Tolerance = rounded ? RoundedTolerance : Tolerance;
            arm.Solver.Start(target, arm.Tracker.HoldsOrientation ? IkGoal.Pose : IkGoal.PositionFirst, queue.End);
            if (distance > Elsewhere) arm.Solver.SkipSeed();
            return Go(Phase.Solve);
        }

        private Outcome Draft()
        {
            if (!limits.Confine(queue.End, End)) return limits.Refusal();
            Length = queue.DraftJointMove(End);
            if (Length == 0 || arm.Chain == null) return Outcome.Ok;
            ToolShare = distance / Length;
            if (target != null && arm.KeepOut.IsEmpty)
            {
                EndedLightly = !queue.IsRunning;
                return Outcome.Ok;
            }

            clearance.StartJointMove(queue.End, End);
            return Go(Phase.Clear);
        }

        private Outcome EndAt(Transform pose)
        {
            float x = pose.X - start.X, y = pose.Y - start.Y, z = pose.Z - start.Z;
            ToolShare = Scalar.Sqrt(x * x + y * y + z * z) / Length;
            return Outcome.Ok;
        }

        private Outcome Go(Phase to)
        {
            phase = to;
            return Outcome.Working;
        }
    }
}
