namespace ArmController.Firmware.Timing
{
    /// <summary>Background work.</summary>
    internal abstract class Worker
    {
        /// <summary>Whose turn follows. The workers form a ring.</summary>
        public Worker Next;

        /// <summary>Whether its next slice takes at most half of the budget, and so may run where a full one would not fit.</summary>
        public bool Brief;

        /// <summary>Does one slice, within <see cref="FrameClock.SliceOpcodes"/>, or returns false at once if there is nothing to do now.</summary>
        public abstract bool Work();
    }
}
