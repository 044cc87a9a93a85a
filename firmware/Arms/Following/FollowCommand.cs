using ArmController.Firmware.Control;
using ArmController.Firmware.Features;
using ArmController.Firmware.Joints;
using ArmController.Firmware.Protocol;
using ArmController.Firmware.Reports;

namespace ArmController.Firmware.Arms.Following
{
    /// <summary><c>$Follow=q1,...,qn[,grip]</c>: heads for joint values, once queued moves have finished.</summary>
    internal sealed class FollowCommand : Command
    {
        public readonly Follower Follower;
        public readonly Intake Intake;

        /// <summary>Null until a pace has been set.</summary>
        public PaceCommand Pace;

        /// <summary>More than a line can say.</summary>
        private const float NoGrip = 1e7f;

        /// <summary>Percent. A smaller change of the grip is noise.</summary>
        private const float GripSlack = 0.5f;

        /// <summary>The numbers before a checked line's text.</summary>
        private const int LongestPrefix = 9;

        private readonly Machine machine;
        private readonly float[] values;
        private long echoed;
        private int lineLength;

        public FollowCommand(Parts parts, Arm arm)
            : base("FOLLOW", Kind.Move)
        {
            machine = parts.Machine;
            values = new float[machine.Joints.Length + 1];
            Follower = new Follower(machine, arm);
            parts.Add(Intake = new Intake(machine, Follower));
            parts.Add(new Fence(machine, arm, Follower));
        }

        public override Outcome Begin(Line line) => Read(line, values) ?? Outcome.Working;

        public override Outcome Continue() => Take(values, false);

        /// <summary>Reads a target whose last value, the grip, may be left out. Null if it is to be taken.</summary>
        public Outcome Read(Line line, float[] target)
        {
            if (!Intake.IsStarved && IsOvertaken(line)) return Intake.PassOver();
            int last = target.Length - 1;
            target[last] = NoGrip;
            lineLength = line.Length;
            Outcome refusal = line.ReadList(target, last);
            if (refusal != null) return refusal;
            float grip = target[last];
            return grip == NoGrip || (grip >= 0 && grip <= 100 && machine.Servos.Gripper != null) ? null : BadGrip();
        }

        /// <summary>Gives a target to the follower, once that may have the joints, and the gripper its part.</summary>
        public Outcome Take(float[] target, bool pose)
        {
            if (machine.Checking) return Outcome.Ok;
            if (machine.Source != Follower && !machine.Still) return Outcome.Waiting;
            bool paced = Pace != null && Pace.IsOn;
            if (paced && !Pace.TakeTurn()) return Outcome.Waiting;
            Follower.Engage();
            Intake.Take(target, pose, paced ? 0 : lineLength);
            if (machine.Readout.Echoes && echoed != machine.Clock.Frames)
            {
                // The joints change only once in a frame.
                echoed = machine.Clock.Frames;
                JointsCommand.Print(machine);
            }

            float grip = target[target.Length - 1];
            if (grip == NoGrip) return Outcome.Ok;
            Gripper gripper = machine.Servos.Gripper;
            float change = grip - 100 * gripper.Share;
            if (gripper.Moving || change * change > GripSlack * GripSlack) gripper.Set(grip / 100);
            return Outcome.Ok;
        }

        /// <summary>
        /// Whether the arm is following and a newer target has arrived already, so that a board which is behind can catch up.
        /// </summary>
        private bool IsOvertaken(Line line)
        {
            Receiver receiver = machine.Receiver;
            if (Receiver.Window - receiver.Free < line.Length || machine.Source != Follower || (Pace != null && Pace.IsOn)) return false;
            byte[] ring = receiver.Ring;
            int at = receiver.Head, end = at + LongestPrefix;
            while (at < end && ring[at % Receiver.Capacity] != '$' && (ring[at % Receiver.Capacity] != '\n' || at == receiver.Head)) at++;
            return ring[at % Receiver.Capacity] == '$' && ring[(at + 1) % Receiver.Capacity] == 'F';
        }

        [MayAllocate]
        private Outcome BadGrip() => machine.Servos.Gripper == null
            ? new Outcome(20, "The last value is for the gripper, and this robot's config has none")
            : new Outcome(4, "The last value closes the gripper, by 0 to 100 percent");
    }

    /// <summary><c>$FollowPose=x,y,z,a,b,c[,grip]</c>: the same for the tool's pose in the base frame.</summary>
    internal sealed class FollowPoseCommand : Command
    {
        private readonly FollowCommand follow;
        private readonly float[] values = new float[7];

        public FollowPoseCommand(Arm arm, FollowCommand follow)
            : base("FOLLOWPOSE", Kind.Move)
        {
            this.follow = follow;
            follow.Intake.PoseGoal = new PoseGoal(arm, follow.Follower);
        }

        public override Outcome Begin(Line line) => follow.Read(line, values) ?? Outcome.Working;

        public override Outcome Continue() => follow.Take(values, true);
    }
}
