using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Motion
{
    /// <summary>A kind of move. It vets its way from the end of the queue in slices, and leaves its knots in the spline's draft.</summary>
    internal abstract class Move
    {
        /// <summary>The joint values at which it ends, once it is vetted.</summary>
        public readonly float[] End;

        /// <summary>Its length along the spline; 0 if it goes nowhere.</summary>
        public float Length;

        /// <summary>The tool's way per length.</summary>
        public float ToolShare = 1;

        /// <summary>Whether the last slice of its check left room for the first of queueing it.</summary>
        public bool EndedLightly;

        /// <summary>Why a jog ends short of its target, or null. Ok means that it was cancelled before it began.</summary>
        public Outcome Shortfall;

        /// <summary>It has more knots than the spline holds: it is walked once to vet it, and again as the robot follows it.</summary>
        public bool Twice;

        protected Move(float[] end) => End = end;

        /// <summary>Whether a second walk has knots still to come.</summary>
        public virtual bool HasMore => false;

        /// <summary>Begins the second walk.</summary>
        public virtual void Rewind()
        {
        }

        /// <summary>One slice of the second walk. Ok means that it can go no further.</summary>
        public virtual Outcome WalkAgain() => Outcome.Ok;

        /// <summary>All of it has been queued.</summary>
        public virtual void Queued()
        {
        }

        /// <summary>One slice of the check. Ok means that the whole move can be made.</summary>
        public abstract Outcome Vet();
    }
}
