using ArmController.Firmware.Motion;
using ArmController.Firmware.Protocol;
using ArmController.Firmware.Safety;

namespace ArmController.Firmware.Control
{
    /// <summary>Runs received lines one at a time, and gives each exactly one <c>ok</c> or <c>error:N</c>.</summary>
    internal sealed class Dispatcher : Worker
    {
        private static readonly byte[] OkLine = Output.Bytes("ok\r\n");

        /// <summary>After a refused move, later ones are refused too, until this long has passed without one.</summary>
        private const int QuietMicroseconds = 500000;

        private readonly Machine machine;
        private readonly Output output;
        private readonly Receiver receiver;
        private readonly LineReader reader;
        private readonly LineNumbers numbers;
        private readonly Command[] commands;
        private readonly Command gcode;
        private Command command;
        private bool lineReady, inCommand, locked;
        private long lockedUntil;

        public Dispatcher(Machine machine, Receiver receiver, Command[] commands, Command gcode)
        {
            this.machine = machine;
            this.receiver = receiver;
            this.commands = commands;
            this.gcode = gcode;
            output = machine.Output;
            reader = new LineReader(receiver);
            numbers = new LineNumbers(output);
        }

        public override bool Work()
        {
            if (machine.ResetPending) return output.HasRoom && Reset();
            if (!lineReady)
            {
                if (receiver.Head == receiver.Tail || machine.RebootPending) return false;
                lineReady = reader.Read();
                return true;
            }

            if (!output.HasRoom) return false;
            Outcome outcome;
            if (inCommand)
            {
                // The command threw, and its line is owed a reply all the same.
                outcome = Refusals.Crashed();
            }
            else
            {
                inCommand = true;
                outcome = command == null ? Begin() : command.Continue();
            }

            inCommand = false;
            if (outcome == Outcome.Working) return true;
            if (outcome != Outcome.Waiting)
            {
                Reply(outcome);
                return true;
            }

            // Moves that sit in the buffer behind a dwell came without a pause, however late they are read.
            if (locked && machine.Clock.FrameStart < lockedUntil && receiver.Head != receiver.Tail) Lock();
            return false;
        }

        private Outcome Begin()
        {
            machine.LineCount++;
            Line line = reader.Line;
            if (reader.Damaged) return Refusals.Overflow();
            if (reader.TooLong) return Refusals.TooLong();
            if (reader.Star >= 0 || line.Text[0] == 'M')
            {
                Outcome verdict = numbers.Check(reader);
                if (verdict != null) return verdict;
            }

            if (line.AtEnd) return Outcome.Ok;
            command = line.Take('$') ? Find(line) : gcode;
            if (command == null) return Refusals.UnknownCommand();
            if (locked)
            {
                locked = machine.Clock.FrameStart < lockedUntil && !(command is UnlockCommand || command is HomeCommand);
                if (locked && command.Moves(line)) return Refusals.AfterRefusal();
            }

            return command.Begin(line);
        }

        private Command Find(Line line)
        {
            int first = line.Text[line.Position];
            foreach (Command candidate in commands)
            {
                byte[] name = candidate.Name;
                if (name.Length == 0 ? first == 0 || (first >= '0' && first <= '9') : name[0] == first && line.TakeName(name)) return candidate;
            }

            return null;
        }

        private void Reply(Outcome outcome)
        {
            Command replied = command;
            command = null;
            lineReady = false;
            if (outcome == Outcome.Ok)
            {
                output.Write(OkLine);
                return;
            }

            Refuse(outcome);

            // A line that could not be read may have been a move. A numbered one is guarded by its sequence instead.
            bool moves = replied == null ? reader.Damaged || reader.TooLong : replied.Moves(reader.Line);
            if (moves && machine.Alarm == null && machine.Homed) Lock();
        }

        private void Lock()
        {
            locked = true;
            lockedUntil = machine.Clock.FrameStart + QuietMicroseconds;
        }

        [MayAllocate]
        private void Refuse(Outcome outcome)
        {
            output.Message(outcome.Reason);
            output.WriteLine("error:" + outcome.Code.ToString());
        }

        private bool Reset()
        {
            command = null;
            lineReady = inCommand = locked = false;
            reader.Clear();
            numbers.Reset();
            machine.Reset();
            gcode.Reset();
            foreach (Command each in commands) each.Reset();
            return true;
        }
    }
}
