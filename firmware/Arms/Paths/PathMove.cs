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

        /// <summary>Metres within which a walk has failed at its very start.</summary>
        private const float Outset = 2e-4f;

        private readonly Arm arm;
        private readonly MoveQueue queue;
        private readonly ToolPath path;
        private readonly Transform target;
        private readonly PathVetter vetter;
        private readonly ZoneCheck zoneCheck;
        private Phase phase;

        /// <summary>How far a jog got with its orientation exact; and whether the present walk is the last.</summary>
        private float exactReach;
        private bool jog, zoned, lastTry;

        public PathMove(Arm arm, MoveQueue queue, TravelLimits limits, ZoneCheck zoneCheck, ToolPath path, Transform target, float[] end)
            : base(end)
        {
            this.arm = arm;
            this.queue = queue;
            this.zoneCheck = zoneCheck;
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
            ChordLinks,
            Again,
            Walk,
        }

        /// <summary>Whether it was vetted as one of a run of chords.</summary>
        public bool IsChord => phase == Phase.Chord || phase == Phase.ChordLinks;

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
                    zoneCheck.StartPath(jog);
                    return Go(Phase.Clear);
                case Phase.Clear:
                    return Clear();
                case Phase.Chord:
                    return Chord();
                case Phase.ChordLinks:
                    return ChordLinks();
                case Phase.Again:
                    Twice = false;
                    Rewind();
                    return Go(Phase.Walk);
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

            // A line that ends above the floor cannot dip on its way.
            KeepOut zones = arm.KeepOut;
            zoned = zones.HasBoxes || (path.Sweep != 0 ? !zones.IsEmpty : target.Z < zones.Floor - (jog ? 0 : ZoneCheck.Touch));
            return Length == 0 ? Outcome.Ok : zoned ? Go(Phase.StartClear) : StartWalk();
        }

        private Outcome Clear()
        {
            Outcome outcome = zoneCheck.Continue();
            if (outcome == Outcome.Ok) return StartWalk();
            if (outcome == Outcome.Working || !jog) return outcome;
            Shortfall = outcome;
            Length *= zoneCheck.Share;
            return Length < ShortestJog ? MotionRefusals.JogBlocked(outcome) : StartWalk();
        }

        private Outcome StartWalk()
        {
            if (!jog && Chords.Fits)
            {
                phase = Phase.Chord;
                return zoned ? Outcome.Working : Chord();
            }

            vetter.Manner = Manner.Exact;
            vetter.Launches = lastTry = false;
            vetter.Start(queue.End, Length, jog);
            return Go(Phase.Walk);
        }

        private Outcome Chord()
        {
            Outcome outcome = Chords.Continue(target, End);
            if (outcome != Outcome.Ok) return outcome ?? Go(Phase.Origin);
            EndedLightly = arm.Links == null || (arm.TipIsTool && arm.Links.Knows(queue.End, End));
            if (EndedLightly) return outcome;
            arm.Links.StartBeyond(queue.End, End, !arm.TipIsTool);
            phase = Phase.ChordLinks;
            return ChordLinks();
        }

        private Outcome ChordLinks()
        {
            Outcome outcome = arm.Links.Continue();
            EndedLightly = arm.Links.Pairs.Effort == 0;
            if (outcome.Code == 0) return outcome;
            EndedLightly = false;
            queue.Spline.StartDraft();
            return Go(Phase.Origin);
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
                if (GiveWay()) return Go(Phase.Again);
                outcome = vetter.Refusal();
                if (!jog) return outcome;
                Shortfall = outcome;
                if (vetter.Reached < ShortestJog) return MotionRefusals.JogBlocked(outcome);
            }

            Array.Copy(vetter.Knots, End, End.Length);
            return Outcome.Ok;
        }

        /// <summary>After a walk that got stuck, asks less of the next. False if nothing is left to give up.</summary>
        private bool GiveWay()
        {
            if (lastTry || arm.Tracker.HoldsOrientation || (jog && (vetter.Touched || path.TurnsOnTheSpot))) return false;
            bool exact = vetter.Manner == Manner.Exact, spare = arm.Tracker.Turns;
            if (exact) exactReach = vetter.Reached;
            if (vetter.Reached < Outset && !vetter.Launches && !vetter.Touched && !(exact && spare))
            {
                vetter.Launches = true;
                if (exact) vetter.Manner = Manner.Free;
                return true;
            }

            if (spare && vetter.Manner < (jog ? Manner.Soft : Manner.Centred))
            {
                vetter.Manner++;
                return true;
            }

            // A jog that gained next to nothing by it keeps its orientation after all.
            if (!jog || exact || vetter.Reached > exactReach + Outset) return false;
            vetter.Manner = Manner.Exact;
            vetter.Launches = false;
            return lastTry = true;
        }

        private Outcome Go(Phase to)
        {
            phase = to;
            return Outcome.Working;
        }
    }
}
