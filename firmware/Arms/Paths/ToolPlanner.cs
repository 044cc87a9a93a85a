using ArmController.Firmware.Control;
using ArmController.Firmware.Motion;
using ArmController.Geometry;
using ArmController.Motion;

namespace ArmController.Firmware.Arms.Paths
{
    /// <summary>An arm's planner. It adds moves to a pose, lines and arcs, and rounds the corners between moves.</summary>
    internal sealed class ToolPlanner : MovePlanner
    {
        /// <summary>Where a pose move goes, and for an arc the way there. Set them before starting it.</summary>
        public readonly Transform Target = new Transform();
        public readonly ToolPath Path;

        /// <summary>Metres by which corners may be cut; below zero, every move starts from rest.</summary>
        public float Blend;

        private readonly RapidMove rapid;
        private readonly PathMove pathMove;
        private readonly Corner corner;

        public ToolPlanner(Machine machine, Arm arm, MoveQueue queue)
            : this(machine, arm, queue, new RapidMove(machine, arm, queue))
        {
        }

        private ToolPlanner(Machine machine, Arm arm, MoveQueue queue, RapidMove rapid)
            : base(machine, queue, rapid)
        {
            this.rapid = rapid;
            queue.Clearance = arm.Clearance;
            Path = rapid.Path;
            Blend = arm.Blend;
            pathMove = new PathMove(arm, queue, rapid.Limits, rapid.Zones, Path, Target, rapid.End);
            corner = new Corner(machine, arm, queue);
        }

        private bool IsChord => Move == pathMove && pathMove.IsChord;

        public override void StartJointMove()
        {
            pathMove.Chords.Forget();
            base.StartJointMove();
        }

        /// <summary>Starts on a joint move to the target, which is some metres away.</summary>
        public void StartRapid(float distance)
        {
            pathMove.Chords.Forget();
            rapid.Start(Target, distance);
            Start(rapid, 0, false);
        }

        /// <summary>Starts on a line or arc at a feed in metres per second. A jog goes as far as it can.</summary>
        public void StartPath(float feed, bool jog)
        {
            if (jog) pathMove.Chords.Forget();
            pathMove.Start(jog);
            Start(pathMove, feed, jog);
        }

        protected override bool MeasureCorner()
        {
            if (Blend < 0) return false;
            if (!IsChord || !corner.MeasureChord(pathMove.Chords.Miss, Blend)) corner.Measure(Path.Start, Blend);
            return true;
        }

        protected override bool VetCorner() => corner.Vet();

        protected override bool JoinCorner()
        {
            corner.Join(Feed, Scalar.Min(Move.Length, LastLength));

            // With no piece split, the slice has room for a chord's one piece.
            return IsChord && !corner.HasSplit && Queue.Spline.JointCount <= 5;
        }
    }
}
