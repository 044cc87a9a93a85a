using ArmController.Firmware.Control;
using ArmController.Firmware.Features;
using ArmController.Firmware.Motion;
using ArmController.Firmware.Records;

namespace ArmController.Firmware.Walking
{
    /// <summary>Builds a biped's parts and commands.</summary>
    [MayAllocate]
    internal sealed class WalkingFeature : Feature
    {
        /// <summary>The length of the queue's spline. A biped queues only joint moves, which take two knots each.</summary>
        private const int Knots = 64;

        public override void Build(Parts parts, Record record)
        {
            Machine machine = parts.Machine;
            var settings = new BipedSettings(record.Find(Section.Biped), machine.Model.Tree);
            var walker = new Walker(machine, settings);
            var rehearsal = new Rehearsal(machine, settings.Biped);
            machine.Torso = new LeggedTorso(machine, settings, walker);
            parts.Queue = new MoveQueue(machine, null, Knots);
            parts.Mover = new TorsoMover(machine, walker, rehearsal);
            parts.Add(new StanceWatch(machine, walker, settings.Biped.FallAngle));
            parts.Keep(new WalkCommand(machine, settings.Biped, walker, rehearsal));
        }

        public override Command Make(Parts parts, string name)
        {
            if (name != "MOVE") return null;
            var planner = new MovePlanner(parts.Machine, parts.Queue, new JointMove(parts.Machine, parts.Queue));
            return parts.Keep(new MoveCommand(parts.Machine, null, parts.Queue, planner));
        }
    }
}
