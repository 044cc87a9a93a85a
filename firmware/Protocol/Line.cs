namespace ArmController.Firmware.Protocol
{
    /// <summary>A received line and a cursor in it. The text is in upper case, has no blanks, and ends in a zero byte.</summary>
    internal sealed class Line
    {
        public const int Capacity = 255;

        public readonly byte[] Text = new byte[Capacity + Seal.Length + LineReader.BytesPerSlice + 2];
        public int Length, Position;

        /// <summary>The last number read.</summary>
        public float Number;

        /// <summary>Longer numbers are refused, which bounds both their size and the time to read them.</summary>
        private const int MaxNumberLength = 24;

        /// <summary>In a line that begins with '$', a bit for each character that came after a blank.</summary>
        private readonly int[] blanks = new int[(Capacity + LineReader.BytesPerSlice) / 32 + 1];
        private bool hasBlanks;

        public bool AtEnd => Position == Length;

        public void Start(int length)
        {
            Length = length;
            Text[length] = 0;
            Position = 0;
        }

        public void NoteBlank(int position)
        {
            blanks[position >> 5] |= 1 << (position & 31);
            hasBlanks = true;
        }

        public void ForgetBlanks()
        {
            if (hasBlanks) System.Array.Clear(blanks, 0, blanks.Length);
            hasBlanks = false;
        }

        /// <summary>Passes over a character if it is next.</summary>
        public bool Take(char character)
        {
            if (Text[Position] != character) return false;
            Position++;
            return true;
        }

        /// <summary>Passes over a command's name if it is next, and is followed by '=' or nothing.</summary>
        public bool TakeName(byte[] name)
        {
            byte[] text = Text;
            int at = Position;
            foreach (byte b in name)
            {
                if (text[at++] != b) return false;
            }

            if (at != Length && text[at] != '=') return false;
            Position = at;
            return true;
        }

        /// <summary>Reads up to nine digits as a whole number; -1 if there are none, or more.</summary>
        public int ReadWhole()
        {
            byte[] text = Text;
            int at = Position, end = at + 9, value = 0;
            for (int digit; (uint)(digit = text[at] - '0') <= 9; value = value * 10 + digit)
            {
                if (at++ == end) return -1;
            }

            if (at == Position) return -1;
            Position = at;
            return value;
        }

        /// <summary>Reads up to the next comma or the end, but no more than the longest name of a config.</summary>
        [MayAllocate]
        public string ReadName()
        {
            int start = Position;
            while (Position < Length && Text[Position] != ',' && Position - start <= 40) Position++;
            return Position == start ? "" : System.Text.Encoding.UTF8.GetString(Text, start, Position - start);
        }

        /// <summary>Reads an optional sign, digits and one point into <see cref="Number"/>. Its magnitude must be below a million.</summary>
        public bool ReadNumber()
        {
            byte[] text = Text;
            int at = Position, b = text[at], digits = 0, scale = 1;
            bool negative = b == '-';
            if (negative || b == '+') b = text[++at];
            int first = at, end = at + MaxNumberLength, digit = b - '0';
            for (; (uint)digit <= 9; digit = text[++at] - '0')
            {
                if ((digits = digits * 10 + digit) >= 1000000 || at == end) return false;
            }

            if (digit == '.' - '0')
            {
                first++;
                while ((uint)(digit = text[++at] - '0') <= 9)
                {
                    if (at > end) return false;
                    if (digits >= 100000000 || scale == 1000000000) continue;
                    digits = digits * 10 + digit;
                    scale *= 10;
                }
            }

            if (at == first || digit == '.' - '0') return false;
            Position = at;
            Number = (negative ? -digits : digits) / (float)scale;
            return true;
        }

        /// <summary>
        /// Reads "=a,b,c" to the end of the line: exactly as many numbers as <paramref name="values"/> holds. Blanks give decimal commas
        /// away: they stand inside a number, as in "0,5 1,5", or after other commas but not within a pair, as in "0,5, 1".
        /// </summary>
        public Outcome ReadList(float[] values) => ReadList(values, values.Length);

        /// <summary>The same for a list that may end after fewer numbers, which leaves the other values as they are.</summary>
        public Outcome ReadList(float[] values, int fewest)
        {
            int unspaced = 0;
            for (int i = 0; i < fewest || (i < values.Length && !AtEnd); i++)
            {
                if (!Take(i == 0 ? '=' : ',')) return AtEnd ? Refusals.ValueCount(fewest) : Refusals.BadNumber();
                int start = Position;
                if (!ReadNumber()) return Refusals.BadNumber();
                values[i] = Number;
                if (!hasBlanks) continue;
                if (HasBlank(start + 1, Position)) return DecimalComma();
                if (i == 0) continue;
                bool spaced = HasBlank(start - 1, start + 1);
                if (spaced && unspaced == 1) return DecimalComma();
                unspaced = spaced ? 0 : unspaced + 1;
            }

            if (!AtEnd) return Take(',') ? TooMany(fewest) : Refusals.BadNumber();
            return unspaced == 1 && fewest > 2 ? DecimalComma() : null;
        }

        [MayAllocate]
        private static Outcome DecimalComma() => new Outcome(2, "This seems to be a decimal comma; write decimals with a point, and a comma between values");

        [MayAllocate]
        private static Outcome TooMany(int count) => new Outcome(3, Refusals.ValueCount(count).Reason + "; write decimals with a point");

        /// <summary>Whether a blank came before any character from one up to another, at most 32 further on.</summary>
        private bool HasBlank(int from, int to)
        {
            int word = from >> 5, above = -1 << (from & 31), below = ~(-1 << (to & 31));
            return word == to >> 5 ? (blanks[word] & above & below) != 0 : ((blanks[word] & above) | (blanks[word + 1] & below)) != 0;
        }
    }
}
