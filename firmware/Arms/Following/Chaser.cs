using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Firmware.Arms.Following
{
    /// <summary>
    /// Takes one joint after a moving goal, within its speed, acceleration and jerk. It makes no step from which it could not stop
    /// between its bounds. Time is in frames.
    /// </summary>
    internal sealed class Chaser
    {
        public readonly Joint Joint;
        public readonly Trend Trend;

        public float Position, Speed;

        public float Lower, Upper;

        /// <summary>The frames in which a small gap shrinks to a third.</summary>
        private const float Response = 4;

        /// <summary>Plans count on this share of the limits, which leaves some to correct them with.</summary>
        private const float Planned = 0.85f;

        private readonly float topSpeed, most, jerk, plannedMost, plannedJerk, response, near;
        private float acceleration;

        public Chaser(Joint joint, float period)
        {
            Joint = joint;
            Trend = new Trend(joint);
            topSpeed = 0.98f * joint.MaxSpeed * period;
            most = 0.98f * joint.MaxAcceleration * period * period;
            jerk = Scalar.Min(0.98f * joint.MaxJerk * period * period * period, most);
            plannedMost = Planned * most;
            plannedJerk = Planned * jerk;
            response = Scalar.Max(Response, 0.8f * most / jerk);
            near = jerk / 8;
        }

        /// <summary>The joint is at rest here.</summary>
        public void Place(float position)
        {
            Position = position;
            Speed = acceleration = 0;
        }

        /// <summary>Where it would come to rest if it braked now.</summary>
        public float Stop() => Position + Way(Speed, acceleration);

        /// <summary>Whether its way to a stop lies between two values.</summary>
        public bool StopsWithin(float lower, float upper) =>
            Position >= lower && Position <= upper && Fits(Speed, acceleration, lower - Position, upper - Position);

        /// <summary>Moves on by a frame, some seconds after its trend's last sample. True if the joint is at rest.</summary>
        public bool Advance(float age, float period, float share)
        {
            float rate = Trend.Rate, goal = Trend.Goal + rate * age, lower = Lower, upper = Upper, v = Speed, a = acceleration;
            if (goal > upper || goal < lower)
            {
                goal = goal > upper ? upper : lower;
                rate = 0;
            }

            float gap = goal - Position, size = gap < 0 ? -gap : gap, d = response;
            if (rate == 0)
            {
                if (size < near && v * v + a * a < near * near) return Land(goal);

                // A goal that stands still is not passed.
                if (gap > 0) upper = goal;
                else lower = goal;
            }

            // Across a wide gap the speed is that from which it can brake.
            if (size > 2 * most) d = 0.5f * (d + (float)System.Math.Sqrt(d * d + 2.5f * (size / most - 2)));
            float wanted = rate * period + gap / d, top = topSpeed * share, j = plannedJerk;
            gap = (wanted > top ? top : wanted < -top ? -top : wanted) - v;
            a = gap * gap + a * a < 0.5f * j * j ? gap : Close(gap);
            v += a;
            float position = Position + v;
            if (!Fits(v, a, lower - position, upper - position)) return Brake();
            Position = position;
            Speed = v;
            acceleration = a;
            return false;
        }

        /// <summary>Slows for a frame. True if the joint is at rest.</summary>
        public bool Brake()
        {
            float a = acceleration = Close(-Speed);
            Position += Speed += a;
            return Speed == 0 && a == 0;
        }

        private bool Land(float goal)
        {
            float speed = goal - Position;
            acceleration = speed - Speed;
            Speed = speed;
            Position = goal;
            return speed == 0 && acceleration == 0;
        }

        /// <summary>The acceleration that closes a gap in speed, and has itself run out by then.</summary>
        private float Close(float gap)
        {
            float size = gap < 0 ? -gap : gap, j = plannedJerk, last = acceleration;
            if (size > j)
            {
                size = (float)System.Math.Sqrt(j * (2 * size + 0.25f * j)) - 0.5f * j;
                if (size > most) size = most;
                gap = gap < 0 ? -size : size;
            }

            j = jerk;
            return gap > last + j ? last + j : gap < last - j ? last - j : gap;
        }

        /// <summary>The signed way to a stop, by way of the moment at which the acceleration is, or was, zero.</summary>
        private float Way(float v, float a)
        {
            float j = plannedJerk, gain = a * a / (2 * j);
            bool back = (a < 0 ? v - gain : v + gain) < 0;
            float peak = gain + (back ? -v : v), m = plannedMost;
            float way = peak * j > m * m ? 0.5f * peak * (peak / m + m / j) : peak > 0 ? peak * (float)System.Math.Sqrt(peak / j) : 0;
            return a / j * (peak - gain / 3) + (back ? -way : way);
        }

        /// <summary>Whether the way to a stop, with any turn on it, lies between two distances.</summary>
        private bool Fits(float v, float a, float below, float above)
        {
            float j = plannedJerk, size = v < 0 ? -v : v, ramp = (a < 0 ? -a : a) / j, gain = 0.5f * j * ramp * ramp;
            if (size > gain)
            {
                // The usual case in few opcodes: it stops without turning round, within a way that is easily bounded.
                gain += size;
                if (gain * (ramp + 0.5f * (gain / plannedMost + plannedMost / j)) < (v < 0 ? -below : above)) return true;
            }
            else if (v * a < 0)
            {
                float swing = -v * v / a;
                if (swing < below || swing > above) return false;
            }

            float way = Way(v, a);
            return way >= below && way <= above;
        }
    }
}
