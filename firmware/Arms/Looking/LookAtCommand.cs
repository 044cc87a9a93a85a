using ArmController.Firmware.Control;
using ArmController.Firmware.Motion;
using ArmController.Firmware.Protocol;
using ArmController.Kinematics;

namespace ArmController.Firmware.Arms.Looking
{
    /// <summary>
    /// <c>$LookAt=x,y,z</c> queues a move that aims the head. <c>$LookAt=NAME</c> keeps it on a frame of the robot, from the end of the
    /// queued moves until <c>$LookAt=off</c>. <c>$LookAt</c> names that frame.
    /// </summary>
    internal sealed class LookAtCommand : Command
    {
        private readonly Machine machine;
        private readonly Arm arm;
        private readonly MoveQueue queue;
        private readonly MovePlanner planner;
        private readonly HeadTracker head;
        private readonly GazeSearch search;
        private readonly float[] point;
        private Frame subject;
        private Phase phase;

        public LookAtCommand(Machine machine, Arm arm, HeadTracker head, MoveQueue queue, MovePlanner planner)
            : base("LOOKAT", Kind.Report)
        {
            this.machine = machine;
            this.arm = arm;
            this.queue = queue;
            this.planner = planner;
            this.head = head;
            search = new GazeSearch(head.Gaze);
            point = new float[3];
        }

        private enum Phase
        {
            Prepare,
            Search,
            Vet,
            Commit,
            Follow,
            Settle,
        }

        /// <summary>A bit, by index, for each of the head's joints that does not move the tip.</summary>
        private int OwnJoints => Gaze.MaskOf(head.Gaze.Chain.Joints) & ~Gaze.MaskOf(arm.Chain.Joints);

        public override Outcome Begin(Line line)
        {
            if (line.AtEnd) return Report();
            if (queue.Jogging) return MotionRefusals.Jogging();
            bool named = line.Text[line.Position + 1] > '9';
            Outcome outcome = named ? ReadSubject(line) : line.ReadList(point) ?? Go(Phase.Prepare);
            return outcome.Code != 0 ? outcome : machine.Gate.Admit(named && subject == null ? Kind.Choose : Kind.Move) ?? outcome;
        }

        public override Outcome Continue()
        {
            Outcome outcome;
            switch (phase)
            {
                case Phase.Prepare:
                    return Prepare();
                case Phase.Search:
                    outcome = search.Continue();
                    if (outcome != Outcome.Ok) return KeepFollowing(outcome);
                    planner.AimAt(head.Gaze.Values);
                    return Go(Phase.Vet);
                case Phase.Vet:
                    outcome = planner.Vet();
                    if (outcome != Outcome.Ok) return KeepFollowing(outcome);
                    head.Follow(null);
                    return Go(Phase.Commit);
                case Phase.Commit:
                    return planner.Commit();
                case Phase.Follow:
                    return Follow();
                default:
                    return machine.Still ? Outcome.Ok : Outcome.Waiting;
            }
        }

        public override Outcome Interrupt(Outcome refusal) => KeepFollowing(refusal);

        public override void Reset() => head.Follow(null);

        private Outcome Prepare()
        {
            // The queue knows where a head that follows something stands only once it has stopped.
            Outcome obstacle = head.Subject != null && !machine.Still ? Outcome.Waiting : queue.Prepare();
            if (obstacle != null) return obstacle;
            if (head.Subject != null) head.Follow(head.Subject);

            // A camera on the hand has no joints but the arm's.
            int own = OwnJoints;
            head.Gaze.Free = own != 0 ? own : -1;
            search.Start(queue.End, point);
            planner.StartJointMove();
            return Go(Phase.Search);
        }

        /// <summary>After a refusal the head goes on following what it did, from where it stands and not from where the search left it.</summary>
        private Outcome KeepFollowing(Outcome outcome)
        {
            if (outcome.Code != 0 && head.Subject != null) head.Follow(head.Subject);
            return outcome;
        }

        private Outcome Follow()
        {
            if (machine.Checking) return Outcome.Ok;
            if (!machine.Still) return Outcome.Waiting;
            Outcome obstacle = subject == null ? null : queue.Prepare();
            if (obstacle != null) return obstacle;
            head.Gaze.Free = OwnJoints;
            head.Follow(subject);
            if (subject == null) return Outcome.Ok;
            queue.Claim(MachineState.Run);
            queue.Close(null);
            return Go(Phase.Settle);
        }

        [MayAllocate]
        private Outcome ReadSubject(Line line)
        {
            line.Take('=');
            string name = line.ReadName();
            if (!line.AtEnd) return new Outcome(3, "This command takes a point, a name or off, such as 200,0,50 or tool");
            subject = null;
            if (name == "OFF") return Go(Phase.Follow);
            subject = machine.Model.Tree.Find(name) ?? (name == "GRIPPER" ? machine.Model.Tool : null);
            if (subject == null) return Refusals.UnknownName(name);
            int own = OwnJoints;
            if (own == 0) return new Outcome(3, "The head cannot follow anything, because all of its joints move the tip");
            if ((own & Gaze.MaskOf(ChainCompiler.JointsOf(machine.Model.Tree, ChainCompiler.PathTo(subject, true)))) != 0) return new Outcome(3, "'" + subject.Name + "' moves with the head");
            foreach (JointConstraint constraint in machine.Model.Tree.Constraints)
            {
                if ((own & Gaze.MaskOf(constraint.Joints)) != 0) return new Outcome(3, "A head whose joints have combined limits can only be aimed at a point");
            }

            return Go(Phase.Follow);
        }

        [MayAllocate]
        private Outcome Report()
        {
            machine.Output.Message("Following: " + (head.Subject == null ? "off" : head.Subject.Name));
            return Outcome.Ok;
        }

        private Outcome Go(Phase to)
        {
            phase = to;
            return Outcome.Working;
        }
    }
}
