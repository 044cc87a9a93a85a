using System;
using ArmController.Firmware.Arms;
using ArmController.Firmware.Arms.Paths;
using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;
using ArmController.Geometry;
using ArmController.Motion;

namespace ArmController.Firmware.Motion
{
    /// <summary>
    /// Takes a move from its target to the queue, in slices and in two stages: <see cref="Vet"/> changes nothing that the robot could
    /// follow, and <see cref="Commit"/> finds nothing more to refuse. Start a move only after <see cref="MoveQueue.Prepare"/>.
    /// </summary>
    internal sealed class MovePlanner
    {
        /// <summary>Where a pose move goes, and for an arc the way there. Set them before starting it.</summary>
        public readonly Transform Target = new Transform();
        public readonly ToolPath Path = new ToolPath();

        /// <summary>Metres by which corners may be cut; below zero, every move starts from rest.</summary>
        public float Blend;

        private readonly Machine machine;
        private readonly MoveQueue queue;
        private readonly JointMove jointMove;
        private readonly PathMove pathMove;
        private readonly Corner corner;
        private Move move;
        private Phase phase;
        private float feed, lastLength;
        private int epoch, number;
        private bool jog;

        public MovePlanner(Machine machine, Arm arm, MoveQueue queue)
        {
            this.machine = machine;
            this.queue = queue;
            Blend = arm.Blend;
            float[] end = new float[queue.End.Length];
            var limits = new TravelLimits(machine.Model.Tree);
            ClearanceCheck clearance = arm.Chain == null ? null : new ClearanceCheck(arm, Path, end.Length);
            jointMove = new JointMove(arm, queue, limits, clearance, Path.Start, end);
            if (arm.Chain == null) return;
            pathMove = new PathMove(arm, queue, limits, clearance, Path, Target, end);
            corner = new Corner(machine, arm, queue);
        }

        private enum Phase
        {
            Open,
            Join,
            Extend,
        }

        /// <summary>Why the last jog ends short of its target, or null. Ok means that it was cancelled before it began.</summary>
        public Outcome Shortfall => jog ? pathMove.Shortfall : null;

        /// <summary>Whether the slice that finished the check has room for a first <see cref="Commit"/>.</summary>
        public bool HasRoomToCommit => move.EndedLightly;

        private bool IsChord => move == pathMove && pathMove.IsChord;

        /// <summary>Starts on a joint move. Its target may take some slices to find; a stop in the meantime is noticed.</summary>
        public void StartJointMove()
        {
            jointMove.Start(null, 0);
            Start(jointMove, 0, false);
        }

        /// <summary>Gives a joint move its target, before it is vetted.</summary>
        public void AimAt(float[] values) => Array.Copy(values, jointMove.End, values.Length);

        /// <summary>Starts on a joint move to the target, which is some metres away.</summary>
        public void StartRapid(float distance)
        {
            jointMove.Start(Target, distance);
            Start(jointMove, 0, false);
        }

        /// <summary>Starts on a line or arc at a feed in metres per second. A jog goes as far as it can.</summary>
        public void StartPath(float feed, bool jog)
        {
            pathMove.Start(jog);
            Start(pathMove, feed, jog);

            // From now on the state is Jog, so that a cancel is not missed.
            if (jog && !machine.Checking) queue.Claim(MachineState.Jog);
        }

        /// <summary>One slice of the check. Ok means that the whole move can be made.</summary>
        public Outcome Vet()
        {
            Outcome outcome = Interruption() ?? move.Vet();
            if (outcome.Code != 0) queue.Close(null);
            return outcome;
        }

        /// <summary>One slice of queueing the vetted move. Ok means that all of it is queued.</summary>
        public Outcome Commit()
        {
            Outcome outcome = Interruption() ?? (phase == Phase.Open ? Open() : phase == Phase.Join ? Join() : Extend());
            if (outcome.Code != 0) queue.Close(null);
            return outcome;
        }

        private void Start(Move move, float feed, bool jog)
        {
            if (move != pathMove || jog) pathMove?.Chords.Forget();
            move.EndedLightly = false;
            this.move = move;
            this.feed = feed;
            this.jog = jog;
            epoch = queue.Epoch;
            phase = Phase.Open;
            queue.Spline.StartDraft();
        }

        /// <summary>Null unless the queue was dropped meanwhile. A jog that is cancelled before it begins is simply over.</summary>
        private Outcome Interruption()
        {
            if (epoch == queue.Epoch && machine.Alarm == null) return null;
            Outcome refusal = machine.RefuseMotion();
            return refusal ?? (jog ? pathMove.Shortfall = Outcome.Ok : MotionRefusals.Interrupted());
        }

        private Outcome Open()
        {
            if (move.Length == 0 || machine.Checking) return Finish();
            number = queue.Open(jog ? MachineState.Jog : MachineState.Run, feed, move.ToolShare);
            phase = Phase.Extend;
            if (move == pathMove && pathMove.Twice)
            {
                pathMove.Rewind();
                return Outcome.Working;
            }

            if (queue.Spline.First == queue.Spline.Last || corner == null || Blend < 0) return Extend();
            if (!IsChord || !corner.MeasureChord(pathMove.Chords.Miss, Blend)) corner.Measure(Path.Start, Blend);
            phase = Phase.Join;
            return Outcome.Working;
        }

        private Outcome Join()
        {
            corner.Join(feed, Scalar.Min(move.Length, lastLength));
            phase = Phase.Extend;

            // With no piece split, the slice has room for a chord's one piece.
            return IsChord && !corner.HasSplit && queue.Spline.JointCount <= 7 ? Extend() : Outcome.Working;
        }

        private Outcome Extend()
        {
            JointSpline spline = queue.Spline;
            bool more = move == pathMove && pathMove.HasMore;
            if (more && spline.DraftStart == spline.DraftEnd)
            {
                Outcome outcome = pathMove.WalkAgain();
                return outcome == Outcome.Ok ? Finish() : outcome;
            }

            for (int i = 0; i < 2 && spline.DraftStart != spline.DraftEnd; i++) spline.Extend(number);
            return more || spline.DraftStart != spline.DraftEnd ? Outcome.Working : Finish();
        }

        private Outcome Finish()
        {
            queue.Close(move.Length == 0 ? null : move.End);
            if (move.Length == 0) return Outcome.Ok;
            lastLength = move.Length;
            if (move == pathMove) pathMove.Queued();
            return Outcome.Ok;
        }
    }
}
