using System;

namespace ArmController.Motion
{
    /// <summary>The quickest change from a speed and an acceleration to a steady speed: jerk, constant acceleration, jerk back.</summary>
    internal sealed class Ramp
    {
        /// <summary>The state at the time last given to <see cref="At"/>.</summary>
        public float Distance, Speed, Acceleration;

        private float startSpeed, startAcceleration, target, firstJerk, lastJerk, peak, firstTime, lastTime, length;

        /// <summary>The seconds that the planned change takes.</summary>
        public float Duration;

        /// <summary>The distance after which the speed is at or below a limit for good: a quicker <see cref="Plan"/> for braking.</summary>
        public static float BrakingDistance(float v, float a, float limit, float maxAcceleration, float jerk)
        {
            if (a == 0)
            {
                float drop = v - limit;
                if (drop <= 0) return 0;
                bool reachesTop = drop * jerk > maxAcceleration * maxAcceleration;
                return (v + limit) * (reachesTop ? 0.5f * (drop / maxAcceleration + maxAcceleration / jerk) : (float)Math.Sqrt(drop / jerk));
            }

            float excess = jerk * (v - limit), square = 0.5f * a * a, t;
            if (a < 0 && square > excess)
            {
                // It is braking so hard that it passes the limit even while it lets go. Before a stop it must let go faster.
                if (excess <= 0) return 0;
                if (limit == 0) return v * v / (-1.5f * a);
                t = (-a - (float)Math.Sqrt(2 * (square - excess))) / jerk;
                return t * (v + t * (0.5f * a + t * jerk / 6));
            }

            if ((excess += square) <= 0) return 0;
            float top = (float)Math.Sqrt(excess), middle = 0;
            if (top > maxAcceleration)
            {
                // Being past the limit already counts as being on it, which errs on the long side.
                top = maxAcceleration;
                if (a < -top)
                {
                    a = -top;
                    excess += 0.5f * a * a - square;
                }

                middle = (excess - top * top) / (jerk * top);
            }

            float last = top / jerk, eased = limit + 0.5f * top * last;
            t = last + a / jerk;
            return t * (v + t * (0.5f * a - t * jerk / 6)) + middle * (eased + 0.5f * top * middle) + last * (limit + top * last / 6);
        }

        /// <summary>Plans within limits above zero, and returns the distance that the change takes. The speed never falls below zero.</summary>
        public float Plan(float speed, float acceleration, float targetSpeed, float maxAcceleration, float maxJerk)
        {
            float square = 0.5f * acceleration * acceleration;
            if (acceleration < 0 && square > speed * maxJerk)
            {
                if (speed * maxJerk * 1000 > square) maxJerk = square / speed;
                else acceleration = square = 0;
            }

            // Mirror the problem so that the speed must rise from where it would settle if the acceleration were released now.
            float gain = targetSpeed - speed;
            float sign = gain * maxJerk > (acceleration < 0 ? -square : square) ? 1 : -1;
            float from = sign * acceleration, jerk = sign * maxJerk, top = gain * jerk + square;
            top = top > 0 ? (float)Math.Sqrt(top) : 0;
            lastJerk = -jerk;
            float t1, t2 = 0;
            if (top > maxAcceleration)
            {
                top = maxAcceleration;
                t1 = (top - from) / maxJerk;
                if (t1 < 0)
                {
                    t1 = -t1;
                    jerk = -jerk;
                }

                t2 = (sign * gain - 0.5f * ((from + top) * t1 + top * top / maxJerk)) / top;
            }
            else
            {
                t1 = (top - from) / maxJerk;
            }

            float t3 = lastTime = top / maxJerk;
            startSpeed = speed;
            startAcceleration = acceleration;
            target = targetSpeed;
            firstJerk = jerk;
            firstTime = t1;
            Duration = t1 + t2 + t3;
            peak = top *= sign;
            return length = t1 * (speed + t1 * (0.5f * acceleration + t1 * jerk / 6))
                + t2 * (speed + 0.5f * (t1 * (acceleration + top) + t2 * top))
                + t3 * (targetSpeed - t3 * top / 6);
        }

        /// <summary>Keeps a speed for some seconds: a quicker <see cref="Plan"/> and <see cref="At"/> where nothing changes.</summary>
        public void Keep(float speed, float time)
        {
            Speed = target = speed;
            Acceleration = Duration = lastTime = length = 0;
            Distance = speed * time;
        }

        /// <summary>Works out the state after some seconds.</summary>
        public void At(float time)
        {
            float left = Duration - time;
            if (left < lastTime)
            {
                // Counted back from the end, so that the end is exact.
                float jerk = left > 0 ? lastJerk : 0;
                Acceleration = -jerk * left;
                Speed = target + 0.5f * jerk * left * left;
                Distance = length - left * (target + jerk * left * left / 6);
                return;
            }

            float t = time < firstTime ? time : firstTime, rest = time - t;
            float a = startAcceleration, change = firstJerk * t, v = startSpeed + t * (a + 0.5f * change);
            Acceleration = a + change;
            Speed = v + rest * peak;
            Distance = t * (startSpeed + t * (0.5f * a + change / 6)) + rest * (v + 0.5f * rest * peak);
        }
    }
}
