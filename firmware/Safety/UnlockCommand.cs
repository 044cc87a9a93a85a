using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Safety
{
    /// <summary><c>$X</c>: clears an alarm whose cause is gone. It never powers a servo.</summary>
    internal sealed class UnlockCommand : RecoveryCommand
    {
        public UnlockCommand(Machine machine, Supervisor supervisor)
            : base("X", Kind.Unlock, machine, supervisor)
        {
        }

        public override Outcome Begin(Line line)
        {
            if (Machine.Alarm != null || !line.AtEnd) return base.Begin(line);
            Machine.Unlock();
            return Outcome.Ok;
        }

        [MayAllocate]
        protected override Outcome Cleared()
        {
            Machine.Output.Message(Machine.Homed ? "Caution: Unlocked" : "Caution: Unlocked. Servos stay off until $H");
            return Outcome.Ok;
        }
    }
}
