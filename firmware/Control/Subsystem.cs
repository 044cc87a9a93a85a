using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Control
{
    /// <summary>Work in every control step, after the outputs are written and before the motion advances.</summary>
    internal abstract class Subsystem
    {
        /// <summary>The one that follows it in the step, or null.</summary>
        public Subsystem Next;

        public abstract void Step();

        /// <summary>Prints its counters for <c>$Stats</c>, as one message of the form "topic: name=value ...".</summary>
        public virtual void Report(Output output)
        {
        }
    }
}
