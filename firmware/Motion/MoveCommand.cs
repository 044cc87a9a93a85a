using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;
using ArmController.Kinematics;

namespace ArmController.Firmware.Motion
{
    /// <summary><c>$Move=q1,...,qn</c>: queues a move to joint values.</summary>
    internal sealed class MoveCommand : Command
    {
        private readonly Machine machine;
        private readonly Rider rider;
        private readonly MoveQueue queue;
        private readonly MovePlanner planner;
        private readonly float[] values;
        private bool started, vetted;

        public MoveCommand(Machine machine, Rider rider, MoveQueue queue, MovePlanner planner)
            : base("MOVE", Kind.Move)
        {
            this.machine = machine;
            this.rider = rider;
            this.queue = queue;
            this.planner = planner;
            values = new float[machine.Joints.Length];
        }

        public override Outcome Begin(Line line)
        {
            Outcome refusal = queue.Jogging ? MotionRefusals.Jogging() : line.ReadList(values);
            if (refusal != null) return refusal;
            started = vetted = false;
            return Outcome.Working;
        }

        public override Outcome Continue()
        {
            if (vetted) return planner.Commit();
            if (started)
            {
                Outcome outcome = planner.Vet();
                vetted = outcome == Outcome.Ok;
                return vetted ? Outcome.Working : outcome;
            }

            Outcome obstacle = queue.Prepare();
            if (obstacle != null) return obstacle;
            foreach (Joint joint in machine.Joints)
            {
                int i = joint.Index;
                values[i] = rider != null && rider.Owns(joint) ? queue.End[i] : values[i] / joint.UserUnits;
            }

            planner.StartJointMove();
            planner.AimAt(values);
            started = true;
            return Outcome.Working;
        }
    }
}
