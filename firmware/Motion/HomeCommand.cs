using ArmController.Firmware.Control;
using ArmController.Firmware.Joints;
using ArmController.Firmware.Protocol;
using ArmController.Firmware.Safety;
using ArmController.Kinematics;

namespace ArmController.Firmware.Motion
{
    /// <summary><c>$H</c>: powers the servos one by one, so that their inrush currents do not add up, then goes to park. A biped then stands.</summary>
    internal sealed class HomeCommand : RecoveryCommand
    {
        /// <summary>Degrees or millimetres beyond a limit. A reading further out is more likely wrong than true.</summary>
        private const float FurthestOutside = 20;

        private readonly Parking parking;
        private readonly PowerUp powerUp;
        private bool parked, standing;

        public HomeCommand(Machine machine, Supervisor supervisor, Parking parking)
            : base("H", machine, supervisor)
        {
            this.parking = parking;
            powerUp = new PowerUp(machine);
        }

        protected override Outcome Admit() => Machine.Checking || (Machine.Alarm == null && (Machine.Holding || (Machine.Source != null && !Machine.Still))) ? Refusals.NotIdle() : null;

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
            parked = standing = false;
            Machine.Halt();
            if (Machine.Homed) return Proceed();
            powerUp.Start();
            return Outcome.Waiting;
        }

        protected override Outcome Proceed()
        {
            if (Machine.Alarm != null) return Refusals.Locked(Machine.Alarm);
            if (!Machine.Still) return Outcome.Waiting;
            if (!parked)
            {
                Outcome outcome = parking.Start(MachineState.Home);
                parked = outcome == null;
                return outcome ?? Outcome.Working;
            }

            if (standing || Machine.Torso == null) return Outcome.Ok;
            standing = true;
            Machine.Torso.Stand();
            return Outcome.Working;
        }

        private sealed class PowerUp : MotionSource
        {
            private const float SecondsPerServo = 0.1f;

            private readonly Machine machine;
            private int powered, wait;

            public PowerUp(Machine machine) => this.machine = machine;

            public override MachineState State => MachineState.Home;

            public void Start()
            {
                powered = wait = 0;
                machine.Source = this;
            }

            public override bool Advance(float[] wanted)
            {
                System.Array.Copy(machine.Guard.Position, wanted, wanted.Length);
                Servo[] servos = machine.Servos.All;
                if (--wait > 0 || (powered > 0 && servos[powered - 1].Mode == ServoMode.Joining)) return true;
                machine.Homed = powered == servos.Length;
                if (machine.Homed) return false;
                machine.Servos.Power(powered++);
                wait = (int)(SecondsPerServo / machine.Period + 0.5f);
                return true;
            }
        }
    }
}
