using System;
using ArmController.Firmware.Motion;
using ArmController.Firmware.Protocol;
using ArmController.Geometry;
using ArmController.Motion;

namespace ArmController.Firmware.Arms.Paths
{
    /// <summary>
    /// Turns a path of the tool into cubic pieces in joint space, one knot at a time. Each knot is predicted from the last and corrected
    /// by Newton's method, so the arm stays on its branch of the inverse kinematics. A piece counts only once forward kinematics has
    /// shown that it keeps the tool on the path; otherwise it is shortened, which is what happens near a singularity.
    /// </summary>
    internal sealed class PathVetter
    {
        /// <summary>Two knots: where the newest piece starts, and where it ends. The first is the last one accepted.</summary>
        public readonly float[] Knots;

        /// <summary>The length of the last piece accepted; 0 for the path's start.</summary>
        public float PieceLength;

        /// <summary>How far along the path the last accepted knot lies, and where the walk ends.</summary>
        public float Reached, Goal;

        /// <summary>What the next walk asks of the orientation.</summary>
        public Manner Manner;

        /// <summary>Whether the next walk first bends the arm, which is how a straight one gets to move along itself.</summary>
        public bool Launches;

        /// <summary>What <see cref="Continue"/> returns where it can go no further. <see cref="Refusal"/> has the words.</summary>
        private static readonly Outcome Blockage = new Outcome(33, "");

        /// <summary>Metres and radians by which the tool may miss the path where it is measured.</summary>
        private const float PositionTolerance = 2.5e-5f, AngleTolerance = 3e-4f;

        /// <summary>Radians of the fastest joint: in one piece, in one that needs no probing, and in a last correction.</summary>
        private const float LongestTravel = 0.4f, ShortTravel = 0.04f, SmallCorrection = 2e-3f;

        /// <summary>A jog ends where a joint would turn this many times faster than the tool crosses the arm's size.</summary>
        private const float JogGain = 60;

        private const float Damping = 3e-8f, LongestSweep = 0.7f, JogResolution = 2e-5f;
        private const int MaxCorrections = 6, MaxAttempts = 3000;

        /// <summary>The metres along the path of the piece that bends a straight arm, and how many ways of bending are tried.</summary>
        private const float LaunchLength = 1e-5f;
        private const int MaxLaunches = 6;

        private readonly Arm arm;
        private readonly ToolPath path;
        private readonly TravelLimits limits;
        private readonly Vector3 point = new Vector3();
        private readonly float[] values, bends;
        private readonly int count;
        private PoseTracker tracker;
        private GivingWay givingWay;
        private Cause cause;
        private Phase phase;
        private float step, next, firstCorrection, worst;
        private int corrections, probes, attempts, retries;
        private bool jog, close, gives;

        public PathVetter(Arm arm, ToolPath path, TravelLimits limits, int joints)
        {
            this.arm = arm;
            this.path = path;
            this.limits = limits;
            count = joints;
            Knots = new float[4 * joints];
            values = new float[joints];
            bends = new float[joints];
        }

        private enum Phase
        {
            Slope,
            Refine,
            Predict,
            Measure,
            Correct,
            Probe,
            Accept,
            Links,
            Sense,
        }

        private enum Cause
        {
            Lost,
            Limit,
            Contact,
        }

        /// <summary>Whether the walk got stuck because something would touch.</summary>
        public bool Touched => cause == Cause.Contact;

        private bool IsLaunching => Launches && Reached == 0;

        /// <summary>Starts at joint values for which the chain has just made its forward pass. A jog ends early where it can go no further.</summary>
        public void Start(float[] start, float goal, bool jog)
        {
            tracker = arm.Tracker;
            this.jog = jog;
            Array.Copy(start, 0, Knots, 2 * count, count);
            Array.Clear(bends, 0, count);
            Reached = next = 0;
            Goal = step = goal;
            attempts = retries = 0;
            gives = Manner != Manner.Exact;
            phase = gives ? Phase.Sense : Phase.Slope;
            if (!gives) return;
            Array.Copy(start, values, count);
            if (givingWay == null) MakeGivingWay();
        }

        /// <summary>Why the walk got stuck.</summary>
        public Outcome Refusal() =>
            Touched ? arm.Links.Refusal(false) : cause == Cause.Limit ? limits.Refusal() : MotionRefusals.PathLost(Reached / path.Length);

