using System;
using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Control
{
    /// <summary>Makes the command for what follows a '$', in upper case; or returns null.</summary>
    internal delegate Command CommandMaker(string name);

    /// <summary>The <c>$</c> commands. A few are kept. The others take no memory between lines: each line gets a new one.</summary>
    internal sealed class Commands
    {
        /// <summary>No command's name is longer.</summary>
        private const int LongestName = 12;

        private readonly CommandMaker maker;
        private Command[] kept = new Command[0];

        public Commands(CommandMaker maker) => this.maker = maker;

        [MayAllocate]
        public Command Keep(Command command)
        {
            var longer = new Command[kept.Length + 1];
            Array.Copy(kept, longer, kept.Length);
            longer[kept.Length] = command;
            kept = longer;
            return command;
        }

        /// <summary>The command whose name comes next in a line, which it passes over; or null.</summary>
        public Command Find(Line line)
        {
            int first = line.Text[line.Position];
            foreach (Command candidate in kept)
            {
                if (candidate.Name[0] == first && line.TakeName(candidate.Name)) return candidate;
            }

            return Make(line, first);
        }

        public void Reset()
        {
            foreach (Command command in kept) command.Reset();
        }

        /// <summary>A numbered setting has no name.</summary>
        [MayAllocate]
        private Command Make(Line line, int first)
        {
            byte[] text = line.Text;
            int start = line.Position, end = start;
            if (line.AtEnd || (first >= '0' && first <= '9')) return maker("");
            for (; end < line.Length && text[end] != '='; end++)
            {
                if (text[end] == 0 || text[end] > '~' || end - start == LongestName) return null;
            }

            line.Position = end;
            return end == start ? null : maker(System.Text.Encoding.UTF8.GetString(text, start, end - start));
        }
    }
}
