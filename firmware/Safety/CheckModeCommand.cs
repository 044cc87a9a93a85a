using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Safety
{
    /// <summary><c>$C</c>: enters check mode, or leaves it with a reset, so that nothing of the checked program lingers.</summary>
    [MayAllocate]
    internal sealed class CheckModeCommand : Command
    {
        private readonly Machine machine;

        public CheckModeCommand(Machine machine)
            : base("C", Kind.Check) => this.machine = machine;

        public override Outcome Begin(Line line)
        {
            if (!line.AtEnd) return Refusals.NoValues();
            if (machine.Checking)
            {
                machine.Output.Message("Disabled");
                machine.RequestReset();
                return Outcome.Ok;
            }

            machine.StartChecking();
            machine.Output.Message("Enabled");
            return Outcome.Ok;
        }
    }
}
