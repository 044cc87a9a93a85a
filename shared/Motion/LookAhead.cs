namespace ArmController.Motion
{
    /// <summary>
    /// Finds what a proposed frame would leave no room to brake for. It keeps one promise from frame to frame: that the robot can stop by
    /// the end of some piece, the horizon, within the lowest limits of the pieces up to there.
    /// </summary>
    internal sealed class LookAhead
    {
        /// <summary>A scan's work, in units of about 100 opcodes. Reaching the bound makes the robot slower, never unsafe.</summary>
        public const int MaxEffort = 9;

        /// <summary>The nearest thing to brake for.</summary>
        public readonly BrakingPoint Nearest;

        /// <summary>How many things there are to brake for, and the work that finding them took.</summary>
        public int Obstacles, Effort;

        /// <summary>The lowest speed to brake to, and a speed that the robot is still below and need only aim no higher than, or 0.</summary>
        public float Lowest, Cap;

        /// <summary>Something beyond the nearest obstacle may need harder braking than that does.</summary>
        public bool Urgent;

        /// <summary>The way to a point where the path stops, if that is in sight, and otherwise below zero.</summary>
        public float StopRoom;

        /// <summary>The horizon or -1, and how much of the end of that piece the stop does not need.</summary>
        public int Horizon = -1;
        public float Spare;

        /// <summary>How much further the frame could have gone before a slower piece became an obstacle.</summary>
        public float Margin;

        private readonly JointSpline path;
        private float speed, acceleration;

        public LookAhead(JointSpline path, float period)
        {
            this.path = path;
            Nearest = new BrakingPoint(period);
        }

        /// <summary>Scans from a state in the path's first piece, for the frame that a ramp has just worked out at some effort.</summary>
        public void Scan(int piece, float offset, float speed, float acceleration, Ramp frame, float goal, float feedOverride, int effort)
        {
            JointSpline path = this.path;
            float[] lengths = path.Length, accelerations = path.Acceleration, jerks = path.Jerk;
            int capacity = path.Capacity, end = path.Last, horizon = Horizon, oldObstacles = -1;
            float way = frame.Distance, v = frame.Speed, a = frame.Acceleration, room = -offset, gentle = accelerations[piece], jerk = jerks[piece];
            float slowest = float.MaxValue, stop = 0, oldRoom = 0, oldStop = 0, oldGentle = 0, oldJerk = 0;
            this.speed = speed;
            this.acceleration = acceleration;
            Cap = Obstacles = 0;
            StopRoom = -1;
            Margin = float.MaxValue;
            Urgent = false;
            for (; !Urgent; effort++)
            {
                room += lengths[piece];
                int next = (piece + 1) % capacity;
                bool last = piece == end || lengths[next] == 0 || effort >= MaxEffort;

                // Lower limits only lengthen the stop, so it is not worked out again until the old one would fit.
                if (stop < room || last || piece == horizon)
                {
                    stop = way + Ramp.BrakingDistance(v, a, 0, gentle, jerk);
                    Effort = ++effort;
                    if (stop < room || last)
                    {
                        if (stop >= room && oldObstacles >= 0)
                        {
                            Effort += 2;
                            if (!CanReach(room, 0, gentle, jerk)) break;
                        }

                        if (stop >= room) Note(room, 0, stop, gentle, jerk, oldObstacles >= 0);
                        if (Urgent) break;
                        if (piece == end || lengths[next] == 0) StopRoom = room;
                        Horizon = piece;
                        Spare = stop < room ? room - stop : 0;
                        return;
                    }

                    if (piece == horizon)
                    {
                        oldObstacles = Obstacles;
                        oldRoom = room; oldStop = stop; oldGentle = gentle; oldJerk = jerk;
                    }
                }

                // A feed that is no lower than the present goal is being met already, as quickly as can be.
                float limit = path.Speed[next], feed = path.Feeds[path.Move[next]] * feedOverride;
                if (feed < goal && feed > 0 && feed < limit) limit = feed;
                if (limit < slowest)
                {
                    slowest = limit;
                    if (limit < speed || limit < v + (a > 0 ? 0.5f * a * a / jerk : 0))
                    {
                        float late = way + Ramp.BrakingDistance(v, a, limit, gentle, jerk);
                        effort += 2;
                        if (late >= room) Note(room, limit, late, gentle, jerk, false);
                        else if (room - late < Margin) Margin = room - late;
                    }
                }

                piece = next;
                if (accelerations[piece] < gentle) gentle = accelerations[piece];
                if (jerks[piece] < jerk) jerk = jerks[piece];
            }

            if (oldObstacles < 0) return;

            // The pieces beyond the old horizon are too weak to stop in from this speed, so it stops short of them.
            Effort = effort + 2;
            Obstacles = oldObstacles;
            Urgent = false;
            Spare = 0;
            Note(oldRoom, 0, oldStop, oldGentle, oldJerk, true);
        }

        /// <summary>Notes a speed that the frame would get down to only after a distance that is more than the room.</summary>
        private void Note(float room, float limit, float late, float gentle, float jerk, bool reachable)
        {
            if (Obstacles == 0 && limit > 0 && speed + (acceleration > 0 ? 0.5f * acceleration * acceleration / jerk : 0) <= limit)
            {
                Cap = limit;
                return;
            }

            Lowest = limit;
            if (Obstacles++ == 0) Nearest.Set(room, limit, late, gentle, jerk);
            else Urgent = !reachable && (Obstacles > 2 || !CanReach(room, limit, gentle, jerk));
        }

        private bool CanReach(float room, float limit, float gentle, float jerk) =>
            Ramp.BrakingDistance(speed, acceleration, limit, gentle, jerk) <= room + Nearest.Tolerance(room, gentle, jerk);
    }
}
