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
        private StoredRecord record;

        public PullCommand(Machine machine)
            : base("PULL", Kind.Inspect) => this.machine = machine;

        public override Outcome Begin(Line line)
        {
            if (!line.AtEnd) return Refusals.NoValues();
            if (machine.Joints.Length == 0) return new Outcome(7, "No robot is stored on this board");
            record = new StoredRecord(machine.Board, machine.RecordSlot);
            return Outcome.Working;
        }

        public override Outcome Continue()
        {
            if (!record.Take(BytesPerLine)) return Outcome.Ok;
            Output output = machine.Output;
            output.Write(Output.Bytes("[REC:"));
            byte[] bytes = record.Piece, text = output.Buffer, digits = Output.Bytes("0123456789ABCDEF");
            int at = output.Length;
            for (int i = record.Start, end = record.End; i < end; i++)
            {
                text[at++] = digits[bytes[i] >> 4];
                text[at++] = digits[bytes[i] & 15];
            }

            output.Length = at;
            output.WriteLine("]");
            return Outcome.Working;
        }
    }
}
