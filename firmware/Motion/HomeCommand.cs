using ArmController.Firmware.Control;
using ArmController.Firmware.Joints;
using ArmController.Firmware.Protocol;
using ArmController.Firmware.Safety;
using ArmController.Kinematics;

namespace ArmController.Firmware.Motion
{
    /// <summary><c>$H</c>: powers the servos and goes to park. A biped then stands.</summary>
    internal sealed class HomeCommand : RecoveryCommand
    {
        /// <summary>Degrees or millimetres beyond a limit. A reading further out is more likely wrong than true.</summary>
        private const float FurthestOutside = 20;

        private readonly Parking parking;
        private bool parked;

        public HomeCommand(Machine machine, Supervisor supervisor, Parking parking)
            : base("H", Kind.Home, machine, supervisor) => this.parking = parking;

        public override Outcome Interrupt(Outcome refusal)
        {
            Machine.SetHoming(false);
            return refusal;
        }

        protected override Alarm FurtherCause()
        {
            foreach (JointSensor sensor in Machine.Sensors.Joints)
            {
                Joint joint = sensor.Joint;
                float margin = FurthestOutside / joint.UserUnits;
                if (sensor.Value < joint.Lower - margin || sensor.Value > joint.Upper + margin) return Alarms.OutOfRange(joint);
            }

            return null;
        }

        protected override Outcome Cleared()
        {
            parked = false;
            parking.Start(true);
            return Proceed();
        }

        protected override Outcome Proceed()
        {
            Outcome outcome = Home();
            Machine.SetHoming(outcome == Outcome.Working || outcome == Outcome.Waiting);
            return outcome;
        }

        private Outcome Home()
        {
            if (parked) return Machine.Still ? Outcome.Ok : Outcome.Waiting;
            Outcome outcome = parking.Continue();
            parked = outcome == Outcome.Ok;
            if (!parked || Machine.Torso == null) return outcome;
            Machine.Torso.Stand();
            return Outcome.Working;
        }
    }
}
