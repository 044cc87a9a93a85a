using System;
using ArmController.Firmware.Motion;
using ArmController.Firmware.Protocol;
using ArmController.Geometry;
using ArmController.Motion;

namespace ArmController.Firmware.Arms.Paths
{
    /// <summary>A line or arc of the tool. A jog goes as far along it as it can.</summary>
    internal sealed class PathMove : Move
    {
        public readonly ChordVetter Chords;

        /// <summary>Metres: a jog that gets no further has not moved, and a line that is no longer is none.</summary>
        private const float ShortestJog = 5e-5f, ShortestLine = 3e-7f;

        private readonly Arm arm;
        private readonly MoveQueue queue;
        private readonly ToolPath path;
        private readonly Transform target;
        private readonly PathVetter vetter;
        private readonly ClearanceCheck clearance;
        private Phase phase;
        private bool jog;

        public PathMove(Arm arm, MoveQueue queue, TravelLimits limits, ClearanceCheck clearance, ToolPath path, Transform target, float[] end)
            : base(end)
        {
            this.arm = arm;
            this.queue = queue;
            this.clearance = clearance;
            this.path = path;
            this.target = target;
            vetter = new PathVetter(arm, path, limits, end.Length);
            Chords = new ChordVetter(arm, queue, limits, path);
        }

        private enum Phase
        {
            Origin,
            StartClear,
            Clear,
            Chord,
            Walk,
        }

        /// <summary>Whether it was vetted as one of a run of chords.</summary>
        public bool IsChord => phase == Phase.Chord;

        public override bool HasMore => Twice && vetter.Reached < Length;

        public void Start(bool jog)
        {
            this.jog = jog;
            Shortfall = null;
            Twice = false;
            phase = Phase.Origin;
        }

        public override Outcome Vet()
        {
            switch (phase)
            {
                case Phase.Origin:
                    return Origin();
                case Phase.StartClear:
                    clearance.StartPath(jog);
                    return Go(Phase.Clear);
                case Phase.Clear:
                    return Clear();
                case Phase.Chord:
                    return Chord();
                default:
                    return Walk();
            }
        }

        /// <summary>The move has been queued, so the next line may carry on from it.</summary>
        public override void Queued()
        {
            if (!jog && path.Sweep == 0) Chords.Follow(target, IsChord);
        }

        public override void Rewind()
        {
            queue.Spline.StartDraft();
            arm.Chain.Forward(queue.End);
            vetter.Start(queue.End, Length, jog);
        }

        /// <summary>One slice of the second walk. It repeats the first exactly, so a refusal can only be where a jog was cut short.</summary>
        public override Outcome WalkAgain()
        {
            if (queue.Spline.DraftIsFull) return Outcome.Waiting;
            Outcome outcome = vetter.Continue();
            if (outcome == Outcome.Ok) queue.Spline.Draft(vetter.Knots, 0, vetter.PieceLength);
            return outcome.Code == 0 ? Outcome.Working : Outcome.Ok;
        }

        private Outcome Origin()
        {
            if (jog || !Chords.Start(target))
            {
                arm.Chain.Forward(queue.End);
                path.Start.Set(arm.Chain.Pose);
                path.EndAt(target, arm.Tracker.Turns);
            }

            Length = path.Length < ShortestLine ? 0 : path.Length;
            return Length == 0 ? Outcome.Ok : arm.KeepOut.IsEmpty ? StartWalk() : Go(Phase.StartClear);
        }

        private Outcome Clear()
        {
            Outcome outcome = clearance.Continue();
            if (outcome == Outcome.Ok) return StartWalk();
            if (outcome == Outcome.Working || !jog) return outcome;
            Shortfall = outcome;
            Length *= clearance.Share;
            return Length < ShortestJog ? MotionRefusals.JogBlocked(outcome) : StartWalk();
        }

        private Outcome StartWalk()
        {
            if (!jog && Chords.Fits)
            {
                phase = Phase.Chord;
                return arm.KeepOut.IsEmpty ? Chord() : Outcome.Working;
            }

            vetter.Start(queue.End, Length, jog);
            return Go(Phase.Walk);
        }

        private Outcome Chord()
        {
            Outcome outcome = Chords.Continue(target, End);
            EndedLightly = outcome == Outcome.Ok && arm.KeepOut.IsEmpty;
            return outcome ?? Go(Phase.Origin);
        }

        private Outcome Walk()
        {
            JointSpline spline = queue.Spline;
            if (spline.DraftIsFull)
            {
                if (spline.First != spline.Last) return Outcome.Waiting;
                Twice = true;
                spline.StartDraft();
            }

            Outcome outcome = vetter.Continue();
            if (outcome == Outcome.Working) return outcome;
            if (outcome == Outcome.Ok)
            {
                spline.Draft(vetter.Knots, 0, vetter.PieceLength);
                if (vetter.Reached < Length) return Outcome.Working;
            }
            else
            {
                if (!jog) return outcome;
                Shortfall = outcome;
                if (vetter.Reached < ShortestJog) return MotionRefusals.JogBlocked(outcome);
            }

            Array.Copy(vetter.Knots, End, End.Length);
            return Outcome.Ok;
        }

        private Outcome Go(Phase to)
        {
            phase = to;
            return Outcome.Working;
        }
    }
}
