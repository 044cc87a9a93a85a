using System;
using ArmController.Firmware.Boards;
using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;
using ArmController.Firmware.Records;

namespace ArmController.Firmware.Storage
{
    /// <summary>
    /// <c>$Push</c> takes a new record: "$Push=LENGTH" begins, each "$Push=+HEX" adds bytes, and a bare "$Push" checks it, puts it in force
    /// and restarts the board. The bytes go to the spare slot of flash as they come. Flash may block for long, and a restart drops the
    /// pulses, so the servos must be off.
    /// </summary>
    [MayAllocate]
    internal sealed class PushCommand : Command
    {
        private const int BytesPerSlice = 32;

        /// <summary>Each write costs the file system a block, so they are few.</summary>
        private const int BytesPerWrite = 1024;

        private readonly Machine machine;
        private Line line;

        /// <summary>The bytes that are not written yet; null outside a push.</summary>
        private byte[] piece;
        private int length, written, count;

        public PushCommand(Machine machine)
            : base("PUSH", Kind.Store) => this.machine = machine;

        private int Slot => RecordStore.Spare(machine.RecordSlot);

        public override Outcome Begin(Line line)
        {
            if (line.AtEnd) return Store();
            this.line = line;
            line.Take('=');
            if (line.Take('+')) return piece == null ? Refuse(3, "Send $Push=LENGTH first") : Continue();
            length = line.ReadWhole();
            if (length < 0 || length > Record.MaxLength || !line.AtEnd)
            {
                return Refuse(3, "The length must be from 0 to " + Record.MaxLength.ToString());
            }

            piece = new byte[BytesPerWrite];
            written = count = 0;
            return Outcome.Ok;
        }

        public override Outcome Continue()
        {
            for (int i = 0; i < BytesPerSlice; i++)
            {
                if (line.AtEnd) return Outcome.Ok;
                int high = Digit(line.Text[line.Position]), low = Digit(line.Text[line.Position + 1]);
                if (high < 0 || low < 0 || written + count == length)
                {
                    return Refuse(2, "The data is not hexadecimal, or longer than announced");
                }

                line.Position += 2;
                piece[count++] = (byte)(high * 16 + low);
                if (count == BytesPerWrite || written + count == length) return Write();
            }

            return Outcome.Working;
        }

        public override void Reset() => piece = null;

        private static int Digit(int c) => c >= '0' && c <= '9' ? c - '0' : c >= 'A' && c <= 'F' ? c - 'A' + 10 : -1;

        private Outcome Write()
        {
            try
            {
                if (written == 0) machine.Board.Save(Slot, new byte[0]);
                machine.Board.Append(Slot, piece, count);
            }
            catch (Exception exception)
            {
                return Fail(exception);
            }

            written += count;
            count = 0;
            return Outcome.Working;
        }

        private Outcome Store()
        {
            bool complete = piece != null && length > 0 && written == length;
            piece = null;
            try
            {
                var stored = new StoredRecord(machine.Board, Slot);
                string flaw = FindFlaw(complete && stored.Length == length ? stored.Open() : null, machine.Board.Chip);
                if (flaw != null) return Refuse(7, flaw + "; the old one stays in force");
                RecordStore.PutInForce(machine.Board, Slot);
            }
            catch (Exception exception)
            {
                return Fail(exception);
            }

            machine.Output.Message("Stored. Restarting");
            machine.RequestReboot();
            return Outcome.Ok;
        }

        /// <summary>A record that fails later, while its parts are built, is passed over at the restart.</summary>
        private static string FindFlaw(Record record, Chip chip)
        {
            if (record == null) return "The record is incomplete, damaged or of another version";
            if (new BoardSettings(chip, record).Chip != chip) return "The record is for another chip; correct board.chip";
            return Image.BodyOf(record) == null ? "The record has no joints" : Image.Lack(record);
        }

        private Outcome Fail(Exception exception) =>
            Refuse(7, "The record could not be read or stored (" + exception.Message + "); the old one stays in force");

        private Outcome Refuse(int code, string reason)
        {
            piece = null;
            return new Outcome(code, reason);
        }
    }
}