        /// <summary>One slice: working, a refusal, or ok for a new knot. After the last, <see cref="Reached"/> is <see cref="Goal"/>.</summary>
        public Outcome Continue()
        {
            switch (phase)
            {
                case Phase.Slope:
                case Phase.Refine:
                    return FindSlope();
                case Phase.Predict:
                    Predict();
                    return gives ? Go(Phase.Measure) : Measure();
                case Phase.Measure:
                    return Measure();
                case Phase.Correct:
                    return Correct();
                case Phase.Probe:
                    return Probe();
                case Phase.Sense:
                    return Sense();
                case Phase.Links:
                    Outcome outcome = arm.Links.Continue();
                    return outcome == Outcome.Working ? outcome : outcome == Outcome.Ok ? Advance() : Blocked(Cause.Contact);
                default:
                    return Accept();
            }
        }

        [MayAllocate]
        private void MakeGivingWay() => givingWay = new GivingWay(count);

        /// <summary>What a walk that gives way wants of the slope at its newest knot.</summary>
        private Outcome Sense()
        {
            Twist wanted = tracker.Wanted;
            path.GetPose(next / path.Length, arm.Scratch, point);
            tracker.Measure(values, arm.Scratch);
            givingWay.Begin();
            point.Set(wanted.Angular);
            path.GetRate(next / path.Length, wanted);
            GivingWay.Pull(wanted.Angular, point);
            return Go(Phase.Slope);
        }

        private Outcome FindSlope()
        {
            float[] knots = Knots, change = tracker.Change;
            int at = 3 * count;
            Twist wanted = tracker.Wanted;
            if (gives)
            {
                if (!givingWay.Solve(tracker, values, Manner == Manner.Soft)) return Outcome.Working;
                if (Launches && next == 0) Array.Clear(knots, at, count);
                else Array.Copy(change, 0, knots, at, count);
            }
            else if (phase == Phase.Slope)
            {
                path.GetRate(next / path.Length, wanted);
                point.Set(wanted.Linear);
                tracker.Solve(Damping);
                Array.Copy(change, 0, knots, at, count);
                if (!tracker.HoldsOrientation && path.Angle > 0) return Go(Phase.Refine);
            }
            else
            {
                // A turn that the arm cannot make has pulled a little on the position.
                tracker.Chain.GetVelocity(change, wanted);
                wanted.Linear.Set(point.X - wanted.Linear.X, point.Y - wanted.Linear.Y, point.Z - wanted.Linear.Z);
                wanted.Angular.Set(0, 0, 0);
                tracker.Solve(Damping);
                foreach (float more in change) knots[at++] += more;
            }

            worst = probes = 0;
            return next == 0 ? Keep(0) : Go(Phase.Probe);
        }

        private void Predict()
        {
            float[] knots = Knots;
            float rate = tracker.Largest(knots, count), left = Goal - Reached;
            if (rate * step > LongestTravel) step = LongestTravel / rate;
            if (gives) step = IsLaunching ? LaunchLength : Scalar.Min(step, GivingWay.ReturnLength);
            if (path.Sweep * step > LongestSweep * path.Length) step = LongestSweep * path.Length / path.Sweep;

            // The last few pieces share what is left evenly, so that none is a sliver.
            next = step >= left ? Goal : Reached + (step * 4 < left ? step : left / ((int)(left / step) + 1));
            float h = step = next - Reached;
            for (int i = 0; i < count; i++) values[i] = knots[i] + h * (knots[count + i] + h * bends[i]);
            if (tracker.Chain.Joints.Length > 6) TravelLimits.NudgeInward(tracker.Chain, values, 0.04f * rate * h);
            corrections = 0;
            if (!gives) return;
            if (IsLaunching) GivingWay.Bend(tracker, values, retries);
            else if (Manner == Manner.Centred) TravelLimits.NudgeInward(tracker.Chain, values, 0.5f * rate * h);
            GivingWay.Confine(tracker.Chain, values);
        }

        private Outcome Measure()
        {
            path.GetPose(next / path.Length, arm.Scratch, point);
            tracker.Measure(values, arm.Scratch);
            Twist error = tracker.Wanted;
            close = Miss() < 1;
            if (gives)
            {
                givingWay.Begin();
                error.Angular.Set(0, 0, 0);
            }
            else if (!tracker.HoldsOrientation)
            {
                // The orientation gets the first corrections, and the position the last word.
                if (!tracker.Turns || corrections > 1 || retries > 2) error.Angular.Set(0, 0, 0);
                else if (error.Angular.Dot(error.Angular) > AngleTolerance * AngleTolerance) close = false;
            }

            return Go(Phase.Correct);
        }

