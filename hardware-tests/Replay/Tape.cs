using System;

namespace ArmController.Replay
{
    /// <summary>What a tape can hold next. Each mark is followed by what the board answered, or by what the firmware put out.</summary>
    internal enum Mark
    {
        End,
        Boot,
        Now,
        SerialRead,
        I2cTransfer,
        DigitalRead,
        AnalogRead,
        Load,
        Garbage,
        CollectGarbage,
        Output,
        SizeOf,
    }

    /// <summary>A recording of every answer that a board gave the firmware: numbers of seven bits a byte, lowest first.</summary>
    internal sealed class Tape
    {
        /// <summary>Set when the firmware asks for something other than what was recorded. It catches exceptions, so one is not enough.</summary>
        public string Divergence;

        private readonly byte[][] parts;
        private int part, position;

        /// <summary>A tape comes in parts, because one assembly holds at most 64 KB of constants.</summary>
        public Tape(byte[][] parts) => this.parts = parts;

        public Mark Next => part == parts.Length ? Mark.End : (Mark)parts[part][position];

        /// <summary>Passes over a mark and returns its number.</summary>
        public long Take(Mark mark)
        {
            if (Next != mark)
            {
                Divergence ??= "the firmware asked for mark " + ((int)mark).ToString() + " where the tape has " + ((int)Next).ToString();
                throw new InvalidOperationException();
            }

            Byte();
            long value = 0;
            for (int shift = 0, b = 0x80; b >= 0x80; shift += 7) value |= (long)((b = Byte()) & 0x7F) << shift;
            return value;
        }

        /// <summary>Stands for some bytes on a tape.</summary>
        public static int Digest(byte[] bytes, int offset, int count)
        {
            int digest = 0;
            for (int i = 0; i < count; i++) digest = (digest * 257 + bytes[offset + i] + 1) % 16381;
            return digest;
        }

        /// <summary>Checks a duty, a level or a digest against the recorded one.</summary>
        public void Expect(int output)
        {
            long recorded = Take(Mark.Output);
            if (recorded != output) Divergence ??= "the firmware put out " + output.ToString() + " where the tape has " + recorded.ToString();
        }

        public void Fill(byte[] buffer, int offset, int count)
        {
            for (int i = 0; i < count; i++) buffer[offset + i] = Byte();
        }

        private byte Byte()
        {
            byte value = parts[part][position++];
            if (position < parts[part].Length) return value;
            part++;
            position = 0;
            return value;
        }
    }
}
