using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Motion
{
    /// <summary><c>$SLP</c>: lets queued moves finish, parks, and turns the servos off. A robot that may not move goes limp where it is.</summary>
    internal sealed class SleepCommand : Command
    {
        /// <summary>The servos lag behind their targets.</summary>
        private const float SettleSeconds = 0.2f;

        private readonly Machine machine;
        private readonly Parking parking;
        private bool parks, parked;
        private long settled;

        public SleepCommand(Machine machine, Parking parking)
            : base("SLP")
        {
            this.machine = machine;
            this.parking = parking;
        }

        public override Outcome Begin(Line line)
        {
            if (!line.AtEnd) return Refusals.NoValues();
            if (machine.Checking) return Refusals.NotIdle();
            parks = machine.Homed && machine.Alarm == null;
            parked = false;
            settled = 0;
            return Outcome.Working;
        }

        public override Outcome Continue()
        {
            if (parks && machine.Alarm != null) return Refusals.Locked(machine.Alarm);
            if (!machine.Still)
            {
                settled = machine.Clock.FrameStart + (long)(SettleSeconds * 1e6f);
                return Outcome.Waiting;
            }

            if (parks && !parked)
            {
                machine.Halt();
                Outcome outcome = parking.Start(MachineState.Run);
                parked = outcome == null;
                return outcome ?? Outcome.Working;
            }

            if (machine.Clock.FrameStart < settled) return Outcome.Waiting;
            machine.Halt();
            machine.Servos.ReleaseAll();
            if (machine.Joints.Length > 0 && machine.Alarm != null && machine.Alarm.Code == Alarms.HomingCode) machine.Alarm = null;
            machine.Asleep = true;
            return Announce();
        }

        [MayAllocate]
        private Outcome Announce()
        {
            machine.Output.Message("Sleeping");
            return Outcome.Ok;
        }
    }
}
