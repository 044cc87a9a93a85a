using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Control
{
    /// <summary>
    /// What one kind of line does. Each call is one background slice, and nothing changes until the whole line is checked. A command
    /// declares its <see cref="Kind"/> and is only called while the <see cref="Gate"/> allows that, so it need not think of the state.
    /// </summary>
    internal abstract class Command
    {
        /// <summary>What follows the '$', in upper case.</summary>
        public readonly byte[] Name;

        public readonly Needs Needs;

        protected Command(string name, Needs kind)
        {
            Name = Output.Bytes(name);
            Needs = kind;
        }

        /// <summary>Starts afresh on a line whose cursor stands after the name. The line stays as it is until the reply.</summary>
        public abstract Outcome Begin(Line line);

        /// <summary>Called for as long as the outcome is <see cref="Outcome.Working"/> or <see cref="Outcome.Waiting"/>.</summary>
        public virtual Outcome Continue() => Outcome.Ok;

        /// <summary>The gate has ended the line between two slices. Returns its reply.</summary>
        public virtual Outcome Interrupt(Outcome refusal) => refusal;

        /// <summary>A soft reset: forget any line in progress, and return to the modes of power-on.</summary>
        public virtual void Reset()
        {
        }
    }
}
