namespace ArmController.Motion
{
    /// <summary>What the chosen ramp does.</summary>
    internal enum Choice
    {
        /// <summary>It heads for the goal, and nothing is in its way.</summary>
        Free,

        /// <summary>It leads exactly to the one stop that is in its way.</summary>
        Stop,

        Other,
    }

    /// <summary>
    /// Chooses the speed along a <see cref="JointSpline"/> for the next frame, or the next two. It heads for a goal as quickly as the
    /// limits allow, and looks ahead as far as it would need to stop. If a slower piece or a stop lies within that distance, it finds
    /// the last moment at which to brake for it.
    /// </summary>
    internal sealed class SpeedChooser
    {
        /// <summary>Its state is that at the end of the frames chosen.</summary>
        public readonly Ramp Ramp = new Ramp();

        public readonly LookAhead Ahead;

        /// <summary>Of two frames, the state after the first.</summary>
        public float MidDistance, MidSpeed, MidAcceleration;

        /// <summary>The lowest limits of the present piece and those just ahead.</summary>
        public float NearAcceleration, NearJerk;

        /// <summary>What one more ramp or trial costs, in the units of <see cref="LookAhead.MaxEffort"/>.</summary>
        private const int TrialEffort = 3;

        private readonly JointSpline path;
        private readonly float period;

        /// <summary>The seconds that are being chosen, and the present piece's limits.</summary>
        private float span, maxAcceleration, maxJerk;

        public SpeedChooser(JointSpline path, float period)
        {
            this.path = path;
            this.period = period;
            Ahead = new LookAhead(path, period);
        }

        /// <summary>Chooses from a state in the path's first piece, for one period or for two.</summary>
        public Choice Choose(int piece, float offset, float v, float a, float goal, float feedOverride, float seconds)
        {
            span = seconds;
            NearAcceleration = maxAcceleration = path.Acceleration[piece];
            NearJerk = maxJerk = path.Jerk[piece];
            if (v == goal && a == 0)
            {
                Ramp.Keep(MidSpeed = v, seconds);
                MidDistance = v * period;
                MidAcceleration = 0;
            }
            else
            {
                a = HeadFor(goal, piece, offset, v, a);
            }

            LookAhead ahead = Ahead;
            ahead.Scan(piece, offset, v, a, Ramp, goal, feedOverride, seconds > period ? 1 : 0);
            return ahead.Obstacles == 0 && ahead.Cap == 0 ? Choice.Free : Yield(v, a);
        }

        /// <summary>Whether a way is within what a stop may miss by, so that no frame would ever set out on it.</summary>
        public bool IsSliver(float way, float offset) => way < 2 * Ahead.Nearest.Tolerance(way + offset, maxAcceleration, maxJerk);

        /// <summary>Whether the ramp, begun at an offset, ends so near a stop that it may as well end on it.</summary>
        public bool Lands(float offset)
        {
            float room = Ahead.StopRoom, left = room - Ramp.Distance;
            return left < maxAcceleration * period * period && Ramp.Distance > 0
                && left < (Ramp.Speed > 0 ? 1 : 2) * Ahead.Nearest.Tolerance(room + offset, maxAcceleration, maxJerk);
        }

        /// <summary>Proposes the ramp to a speed as if nothing lay ahead. Returns the acceleration with which it may start.</summary>
        private float HeadFor(float goal, int piece, float offset, float v, float a)
        {
            JointSpline path = this.path;
            float gentle = maxAcceleration, jerk = maxJerk;
            a = a > gentle ? gentle : a < -gentle ? -gentle : a;

            // Ease off in time for the pieces that come next.
            float near = v * (span + period + (a < 0 ? -a : a) / jerk) + offset - path.Length[piece];
            for (int i = piece, left = 4; near > 0 && i != path.Last && left > 0; left--)
            {
                i = (i + 1) % path.Capacity;
                float length = path.Length[i];
                if (length == 0) break;
                near -= length;
                if (path.Acceleration[i] < gentle) gentle = path.Acceleration[i];
                if (path.Jerk[i] < jerk) jerk = path.Jerk[i];
            }

            // Where the two conflict, the speed limit comes before the jerk limit.
            float headroom = path.Speed[piece] - v;
            if (a > 0 && a * a > 2 * jerk * headroom)
            {
                if (headroom > 0.01f * a * period) jerk = 0.5f * a * a / headroom;
                else a = 0;
                if (jerk > maxJerk) maxJerk = jerk;
            }

            Ramp.Plan(v, a, goal, NearAcceleration = gentle, NearJerk = jerk);
            Project(0, 0);
            return a;
        }

        /// <summary>Changes the proposed ramp for what lies ahead.</summary>
        private Choice Yield(float v, float a)
        {
            // With several obstacles it brakes at once for the slowest, which meets the needs of all.
            LookAhead ahead = Ahead;
            Ramp ramp = Ramp;
            int obstacles = ahead.Obstacles, left = LookAhead.MaxEffort - ahead.Effort - (ahead.Cap > 0 ? TrialEffort : 0);
            int trials = obstacles > 1 ? 0 : left >= TrialEffort ? 2 : left >= 0 || v == 0 ? 1 : 0;
            if (ahead.Cap > 0 && (obstacles == 0 || trials > 0))
            {
                ramp.Plan(v, a, ahead.Cap, NearAcceleration, NearJerk);
                Project(0, 0);
                if (obstacles == 0) return Choice.Other;
            }

            BrakingPoint point = ahead.Nearest;
            float distance = ramp.Distance, speed = ramp.Speed, acceleration = ramp.Acceleration;
            if (ahead.Urgent || !point.Find(ramp, v, a, trials, span))
            {
                // The weakest piece's limits will not do, so brake with all that this piece has.
                ramp.Plan(v, a, 0, maxAcceleration, maxJerk);
                Project(0, 0);
                return Choice.Other;
            }

            ramp.Plan(point.StartSpeed, point.StartAcceleration, ahead.Lowest, point.Acceleration, point.Jerk);
            float midDistance = MidDistance, midSpeed = MidSpeed, midAcceleration = MidAcceleration;
            Project(point.Time, point.Distance);
            if (ahead.Lowest == 0) return obstacles == 1 && point.Exact && ahead.StopRoom >= 0 ? Choice.Stop : Choice.Other;
            if (ramp.Speed <= speed) return Choice.Other;

            // Easing out onto a speed can be quicker than the proposal was, and only that has been checked against what lies beyond.
            ramp.Distance = distance;
            ramp.Speed = speed;
            ramp.Acceleration = acceleration;
            MidDistance = midDistance;
            MidSpeed = midSpeed;
            MidAcceleration = midAcceleration;
            return Choice.Other;
        }

        /// <summary>Works out the states at the frames' ends, for a ramp that begins after some time and way.</summary>
        private void Project(float time, float way)
        {
            Ramp ramp = Ramp;
            if (span > period && time < period)
            {
                ramp.At(period - time);
                MidDistance = way + ramp.Distance;
                MidSpeed = ramp.Speed;
                MidAcceleration = ramp.Acceleration;
            }

            ramp.At(span - time);
            ramp.Distance += way;
        }
    }
}
