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

        private static readonly byte[] Digits = Output.Bytes("0123456789ABCDEF");

        /// <summary>Writes the mark and the digits, given the hash of what comes before the mark.</summary>
        public static void Write(byte[] text, int at, int hash)
        {
            text[at] = Mark;
            hash = (hash << 8 | Mark) % Prime;
            byte[] digits = Digits;
            for (int i = at + Length - 1; i > at; i--, hash >>= 4) text[i] = digits[hash & 15];
        }

        /// <summary>Whether the digits after a mark are those of a hash.</summary>
        public static bool Matches(byte[] text, int mark, int hash)
        {
            byte[] digits = Digits;
            for (int i = mark + Length - 1; i > mark; i--, hash >>= 4)
            {
                if (text[i] != digits[hash & 15]) return false;
            }

            return true;
        }
    }
}
