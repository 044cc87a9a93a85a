using ArmController.Firmware.Control;
using ArmController.Firmware.Joints;
using ArmController.Firmware.Records;

namespace ArmController.Firmware.Gcode
{
    /// <summary>
    /// A gripper that lifts a pen. It rises before a line's move and falls after it, so only a move with both ends on the paper draws.
    /// </summary>
    internal sealed class Pen
    {
        public const float Up = 0, Down = 100;

        /// <summary>Where it goes after the present line's move, or <see cref="GcodePause.Stay"/>.</summary>
        public float Afterwards;

        private const int ResetInMotion = 3;

        /// <summary>The height that a retract in machine coordinates counts as.</summary>
        private const long Retracted = 1000000;

        private readonly Machine machine;
        private readonly Gripper gripper;

        /// <summary>The arm cannot move in Z, so Z works the pen.</summary>
        private readonly bool flat;

        /// <summary>The programmed work Z in millionths of a millimetre, and what the present line makes of it.</summary>
        private long height, next;

        /// <summary>Whether the line lifts it by its height or by parking, rather than by M5 or S0.</summary>
        private bool raised;

        public Pen(Machine machine, RecordReader reader)
        {
            this.machine = machine;
            gripper = machine.Servos.Gripper;
            gripper.IsPen = true;
            flat = reader.Flag();
        }

        /// <summary>
        /// Turns what a checked line says of the pen into its <see cref="GcodeBlock.Grip"/> and <see cref="Afterwards"/>.
        /// </summary>
        public void Read(GcodeBlock block, bool jog)
        {
            Afterwards = GcodePause.Stay;
            next = block.Parks && height < 0 ? 0 : height;
            if (flat) ReadHeight(block, jog);

            // CAM starts its spindle above the work, and that must not draw the way to the first cut.
            bool above = next > 0 && (block.Moves || block.Grip > Up);
            if (above && block.Grip > Up && block.Has(Group.Gripper)) Explain();
            raised = above || block.Parks;
            if (raised || (gripper.Moving && block.Grip == GcodePause.Stay)) block.Grip = Up;

            // A jog sets no height for the next program.
            if (jog && (raised || Afterwards == Down)) next = 0;
            if (block.Codes[Group.Stop] < Code.End) return;
            Afterwards = Up;
            next = 0;
        }

        /// <summary>The line has been carried out.</summary>
        public void Adopt(GcodeBlock block)
        {
            height = next;
            if (Afterwards == Down) block.Codes[Group.Gripper] = Code.Close;
            else if (Afterwards == Up || raised) block.Codes[Group.Gripper] = Code.Open;
        }

        /// <summary>Lifts it, and says whether it could. An alarm other than the reset's own leaves everything as it is.</summary>
        public bool Reset()
        {
            height = 0;
            if (!machine.Homed || (machine.Alarm != null && machine.Alarm.Code != ResetInMotion)) return false;
            gripper.Set(Up);
            return true;
        }

        [MayAllocate]
        private void Explain() => machine.Output.Message("The pen stays up while Z is above 0");

        /// <summary>Takes Z out of the line's move.</summary>
        private void ReadHeight(GcodeBlock block, bool jog)
        {
            if (block.Codes[Group.Plane] != Code.PlaneXy && block.Codes[Group.Motion] > Code.Line) block.Codes[Group.Motion] = Code.Line;
            if ((block.Words & Word.Z) == 0) return;
            long z = block.Exact(2);
            int once = block.Codes[Group.Once];
            if (once == Code.SetShift || (once == Code.SetWork && block.Get('L') == 20)) next = z;
            if (!block.Moves) return;
            block.Words &= ~Word.Z;
            bool relative = block.Codes[Group.Distance] == Code.Relative;
            if (block.Parks || once == Code.MachineCoordinates) next = Retracted;
            else if (relative && z == 0) return;
            else next = relative && !jog ? height + z : z;
            bool lifted = block.Has(Group.Gripper) && block.Codes[Group.Gripper] == Code.Open;
            if (!lifted && (next < 0 || (next == 0 && height > 0))) Afterwards = Down;
            if (height > 0) block.Grip = Up;
        }
    }
}
