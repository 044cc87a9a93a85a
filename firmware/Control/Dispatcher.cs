using ArmController.Firmware.Protocol;
using ArmController.Firmware.Timing;

namespace ArmController.Firmware.Control
{
    /// <summary>Runs received lines one at a time through the gate, and gives each exactly one <c>ok</c> or <c>error:N</c>.</summary>
    internal sealed class Dispatcher : Worker
    {
        public readonly Replies Replies;
        public readonly Sealer Sealer;

        private readonly Machine machine;
        private readonly Gate gate;
        private readonly Output output;
        private readonly Receiver receiver;
        private readonly LineReader reader;
        private readonly LineNumbers numbers;
        private readonly Commands commands;
        private readonly Command gcode;
        private readonly StatusReporter reporter;
        private Command command;
        private bool lineReady, inCommand;

        /// <summary>The status report that was asked for before the line that is ready, and so goes out before its reply.</summary>
        private int reportDue;

        public Dispatcher(Machine machine, Commands commands, Command gcode, StatusReporter reporter)
        {
            this.machine = machine;
            this.commands = commands;
            this.gcode = gcode;
            this.reporter = reporter;
            gate = machine.Gate;
            output = machine.Output;
            receiver = machine.Receiver;
            reader = new LineReader(receiver);
            numbers = new LineNumbers(output);
            Sealer = new Sealer(output, receiver, machine.Clock);
            Replies = new Replies(output, receiver, machine.Notices);
        }

        /// <summary>Whether a line that has arrived may yet start a motion. One that drives a servo raw ends with that motion.</summary>
        public bool HasLines => receiver.Head != receiver.Tail || (lineReady && (gate.Current & Kind.Probe) != Kind.Probe);

        public override bool Work()
        {
            if (machine.ResetPending) return output.HasRoom && Reset();
            if (!lineReady)
            {
                if (receiver.Head == receiver.Tail || machine.RebootPending) return Replies.Polled && Replies.ReportIdle();
                lineReady = reader.Read();
                reportDue = reporter.Due;
                Brief = !lineReady;
                return true;
            }

            if (!output.HasRoom || reportDue - reporter.Sent > 0) return false;
            Outcome outcome;
            if (inCommand)
            {
                // The command threw, and its line is owed a reply all the same.
                outcome = Refusals.Crashed();
            }
            else
            {
                inCommand = true;
                if (command == null) outcome = Begin();
                else if ((outcome = gate.Review()) == null) outcome = command.Continue();
                else if (outcome != Outcome.Waiting) outcome = command.Interrupt(outcome);
            }

            inCommand = false;
            if (outcome == Outcome.Working) return true;
            if (outcome != Outcome.Waiting) return End(outcome);
            if (machine.Locked && receiver.Head != receiver.Tail) machine.ProlongLock();
            return false;
        }

        /// <summary>Null for a line that is not to be run.</summary>
        private Outcome Begin()
        {
            if (!Replies.Admit(reader)) return null;
            machine.BeginLine();
            gate.Heard = machine.Notices.KnownTo(reader);
            Line line = reader.Line;
            if (reader.Damaged) return Refusals.Overflow();
            if (reader.TooLong) return Refusals.TooLong();
            if (reader.Star >= 0 || line.Text[0] == 'M')
            {
                Outcome verdict = numbers.Check(reader);
                if (verdict != null) return verdict;
            }

            // A percent sign marks the ends of a program file.
            if (line.AtEnd || (line.Length == 1 && line.Take('%'))) return Outcome.Ok;
            command = line.Take('$') ? commands.Find(line) : gcode;
            return command == null ? Refusals.UnknownCommand() : gate.Admit(command.Needs) ?? command.Begin(line);
        }

        private bool End(Outcome outcome)
        {
            Needs kind = gate.Current;
            gate.Current = Needs.Nothing;
            command = null;
            lineReady = false;
            Brief = true;
            if (outcome == Outcome.Ok)
            {
                Replies.Accept(reader.Number);
            }
            else if (outcome != null && outcome == numbers.Mismatch && reader.Number < 0)
            {
                Replies.RefuseGarbled(outcome);
            }
            else if (outcome != null)
            {
                Replies.Refuse(reader.Number, outcome);
                machine.Lock(kind == Kind.Mode);
            }

            return true;
        }

        private bool Reset()
        {
            End(null);
            inCommand = false;
            reader.Clear();
            numbers.Reset();
            Replies.EndSession();
            machine.Reset();
            gcode.Reset();
            commands.Reset();
            return true;
        }
    }
}
