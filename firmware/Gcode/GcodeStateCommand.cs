using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Gcode
{
    /// <summary><c>$G</c>: prints the modes. Senders ask for it all through a job, so it allocates nothing.</summary>
    internal sealed class GcodeStateCommand : Command
    {
        private static readonly byte[] Opening = Output.Bytes("[GC:G"), FeedMode = Output.Bytes(" G94");

        private readonly Machine machine;
        private readonly Output output;
        private readonly GcodeModes modes;

        public GcodeStateCommand(Machine machine, GcodeModes modes)
            : base("G", Kind.Report)
        {
            this.machine = machine;
            output = machine.Output;
            this.modes = modes;
        }

        public override Outcome Begin(Line line)
        {
            if (!line.AtEnd) return Refusals.NoValues();
            int[] codes = modes.Codes;
            output.Write(Opening);
            output.WriteInt(codes[Group.Motion] / 10);
            Write('G', codes[Group.Work] / 10);
            for (int group = Group.Plane; group <= Group.Distance; group++) Write('G', codes[group] / 10);
            output.Write(FeedMode);
            Write('M', codes[Group.Gripper] / 10);
            Write('M', codes[Group.Coolant] / 10);
            Write('T', modes.Tool);
            Write('F', (int)(modes.Feed / (codes[Group.Units] == Code.Inches ? 25.4f : 1) + 0.5f));
            bool closed = codes[Group.Gripper] == Code.Close && !machine.Checking;
            Write('S', closed ? machine.Servos.Grip : modes.Grip < 0 ? 0 : (int)(modes.Grip + 0.5f));
            output.Write(']');
            output.EndLine();
            return Outcome.Ok;
        }

        private void Write(char letter, int value)
        {
            output.Write(' ');
            output.Write(letter);
            output.WriteInt(value);
        }
    }
}
