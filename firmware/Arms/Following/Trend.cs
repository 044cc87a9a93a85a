using ArmController.Kinematics;

namespace ArmController.Firmware.Arms.Following
{
    /// <summary>
    /// Estimates where one joint's target is, how fast it moves and how noisy it is. The speed comes from the median of the last three
    /// changes, so a single step, of any size, is not taken for motion. What the noise could explain does not move the goal.
    /// </summary>
    internal sealed class Trend
    {
        /// <summary>The newest sample.</summary>
        public float Target;

        /// <summary>Where the joint should be at the time of that sample, and that goal's change in a second.</summary>
        public float Goal, Rate;

        /// <summary>Radians, or tenths of a metre: the scatter that is assumed at first, and the most that is put down to noise.</summary>
        private const float FirstScatter = 0.003f, MostScatter = 0.02f;

        /// <summary>
        /// A sample's part in the scatter; and the shares of the scatter within which speed and place count as unchanged.
        /// </summary>
        private const float ScatterGain = 0.05f, Drift = 0.9f, Slack = 0.8f;

        /// <summary>The share of an offset within the slack that each sample removes.</summary>
        private const float Creep = 0.04f;

        /// <summary>In scatters.</summary>
        private const float Departure = 2;

        private readonly float mostScatter, fastest;

        /// <summary>The mean size of the samples' second difference.</summary>
        private float scatter;

        /// <summary>The smoothed target; and its smoothed, last and last but one speed.</summary>
        private float level, slope, last, beforeLast;

        public Trend(Joint joint)
        {
            float unit = joint.Type == JointType.Revolute ? 1 : 0.1f;
            scatter = FirstScatter * unit;
            mostScatter = MostScatter * unit;
            fastest = 2.5f * joint.MaxSpeed;
        }

        /// <summary>The target stands at this value.</summary>
        public void Rest(float value)
        {
            Target = Goal = level = value;
            Rate = slope = last = beforeLast = 0;
        }

        public void Sample(float value, Cadence cadence)
        {
            float now = (value - Target) * cadence.Hertz, a = last, b = beforeLast, limit = fastest;
            if (now > limit || now < -limit)
            {
                Rest(value);
                return;
            }

            Target = value;
            beforeLast = a;
            last = now;
            float bend = (now < a ? a - now : now - a) * cadence.Span, noise = scatter;
            if (bend < mostScatter) scatter = noise += ScatterGain * (bend - noise);

            float median = a < b ? (now < a ? a : now > b ? b : now) : now < b ? b : now > a ? a : now;
            float rate = slope += cadence.RateGain * (median - slope), size = rate < 0
                ? -rate : rate, drift = Drift * noise * cadence.Hertz + 1e-4f;
            if (size < 2 * drift) rate = size < drift ? 0 : 2 * (rate < 0 ? rate + drift : rate - drift);

            // A target at rest has begun to move only once it has also left its place.
            float away = value - Goal;
            Rate = rate = Rate == 0 && away * away < Departure * Departure * noise * noise ? 0 : rate;

            float expected = level + rate * cadence.Elapsed, goal = Goal;
            level = value = expected + cadence.LevelGain * (value - expected);
            noise *= Slack;
            Goal = rate != 0 ? value : goal < value - noise ? value - noise : goal > value + noise ? value + noise
                : goal + Creep * (value - goal);
        }
    }
}
