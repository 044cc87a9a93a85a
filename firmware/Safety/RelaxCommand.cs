using ArmController.Firmware.Control;
using ArmController.Firmware.Joints;
using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Safety
{
    /// <summary>
    /// <c>$Relax</c>: the joints that have encoders go limp, and the reported pose follows the hand that guides them, until <c>$H</c>.
    /// <c>$Relax=All</c> lets every servo go where it is.
    /// </summary>
    [MayAllocate]
    internal sealed class RelaxCommand : Command
    {
        private readonly Machine machine;
        private bool all;

        public RelaxCommand(Machine machine)
            : base("RELAX", Kind.Relax) => this.machine = machine;

        public override Outcome Begin(Line line)
        {
            all = line.Take('=');
            if ((all && line.ReadName() != "ALL") || !line.AtEnd) return new Outcome(3, "Send $Relax, or $Relax=All to turn every servo off");
            if (all || machine.Sensors.Joints.Length > 0) return Outcome.Working;
            return new Outcome(3, "No joint has an encoder to follow. $SLP parks the robot and turns its servos off");
        }

        public override Outcome Continue()
        {
            if (!machine.Still) return Outcome.Waiting;
            machine.Halt();
            if (all) machine.ReleaseAll();
            foreach (JointSensor sensor in machine.Sensors.Joints) machine.Release(sensor.Joint.Index);
            machine.WaiveHoming();
            machine.Output.Message(all ? "Relaxed: every servo is off" : "Relaxed: guide the robot by hand. $H powers it where it is, and parks");
            return Outcome.Ok;
        }
    }
}
