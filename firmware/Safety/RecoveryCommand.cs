using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Safety
{
    /// <summary>A command that clears an alarm, and is refused for as long as any cause of one is left.</summary>
    internal abstract class RecoveryCommand : Command
    {
        protected readonly Machine Machine;

        private readonly Supervisor supervisor;
        private bool cleared;

        protected RecoveryCommand(string name, Machine machine, Supervisor supervisor)
            : base(name)
        {
            Machine = machine;
            this.supervisor = supervisor;
        }

        public sealed override Outcome Begin(Line line)
        {
            if (!line.AtEnd) return Refusals.NoValues();
            if (Machine.Joints.Length == 0) return Refusals.Locked(Machine.Alarm);
            if (Machine.Asleep) return PowerRefusals.Asleep();
            Outcome outcome = Admit();
            if (outcome != null) return outcome;
            supervisor.Retry();
            cleared = false;
            return Outcome.Working;
        }

        public sealed override Outcome Continue()
        {
            if (cleared) return Proceed();
            if (!supervisor.Ready || !Machine.Still) return Outcome.Waiting;
            Alarm cause = supervisor.Cause() ?? FurtherCause();
            if (cause != null) return Refusals.Locked(Machine.Alarm = cause);
            Machine.Alarm = null;
            cleared = true;
            return Cleared();
        }

        /// <summary>Null to go on; otherwise the answer.</summary>
        protected abstract Outcome Admit();

        protected abstract Outcome Cleared();

        protected virtual Alarm FurtherCause() => null;

        protected virtual Outcome Proceed() => Outcome.Ok;
    }

    /// <summary>Refusals of the commands that power and relax the servos.</summary>
    [MayAllocate]
    internal static class PowerRefusals
    {
        public static Outcome Asleep() => new Outcome(9, "The robot is asleep. Reset it (Ctrl-X) and send $H");

        public static Outcome NoEncoders() => new Outcome(3, "No joint has an encoder to follow. $SLP parks the robot and turns its servos off");
    }
}
