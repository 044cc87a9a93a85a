namespace ArmController.Firmware.Protocol
{
    /// <summary>
    /// What ends a checked line in either direction: '&amp;' and six hexadecimal digits. They are the line's bytes up to and with the
    /// '&amp;', read as one number in base 256 with a 1 in front, modulo a prime. That catches every error of one byte or of two bits,
    /// and all but one in 7.6 million of the others, for eight opcodes a byte and no table.
    /// </summary>
    internal static class Seal
    {
        public const int Mark = '&', Length = 7, Start = 1, Prime = 7654499;

        /// <summary>Writes the mark and the digits, given the hash of what comes before the mark.</summary>
        public static void Write(byte[] text, int at, int hash)
        {
            text[at] = Mark;
            hash = (hash << 8 | Mark) % Prime;
            for (int i = Length - 1; i > 0; i--, hash >>= 4)
            {
                int digit = hash & 15;
                text[at + i] = (byte)(digit < 10 ? '0' + digit : 'A' - 10 + digit);
            }
        }

        /// <summary>The value of the digits after a mark, or -1.</summary>
        public static int Read(byte[] text, int mark)
        {
            int value = 0;
            for (int at = mark + 1; at < mark + Length; at++)
            {
                int b = text[at];
                if (b < '0' || b > 'F' || (b > '9' && b < 'A')) return -1;
                value = value << 4 | (b <= '9' ? b - '0' : b - 'A' + 10);
            }

            return value;
        }
    }
}
