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

        protected Move(float[] end) => End = end;

        /// <summary>One slice of the check. Ok means that the whole move can be made.</summary>
        public abstract Outcome Vet();
    }
}
