using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Safety
{
    /// <summary>A command that clears the alarm and the lock, and is refused for as long as any cause of an alarm is left.</summary>
    internal abstract class RecoveryCommand : Command
    {
        protected readonly Machine Machine;

        private readonly Supervisor supervisor;
        private bool cleared;

        protected RecoveryCommand(string name, Needs kind, Machine machine, Supervisor supervisor)
            : base(name, kind)
        {
            Machine = machine;
            this.supervisor = supervisor;
        }

        public override Outcome Begin(Line line)
        {
            if (!line.AtEnd) return Refusals.NoValues();
            supervisor.Retry();
            cleared = false;
            return Outcome.Working;
        }

        public sealed override Outcome Continue()
        {
            if (cleared) return Proceed();
            if (!supervisor.Ready || !Machine.Still) return Outcome.Waiting;
            Alarm cause = supervisor.Cause() ?? FurtherCause();
            if (cause != null) return Machine.Latch(cause);
            Machine.Unlock();
            cleared = true;
            return Cleared();
        }

        protected abstract Outcome Cleared();

        protected virtual Alarm FurtherCause() => null;

        protected virtual Outcome Proceed() => Outcome.Ok;
    }
}
