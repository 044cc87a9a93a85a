using ArmController.Firmware.Arms.Following;
using ArmController.Firmware.Arms.Looking;
using ArmController.Firmware.Arms.Paths;
using ArmController.Firmware.Arms.Twisting;
using ArmController.Firmware.Control;
using ArmController.Firmware.Features;
using ArmController.Firmware.Motion;
using ArmController.Firmware.Records;
using ArmController.Kinematics;

namespace ArmController.Firmware.Arms.Building
{
    /// <summary>Builds an arm's parts and commands.</summary>
    [MayAllocate]
    internal sealed class ArmsFeature : Feature
    {
        /// <summary>The length of the queue's spline: sixteen lines of four knots. A knot of six joints takes 65 bytes.</summary>
        private const int Knots = 64;

        private Arm arm;
        private HeadTracker head;
        private ToolPlanner planner;
        private FollowCommand follow;

        public override void Build(Parts parts, Record record)
        {
            Machine machine = parts.Machine;
            arm = new Arm(machine, record);
            RecordReader gaze = record.Find(Section.Head);
            if (gaze != null) parts.Add(head = new HeadTracker(machine, arm, new Gaze(machine.Model.Tree, gaze)));
            parts.Queue = new MoveQueue(machine, arm.Head = head, Knots);
            planner = new ToolPlanner(machine, arm, parts.Queue);
            parts.Mover = new ToolMover(machine.Output, arm, parts.Queue, planner);
            RecordReader gears = record.Find(Section.Compensation);
            Compensation compensation = gears == null ? null : new Compensation(machine, gears);
            if (compensation != null) parts.Add(compensation);
            if (machine.Servos.Compliance != null || (compensation != null && compensation.HasPlay)) parts.Add(new GravityFeed(machine, compensation));
            else ForgetMasses(machine.Model.Tree);
        }

        public override Command Make(Parts parts, string name)
        {
            Machine machine = parts.Machine;
            switch (name)
            {
                case "MOVE":
                    return parts.Keep(new MoveCommand(machine, head, parts.Queue, planner));
                case "TIP":
                    return parts.Keep(new TipCommand(machine, arm, parts.Queue));
                case "LOOKAT":
                    return head == null ? null : parts.Keep(new LookAtCommand(machine, arm, head, parts.Queue, planner));
                case "TWIST":
                    var follower = new TwistFollower(machine, arm);
                    parts.Add(follower.Worker);
                    return parts.Keep(new TwistCommand(machine, follower));
                case "FOLLOW":
                    return parts.Keep(follow ??= new FollowCommand(parts, arm));
                case "PACE":
                    return parts.Keep((follow ??= new FollowCommand(parts, arm)).Pace = new PaceCommand(machine));
                case "FOLLOWPOSE":
                    return parts.Keep(new FollowPoseCommand(arm, follow ??= new FollowCommand(parts, arm)));
                default:
                    return null;
            }
        }

        /// <summary>Only feed-forward weighs an arm, and the heap is small.</summary>
        private static void ForgetMasses(KinematicTree tree)
        {
            foreach (Frame frame in tree.Frames) frame.Inertia = null;
        }
    }
}
