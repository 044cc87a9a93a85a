namespace ArmController.Firmware.Timing
{
    /// <summary>How long the control step takes and how late frames begin, in microseconds.</summary>
    internal sealed class LoopTiming
    {
        /// <summary>The last control step.</summary>
        public int Step;

        /// <summary>The worst since boot.</summary>
        public int WorstStep, WorstLateness;

        public void Add(int step, int lateness)
        {
            Step = step;
            if (step > WorstStep) WorstStep = step;
            if (lateness > WorstLateness) WorstLateness = lateness;
        }
    }
}
