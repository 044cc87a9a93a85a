namespace ArmController.Motion
{
    /// <summary>
    /// Decides in every frame how far to go along a <see cref="JointSpline"/>. It heads for the present piece's speed as quickly as the
    /// limits allow, and looks ahead as far as it would need to stop. If a slower piece or a stop lies within that distance, it finds
    /// the last moment of the frame at which to brake for it. Where it can tell that the next frames would decide the same, it
    /// coasts on that decision. A hold, an override or a new move ends that, so they all take effect in the next frame.
    /// </summary>
    internal sealed class Pacer
    {
        /// <summary>How far it is into the spline's first piece, and its speed there.</summary>
        public float Offset, Speed;

        /// <summary>What one more ramp or trial costs, in the units of <see cref="LookAhead.MaxEffort"/>.</summary>
        private const int TrialEffort = 3;

        /// <summary>How many frames of a change of speed are checked at once.</summary>
        private const int LeapFrames = 5;

        private readonly JointSpline spline;
        private readonly LookAhead ahead;

        /// <summary>Its state is that at the end of the coming frame.</summary>
        private readonly Ramp ramp = new Ramp();

        private readonly float period;
        private float acceleration;

        /// <summary>The present piece's limits, and the lowest of those just ahead.</summary>
        private float maxAcceleration, maxJerk, nearAcceleration, nearJerk;

        /// <summary>Factors on programmed feeds and on the speed of pieces that have none.</summary>
        private float feedOverride = 1, rapidOverride = 1;

        /// <summary>It may coast while the offset stays below this, and the spline is of this revision.</summary>
        private float coastEnd;
        private int revision;

        /// <summary>The way of one frame at a steady speed, or 0 if it coasts along the ramp.</summary>
        private float stride;

        /// <summary>The offset at which the ramp began, the time since, and the last time to which it may be followed.</summary>
        private float rampOffset, rampTime, rampEnd;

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
            Offset = Speed = acceleration = coastEnd = 0;
            ahead.Horizon = -1;
        }

        /// <summary>The speed to aim for on a piece.</summary>
        public float Goal(int piece)
        {
            float limit = spline.Speed[piece], feed = spline.Feeds[spline.Move[piece]] * feedOverride;
            return feed == 0 ? limit * rapidOverride : feed < limit ? feed : limit;
        }

        /// <summary>Moves on by one frame, dropping the pieces that it leaves behind. True if it only coasted, within its piece.</summary>
        public bool Step(bool holding, float feed, float rapid)
        {
            if (coastEnd > 0 && !holding && revision == spline.Revision && feed == feedOverride && rapid == rapidOverride)
            {
                float offset = Offset + stride;
                if (offset > Offset && offset < coastEnd)
                {
                    Offset = offset;
                    ahead.Spare -= stride;
                    return true;
                }

                if (stride == 0 && FollowRamp()) return true;
            }

            feedOverride = feed;
            rapidOverride = rapid;
            coastEnd = 0;
            Decide(holding);
            return false;
        }

        private bool FollowRamp()
        {
            if ((rampTime += period) > rampEnd) return false;
            Ramp along = ramp;
            along.At(rampTime);
            float offset = rampOffset + along.Distance;
            if (offset >= coastEnd) return false;
            Offset = offset;
            Speed = along.Speed;
            acceleration = along.Acceleration;
            return true;
        }

        private void Decide(bool holding)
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
            ahead.Scan(Offset, Speed, acceleration, ramp, goal, feedOverride);
            bool free = ahead.Cap == 0 && ahead.Obstacles == 0, stopping = !free && Yield();

            bool lands = ahead.StopRoom >= 0 && Lands();
            float offset = Offset + ramp.Distance;
            if (offset == Offset && !holding && IsSliver(lengths[piece] - offset)) offset = lengths[piece];
            Speed = ramp.Speed > 0 ? ramp.Speed : 0;
            acceleration = ramp.Acceleration;
            if (offset < lengths[piece] && !lands)
            {
                if (free && !holding) CoastFreely(piece, offset);
                else if (stopping && !holding && ahead.Horizon == piece) CoastToStop(piece);
                Offset = offset;
                return;
            }

            do
            {
                offset -= lengths[piece];
                path.First = piece;
                piece = (piece + 1) % capacity;
                if (path.First != last && lengths[piece] > 0) continue;
                Clear();
                return;
            }
            while (offset >= lengths[piece] || lands);

            Offset = offset;
        }

        /// <summary>After a frame that ends at an offset with nothing in its way, finds how far that will stay so.</summary>
        private void CoastFreely(int piece, float offset)
        {
            float length = spline.Length[piece];
            revision = spline.Revision;
            if (ramp.Duration <= period)
            {
                stride = Speed * period;
                coastEnd = offset + (ahead.Margin < ahead.Spare ? ahead.Margin : ahead.Spare);
                if (coastEnd > length) coastEnd = length;
                rampEnd = 0;
                return;
            }

            // The point at which it could stop never moves back, so the last frame of a leap speaks for those before it.
            if (ahead.Horizon != piece || ahead.Spare < LeapFrames * period * Speed) return;
            ramp.At(LeapFrames * period);
            float v = ramp.Speed, a = ramp.Acceleration;
            float spare = length - Offset - ramp.Distance - Ramp.BrakingDistance(v, a, 0, nearAcceleration, nearJerk);
            if (spare <= v * (2 * period + (a < 0 ? -a : 0) / nearJerk)) return;
            ahead.Spare = spare;
            stride = 0;
            coastEnd = length;
            rampOffset = Offset;
            rampTime = period;
            rampEnd = (LeapFrames + 0.5f) * period;
        }

        /// <summary>After a frame that brakes for the end of its own piece. The last frame is decided again, so as to land.</summary>
        private void CoastToStop(int piece)
        {
            revision = spline.Revision;
            stride = 0;
            coastEnd = spline.Length[piece];
            rampOffset = Offset + ahead.Nearest.Distance;
            rampTime = period - ahead.Nearest.Time;
            rampEnd = ramp.Duration - 0.75f * period;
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

        /// <summary>Changes the proposed frame for what lies ahead. True if the ramp now leads exactly to the one stop in its way.</summary>
        private bool Yield()
        {
            // With several obstacles it brakes at once for the slowest, which meets the needs of all.
            int obstacles = ahead.Obstacles, left = LookAhead.MaxEffort - ahead.Effort - (ahead.Cap > 0 ? TrialEffort : 0);
            int trials = obstacles > 1 ? 0 : left >= TrialEffort ? 2 : left >= 0 || Speed == 0 ? 1 : 0;
            if (ahead.Cap > 0 && (obstacles == 0 || trials > 0))
            {
                ramp.Plan(Speed, acceleration, ahead.Cap, nearAcceleration, nearJerk);
                ramp.At(period);
                if (obstacles == 0) return false;
            }

            BrakingPoint point = ahead.Nearest;
            float distance = ramp.Distance, v = ramp.Speed, a = ramp.Acceleration;
            if (ahead.Urgent || !point.Find(ramp, Speed, acceleration, trials))
            {
                // The weakest piece's limits will not do, so brake with all that this piece has.
                ramp.Plan(Speed, acceleration, 0, maxAcceleration, maxJerk);
                ramp.At(period);
                return false;
            }

            ramp.Plan(point.StartSpeed, point.StartAcceleration, ahead.Lowest, point.Acceleration, point.Jerk);
            ramp.At(period - point.Time);
            ramp.Distance += point.Distance;

            // Easing out onto a speed can be quicker than the proposal was, and only that has been checked against what lies beyond.
            if (ahead.Lowest == 0) return obstacles == 1 && point.Exact && ahead.StopRoom >= 0;
            if (ramp.Speed <= v) return false;
            ramp.Distance = distance;
            ramp.Speed = v;
            ramp.Acceleration = a;
            return false;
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
