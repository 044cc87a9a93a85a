namespace ArmController.Motion
{
    /// <summary>
    /// Goes along a <see cref="JointSpline"/> frame by frame, at the speed that a <see cref="SpeedChooser"/> picks. Choosing is most of
    /// what a control step costs, so where it can tell that the next frames would choose the same, it coasts. A hold or an override
    /// ends that, and so takes effect in the next frame.
    /// </summary>
    internal sealed class Pacer
    {
        /// <summary>How far it is into the spline's first piece, and its speed there.</summary>
        public float Offset, Speed;

        /// <summary>How many frames of a change of speed are checked at once.</summary>
        private const int LeapFrames = 5;

        /// <summary>Pieces that take fewer frames leave nothing to coast on, so in a run of them it chooses two frames at a time.</summary>
        private const int ShortPieceFrames = 4;

        private readonly JointSpline spline;
        private readonly SpeedChooser chooser;
        private readonly LookAhead ahead;
        private readonly Ramp ramp;
        private readonly float period;
        private float acceleration;

        /// <summary>Factors on programmed feeds and on the speed of pieces that have none.</summary>
        private float feedOverride = 1, rapidOverride = 1;

        /// <summary>It may coast while the offset stays below this, and the spline is of this revision.</summary>
        private float coastEnd;
        private int revision;

        /// <summary>The way of one frame at a steady speed, or 0 if it coasts along the ramp.</summary>
        private float stride;

        /// <summary>The offset at which the ramp began, the time since, and the last time to which it may be followed.</summary>
        private float rampOffset, rampTime, rampEnd;

        /// <summary>The way of the second of two frames that were chosen together, or 0.</summary>
        private float secondWay;

        public Pacer(JointSpline spline, float period)
        {
            this.spline = spline;
            this.period = period;
            chooser = new SpeedChooser(spline, period);
            ahead = chooser.Ahead;
            ramp = chooser.Ramp;
        }

        /// <summary>How much of the end of the spline's last piece may still be reshaped, because it could stop before that.</summary>
        public float Spare => ahead.Horizon == spline.Last ? ahead.Spare : spline.Length[spline.Last];

        public void Clear()
        {
            Offset = Speed = acceleration = coastEnd = secondWay = 0;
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
            if (holding || feed != feedOverride || rapid != rapidOverride)
            {
                feedOverride = feed;
                rapidOverride = rapid;
                secondWay = 0;
            }
            else if (coastEnd > 0 && revision == spline.Revision)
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

            coastEnd = 0;
            float way = secondWay;
            secondWay = 0;
            if (way > 0) Arrive(Offset + way, ramp.Speed, ramp.Acceleration, false);
            else Decide(holding);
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
            int piece;
            float length;
            while (true)
            {
                if (path.First == path.Last) return;
                piece = (path.First + 1) % path.Capacity;
                if ((length = path.Length[piece]) > 0) break;
                path.First = piece;
            }

            float from = Offset, shortest = Speed * period * ShortPieceFrames;

            // Two frames cost more to choose than one, which must not come on top of the longest look ahead.
            bool two = length < shortest && !holding && ahead.Effort < LookAhead.MaxEffort && IsChord(piece, shortest);
            Choice choice = chooser.Choose(piece, from, Speed, acceleration, holding ? 0 : Goal(piece), feedOverride, two ? 2 * period : period);
            if (two && TakeFirstOfTwo()) return;

            bool lands = ahead.StopRoom >= 0 && chooser.Lands(from);
            float offset = from + ramp.Distance;
            if (offset == from && !holding && chooser.IsSliver(length - offset, offset)) offset = length;
            Arrive(offset, ramp.Speed, ramp.Acceleration, lands);
            if (offset >= length || lands || holding || two) return;
            if (choice == Choice.Free) CoastFreely(piece, from);
            else if (choice == Choice.Stop && ahead.Horizon == piece) CoastToStop(length, from);
        }

        /// <summary>Whether a short piece is all of its move, and another such follows.</summary>
        private bool IsChord(int piece, float shortest)
        {
            JointSpline path = spline;
            int next = (piece + 1) % path.Capacity;
            return piece != path.Last && path.Length[next] < shortest && path.Move[next] != path.Move[piece]
                && path.Move[path.First] != path.Move[piece];
        }

        /// <summary>False if the second frame would stop, which takes a choice of its own. The ramp's state is then the first's.</summary>
        private bool TakeFirstOfTwo()
        {
            SpeedChooser chosen = chooser;
            if (ramp.Speed > 0 && (ahead.StopRoom < 0 || !chosen.Lands(Offset)))
            {
                secondWay = ramp.Distance - chosen.MidDistance;
                Arrive(Offset + chosen.MidDistance, chosen.MidSpeed, chosen.MidAcceleration, false);
                return true;
            }

            ramp.Distance = chosen.MidDistance;
            ramp.Speed = chosen.MidSpeed;
            ramp.Acceleration = chosen.MidAcceleration;
            return false;
        }

        /// <summary>Takes a state whose offset may lie in a later piece. One that lands ends on the next stop.</summary>
        private void Arrive(float offset, float speed, float newAcceleration, bool lands)
        {
            Speed = speed > 0 ? speed : 0;
            acceleration = newAcceleration;
            JointSpline path = spline;
            int piece = (path.First + 1) % path.Capacity;
            for (float length = path.Length[piece]; offset >= length || lands;)
            {
                offset -= length;
                path.First = piece;
                piece = (piece + 1) % path.Capacity;
                if (path.First != path.Last && (length = path.Length[piece]) > 0) continue;
                Clear();
                return;
            }

            Offset = offset;
        }

        /// <summary>After a frame that began at an offset and had nothing in its way, finds how far that will stay so.</summary>
        private void CoastFreely(int piece, float from)
        {
            float length = spline.Length[piece];
            revision = spline.Revision;
            if (ramp.Duration <= period)
            {
                stride = Speed * period;
                coastEnd = Offset + (ahead.Margin < ahead.Spare ? ahead.Margin : ahead.Spare);
                if (coastEnd > length) coastEnd = length;
                rampEnd = 0;
                return;
            }

            // The point at which it could stop never moves back, so the last frame of a leap speaks for those before it.
            if (ahead.Horizon != piece || ahead.Spare < LeapFrames * period * Speed) return;
            ramp.At(LeapFrames * period);
            float v = ramp.Speed, a = ramp.Acceleration, jerk = chooser.NearJerk;
            float spare = length - from - ramp.Distance - Ramp.BrakingDistance(v, a, 0, chooser.NearAcceleration, jerk);
            if (spare <= v * (2 * period + (a < 0 ? -a : 0) / jerk)) return;
            ahead.Spare = spare;
            CoastAlongRamp(length, from, period, (LeapFrames + 0.5f) * period);
        }

        /// <summary>After a frame that brakes for the end of its own piece. The last frame is chosen again, so as to land.</summary>
        private void CoastToStop(float length, float from) =>
            CoastAlongRamp(length, from + ahead.Nearest.Distance, period - ahead.Nearest.Time, ramp.Duration - 0.75f * period);

        private void CoastAlongRamp(float length, float offset, float time, float end)
        {
            revision = spline.Revision;
            stride = 0;
            coastEnd = length;
            rampOffset = offset;
            rampTime = time;
            rampEnd = end;
        }
    }
}
