namespace ArmController.Firmware.Arms.Following
{
    /// <summary>
    /// The timing of a stream of targets. Senders sample evenly and the line adds jitter, so speeds go by the mean interval.
    /// </summary>
    internal sealed class Cadence
    {
        /// <summary>When the newest sample arrived, in microseconds.</summary>
        public long Stamp;

        /// <summary>Seconds between the last two samples; what they would have been without jitter; and one over that.</summary>
        public float Elapsed, Span, Hertz;

        /// <summary>The mean seconds from one target to the next.</summary>
        public float Interval;

        /// <summary>The shares of a sample that go into the estimates.</summary>
        public float RateGain, LevelGain;

        /// <summary>Seconds after a sample up to which its speed is trusted, and after which the stream has paused.</summary>
        public float Horizon, Patience;

        /// <summary>Seconds. Targets that are further apart are no stream, but steps.</summary>
        private const float Longest = 0.25f;

        private const float Shortest = 0.004f, RateSeconds = 0.025f, LevelSeconds = 0.06f, Jitter = 0.05f;

        private const int MostSamples = 12;

        private int samples;

        /// <summary>Notes a sample that stands for some targets, of which it is the newest. False if it begins a stream.</summary>
        public bool Note(long stamp, int targets, long now)
        {
            long elapsed = stamp - Stamp;
            Stamp = stamp;
            if (samples == 0 || elapsed > (long)(Longest * 1e6f))
            {
                samples = 1;
                Horizon = Interval = 0;
                Patience = Longest;
                return false;
            }

            Elapsed = elapsed > 0 ? (int)elapsed * 1e-6f : 0;
            Interval += (Elapsed / targets - Interval) / samples;
            if (samples < MostSamples) samples++;
            float span = Span = (Interval < Shortest ? Shortest : Interval) * targets;
            Hertz = 1 / span;
            RateGain = span / (span + RateSeconds);
            LevelGain = span / (span + LevelSeconds);

            // The next sample will take as long to get here as this one has.
            Horizon = span + Jitter + (now > stamp ? (int)(now - stamp) * 1e-6f : 0);
            Patience = span + Horizon;
            return true;
        }
    }
}
