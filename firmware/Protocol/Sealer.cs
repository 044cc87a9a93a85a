using System;
using ArmController.Firmware.Timing;

namespace ArmController.Firmware.Protocol
{
    /// <summary>Seals every outgoing line for as long as a checking sender keeps saying that it is there.</summary>
    internal sealed class Sealer
    {
        private const int LapseMicroseconds = 1000000, BytesPerSlice = 100;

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
        }

        /// <summary>A checking sender is there. What has been written already goes as it is.</summary>
        public void Renew()
        {
            receiver.Checked = true;
            lapses = clock.FrameStart + LapseMicroseconds;
            if (output.Sealed < 0) output.Sealed = output.Length;
        }

        /// <summary>One slice, while the output is being sealed. False if there was nothing to do.</summary>
        public bool Work()
        {
            int at = output.Sealed;
            if (clock.FrameStart > lapses) receiver.Checked = false;
            if (at == output.Length)
            {
                if (!receiver.Checked) output.Sealed = -1;
                return false;
            }

            byte[] text = output.Buffer;
            int first = at, sum = hash, stop = output.Length < at + BytesPerSlice ? output.Length : at + BytesPerSlice;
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
