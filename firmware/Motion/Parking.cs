using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;
using ArmController.Kinematics;

namespace ArmController.Firmware.Motion
{
    /// <summary>The move to the park pose that <c>$H</c> and <c>$SLP</c> share.</summary>
    internal sealed class Parking
    {
        private readonly MoveQueue queue;
        private readonly float[] park;

        public Parking(Machine machine, MoveQueue queue)
        {
            this.queue = queue;
            park = new float[machine.Joints.Length];
            foreach (Joint joint in machine.Joints) park[joint.Index] = joint.Park;
        }

        /// <summary>Null once the move is queued; otherwise what the command must answer for now.</summary>
        public Outcome Start(MachineState state)
        {
            Outcome outcome = queue.Prepare();
            if (outcome == null) queue.AddJointMove(park, state);
            return outcome;
        }
    }
}
