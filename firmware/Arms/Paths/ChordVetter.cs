using ArmController.Firmware.Motion;
using ArmController.Firmware.Protocol;
using ArmController.Geometry;
using ArmController.Motion;

namespace ArmController.Firmware.Arms.Paths
{
    /// <summary>
    /// The quick way to vet a short line that carries on from the last, as the chords of a curve do. The joints keep their slopes, and
    /// one Newton step puts the end on the target. A straight piece in joint space then strays from the line by at most an eighth of
    /// that guess's miss and of the line's own turn. Whatever does not fit is left to the <see cref="PathVetter"/>.
    /// </summary>
    internal sealed class ChordVetter
    {
        /// <summary>Metres by which the guess missed; a degree counts as a millimetre.</summary>
        public float Miss;

        /// <summary>Whether the present line may still be vetted this way.</summary>
        public bool Fits;

        /// <summary>Metres: the most that a line may end beside the last one's direction, the guess may miss, and the step may leave.</summary>
        private const float LargestSwerve = 1.5e-4f, LargestMiss = 2.2e-4f, LargestRest = 4e-6f;

        /// <summary>Metres of the line, and radians of the Newton step.</summary>
        private const float LongestChord = 0.006f, LargestStep = 3e-3f;

        /// <summary>Slopes that are handed on for longer than this would let a spare joint wander.</summary>
        private const int LongestRun = 12;

        private const float Damping = 3e-8f;

        private readonly Arm arm;
        private readonly MoveQueue queue;
        private readonly TravelLimits limits;
        private readonly ToolPath path;
        private readonly Vector3 heading = new Vector3();
        private int revision = -1, run;
        private Phase phase;

        public ChordVetter(Arm arm, MoveQueue queue, TravelLimits limits, ToolPath path)
        {
            this.arm = arm;
            this.queue = queue;
            this.limits = limits;
            this.path = path;
        }

        private enum Phase
        {
            Guess,
            Correct,
            Draft,
        }

        /// <summary>Notes a line that has been queued.</summary>
        public void Follow(Transform target, bool wasChord)
        {
            Transform start = path.Start;
            heading.Set(target.X - start.X, target.Y - start.Y, target.Z - start.Z);
            run = wasChord && arm.Chain.Joints.Length > 6 ? run + 1 : 0;
            revision = heading.Normalize() > 0.99f * path.Length && run < LongestRun ? queue.Revision : -1;
            start.Set(target);
        }

        public void Forget() => revision = -1;

        /// <summary>Sets the path if its line may fit. It gets one try.</summary>
        public bool Start(Transform target)
        {
            bool follows = revision == queue.Revision && queue.IsRunning && path.Sweep == 0;
            Forget();
            Fits = false;
            if (!follows) return false;
            Transform start = path.Start;
            float x = target.X - start.X, y = target.Y - start.Y, z = target.Z - start.Z;
            float square = x * x + y * y + z * z, along = x * heading.X + y * heading.Y + z * heading.Z;
            if (along < 1e-5f || square > LongestChord * LongestChord || square - along * along > LargestSwerve * LargestSwerve) return false;
            path.EndStraightAt(target);
            phase = Phase.Guess;
            return Fits = true;
        }

        /// <summary>One slice toward the joint values at the line's end. Null if the line does not fit after all.</summary>
        public Outcome Continue(Transform target, float[] end)
        {
            Phase now = phase++;
            Fits = now == Phase.Guess ? Guess(target, end) : now == Phase.Correct ? Correct(end) : limits.Confine(queue.End, end);
            if (!Fits) return null;
            if (now != Phase.Draft) return Outcome.Working;
            queue.Spline.DraftLine(queue.End, end, path.Length);
            return Outcome.Ok;
        }

        private bool Guess(Transform target, float[] end)
        {
            JointSpline spline = queue.Spline;
            float[] knots = spline.Knots, start = queue.End;
            float length = path.Length;
            for (int i = 0, slope = spline.Last * spline.Stride + end.Length; i < end.Length; i++) end[i] = start[i] + knots[slope++] * length;
            arm.Tracker.Measure(end, target);
            if (!arm.Tracker.Turns) arm.Tracker.Wanted.Angular.Set(0, 0, 0);
            Miss = arm.Tracker.Miss();
            return Miss < LargestMiss;
        }

        private bool Correct(float[] end)
        {
            PoseTracker tracker = arm.Tracker;
            tracker.Solve(Damping);
            float[] change = tracker.Change, scales = tracker.Scales;
            float square = 0;
            for (int i = 0; i < end.Length; i++)
            {
                float step = change[i];
                end[i] += step;
                step *= scales[i];
                square += step * step;
            }

            if (square > LargestStep * LargestStep) return false;

            // Damping hides a direction in which the arm cannot move, so the step is held against the miss.
            Twist error = tracker.Wanted;
            Vector3 linear = error.Linear, angular = error.Angular;
            float x = linear.X, y = linear.Y, z = linear.Z, a = angular.X, b = angular.Y, c = angular.Z;
            tracker.Chain.GetVelocity(change, error);
            linear.Set(linear.X - x, linear.Y - y, linear.Z - z);
            angular.Set(angular.X - a, angular.Y - b, angular.Z - c);
            return tracker.Miss() < LargestRest;
        }
    }
}
