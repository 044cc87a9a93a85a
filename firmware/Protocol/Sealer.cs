using System;
using ArmController.Firmware.Timing;

namespace ArmController.Firmware.Protocol
{
    /// <summary>Seals every outgoing line for as long as a checking sender keeps saying that it is there.</summary>
    internal sealed class Sealer : Worker
    {
        private const int LapseMicroseconds = 1000000, BytesPerSlice = 72;

        /// <summary>Taking a blank from each of four bytes sets a top bit if any of them is below one.</summary>
        private const int Blanks = 0x20202020, TopBits = unchecked((int)0x80808080);

        private readonly Output output;
        private readonly Receiver receiver;
        private readonly FrameClock clock;
        private long lapses;
        private int hash = Seal.Start;

        public Sealer(Output output, Receiver receiver, FrameClock clock)
        {
            this.output = output;
            this.receiver = receiver;
            this.clock = clock;
            Brief = true;
        }

        /// <summary>A checking sender is there. What has been written already goes as it is.</summary>
        public void Renew()
        {
            receiver.Checked = true;
            lapses = clock.FrameStart + LapseMicroseconds;
            if (output.Sealed < 0) output.Sealed = output.Length;
        }

        public override bool Work()
        {
            int at = output.Sealed;
            if (at < 0) return false;
            if (clock.FrameStart > lapses) receiver.Checked = false;
            if (at == output.Length)
            {
                if (!receiver.Checked) output.Sealed = -1;
                return false;
            }

            byte[] text = output.Buffer;
            int first = at, sum = hash, stop = output.Length < at + BytesPerSlice ? output.Length : at + BytesPerSlice;

            // Four bytes at a time, for little more than half of the opcodes, while none of them can be a control character.
            for (int last = stop - 4; at <= last; at += 4)
            {
                int four = text[at] << 24 | text[at + 1] << 16 | text[at + 2] << 8 | text[at + 3];
                if (((four - Blanks) & TopBits) != 0) break;
                sum = (int)(((long)sum << 32 | (uint)four) % Seal.Prime);
            }

            for (int b; at < stop && (b = text[at]) != '\r'; at++) sum = (sum << 8 | b) % Seal.Prime;
            hash = sum;
            output.Sealed = at < stop && output.Length + Seal.Length <= text.Length ? EndLine(at) : at;
            return output.Sealed != first;
        }

        /// <summary>Puts the seal before a line's CR LF, and returns where the next line starts.</summary>
        private int EndLine(int at)
        {
            if (hash != Seal.Start)
            {
                Array.Copy(output.Buffer, at, output.Buffer, at + Seal.Length, output.Length - at);
                Seal.Write(output.Buffer, at, hash);
                output.Length += Seal.Length;
                at += Seal.Length;
            }

            hash = Seal.Start;
            return at + 2 < output.Length ? at + 2 : output.Length;
        }
    }
}
