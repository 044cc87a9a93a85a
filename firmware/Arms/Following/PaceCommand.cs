using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Arms.Following
{
    /// <summary>
    /// <c>$Pace=SECONDS</c>: live targets are taken that far apart, so that a file of them plays as it was recorded. 0 ends it.
    /// </summary>
    internal sealed class PaceCommand : Command
    {
        private const float Shortest = 0.04f, Longest = 0.2f;

        private readonly Machine machine;
        private readonly float[] seconds = new float[1];
        private long due;
        private int microseconds;

        public PaceCommand(Machine machine)
            : base("PACE", Kind.Report) => this.machine = machine;

        public bool IsOn => microseconds > 0;

        [MayAllocate]
        public override Outcome Begin(Line line)
        {
            Outcome refusal = line.ReadList(seconds);
            if (refusal != null) return refusal;
            float pace = seconds[0];
            if (pace != 0 && (pace < Shortest || pace > Longest)) return new Outcome(4, "The pace is 0.04 to 0.2 seconds, or 0 for none");
            microseconds = (int)(pace * 1e6f + 0.5f);
            return Outcome.Ok;
        }

        /// <summary>Whether the next target's time has come. Time that a hold or a slow sender has cost is not made up.</summary>
        public bool TakeTurn()
        {
            long now = machine.Clock.FrameStart;
            if (now < due || machine.Holding) return false;
            due = (now - due > microseconds ? now : due) + microseconds;
            return true;
        }

        public override void Reset() => microseconds = 0;
    }
}
