namespace ArmController.Motion
{
    /// <summary>
    /// Decides in every frame how far to go along a <see cref="JointSpline"/>. It heads for the present piece's speed as quickly as the
    /// limits allow, and looks ahead as far as it would need to stop. If a slower piece or a stop lies within that distance, it finds
    /// the last moment of the frame at which to brake for it. Nothing is planned for longer than a frame, so holds, overrides and new
    /// moves all take effect in the next.
    /// </summary>
    internal sealed class Pacer
    {
        /// <summary>How far it is into the spline's first piece, and its speed there.</summary>
        public float Offset, Speed;

        /// <summary>Factors on programmed feeds and on the speed of pieces that have none.</summary>
        public float FeedOverride = 1, RapidOverride = 1;

        /// <summary>What one more ramp or trial costs, in the units of <see cref="LookAhead.MaxEffort"/>.</summary>
        private const int TrialEffort = 3;

        private readonly JointSpline spline;
        private readonly LookAhead ahead;

        /// <summary>Its state is that at the end of the coming frame.</summary>
        private readonly Ramp ramp = new Ramp();

        private readonly float period;
        private float acceleration;

        /// <summary>The present piece's limits, and the lowest of those just ahead.</summary>
        private float maxAcceleration, maxJerk, nearAcceleration, nearJerk;

        public Pacer(JointSpline spline, float period)
        {
            this.spline = spline;
            this.period = period;
            ahead = new LookAhead(spline, period);
        }

        /// <summary>How much of the end of the spline's last piece may still be reshaped, because it could stop before that.</summary>
        public float Spare => ahead.Horizon == spline.Last ? ahead.Spare : spline.Length[spline.Last];

        public void Clear()
        {
            Offset = Speed = acceleration = 0;
            ahead.Horizon = -1;
        }

        /// <summary>The speed to aim for on a piece.</summary>
        public float Goal(int piece)
        {
            float limit = spline.Speed[piece], feed = spline.Feeds[spline.Move[piece]] * FeedOverride;
            return feed == 0 ? limit * RapidOverride : feed < limit ? feed : limit;
        }

        /// <summary>Moves on by one frame, dropping the pieces that it leaves behind.</summary>
        public void Step(bool holding)
        {
            JointSpline path = spline;
            float[] lengths = path.Length;
            int capacity = path.Capacity, last = path.Last, piece = (path.First + 1) % capacity;
            while (path.First != last && lengths[piece] == 0)
            {
                path.First = piece;
                piece = (piece + 1) % capacity;
            }

            if (path.First == last) return;
            float goal = holding ? 0 : Goal(piece);
            HeadFor(goal, piece);
            ahead.Scan(Offset, Speed, acceleration, ramp, goal, FeedOverride);
            if (ahead.Cap > 0 || ahead.Obstacles > 0) Yield();

            bool lands = ahead.StopRoom >= 0 && Lands();
            float offset = Offset + ramp.Distance;
            if (offset == Offset && !holding && IsSliver(lengths[piece] - offset)) offset = lengths[piece];
            Speed = ramp.Speed > 0 ? ramp.Speed : 0;
            acceleration = ramp.Acceleration;
            while (offset >= lengths[piece] || lands)
            {
                offset -= lengths[piece];
                path.First = piece;
                piece = (piece + 1) % capacity;
                if (path.First != last && lengths[piece] > 0) continue;
                Clear();
                return;
            }

            Offset = offset;
        }

        /// <summary>Proposes the frame that changes to a speed as if nothing lay ahead.</summary>
        private void HeadFor(float goal, int piece)
        {
            JointSpline path = spline;
            float gentle = maxAcceleration = path.Acceleration[piece], jerk = maxJerk = path.Jerk[piece];
            float v = Speed, a = acceleration > gentle ? gentle : acceleration < -gentle ? -gentle : acceleration;

            // Ease off in time for the pieces that come next.
            float near = v * (2 * period + (a < 0 ? -a : a) / jerk) + Offset - path.Length[piece];
            for (int i = piece, left = 4; near > 0 && i != path.Last && left > 0; left--)
            {
                i = (i + 1) % path.Capacity;
                if (path.Length[i] == 0) break;
                near -= path.Length[i];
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

            acceleration = a;
            ramp.Plan(v, a, goal, nearAcceleration = gentle, nearJerk = jerk);
            ramp.At(period);
        }

        /// <summary>Changes the proposed frame for what lies ahead.</summary>
        private void Yield()
        {
            // With several obstacles it brakes at once for the slowest, which meets the needs of all.
            int obstacles = ahead.Obstacles, left = LookAhead.MaxEffort - ahead.Effort - (ahead.Cap > 0 ? TrialEffort : 0);
            int trials = obstacles > 1 ? 0 : left >= TrialEffort ? 2 : left >= 0 || Speed == 0 ? 1 : 0;
            if (ahead.Cap > 0 && (obstacles == 0 || trials > 0))
            {
                ramp.Plan(Speed, acceleration, ahead.Cap, nearAcceleration, nearJerk);
                ramp.At(period);
                if (obstacles == 0) return;
            }

            BrakingPoint point = ahead.Nearest;
            float distance = ramp.Distance, v = ramp.Speed, a = ramp.Acceleration;
            if (ahead.Urgent || !point.Find(ramp, Speed, acceleration, trials))
            {
                // The weakest piece's limits will not do, so brake with all that this piece has.
                ramp.Plan(Speed, acceleration, 0, maxAcceleration, maxJerk);
                ramp.At(period);
                return;
            }

            ramp.Plan(point.StartSpeed, point.StartAcceleration, ahead.Lowest, point.Acceleration, point.Jerk);
            ramp.At(period - point.Time);
            ramp.Distance += point.Distance;

            // Easing out onto a speed can be quicker than the proposal was, and only that has been checked against what lies beyond.
            if (ahead.Lowest == 0 || ramp.Speed <= v) return;
            ramp.Distance = distance;
            ramp.Speed = v;
            ramp.Acceleration = a;
        }

        /// <summary>Whether a way is within what a stop may miss by, so that no frame would ever set out on it.</summary>
        private bool IsSliver(float way) => way < 2 * ahead.Nearest.Tolerance(way + Offset, maxAcceleration, maxJerk);

        /// <summary>Whether the frame ends so near a stop that it may as well end on it.</summary>
        private bool Lands()
        {
            float room = ahead.StopRoom, left = room - ramp.Distance;
            return ramp.Distance > 0 && left < maxAcceleration * period * period
                && left < (ramp.Speed > 0 ? 1 : 2) * ahead.Nearest.Tolerance(room + Offset, maxAcceleration, maxJerk);
        }
    }
}
