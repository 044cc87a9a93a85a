namespace ArmController.Firmware.Protocol
{
    /// <summary>Checks lines of the form "N12 G1 X10*83". Lines without a checksum pass as they are.</summary>
    internal sealed class LineNumbers
    {
        /// <summary>The last refusal that asked for a line again.</summary>
        public Outcome Mismatch;

        private readonly Output output;

        /// <summary>The number that the next checksummed line must have, or -1 if any will do.</summary>
        private int expected = -1;

        public LineNumbers(Output output) => this.output = output;

        public void Reset() => expected = -1;

        /// <summary>Takes off the checksum and its line number. Null if what remains is to be run; otherwise the line's reply.</summary>
        public Outcome Check(LineReader reader)
        {
            Line line = reader.Line;
            int number = -1;
            if (reader.Star >= 0)
            {
                line.Position = reader.Star + 1;
                // The seal of a checked line has vouched for it already.
                bool intact = reader.Number >= 0 || (line.ReadWhole() == reader.Checksum && line.AtEnd);
                line.Start(reader.Star);
                if (!intact) return Resend(false);
                if (line.Take('N') && (number = line.ReadWhole()) < 0) return Resend(true);
            }

            int start = line.Position;
            if (line.Take('M') && line.ReadWhole() == 110)
            {
                if (line.Take('N')) number = line.ReadWhole();
                if (number < 0 || !line.AtEnd) return Refusals.MissingWord('N');
                expected = number + 1;
                return Outcome.Ok;
            }

            line.Position = start;
            if (number < 0) return null;
            if (expected >= 0 && number != expected) return Resend(true);
            expected = number + 1;
            return null;
        }

        [MayAllocate]
        private Outcome Resend(bool sequence)
        {
            if (expected >= 0) output.WriteLine("Resend: " + expected.ToString());
            return Mismatch = new Outcome(27, sequence ? "The line number does not follow the last one" : "The checksum does not match the line");
        }
    }
}
