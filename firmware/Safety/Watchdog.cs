using ArmController.Firmware.Control;
using ArmController.Firmware.Joints;
using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Safety
{
    /// <summary>Holds a moving robot whose sender has fallen silent.</summary>
    internal sealed class Watchdog : Subsystem
    {
        /// <summary>The silence that is too long, or 0.</summary>
        public long Microseconds;

        private readonly Machine machine;
        private long lastHeard;

        public Watchdog(Machine machine) => this.machine = machine;

        public override void Step()
        {
            if (Microseconds == 0) return;
            if (machine.Receiver.Heard) lastHeard = machine.Clock.FrameStart;
            machine.Receiver.Heard = false;
            if (machine.Clock.FrameStart - lastHeard < Microseconds || machine.Holding) return;
            Gripper gripper = machine.Servos.Gripper;
            if (machine.Moving || (gripper != null && gripper.Moving)) Bite();
        }

        [MayAllocate]
        private void Bite()
        {
            machine.Hold();
            machine.Output.Message("Watchdog: the sender has fallen silent, so the robot holds. Send ~ to go on, or a reset to end the job");
        }
    }

    /// <summary><c>$Watchdog=SECONDS</c>. 0 turns it off, as a reset does.</summary>
    [MayAllocate]
    internal sealed class WatchdogCommand : Command
    {
        private const float Shortest = 0.05f, Longest = 3600;

        private readonly Watchdog watchdog;

        public WatchdogCommand(Watchdog watchdog)
            : base("WATCHDOG", Kind.Report) => this.watchdog = watchdog;

        public override Outcome Begin(Line line)
        {
            float[] seconds = new float[1];
            Outcome refusal = line.ReadList(seconds);
            if (refusal != null) return refusal;
            if (seconds[0] != 0 && (seconds[0] < Shortest || seconds[0] > Longest))
            {
                return new Outcome(4, "The watchdog takes 0.05 to 3600 seconds, or 0 for off");
            }

            watchdog.Microseconds = (long)(seconds[0] * 1e6f);
            return Outcome.Ok;
        }

        public override void Reset() => watchdog.Microseconds = 0;
    }
}
