using ArmController.Firmware.Control;
using ArmController.Firmware.Joints;
using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Gcode
{
    /// <summary>What a G-code line does at rest: it lets the queue run out, works the gripper, and dwells.</summary>
    internal sealed class GcodePause
    {
        /// <summary>In place of a percentage or of seconds: none.</summary>
        public const float Stay = -1;

        private readonly Machine machine;
        private Phase phase;
        private float percent, seconds;
        private long dwellEnd;

        public GcodePause(Machine machine) => this.machine = machine;

        private enum Phase
        {
            Drain,
            Grip,
            Dwell,
        }

        /// <summary>Whether the gripper has anywhere to go. A word that leaves it as it is must not stop the arm in every line.</summary>
        public bool Changes(float percent) =>
            percent != Stay && (machine.Servos.Gripper.Share != percent / 100 || machine.Servos.Gripper.Moving);

        /// <summary>False in check mode, where there is nothing to wait for.</summary>
        public bool Start(float percent, float seconds)
        {
            this.percent = percent;
            this.seconds = seconds;
            phase = Phase.Drain;
            return !machine.Checking;
        }

        public Outcome Continue()
        {
            if (phase == Phase.Dwell) return machine.Clock.FrameStart < dwellEnd || machine.Holding ? Outcome.Waiting : Outcome.Ok;
            Gripper gripper = machine.Servos.Gripper;
            if (phase == Phase.Drain)
            {
                if (!machine.Still || machine.Holding) return Outcome.Waiting;
                if (percent != Stay && machine.Homed) gripper.Set(percent / 100);
                phase = Phase.Grip;
            }

            if (gripper != null && gripper.Moving) return Outcome.Waiting;
            if (seconds == Stay) return Outcome.Ok;
            dwellEnd = machine.Clock.FrameStart + (long)(seconds * 1000 + 0.5f) * 1000;
            phase = Phase.Dwell;
            return Outcome.Working;
        }
    }
}
