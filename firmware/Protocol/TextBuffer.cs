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

            Length = WriteDigits(text, start, value);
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

            int thousandths = (int)((value < Largest ? value : Largest) * 1000 + 0.5f);
            start = WriteDigits(text, start, thousandths / 1000);
            text[start] = (byte)'.';
            text[start + 1] = (byte)('0' + thousandths / 100 % 10);
            text[start + 2] = (byte)('0' + thousandths / 10 % 10);
            text[start + 3] = (byte)('0' + thousandths % 10);
            Length = start + 4;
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

        /// <summary>Returns where the digits end. Most numbers have three at the most, and those are written without a loop.</summary>
        private static int WriteDigits(byte[] text, int at, int value)
        {
            if (value > 9)
            {
                if (value > 999) at = WriteDigits(text, at, value / 1000);
                if (value > 99) text[at++] = (byte)('0' + value / 100 % 10);
                text[at++] = (byte)('0' + value / 10 % 10);
            }

            text[at] = (byte)('0' + value % 10);
            return at + 1;
        }
    }
}
