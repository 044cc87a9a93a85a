using ArmController.Firmware.Protocol;
using ArmController.Geometry;

namespace ArmController.Firmware.Control
{
    /// <summary>What the real-time bytes do.</summary>
    internal sealed class RealTime : Signals
    {
        private const int FeedNormal = 0x90, FeedUp10 = 0x91, FeedDown10 = 0x92, FeedUp1 = 0x93, FeedDown1 = 0x94;
        private const int RapidFull = 0x95, RapidHalf = 0x96, RapidQuarter = 0x97;

        private readonly Machine machine;
        private readonly StatusReporter reporter;
        private readonly Dispatcher dispatcher;

        public RealTime(Machine machine, StatusReporter reporter, Dispatcher dispatcher)
        {
            this.machine = machine;
            this.reporter = reporter;
            this.dispatcher = dispatcher;
        }

        public override void Act(int b)
        {
            if (b == Status) reporter.Request();
            else if (b == Alive || b == Poll) Greet(b == Poll);
            else if (b == Goodbye) machine.Receiver.Checked = dispatcher.Replies.Polled = false;
            else if (b == Resume) machine.Resume();
            else if (b == Hold || b == Door || b == CancelJog) Stop(b != CancelJog);
            else if (b == Reset) StartOver();
            else if (b >= FeedNormal && b <= RapidQuarter) Override(b);
        }

        private void Greet(bool polls)
        {
            dispatcher.Sealer.Renew();
            dispatcher.Replies.Polled |= polls;
        }

        private void StartOver()
        {
            machine.RequestReset();
            reporter.StartOver();
        }

        /// <summary>A jog is cancelled, and an alarm has stopped the robot already, so these need a hold only for the lines that wait.</summary>
        private void Stop(bool hold)
        {
            bool jogging = machine.Source != null && machine.Source.State == MachineState.Jog;
            if (jogging) machine.Source.CancelJog();
            if (hold && ((!jogging && machine.Alarm == null) || dispatcher.HasLines)) machine.Hold();
        }

        private void Override(int b)
        {
            float feed = machine.FeedOverride, rapid = machine.RapidOverride;
            int step = b == FeedUp10 ? 10 : b == FeedDown10 ? -10 : b == FeedUp1 ? 1 : b == FeedDown1 ? -1 : 0;
            if (b >= RapidFull) rapid = b == RapidFull ? 1 : b == RapidHalf ? 0.5f : 0.25f;
            else feed = step == 0 ? 1 : Scalar.Clamp(((int)(feed * 100 + 0.5f) + step) / 100f, 0.1f, 2);
            machine.Override(feed, rapid);
            reporter.OverridesChanged();
        }
    }
}
