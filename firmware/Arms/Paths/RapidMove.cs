using System;
using ArmController.Firmware.Control;
using ArmController.Firmware.Motion;
using ArmController.Firmware.Protocol;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Motion;

namespace ArmController.Firmware.Arms.Paths
{
    /// <summary>An arm's joint move: it may go to the values that reach a pose, and its tool must keep clear on the way.</summary>
    internal sealed class RapidMove : JointMove
    {
        /// <summary>Its start is the tool's pose before the move, for the corner and the clearance check.</summary>
        public readonly ToolPath Path = new ToolPath();
        public readonly ClearanceCheck Clearance;

        /// <summary>
        /// Metres and radians. A pose with three decimals lies just beside what fewer than six joints can reach, and the second keeps
        /// their exact answer from being followed by a search for a better one.
        /// </summary>
        private const float Tolerance = 1e-5f, RoundedTolerance = 3e-5f;

        /// <summary>Metres from which a target cannot be the present pose, rounded.</summary>
        private const float Elsewhere = 0.001f;

        private readonly Arm arm;
        private readonly Transform start;
        private Transform target;
        private Phase phase;
        private float distance;

        public RapidMove(Machine machine, Arm arm, MoveQueue queue)
            : base(machine, queue)
        {
            this.arm = arm;
            Clearance = new ClearanceCheck(arm, Path, End.Length);
            start = Path.Start;
        }

        private enum Phase
        {
            Origin,
            Solve,
            Draft,
            Clear,
        }

        public override void Start() => Start(null, 0);

        /// <summary>Starts toward a pose that is some metres away, or toward joint values if the pose is null.</summary>
        public void Start(Transform pose, float distance)
        {
            target = pose;
            this.distance = distance;
            ToolShare = 0;
            phase = Phase.Origin;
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
                    Outcome outcome = Clearance.Continue();
                    return outcome == Outcome.Ok ? EndAt(arm.Chain.Pose) : outcome;
            }
        }

        private Outcome Origin()
        {
            // From rest and with nothing in the way, a rapid has no use for its first pose, and starts sooner without it.
            if (target == null || Queue.IsRunning || !arm.KeepOut.IsEmpty)
            {
                arm.Chain.Forward(Queue.End);
                start.Set(arm.Chain.Pose);
            }

            if (target == null) return Go(Phase.Draft);
            bool rounded = !arm.Tracker.HoldsOrientation && arm.Solver.Family != IkFamily.None && distance > Elsewhere;
            arm.Solver.Tolerance = rounded ? RoundedTolerance : Tolerance;
            arm.Solver.Start(target, arm.Tracker.HoldsOrientation ? IkGoal.Pose : IkGoal.PositionFirst, Queue.End);
            if (distance > Elsewhere) arm.Solver.SkipSeed();
            return Go(Phase.Solve);
        }

        private Outcome Draft()
        {
            Outcome outcome = base.Vet();
            if (outcome != Outcome.Ok || Length == 0) return outcome;
            ToolShare = distance / Length;
            if (target != null && arm.KeepOut.IsEmpty)
            {
                EndedLightly = !Queue.IsRunning;
                return Outcome.Ok;
            }

            Clearance.StartJointMove(Queue.End, End);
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