        private Outcome Correct()
        {
            if (!gives) tracker.Solve(Damping);
            else if (!givingWay.Solve(tracker, values, false)) return Outcome.Working;
            float[] change = tracker.Change, knots = Knots;
            float size = tracker.Largest(change, 0);
            if (corrections++ == 0) firstCorrection = size;
            for (int i = 0; i < count; i++) values[i] += change[i];
            if ((gives && GivingWay.Confine(tracker.Chain, values)) || !close || size > SmallCorrection)
            {
                return size > 0.5f * LongestTravel || corrections == MaxCorrections ? Shorten(0.5f) : Go(Phase.Measure);
            }

            Array.Copy(values, 0, knots, 2 * count, count);
            if (gives) return Go(Phase.Sense);
            if (Reached > 0 || next < Goal || path.Sweep != 0) return Go(Phase.Slope);
            float travel = step * tracker.Largest(knots, count);
            if (travel > ShortTravel || firstCorrection > 0.05f * travel) return Go(Phase.Slope);

            // A short line that is nearly straight in joint space is a parabola there, to far within the tolerance.
            float twice = 2 / step;
            for (int i = 0; i < count; i++) knots[3 * count + i] = (values[i] - knots[i]) * twice - knots[count + i];
            worst = 0;
            return Go(Phase.Accept);
        }

        /// <summary>Measures the piece at two places, which shows a wrong slope at either end as well as too long a piece.</summary>
        private Outcome Probe()
        {
            float t = probes++ == 0 ? 0.3f : 0.7f;
            Hermite.GetValues(Knots, 0, 2 * count, count, step, t, values);
            path.GetPose((Reached + t * step) / path.Length, arm.Scratch, point);
            tracker.Measure(values, arm.Scratch);
            worst = Scalar.Max(worst, Miss());
            return worst > 1 ? Shorten(Scalar.Max(0.3f, Growth())) : Go(probes == 2 ? Phase.Accept : Phase.Probe);
        }

        private Outcome Accept()
        {
            if (!limits.Confine(Knots, step)) return Blocked(Cause.Limit);
            if (jog && !IsLaunching)
            {
                float gain = tracker.Largest(Knots, 3 * count);
                bool steep = (path.Angle == 0 || gives) && gain * tracker.Chain.Size > JogGain;
                if (steep && gain > tracker.Largest(Knots, count)) return Blocked(Cause.Lost);
            }

            if (arm.Links == null) return Advance();
            arm.Links.Start(Knots, step, !arm.TipIsTool);
            return Go(Phase.Links);
        }

        /// <summary>A jog closes in on what blocks a piece. So does a walk that gives way, which may yet slide along a limit.</summary>
        private Outcome Blocked(Cause by) => (jog || (gives && by == Cause.Limit)) && step > JogResolution ? Shorten(0.4f) : Stuck(by);

        private Outcome Advance()
        {
            if (next < Goal && !IsLaunching)
            {
                for (int i = 0; i < count; i++) bends[i] = 0.5f * (Knots[3 * count + i] - Knots[count + i]) / step;
            }

            float length = step;
            step *= retries > 0 ? 1 : Scalar.Min(2, Growth());
            retries = 0;
            return ++attempts > MaxAttempts ? Stuck(Cause.Lost) : Keep(length);
        }

        private Outcome Keep(float length)
        {
            Array.Copy(Knots, 2 * count, Knots, 0, 2 * count);
            PieceLength = length;
            Reached = next;
            phase = Phase.Predict;
            return Outcome.Ok;
        }

        /// <summary>The square of the measured error, in tolerances.</summary>
        private float Miss()
        {
            Vector3 linear = tracker.Wanted.Linear, angular = tracker.Wanted.Angular;
            float miss = linear.Dot(linear) / (PositionTolerance * PositionTolerance);
            return tracker.HoldsOrientation ? Scalar.Max(miss, angular.Dot(angular) / (AngleTolerance * AngleTolerance)) : miss;
        }

        /// <summary>The factor on the step that would just fit: a cubic's error grows with the fourth power of its length.</summary>
        private float Growth() => worst < 1e-3f ? 2 : 0.85f / Scalar.Sqrt(Scalar.Sqrt(Scalar.Sqrt(worst)));

        private Outcome Shorten(float factor)
        {
            step *= factor;
            retries++;
            bool spent = IsLaunching ? retries == MaxLaunches : step < Scalar.Min(1e-6f, 1e-4f * Goal) + 1e-6f * Reached;
            return spent || ++attempts > MaxAttempts ? Stuck(Cause.Lost) : Go(Phase.Predict);
        }

        private Outcome Stuck(Cause by)
        {
            cause = by;
            return Blockage;
        }

        private Outcome Go(Phase to)
        {
            phase = to;
            return Outcome.Working;
        }
    }
}
