using ArmController.Firmware.Control;
using ArmController.Firmware.Joints;

namespace ArmController.Firmware.Motion
{
    /// <summary>Has the servos follow their targets, one by one, so that their inrush currents do not add up.</summary>
    internal sealed class PowerUp : MotionSource
    {
        private const float SecondsPerServo = 0.1f;

        private readonly Machine machine;
        private int powered, wait;
        private bool all;

        public PowerUp(Machine machine) => this.machine = machine;

        public override MachineState State => all ? MachineState.Home : MachineState.Run;

        public override bool Paused => true;

        /// <summary>Starts on every servo, or only on those that get a signal already.</summary>
        public void Start(bool all)
        {
            this.all = all;
            powered = wait = 0;
            machine.HandTo(this);
        }

        public override bool Advance(float[] wanted)
        {
            System.Array.Copy(machine.Guard.Position, wanted, wanted.Length);
            Servo[] servos = machine.Servos.All;
            if (machine.Holding || --wait > 0 || (powered > 0 && servos[powered - 1].Mode == ServoMode.Joining)) return true;
            if (powered == servos.Length)
            {
                if (all) machine.MarkHomed();
                return false;
            }

            if (all || servos[powered].Mode != ServoMode.Off) machine.Servos.Power(powered);
            powered++;
            wait = all ? (int)(SecondsPerServo / machine.Period + 0.5f) : 0;
            return true;
        }
    }
}
