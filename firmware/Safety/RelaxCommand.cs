using ArmController.Firmware.Control;
using ArmController.Firmware.Joints;
using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Safety
{
    /// <summary><c>$Relax</c>: the joints that have encoders go limp, and the reported pose follows the hand that guides them, until <c>$H</c>.</summary>
    internal sealed class RelaxCommand : Command
    {
        private readonly Machine machine;

        public RelaxCommand(Machine machine)
            : base("RELAX") => this.machine = machine;

        public override Outcome Begin(Line line)
        {
            if (!line.AtEnd) return Refusals.NoValues();
            if (machine.Asleep) return PowerRefusals.Asleep();
            if (machine.Checking) return Refusals.NotIdle();
            return machine.Sensors.Joints.Length == 0 ? PowerRefusals.NoEncoders() : Outcome.Working;
        }

        public override Outcome Continue() => machine.Still ? Relax() : Outcome.Waiting;

        [MayAllocate]
        private Outcome Relax()
        {
            machine.Halt();
            foreach (JointSensor sensor in machine.Sensors.Joints) machine.Servos.Release(sensor.Joint.Index);
            if (machine.Alarm != null && machine.Alarm.Code == Alarms.HomingCode) machine.Alarm = null;
            machine.Output.Message("Relaxed: guide the robot by hand. $H powers it where it is, and parks");
            return Outcome.Ok;
        }
    }
}
