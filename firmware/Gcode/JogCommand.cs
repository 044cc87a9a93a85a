using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Gcode
{
    /// <summary><c>$J=...</c>: a line that can be cancelled, goes as far as it can, and leaves the G-code modes alone.</summary>
    internal sealed class JogCommand : Command
    {
        private readonly GcodeCommand gcode;

        public JogCommand(GcodeCommand gcode)
            : base("J", Kind.Jog) => this.gcode = gcode;

        public override Outcome Begin(Line line) => line.Take('=') ? gcode.Begin(line, true) : GcodeRefusals.BadJog();

        public override Outcome Continue() => gcode.Continue();
    }
}
