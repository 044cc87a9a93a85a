namespace ArmController.Firmware.Protocol
{
    /// <summary>Builds a line from received bytes, without blanks and comments and in upper case.</summary>
    internal sealed class LineReader
    {
        public readonly Line Line = new Line();

        /// <summary>Whether the finished line outgrew <see cref="Line.Capacity"/> (comments do not count), or lost bytes on the way.</summary>
        public bool TooLong, Damaged;

        /// <summary>Where the line's last '*' stands, or -1; and the exclusive or of every byte received before it.</summary>
        public int Star = -1, Checksum;

        /// <summary>The two numbers of a line that began with "@number,heard:", which is taken off. The first is -1 for a plain line.</summary>
        public int Number = -1, Heard;

        /// <summary>Where such a line's last <see cref="Seal.Mark"/> stands, or -1; and the hash of every byte up to there.</summary>
        public int Mark = -1, Hash;

        /// <summary>Which of the bytes that the receiver has <see cref="Receiver.Kept"/> was the line's first.</summary>
        public int Start;

        /// <summary>A line's text has this much room past its capacity, so that the length is checked once per slice.</summary>
        public const int BytesPerSlice = 40;

        private readonly Receiver receiver;

        /// <summary>What each byte becomes in the text; zero for those that need a closer look, which in a comment is all of them.</summary>
        private readonly byte[] plain, none = new byte[Receiver.Gap + 1];

        private int length, blanks, commentEnd;

        /// <summary>One running sum serves both kinds of line: in base 256 it is the seal's hash, and in base 1 the exclusive or.</summary>
        private int sum, sumBase;

        /// <summary>The place in the ring where a line feed would be the second half of a CR LF, or -1.</summary>
        private int afterReturn = -1;

        private bool begun, finished;

        public LineReader(Receiver receiver)
        {
            this.receiver = receiver;
            plain = receiver.Meanings;
            for (int b = '!'; b < Receiver.Gap; b++)
            {
                if (!Signals.Takes(b)) plain[b] = (byte)(b >= 'a' && b <= 'z' ? b - 32 : b);
            }

            plain['('] = plain[';'] = plain['/'] = plain['*'] = plain[':'] = plain[Seal.Mark] = 0;

            // A terminal's backspace must not join what was typed before and after it, so it becomes a character that no line may hold.
            plain['\b'] = plain[0x7F] = (byte)'~';
        }

        /// <summary>Forgets the line so far.</summary>
        public void Clear()
        {
            begun = finished = TooLong = Damaged = false;
            length = blanks = commentEnd = 0;
            Star = Number = Mark = -1;
            Line.ForgetBlanks();
        }

        /// <summary>Reads a slice's worth of the bytes that wait; true when they end a line.</summary>
        public bool Read()
        {
            if (finished) Clear();
            byte[] ring = receiver.Ring, text = Line.Text, map = commentEnd == 0 ? plain : none;
            int head = receiver.Head, stop = receiver.Tail < head ? Receiver.Capacity : receiver.Tail, at = length, running = sum;
            if (head == afterReturn && ring[head] == '\n') head++;
            afterReturn = -1;
            if (!begun && head < stop)
            {
                begun = true;
                sumBase = ring[head] == '@' ? 256 : 1;
                running = sumBase == 1 ? 0 : Seal.Start;
                Start = receiver.Kept - ((receiver.Tail - head) & (Receiver.Capacity - 1));
            }

            if (stop > head + BytesPerSlice) stop = head + BytesPerSlice;
            int radix = sumBase;
            while (head < stop)
            {
                int b = ring[head++];
                running = (running * radix ^ b) % Seal.Prime;
                if ((text[at++] = map[b]) != 0) continue;
                at--;
                if (commentEnd != 0 && b != commentEnd && b >= ' ' && b != Receiver.Gap) continue;
                if (b == ' ')
                {
                    blanks++;
                    if (text[0] == '$') Line.NoteBlank(at);
                }
                else if (b == '\n' || b == '\r')
                {
                    if (b == '\r') afterReturn = head & (Receiver.Capacity - 1);
                    finished = true;
                    break;
                }
                else if (b == '\t' && commentEnd == 0)
                {
                    if (text[0] == '$') Line.NoteBlank(at);
                }
                else if (b == Receiver.Gap)
                {
                    Damaged = true;
                }
                else if (commentEnd != 0 ? b == commentEnd : b == '(' || b == ';')
                {
                    commentEnd = b == '(' ? ')' : b == ';' ? '\n' : 0;
                    map = commentEnd == 0 ? plain : none;
                }
                else if (b == ':' && commentEnd == 0)
                {
                    if (TakeNumbers(at)) at = blanks = 0;
                    else text[at++] = (byte)b;
                }
                else if (b == Seal.Mark && commentEnd == 0)
                {
                    Mark = at;
                    Hash = running;
                    text[at++] = (byte)b;
                }
                else if (b == '*' && commentEnd == 0)
                {
                    Star = at;
                    Checksum = running ^ b;
                    text[at++] = (byte)b;
                }
            }

            // A checked line may be one too long and still whole, so that its sender can be told.
            if (at + blanks > (Number < 0 ? Line.Capacity : Line.Capacity + Seal.Length + 1))
            {
                TooLong = true;
                at = blanks = 0;
            }

            receiver.Head = head & (Receiver.Capacity - 1);
            length = at;
            sum = running;
            if (finished) Line.Start(at);
            return finished;
        }

        /// <summary>Takes the seal off a checked line. False if the line is not as it was sent.</summary>
        public bool Unseal()
        {
            if (Damaged || TooLong || Mark < 0 || length != Mark + Seal.Length || !Seal.Matches(Line.Text, Mark, Hash)) return false;
            Line.Start(Mark);
            TooLong = Mark + blanks > Line.Capacity;
            return true;
        }

        private bool TakeNumbers(int end)
        {
            Line line = Line;
            line.Start(end);
            if (Number >= 0 || sumBase == 1 || !line.Take('@')) return false;
            int number = line.ReadWhole();
            if (line.Take(',') && (Heard = line.ReadWhole()) >= 0 && line.AtEnd) Number = number;
            return Number >= 0;
        }
    }
}
