using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Motion
{
    /// <summary>
    /// <c>$SLP</c>: lets queued moves finish, goes to its rest pose, and turns the servos off. In an alarm it goes limp where it is.
    /// </summary>
    internal sealed class SleepCommand : Command
    {
        /// <summary>The servos lag behind their targets.</summary>
        private const float SettleSeconds = 0.2f;

        private readonly Machine machine;
        private readonly Parking parking;
        private bool parks;
        private long settled;

        public SleepCommand(Machine machine, Parking parking)
            : base("SLP", Kind.Sleep)
        {
            this.machine = machine;
            this.parking = parking;
        }

        public override Outcome Begin(Line line)
        {
            if (!line.AtEnd) return Refusals.NoValues();
            parks = machine.Powered && machine.Alarm == null;
            parking.StartToRest();
            settled = 0;
            return Outcome.Working;
        }

        public override Outcome Continue()
        {
            if (!machine.Still) settled = machine.Clock.FrameStart + (long)(SettleSeconds * 1e6f);
            Outcome outcome = parks ? parking.Continue() : machine.Still ? Outcome.Ok : Outcome.Waiting;
            if (outcome != Outcome.Ok) return outcome;
            if (machine.Clock.FrameStart < settled) return Outcome.Waiting;
            machine.Sleep();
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
