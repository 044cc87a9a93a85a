using System;
using ArmController.Firmware.Control;
using ArmController.Firmware.Motion;
using ArmController.Firmware.Motion.Collision;
using ArmController.Firmware.Protocol;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Motion;

namespace ArmController.Firmware.Arms.Paths
{
    /// <summary>An arm's joint move: it may go to the values that reach a pose, and takes the nearest to which the way is clear.</summary>
    internal sealed class RapidMove : JointMove
    {
        /// <summary>Its start is the tool's pose before the move, for the corner and the clearance check.</summary>
        public readonly ToolPath Path = new ToolPath();
        public readonly ZoneCheck Zones;

        /// <summary>
        /// Metres and radians. A pose with three decimals lies just beside what fewer than six joints can reach, and the second keeps
        /// their exact answer from being followed by a search for a better one.
        /// </summary>
        private const float Tolerance = 1e-5f, RoundedTolerance = 3e-5f;

        /// <summary>Metres from which a target cannot be the present pose, rounded.</summary>
        private const float Elsewhere = 0.001f;

        /// <summary>How many solutions are tried, and the radians of orientation that one may give up against the first.</summary>
        private const int MostSolutions = 12;
        private const float WorseAngle = 0.02f;

        private readonly Arm arm;
        private readonly Transform start;
        private Transform target;
        private Phase phase;
        private Outcome refusal;
        private float distance, firstAngle;
        private int solutions;

        public RapidMove(Machine machine, Arm arm, MoveQueue queue)
            : base(machine, queue)
        {
            this.arm = arm;
            Zones = new ZoneCheck(arm, Path, End.Length);
            start = Path.Start;
        }

        private enum Phase
        {
            Origin,
            Solve,
            Draft,
            Links,
            Tip,
            Measure,
        }

        /// <summary>
        /// Whether the tip needs a check of its own: a record may have no clearance section, and that knows only the tool.
        /// </summary>
        private bool ChecksTip => !arm.KeepOut.IsEmpty && (arm.Clearance == null || !arm.TipIsTool);

        public override void Start() => Start(null, 0);

        /// <summary>Starts toward a pose that is some metres away, or toward joint values if the pose is null.</summary>
        public void Start(Transform pose, float distance)
        {
            target = pose;
            this.distance = distance;
            ToolShare = solutions = 0;
            refusal = null;
            phase = Phase.Origin;
        }

        public override Outcome Vet()
        {
            switch (phase)
            {
                case Phase.Origin:
                    return Origin();
                case Phase.Solve:
                    return Solve();
                case Phase.Draft:
                    return Draft();
                case Phase.Links:
                    return CheckLinks();
                case Phase.Tip:
                    Outcome outcome = Zones.Continue();
                    return outcome == Outcome.Ok ? Finish() : outcome.Code == 0 ? outcome : TryAnother(refusal ?? outcome);
                default:
                    return Measure();
            }
        }

        private Outcome Origin()
        {
            // From rest and with nothing in the way, a rapid has no use for its first pose, and starts sooner without it.
            if (target == null || Queue.IsRunning || ChecksTip)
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

        private Outcome Solve()
        {
            IkSolver solver = arm.Solver;
            IkStatus status = solver.Step();
            if (status == IkStatus.Working) return Outcome.Working;
            if (status == IkStatus.Closest) return refusal ?? MotionRefusals.OutOfReach(solver.PositionError, solver.OrientationError);
            if (refusal == null) firstAngle = solver.OrientationError;
            else if (arm.Tracker.Turns && solver.OrientationError > firstAngle + WorseAngle) return TryAnother(refusal);
            Array.Copy(solver.Solution, End, End.Length);
            return Go(Phase.Draft);
        }

        private Outcome Draft()
        {
            Outcome outcome = base.Vet();
            if (outcome != Outcome.Ok || Length == 0) return outcome;
            ToolShare = distance / Length;
            if (arm.Clearance == null) return CheckTip();
            arm.Clearance.Start(Queue.End, End, true);
            return Go(Phase.Links);
        }

        private Outcome CheckLinks()
        {
            Outcome outcome = arm.Clearance.Continue();
            if (outcome != Clearance.Contact) return outcome == Outcome.Ok ? CheckTip() : outcome;
            outcome = refusal ?? arm.Clearance.Refusal(true);
            return arm.TipIsTool && arm.Clearance.TargetIsBarred ? outcome : TryAnother(outcome);
        }

        private Outcome CheckTip()
        {
            if (!ChecksTip) return Finish();
            Zones.StartJointMove(Queue.End, End);
            return Go(Phase.Tip);
        }

        /// <summary>If no solution is clear, the refusal is that of the nearest.</summary>
        private Outcome TryAnother(Outcome first)
        {
            refusal = first;
            if (target == null || ++solutions == MostSolutions) return first;

            // An arm that cannot choose its orientation has none to keep.
            if (solutions == 1 && !arm.Tracker.Turns) arm.Solver.Start(target, IkGoal.Position, Queue.End);
            else arm.Solver.Further();
            return Go(Phase.Solve);
        }

        private Outcome Finish()
        {
            if (target == null) return Go(Phase.Measure);
            EndedLightly = !Queue.IsRunning && arm.Clearance == null && !ChecksTip;
            return Outcome.Ok;
        }

        private Outcome Measure()
        {
            arm.Chain.Forward(End);
            Transform pose = arm.Chain.Pose;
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
