using ArmController.Geometry;

namespace ArmController.Motion
{
    /// <summary>The last moment within a frame at which to leave a ramp, so as to get down to a speed within some room.</summary>
    internal sealed class BrakingPoint
    {
        /// <summary>The room, and the limits for braking in it.</summary>
        public float Room, Acceleration, Jerk;

        /// <summary>The moment that was found, and the state then.</summary>
        public float Time, Distance, StartSpeed, StartAcceleration;

        /// <summary>Whether braking from that moment takes all of the room, so that no later frame could do better.</summary>
        public bool Exact;

        /// <summary>A distance that does not matter, as a share of what the limits can add to one frame's step.</summary>
        private const float Slack = 0.012f;

        private readonly float period;
        private float limit, late;

        /// <summary>Shortens the trials for as long as they leave the robot standing, so that one must succeed.</summary>
        private float caution = 1;

        public BrakingPoint(float period) => this.period = period;

        /// <summary>By how much a stop within some room and limits may miss.</summary>
        public float Tolerance(float room, float acceleration, float jerk)
        {
            float twoFrames = 2 * jerk * period;
            return Slack * (acceleration < twoFrames ? acceleration : twoFrames) * period * period + 4e-7f * room + 1e-7f;
        }

        /// <summary>Braking at the frame's end would reach the limit after the distance <paramref name="late"/>.</summary>
        public void Set(float room, float limit, float late, float acceleration, float jerk)
        {
            Room = room;
            this.limit = limit;
            this.late = late;
            Acceleration = acceleration;
            Jerk = jerk;
        }

        /// <summary>Searches some seconds of a ramp from its starting state, in a number of trials. False if even its start is too late.</summary>
        public bool Find(Ramp ramp, float speed, float acceleration, int trials, float span)
        {
            float room = Room, early = Ramp.BrakingDistance(speed, acceleration, limit, Acceleration, Jerk), lateTime = span;
            float tolerance = Tolerance(room, Acceleration, Jerk);
            if (early > room + tolerance) return false;
            Time = Distance = 0;
            StartSpeed = speed;
            StartAcceleration = acceleration;
            if (ramp.Duration == 0 && speed > 0)
            {
                // At a steady speed the distance is a straight line in the time of the switch.
                Time = Scalar.Clamp((room - early) / speed, 0, span);
                Distance = speed * Time;
                caution = 1;
                return Exact = true;
            }

            // False position on the root of the distance, which is nearly straight in the time of the switch.
            for (; trials > 0 && early < room - 0.2f * tolerance; trials--)
            {
                float low = Scalar.Sqrt(early), rise = Scalar.Sqrt(late) - low;
                if (rise <= 0) break;
                float t = Time + caution * (lateTime - Time) * (Scalar.Sqrt(room) - low) / rise;

                // A trial that was too late would be followed by another, so the next goes back twice as far.
                if (lateTime < span) t = Scalar.Max(2 * t - lateTime, 0.5f * t);
                ramp.At(t);
                float reached = ramp.Distance + Ramp.BrakingDistance(ramp.Speed, ramp.Acceleration, limit, Acceleration, Jerk);
                if (reached > room + 0.2f * tolerance)
                {
                    late = reached;
                    lateTime = t;
                    continue;
                }

                early = reached;
                Time = t;
                Distance = ramp.Distance;
                StartSpeed = ramp.Speed;
                StartAcceleration = ramp.Acceleration;
            }

            Exact = early >= room - 0.2f * tolerance;
            caution = Time == 0 && lateTime < span && speed == 0 ? 0.5f * caution : 1;
            return true;
        }
    }
}
