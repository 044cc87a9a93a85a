using ArmController.Firmware.Control;
using ArmController.Firmware.Features;
using ArmController.Firmware.Motion;
using ArmController.Firmware.Records;
using ArmController.Walking;

namespace ArmController.Firmware.Walking
{
    /// <summary>Builds a biped's parts and commands.</summary>
    [MayAllocate]
    internal sealed class WalkingFeature : Feature
    {
        /// <summary>The length of the queue's spline. A biped queues only joint moves, each to a stop, so five are enough.</summary>
        private const int Knots = 16;

        private Legs legs;
        private Dance[] dances;

        public override void Build(Parts parts, Record record)
        {
            parts.Queue = new MoveQueue(parts.Machine, null, Knots);
            RecordReader reader = record.Find(Section.RockingLegs);
            float fallAngle = reader == null ? BuildWalker(parts, record) : BuildRocker(parts, reader);
            parts.Add(new StanceWatch(parts.Machine, legs, fallAngle));
            if ((reader = record.Find(Section.Gaits)) == null) return;
            dances = new Dance[reader.Byte()];
            for (int i = 0; i < dances.Length; i++) dances[i] = new Dance(reader, parts.Machine.Joints.Length);
        }

        public override Command Make(Parts parts, string name)
        {
            if (name == "GAIT") return new GaitCommand(parts.Machine, legs, dances);
            if (name != "MOVE") return null;
            var planner = new MovePlanner(parts.Machine, parts.Queue, new JointMove(parts.Machine, parts.Queue));
            return parts.Keep(new MoveCommand(parts.Machine, null, parts.Queue, planner));
        }

        /// <summary>Returns the angle of a fall.</summary>
        private float BuildWalker(Parts parts, Record record)
        {
            Machine machine = parts.Machine;
            var settings = new BipedSettings(record, machine.Model.Tree);
            var walker = new Walker(machine, settings);
            var rehearsal = new Rehearsal(machine, settings.Biped);
            legs = walker;
            machine.Torso = new LeggedTorso(machine, settings, walker);
            parts.Mover = new TorsoMover(machine, walker, rehearsal);
            parts.Keep(new WalkCommand(machine, settings.Biped, walker, rehearsal));
            return settings.Biped.FallAngle;
        }

        /// <summary>Returns the angle of a fall.</summary>
        private float BuildRocker(Parts parts, RecordReader reader)
        {
            Machine machine = parts.Machine;
            RockingLegs shape = BipedSettings.ReadRockingLegs(reader, machine.Joints.Length);
            var rocker = new Rocker(machine, shape, reader.Flag());
            legs = rocker;
            machine.Torso = new RockingTorso(rocker);
            parts.Mover = new FixedTorsoMover(shape);
            parts.Keep(new RockCommand(machine, rocker));
            return reader.Float();
        }
    }
}
