using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;
using ArmController.Firmware.Records;

namespace ArmController.Firmware.Storage
{
    /// <summary><c>$Pull</c> prints the record in force as "[REC:HEX]" lines.</summary>
    [MayAllocate]
    internal sealed class PullCommand : Command
    {
        private const int BytesPerLine = 40;

        private readonly Machine machine;
        private byte[] bytes;
        private int count;

        public PullCommand(Machine machine)
            : base("PULL", Kind.Inspect) => this.machine = machine;

        public override Outcome Begin(Line line)
        {
            if (!line.AtEnd) return Refusals.NoValues();
            if (machine.Joints.Length == 0) return new Outcome(7, "No robot is stored on this board");
            bytes = RecordStore.LoadUnchecked(machine.Board, machine.RecordSlot);
            count = 0;
            return Outcome.Working;
        }

        public override Outcome Continue()
        {
            Output output = machine.Output;
            output.Write(Output.Bytes("[REC:"));
            byte[] text = output.Buffer, digits = Output.Bytes("0123456789ABCDEF");
            int at = output.Length;
            for (int stop = count + BytesPerLine; count < stop && count < bytes.Length; count++)
            {
                text[at++] = digits[bytes[count] >> 4];
                text[at++] = digits[bytes[count] & 15];
            }

            output.Length = at;
            output.WriteLine("]");
            if (count < bytes.Length) return Outcome.Working;
            bytes = null;
            return Outcome.Ok;
        }

        public override void Reset() => bytes = null;
    }
}
