using ArmController.Firmware.Control;
using ArmController.Firmware.Timing;
using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Firmware.Arms.Following
{
    /// <summary>
    /// Gives the follower's joints bounds within which every pose is clear, and moves those on toward the goal. The joints can always
    /// stop inside their bounds, so a survey that is late only slows the arm.
    /// </summary>
    internal sealed class Fence : Worker
    {
        /// <summary>Metres: the gap at which the arm stops before an obstacle, and how much of that it may use to get away again.</summary>
        private const float Standoff = 0.001f, Leeway = 0.0005f;

        /// <summary>Seconds of the target's motion, and metres of travel past a stop, that a survey looks ahead.</summary>
        private const float Foresight = 0.25f, Reach = 0.02f;

        private const float ShortestAdvance = 0.8f * Leeway, NoLimit = 1e6f;

        private readonly Machine machine;
        private readonly Arm arm;
        private readonly Follower follower;
        private readonly Gauge gauge;

        /// <summary>For each joint, its goal; and once a survey is laid out, the way there from its stop.</summary>
        private readonly float[] way;

        private Phase phase;
        private long frame;
        private int epoch, revision;

        /// <summary>
        /// Metres: the gap that is kept; how far past the stop the next survey is centred; and the way that this one is for.
        /// </summary>
        private float kept, advance, span;

        /// <summary>The frames that the last survey took, and those by which this one looks ahead.</summary>
        private int duration, lead;
        private bool rested, wary;

        public Fence(Machine machine, Arm arm, Follower follower)
        {
            this.machine = machine;
            this.arm = arm;
            this.follower = follower;
            gauge = new Gauge(machine.Model.Tree, arm);
            way = new float[machine.Joints.Length];
        }

        private enum Phase
        {
            Sample,
            Settle,
            Survey,
            Move,
        }

        public override bool Work()
        {
            if (machine.Source != follower) return false;
            if (epoch == follower.Epoch && phase == Phase.Sample && frame == machine.Clock.Frames) return false;
            if (!follower.HasTurn()) return false;
            if (epoch != follower.Epoch) Start();
            else if (phase == Phase.Sample) Consider();
            else if (phase == Phase.Move) Move();
            else if (gauge.Step()) Measured();
            return true;
        }

        private void Start()
        {
            epoch = follower.Epoch;
            advance = ShortestAdvance;
            phase = gauge.IsNeeded && follower.Displaced ? Phase.Settle : Phase.Sample;
            foreach (Chaser chaser in follower.Chasers)
            {
                int i = chaser.Joint.Index;
                gauge.Centre[i] = chaser.Position;
                gauge.Widths[i] = 0;
                if (!gauge.IsNeeded) Bound(chaser, -NoLimit, NoLimit);
            }

            gauge.Start(0);
        }

        /// <summary>No survey is needed while the bounds hold the goal.</summary>
        private void Consider()
        {
            frame = machine.Clock.Frames;
            if (gauge.IsNeeded && Aim()) Sample();
            else follower.Surveyed = follower.Revision;
        }

        /// <summary>Lays out a survey around the place where the arm could stop, or a little further on if it is under way.</summary>
        private void Sample()
        {
            lead = wary || follower.Paused ? 0 : duration;
            wary = false;
            float[] scales = arm.Tracker.Scales, widths = gauge.Widths;
            float ahead = 1e-9f, behind = 0, size = arm.Chain.Size;
            int i = 0;
            foreach (Chaser chaser in follower.Chasers)
            {
                // The bounds must serve from the end of this survey to the end of the next.
                float position = chaser.Position, travel = lead * chaser.Speed, braking = 0.5f * (chaser.Stop() - position + travel);
                float on = way[i] -= gauge.Centre[i] = lead == 0 ? position + 2 * braking : position + travel + braking;
                behind += (widths[i] = braking < 0 ? -braking : braking) * scales[i];
                ahead += (on < 0 ? -on : on) * scales[i++];
            }

            float share = Scalar.Min(1, (Reach / size + behind) / ahead), past = Scalar.Min(1, advance / (ahead * size));
            float least = 0.01f * (behind + share * ahead);
            span = share * ahead * size;
            i = 0;
            foreach (Chaser chaser in follower.Chasers)
            {
                float on = way[i];
                gauge.Centre[i] += past * on;
                widths[i] += share * (on < 0 ? -on : on) + least / scales[i++];
            }

            rested = follower.Paused;
            gauge.Start(kept - Leeway);
            phase = Phase.Survey;
        }

        /// <summary>Whether any joint's goal is, or will soon be, outside its bounds.</summary>
        private bool Aim()
        {
            bool leaves = false;
            revision = follower.Revision;
            int i = 0;
            foreach (Chaser chaser in follower.Chasers)
            {
                Trend trend = chaser.Trend;
                float aim = trend.Goal + Foresight * trend.Rate;
                if (aim < chaser.Lower || aim > chaser.Upper)
                {
                    Joint joint = chaser.Joint;
                    if (!joint.Continuous) aim = aim < joint.Lower ? joint.Lower : aim > joint.Upper ? joint.Upper : aim;
                    leaves |= aim < chaser.Lower || aim > chaser.Upper;
                }

                way[i++] = aim;
            }

            return leaves;
        }

        private void Measured()
        {
            bool settles = phase == Phase.Settle;
            phase = Phase.Sample;

            // An arm that other motion has left nearer than the standoff may stay or leave, but come no nearer.
            if (settles) kept = Scalar.Min(Standoff, gauge.Gap - 1e-6f);
            else if (gauge.Gap >= kept) phase = Phase.Move;
            else if (lead > 0) wary = true;
            else if (advance > ShortestAdvance) advance = Scalar.Max(ShortestAdvance, 0.25f * advance);
            else Block();
        }

        private void Block()
        {
            if (rested && follower.Paused) follower.Surveyed = revision;
            if (follower.IsNews()) follower.Tell(gauge.Obstacle());
        }

        /// <summary>Takes the new bounds if the arm can stop in them. The leeway is for behind it only.</summary>
        private void Move()
        {
            phase = Phase.Sample;
            duration = (int)(machine.Clock.Frames - frame);
            float spare = gauge.Gap - kept, back = gauge.Share, forth = back * spare / (spare + Leeway), half = 0.5f * back * span;
            advance = spare < Standoff ? half : Scalar.Min(ShortestAdvance, half);
            float[] centre = gauge.Centre, widths = gauge.Widths;
            int i = 0;
            foreach (Chaser chaser in follower.Chasers)
            {
                float middle = centre[i], width = widths[i];
                bool down = way[i] < 0;
                if (!chaser.StopsWithin(centre[i] = middle - (down ? forth : back) * width, widths[i++] = middle + (down ? back : forth) * width))
                {
                    return;
                }
            }

            i = 0;
            foreach (Chaser chaser in follower.Chasers) Bound(chaser, centre[i], widths[i++]);
            if (gauge.Gap > 4 * Standoff) kept = Standoff;
        }

        private static void Bound(Chaser chaser, float lower, float upper)
        {
            Joint joint = chaser.Joint;
            chaser.Lower = lower > joint.Lower || joint.Continuous ? lower : joint.Lower;
            chaser.Upper = upper < joint.Upper || joint.Continuous ? upper : joint.Upper;
        }
    }
}
