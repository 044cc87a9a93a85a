using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Control
{
    /// <summary>What one kind of line does. Each call is one background slice, and nothing changes until the whole line is checked.</summary>
    internal abstract class Command
    {
        /// <summary>What follows the '$', in upper case.</summary>
        public readonly byte[] Name;

        protected Command(string name) => Name = Output.Bytes(name);

        /// <summary>Whether this line is a waypoint: if it is refused, those that follow it must not run.</summary>
        public virtual bool Moves(Line line) => false;

        /// <summary>Starts afresh on a line whose cursor stands after the name. The line stays as it is until the reply.</summary>
        public abstract Outcome Begin(Line line);

        /// <summary>Called for as long as the outcome is <see cref="Outcome.Working"/> or <see cref="Outcome.Waiting"/>.</summary>
        public virtual Outcome Continue() => Outcome.Ok;

        /// <summary>A soft reset: forget any line in progress, and return to the modes of power-on.</summary>
        public virtual void Reset()
        {
        }
    }
}
