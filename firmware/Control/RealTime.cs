using ArmController.Geometry;

namespace ArmController.Firmware.Control
{
    /// <summary>The single bytes that act on arrival, even in the middle of a line.</summary>
    internal sealed class RealTime
    {
        public const int Reset = 0x18;

        private const int Door = 0x84, CancelJog = 0x85;
        private const int FeedNormal = 0x90, FeedUp10 = 0x91, FeedDown10 = 0x92, FeedUp1 = 0x93, FeedDown1 = 0x94;
        private const int RapidFull = 0x95, RapidHalf = 0x96, RapidQuarter = 0x97;

        private readonly Machine machine;
        private readonly StatusReporter reporter;

        public RealTime(Machine machine, StatusReporter reporter)
        {
            this.machine = machine;
            this.reporter = reporter;
        }

        /// <summary>Whether a byte is taken out of the stream. Those above 0x7F that mean nothing are dropped.</summary>
        public static bool Takes(int b) => b == '?' || b == '!' || b == '~' || b == Reset || b > 0x7F;

        public void Act(int b)
        {
            if (b == '?') reporter.Request();
            else if (b == '~') machine.Holding = false;
            else if (b == '!' || b == Door || b == CancelJog) Stop(b != CancelJog);
            else if (b == Reset) StartOver();
            else if (b >= FeedNormal && b <= RapidQuarter) Override(b);
        }

        private void StartOver()
        {
            machine.RequestReset();
            reporter.StartOver();
        }

        private void Stop(bool hold)
        {
            MachineState state = machine.State;
            if (state == MachineState.Jog) machine.Source.CancelJog();
            else if (hold && (state == MachineState.Run || state == MachineState.Idle)) machine.Holding = true;
        }

        private void Override(int b)
        {
            if (b >= RapidFull)
            {
                machine.RapidOverride = b == RapidFull ? 1 : b == RapidHalf ? 0.5f : 0.25f;
            }
            else
            {
                int step = b == FeedUp10 ? 10 : b == FeedDown10 ? -10 : b == FeedUp1 ? 1 : b == FeedDown1 ? -1 : 0;
                machine.FeedOverride = step == 0 ? 1 : Scalar.Clamp(((int)(machine.FeedOverride * 100 + 0.5f) + step) / 100f, 0.1f, 2);
            }

            reporter.OverridesChanged();
        }
    }
}
