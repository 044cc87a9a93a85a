using System;

namespace ArmController.Firmware.Protocol
{
    /// <summary>Builds serial text without allocating. What does not fit is left out.</summary>
    internal class TextBuffer
    {
        public readonly byte[] Buffer;
        public int Length;

        private const int LongestNumber = 12;

        public TextBuffer(int capacity) => Buffer = new byte[capacity];

        public void Write(char character)
        {
            if (Length < Buffer.Length) Buffer[Length++] = (byte)character;
        }

        public void Write(byte[] text) => Write(text, text.Length);

        public void Write(byte[] text, int count)
        {
            if (Length + count > Buffer.Length) return;
            Array.Copy(text, 0, Buffer, Length, count);
            Length += count;
        }

        public void WriteInt(int value)
        {
            byte[] text = Buffer;
            int start = Length;
            if (start > text.Length - LongestNumber) return;
            if (value < 0)
            {
                text[start++] = (byte)'-';
                value = -value;
            }

            int at = start;
            for (int rest = value; rest > 9; rest /= 10) at++;
            Length = at + 1;
            for (; at >= start; value /= 10) text[at--] = (byte)('0' + value % 10);
        }

        /// <summary>Writes a number with three decimals, never as "-0.000" or with an exponent.</summary>
        public void WriteFixed(float value)
        {
            const float Largest = 2e6f;
            byte[] text = Buffer;
            int start = Length;
            if (start > text.Length - LongestNumber) return;
            if (value < 0)
            {
                value = -value;
                if (value >= 0.0005f) text[start++] = (byte)'-';
            }

            int thousandths = (int)((value < Largest ? value : Largest) * 1000 + 0.5f), whole = thousandths / 1000;
            if (whole > 999)
            {
                for (int unit = 1000000; unit > 999; unit /= 10)
                {
                    if (whole >= unit) text[start++] = (byte)('0' + whole / unit % 10);
                }
            }

            // The digits go from left to right, in a straight line: this is most of what a status report costs.
            if (whole > 99) text[start++] = (byte)('0' + whole / 100 % 10);
            if (whole > 9) text[start++] = (byte)('0' + whole / 10 % 10);
            text[start] = (byte)('0' + whole % 10);
            text[start + 1] = (byte)'.';
            text[start + 2] = (byte)('0' + thousandths / 100 % 10);
            text[start + 3] = (byte)('0' + thousandths / 10 % 10);
            text[start + 4] = (byte)('0' + thousandths % 10);
            Length = start + 5;
        }

        /// <summary>Writes X, Y, Z, A, B and C, given in metres and radians, as millimetres and degrees.</summary>
        public void WritePose(float[] pose)
        {
            for (int i = 0; i < 6; i++)
            {
                if (i > 0) Write(',');
                WriteFixed(pose[i] * (i < 3 ? 1000 : Geometry.Scalar.DegreesPerRadian));
            }
        }

        public void EndLine()
        {
            Write('\r');
            Write('\n');
        }
    }
}
