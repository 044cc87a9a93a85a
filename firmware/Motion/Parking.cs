using ArmController.Firmware.Control;
using ArmController.Firmware.Joints;
using ArmController.Firmware.Protocol;
using ArmController.Kinematics;

namespace ArmController.Firmware.Motion
{
    /// <summary>The way to the park pose that <c>$H</c> and <c>$SLP</c> share: the servos take up their targets, and the joints go there.</summary>
    internal sealed class Parking
    {
        private readonly Machine machine;
        private readonly MoveQueue queue;
        private readonly PowerUp powerUp;
        private readonly float[] park;
        private Phase phase;
        private bool homing;

        public Parking(Machine machine, MoveQueue queue)
        {
            this.machine = machine;
            this.queue = queue;
            powerUp = new PowerUp(machine);
            park = new float[machine.Joints.Length];
        }

        private enum Phase
        {
            Power,
            Move,
            Done,
        }

        /// <summary>Homing powers every servo. Otherwise a limp joint stays limp, and where it is.</summary>
        public void Start(bool homing)
        {
            this.homing = homing;
            phase = machine.Homed ? Phase.Move : Phase.Power;
        }

        /// <summary>One slice, once earlier moves have ended. Ok means that the robot is parked.</summary>
        public Outcome Continue()
        {
            if (!machine.Still) return Outcome.Waiting;
            if (phase == Phase.Done) return Outcome.Ok;
            if (phase == Phase.Power) powerUp.Start(homing);
            else if (!Move()) return Outcome.Waiting;
            phase++;
            return Outcome.Working;
        }

        private bool Move()
        {
            if (queue.Prepare() != null) return false;
            foreach (Joint joint in machine.Joints)
            {
                int i = joint.Index;
                park[i] = machine.Servos.All[i].Mode == ServoMode.Off ? queue.End[i] : joint.Park;
            }

            queue.AddJointMove(park, homing ? MachineState.Home : MachineState.Run);
            return true;
        }
    }
}
