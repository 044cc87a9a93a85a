using ArmController.Firmware.Control;
using ArmController.Firmware.Joints;
using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Gcode
{
    /// <summary>What a G-code line does at rest before its move: it lets the queue run out, works the gripper, and dwells.</summary>
    internal sealed class GcodePause
    {
        private readonly Machine machine;
        private readonly GcodeBlock block;
        private readonly GcodeModes modes;
        private Phase phase;
        private long dwellEnd;

        public GcodePause(Machine machine, GcodeBlock block, GcodeModes modes)
        {
            this.machine = machine;
            this.block = block;
            this.modes = modes;
        }

        private enum Phase
        {
            Drain,
            Grip,
            Dwell,
        }

        public bool Grips =>
            (block.Has(Group.Gripper) || ((block.Words & Word.S) != 0 && block.Codes[Group.Gripper] == Code.Close)) && machine.Servos.Gripper != null;

        /// <summary>False if the line has nothing to do at rest.</summary>
        public bool Start()
        {
            phase = Phase.Drain;
            return (block.Dwells || Grips) && !machine.Checking;
        }

        public Outcome Continue()
        {
            if (phase == Phase.Dwell) return machine.Clock.FrameStart < dwellEnd || machine.Holding ? Outcome.Waiting : Outcome.Ok;
            Gripper gripper = machine.Servos.Gripper;
            if (phase == Phase.Drain)
            {
                if (!machine.Still || machine.Holding) return Outcome.Waiting;
                bool opens = block.Codes[Group.Gripper] == Code.Open;
                if (Grips && machine.Homed)
                {
                    float percent = opens ? 0 : (block.Words & Word.S) != 0 ? block.Get('S') : modes.Grip < 0 ? 100 : modes.Grip;
                    gripper.Set(percent / 100);
                }

                phase = Phase.Grip;
            }

            if (gripper != null && gripper.Moving) return Outcome.Waiting;
            if (!block.Dwells) return Outcome.Ok;
            dwellEnd = machine.Clock.FrameStart + (long)(block.Get('P') * 1000 + 0.5f) * 1000;
            phase = Phase.Dwell;
            return Outcome.Working;
        }
    }
}
