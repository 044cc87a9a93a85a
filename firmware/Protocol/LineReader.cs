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

        /// <summary>A line's text has this much room past its capacity, so that the length is checked once per slice.</summary>
        public const int BytesPerSlice = 40;

        private readonly Receiver receiver;

        /// <summary>What each byte becomes in the text; zero for those that need a closer look, which in a comment is all of them.</summary>
        private readonly byte[] plain = new byte[Receiver.Gap + 1], none = new byte[Receiver.Gap + 1];

        private int length, blanks, sum, commentEnd;

        /// <summary>The place in the ring where a line feed would be the second half of a CR LF, or -1.</summary>
        private int afterReturn = -1;

        private bool finished;

        public LineReader(Receiver receiver)
        {
            this.receiver = receiver;
            for (int b = '!'; b < Receiver.Gap; b++) plain[b] = (byte)(b >= 'a' && b <= 'z' ? b - 32 : b);
            plain['('] = plain[';'] = plain['/'] = plain['*'] = 0;

            // A terminal's backspace must not join what was typed before and after it, so it becomes a character that no line may hold.
            plain['\b'] = plain[0x7F] = (byte)'~';
        }

        /// <summary>Forgets the line so far.</summary>
        public void Clear()
        {
            finished = TooLong = Damaged = false;
            length = blanks = sum = commentEnd = 0;
            Star = -1;
            Line.ForgetBlanks();
        }

        /// <summary>Reads a slice's worth of the bytes that wait; true when they end a line.</summary>
        public bool Read()
        {
            if (finished) Clear();
            byte[] ring = receiver.Ring, text = Line.Text, map = commentEnd == 0 ? plain : none;
            int head = receiver.Head, stop = receiver.Tail < head ? Receiver.Capacity : receiver.Tail, at = length, xor = sum;
            if (head == afterReturn && ring[head] == '\n') head++;
            afterReturn = -1;
            if (stop > head + BytesPerSlice) stop = head + BytesPerSlice;
            while (head < stop)
            {
                int b = ring[head++];
                xor ^= b;
                if ((text[at++] = map[b]) != 0) continue;
                at--;
                if (b == ' ' && commentEnd == 0)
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
                else if (b == '*' && commentEnd == 0)
                {
                    Star = at;
                    Checksum = xor ^ b;
                    text[at++] = (byte)b;
                }
            }

            if (at + blanks > Line.Capacity)
            {
                TooLong = true;
                at = blanks = 0;
            }

            receiver.Head = head & (Receiver.Capacity - 1);
            length = at;
            sum = xor;
            if (finished) Line.Start(at);
            return finished;
        }
    }
}
