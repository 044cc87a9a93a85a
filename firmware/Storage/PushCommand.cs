using System;
using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;
using ArmController.Firmware.Records;

namespace ArmController.Firmware.Storage
{
    /// <summary>
    /// <c>$Push</c> takes a new record: "$Push=LENGTH" begins, each "$Push=+HEX" adds bytes, and a bare "$Push" checks it, stores it and
    /// restarts the board. Flash may block for long, and a restart drops the pulses, so the servos must be off.
    /// </summary>
    [MayAllocate]
    internal sealed class PushCommand : Command
    {
        private const int BytesPerSlice = 32;

        private readonly Machine machine;
        private Line line;
        private byte[] bytes;
        private int count;

        public PushCommand(Machine machine)
            : base("PUSH", Kind.Store) => this.machine = machine;

        public override Outcome Begin(Line line)
        {
            if (line.AtEnd) return Store();
            this.line = line;
            line.Take('=');
            if (line.Take('+')) return bytes == null ? Refuse(3, "Send $Push=LENGTH first") : Continue();
            int length = line.ReadWhole();
            if (length < 0 || length > Record.MaxLength || !line.AtEnd) return Refuse(3, "The length must be from 0 to " + Record.MaxLength.ToString());
            bytes = new byte[length];
            count = 0;
            return Outcome.Ok;
        }

        public override Outcome Continue()
        {
            for (int i = 0; i < BytesPerSlice; i++)
            {
                if (line.AtEnd) return Outcome.Ok;
                int high = Digit(line.Text[line.Position]), low = Digit(line.Text[line.Position + 1]);
                if (high < 0 || low < 0 || count == bytes.Length) return Refuse(2, "The data is not hexadecimal, or longer than announced");
                line.Position += 2;
                bytes[count++] = (byte)(high * 16 + low);
            }

            return Outcome.Working;
        }

        public override void Reset() => bytes = null;

        private static int Digit(int c) => c >= '0' && c <= '9' ? c - '0' : c >= 'A' && c <= 'F' ? c - 'A' + 10 : -1;

        private Outcome Store()
        {
            Record record = bytes != null && count == bytes.Length ? Record.Open(bytes) : null;
            if (record == null) return Refuse(7, "The record is incomplete, damaged or of another version; the old one stays in force");
            try
            {
                if (new BoardSettings(machine.Board.Chip, record).Chip != machine.Board.Chip)
                {
                    return Refuse(7, "The record is for another chip; correct board.chip. The old one stays in force");
                }

                string lack = Image.Lack(record);
                if (lack != null) return Refuse(7, lack + "; the old record stays in force");
                if (new RobotModel(record).Tree.Joints.Length == 0) return Refuse(7, "The record has no joints; the old one stays in force");
                RecordStore.Save(machine.Board, bytes);
            }
            catch (Exception exception)
            {
                return Refuse(7, "The record could not be read or stored (" + exception.Message + "); the old one stays in force");
            }

            bytes = null;
            machine.Output.Message("Stored. Restarting");
            machine.RequestReboot();
            return Outcome.Ok;
        }

        private Outcome Refuse(int code, string reason)
        {
            bytes = null;
            return new Outcome(code, reason);
        }
    }
}
