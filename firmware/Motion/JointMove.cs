using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Motion
{
    /// <summary>A straight line in joint space, to the values in <see cref="Move.End"/>.</summary>
    internal class JointMove : Move
    {
        public readonly TravelLimits Limits;

        protected readonly MoveQueue Queue;

        public JointMove(Machine machine, MoveQueue queue)
            : base(new float[machine.Joints.Length])
        {
            Limits = new TravelLimits(machine.Model.Tree);
            Queue = queue;
        }

        public virtual void Start() => ToolShare = 0;

        public override Outcome Vet()
        {
            if (!Limits.Confine(Queue.End, End)) return Limits.Refusal();
            Length = Queue.DraftJointMove(End);
            return Outcome.Ok;
        }
    }
}
