using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Gcode
{
    /// <summary><c>$#</c>: prints the offsets, one to a slice. Those that senders expect and an arm has no use for are zero.</summary>
    [MayAllocate]
    internal sealed class GcodeOffsetsCommand : Command
    {
        private const string Names = "G54G55G56G57G58G59G28G30G92TLOPRB";

        private readonly Output output;
        private readonly Coordinates coordinates;
        private int at;

        public GcodeOffsetsCommand(Machine machine, Coordinates coordinates)
            : base("#", Kind.Report)
        {
            output = machine.Output;
            this.coordinates = coordinates;
        }

        public override Outcome Begin(Line line)
        {
            at = 0;
            return line.AtEnd ? Outcome.Working : Refusals.NoValues();
        }

        public override Outcome Continue()
        {
            string name = Names.Substring(at, 3);
            output.Write(Output.Bytes("[" + name + ":"));
            for (int i = 0; i < (name == "TLO" ? 1 : 6); i++)
            {
                if (i > 0) output.Write(',');
                output.WriteFixed(Offset(name, i) / 1e6f);
            }

            output.WriteLine(name == "PRB" ? ":0]" : "]");
            return (at += 3) < Names.Length ? Outcome.Working : Outcome.Ok;
        }

        private long Offset(string name, int axis)
        {
            if (at < 3 * Coordinates.Systems) return coordinates.Work(at / 3, axis);
            return name == "G92" ? coordinates.Shift[axis] : name == "TLO" ? coordinates.ToolLength : 0;
        }
    }
}
