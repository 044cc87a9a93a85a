using ArmController.Firmware.Arms;
using ArmController.Firmware.Arms.Looking;
using ArmController.Firmware.Arms.Twisting;
using ArmController.Firmware.Control;
using ArmController.Firmware.Gcode;
using ArmController.Firmware.Motion;
using ArmController.Firmware.Records;

namespace ArmController.Firmware.Loop
{
    /// <summary>Makes the move queue and the commands that fill it.</summary>
    internal sealed class MotionParts
    {
        public readonly MoveQueue Queue;

        /// <summary>The command for every line that does not begin with '$'.</summary>
        public readonly Command Gcode;

        public MotionParts(Machine machine, Record record, Parts parts)
        {
            var arm = new Arm(machine, record);

            // A biped queues only joint moves, which take two knots each.
            Queue = new MoveQueue(machine, arm.Head, arm.Chain == null ? 64 : 96);
            var planner = new MovePlanner(machine, arm, Queue);
            var coordinates = new Coordinates(machine, arm, Queue);
            var modes = new GcodeModes();
            var gcode = new GcodeCommand(machine, arm, Queue, planner, coordinates, modes);
            Gcode = gcode;
            parts.Add(new JogCommand(gcode));
            parts.Add(new GcodeStateCommand(machine, modes));
            parts.Add(new GcodeOffsetsCommand(machine, coordinates));
            parts.Add(new MoveCommand(machine, arm.Head, Queue, planner));
            parts.Add(new TwistCommand(machine, arm.Chain == null ? null : new TwistFollower(machine, arm, parts)));
            parts.Add(new TipCommand(machine, arm, Queue));
            parts.Add(new LookAtCommand(machine, arm, Queue, planner));
            if (arm.Head != null) parts.Add(arm.Head);
        }
    }
}
