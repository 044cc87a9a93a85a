using ArmController.Firmware.Control;
using ArmController.Firmware.Motion;
using ArmController.Firmware.Protocol;
using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Firmware.Arms.Following
{
    /// <summary>Drives the joints after a stream of targets. It has them until the stream has ended and they rest.</summary>
    internal sealed class Follower : MotionSource
    {
        public readonly Chaser[] Chasers;
        public readonly Cadence Cadence = new Cadence();

        /// <summary>Whether a target has yet to be looked at, or a pose to become the final goal, so that a rest is not the end.</summary>
        public bool Pending, Solving;

        /// <summary>
        /// Counts the goals that may be final; and the last of them toward which the bounds have gone as far as they can.
        /// </summary>
        public int Revision, Surveyed;

        /// <summary>Whether something else had moved the arm, when it last took the joints.</summary>
        public bool Displaced;

        /// <summary>No targets are coming, so the goal is the last of them, exactly.</summary>
        public bool Lapsed;

        /// <summary>Counts the times that it has taken the joints.</summary>
        public int Epoch;

        /// <summary>Trouble is told again only after this long without any.</summary>
        private const int QuietMicroseconds = 1000000;

        private const int SureTurns = 3;

        /// <summary>A value that was printed with three decimals may lie this far past the limit that it stands for.</summary>
        private const float Rounding = 2e-5f;

        private readonly Machine machine;
        private readonly Arm arm;
        private long quietFrom, workedIn;
        private int line, turns;
        private bool resting;

        public Follower(Machine machine, Arm arm)
        {
            this.machine = machine;
            this.arm = arm;
            Chasers = new Chaser[machine.Joints.Length];
            foreach (Joint joint in machine.Joints) Chasers[joint.Index] = new Chaser(joint, machine.Period);
        }

        public override MachineState State => MachineState.Run;

        public override int Line => line;

        public override bool Paused => resting;

        /// <summary>
        /// Takes the joints, which must be at rest unless it has them already. Each may move only once it is given bounds.
        /// </summary>
        public void Engage()
        {
            line = machine.LineCount;
            if (machine.Source == this) return;
            machine.HandTo(this);
            Epoch++;
            Revision++;
            Lapsed = resting = true;
            Pending = Solving = false;
            Displaced = Epoch == 1;
            foreach (Chaser chaser in Chasers)
            {
                float position = chaser.Lower = chaser.Upper = machine.Guard.Position[chaser.Joint.Index];
                Displaced |= position != chaser.Position;
                chaser.Place(position);
                chaser.Trend.Rest(position);
            }
        }

        /// <summary>Takes the newest of some targets that have arrived, in radians and metres.</summary>
        public void Sample(float[] values, long stamp, int targets)
        {
            bool continues = Cadence.Note(stamp, targets, machine.Clock.FrameStart) && !Lapsed;
            Lapsed = false;
            int i = 0;
            foreach (Chaser chaser in Chasers)
            {
                Joint joint = chaser.Joint;
                float value = values[i++];
                if (value < joint.Lower || value > joint.Upper) value = Confine(joint, value);
                if (continues) chaser.Trend.Sample(value, Cadence);
                else chaser.Trend.Rest(value);
            }
        }

        /// <summary>Makes values that are within the joints' limits the goal, and takes them for no motion of the target.</summary>
        public void Leap(float[] values)
        {
            Revision++;
            int i = 0;
            foreach (Chaser chaser in Chasers) chaser.Trend.Rest(values[i++]);
        }

        /// <summary>Asked before a slice of its background work. Lines that wait come first, but for a few slices in each frame.</summary>
        public bool HasTurn()
        {
            long frame = machine.Clock.Frames;
            if (frame != workedIn) turns = 0;
            if (turns >= SureTurns && machine.Receiver.Head != machine.Receiver.Tail) return false;
            workedIn = frame;
            turns++;
            return true;
        }

        /// <summary>Notes that the target is not allowed. True if the sender is to be told.</summary>
        public bool IsNews()
        {
            long now = machine.Clock.FrameStart;
            bool news = now >= quietFrom;
            if (news && !machine.Output.HasRoom) return false;
            quietFrom = now + QuietMicroseconds;
            return news;
        }

        [MayAllocate]
        public void Tell(Outcome cause) => machine.Output.Message("Following stops short. " + cause.Reason);

        public override bool Advance(float[] wanted)
        {
            float age = Lapsed ? 0 : (int)(machine.Clock.FrameStart - Cadence.Stamp) * 1e-6f;
            if (age > Cadence.Patience && !Pending) Lapse();
            if (age > Cadence.Horizon) age = Cadence.Horizon;
            float period = machine.Period, share = machine.RapidOverride;
            bool holding = machine.Holding, still = true;
            int i = 0;
            foreach (Chaser chaser in Chasers)
            {
                still &= holding ? chaser.Brake() : chaser.Advance(age, period, share);
                wanted[i++] = chaser.Position;
            }

            resting = still;
            bool done = arm.Head == null || SteerHead(wanted);
            return !done || !still || holding || !Lapsed || Pending || Solving || Surveyed != Revision;
        }

        private static void Cede(Chaser chaser, float position)
        {
            chaser.Place(chaser.Lower = chaser.Upper = position);
            chaser.Trend.Rest(position);
        }

        private float Confine(Joint joint, float value)
        {
            if (joint.Continuous) return value;
            float inside = Scalar.Clamp(value, joint.Lower, joint.Upper);
            if (Scalar.Abs(value - inside) > Rounding && IsNews()) Tell(MotionRefusals.BeyondLimit(joint));
            return inside;
        }

        private void Lapse()
        {
            Lapsed = true;
            Revision++;
            foreach (Chaser chaser in Chasers) chaser.Trend.Rest(chaser.Trend.Target);
        }

        /// <summary>A head that is looking at something keeps its joints. True if it has nothing left to do.</summary>
        private bool SteerHead(float[] wanted)
        {
            Rider head = arm.Head;
            bool done = head.Steer(wanted, !resting);
            resting &= head.Resting;
            foreach (Chaser chaser in Chasers)
            {
                if (head.Owns(chaser.Joint)) Cede(chaser, wanted[chaser.Joint.Index]);
            }

            return done;
        }
    }
}
