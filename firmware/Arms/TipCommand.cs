using ArmController.Firmware.Control;
using ArmController.Firmware.Motion;
using ArmController.Firmware.Protocol;
using ArmController.Kinematics;

namespace ArmController.Firmware.Arms
{
    /// <summary><c>$Tip=NAME</c>: chooses the frame that moves and is reported, once queued moves have finished. <c>$Tip</c> names it.</summary>
    [MayAllocate]
    internal sealed class TipCommand : Command
    {
        private readonly Machine machine;
        private readonly Arm arm;
        private readonly MoveQueue queue;
        private Frame tip;

        public TipCommand(Machine machine, Arm arm, MoveQueue queue)
            : base("TIP", Kind.Report)
        {
            this.machine = machine;
            this.arm = arm;
            this.queue = queue;
        }

        public override Outcome Begin(Line line)
        {
            if (!line.Take('='))
            {
                machine.Output.Message("Tip: " + machine.Tip.Name);
                return Outcome.Ok;
            }

            Outcome refusal = machine.Gate.Admit(Kind.Choose);
            if (refusal != null) return refusal;
            string name = line.ReadName();
            if (name.Length == 0 || !line.AtEnd) return new Outcome(3, "This command takes a name, as in $Tip=tool");
            tip = machine.Model.Tree.Find(name);
            return tip == null ? Refusals.UnknownName(name) : Outcome.Working;
        }

        public override Outcome Continue() => tip == machine.Tip ? Outcome.Ok : machine.Still ? Use(tip) : Outcome.Waiting;

        public override void Reset()
        {
            if (machine.Tip != machine.Model.Tool) Use(machine.Model.Tool);
        }

        private Outcome Use(Frame frame)
        {
            var chain = new Chain(machine.Model.Tree, frame);
            if (chain.Joints.Length == 0) return new Outcome(3, "No joint moves '" + frame.Name + "'");
            arm.Use(chain);
            queue.Revision++;
            return Outcome.Ok;
        }
    }
}
