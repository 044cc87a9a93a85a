using System;
using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;
using ArmController.Motion;

namespace ArmController.Firmware.Motion
{
    /// <summary>
    /// Takes a move from its target to the queue, in slices and in two stages: <see cref="Vet"/> changes nothing that the robot could
    /// follow, and <see cref="Commit"/> finds nothing more to refuse. Start a move only after <see cref="MoveQueue.Prepare"/>.
    /// </summary>
    internal class MovePlanner
    {
        /// <summary>The move that is being planned.</summary>
        public Move Move;

        protected readonly MoveQueue Queue;

        /// <summary>The move's feed in metres per second or 0, and the length of the one before it.</summary>
        protected float Feed, LastLength;

        private readonly Machine machine;
        private readonly JointMove jointMove;
        private Phase phase;
        private int epoch, number;
        private bool jog;

        public MovePlanner(Machine machine, MoveQueue queue, JointMove jointMove)
        {
            this.machine = machine;
            this.jointMove = jointMove;
            Queue = queue;
        }

        private enum Phase
        {
            Open,
            Join,
            Extend,
        }

        /// <summary>Starts on a joint move. Its target may take some slices to find; a stop in the meantime is noticed.</summary>
        public virtual void StartJointMove()
        {
            jointMove.Start();
            Start(jointMove, 0, false);
        }

        /// <summary>Gives a joint move its target, before it is vetted.</summary>
        public void AimAt(float[] values) => Array.Copy(values, jointMove.End, values.Length);

        /// <summary>One slice of the check. Ok means that the whole move can be made.</summary>
        public Outcome Vet()
        {
            Outcome outcome = epoch != Queue.Epoch ? Interruption() : Move.Vet();
            if (outcome.Code != 0) Queue.Close(null);
            return outcome;
        }

        /// <summary>One slice of queueing the vetted move. Ok means that all of it is queued.</summary>
        public Outcome Commit()
        {
            if (epoch != Queue.Epoch) return Interruption();
            if (phase == Phase.Open) return Open();
            if (phase == Phase.Extend) return Extend();
            if (VetCorner()) return Outcome.Working;
            phase = Phase.Extend;
            return JoinCorner() ? Extend() : Outcome.Working;
        }

        protected void Start(Move move, float feed, bool jog)
        {
            move.EndedLightly = false;
            Move = move;
            Feed = feed;
            this.jog = jog;
            epoch = Queue.Epoch;
            phase = Phase.Open;
            Queue.Spline.StartDraft();

            // From now on the state is Jog, so that a cancel is not missed.
            if (jog && !machine.Checking) Queue.Claim(MachineState.Jog);
        }

        /// <summary>Measures the corner with the move before. False if the robot is to stop there.</summary>
        protected virtual bool MeasureCorner() => false;

        /// <summary>One slice of showing that the measured corner is clear. False once none is needed.</summary>
        protected virtual bool VetCorner() => false;

        /// <summary>Rounds the measured corner. True if that has left room in the slice.</summary>
        protected virtual bool JoinCorner() => true;

        /// <summary>The queue was dropped meanwhile. A jog that is cancelled before it begins is simply over.</summary>
        private Outcome Interruption() => jog ? Move.Shortfall = Outcome.Ok : MotionRefusals.Interrupted();

        private Outcome Open()
        {
            if (Move.Length == 0 || machine.Checking) return Finish();
            number = Queue.Open(jog ? MachineState.Jog : MachineState.Run, Feed, Move.ToolShare);
            phase = Phase.Extend;
            if (Move.Twice)
            {
                Move.Rewind();
                return Outcome.Working;
            }

            if (Queue.Spline.First == Queue.Spline.Last || !MeasureCorner()) return Extend();
            phase = Phase.Join;
            return Outcome.Working;
        }

        private Outcome Extend()
        {
            JointSpline spline = Queue.Spline;
            bool more = Move.Twice && Move.HasMore;
            if (more && spline.DraftStart == spline.DraftEnd)
            {
                Outcome outcome = Move.WalkAgain();
                return outcome == Outcome.Ok ? Finish() : outcome;
            }

            for (int i = 0; i < 2 && spline.DraftStart != spline.DraftEnd; i++) spline.Extend(number);
            return more || spline.DraftStart != spline.DraftEnd ? Outcome.Working : Finish();
        }

        private Outcome Finish()
        {
            Queue.Close(Move.Length == 0 ? null : Move.End);
            if (Move.Length == 0) return Outcome.Ok;
            LastLength = Move.Length;
            Move.Queued();
            return Outcome.Ok;
        }
    }
}
