using ArmController.Firmware.Timing;

namespace ArmController.Firmware.Protocol
{
    /// <summary>
    /// Counts the bad news that the sender is given, errors and alarms, and knows which lines were sent in ignorance of the latest.
    /// A checked line says how many its sender has heard. A plain line was sent in ignorance if it began to arrive before the news left.
    /// </summary>
    internal sealed class Notices
    {
        /// <summary>The count starts again from 0 here.</summary>
        public const int Cycle = 100;

        public int Count;

        /// <summary>Whether the latest has yet to leave the board.</summary>
        public bool Leaving;

        /// <summary>News waits this long, so that the lines which are on their way, or which earlier replies call forth, arrive first.</summary>
        private const int HoldBackMicroseconds = 35000;

        private readonly Output output;
        private readonly Receiver receiver;
        private readonly FrameClock clock;

        /// <summary>The output's count at the end of the latest news, and the receiver's when that left.</summary>
        private int end, mark;
        private bool marked;

        public Notices(Output output, Receiver receiver, FrameClock clock)
        {
            this.output = output;
            this.receiver = receiver;
            this.clock = clock;
        }

        /// <summary>The count once one more has been given.</summary>
        public int Next => (Count + 1) % Cycle;

        [MayAllocate]
        public void Give(string line)
        {
            if (!Leaving && !receiver.Checked) output.HoldBack(clock.FrameStart + HoldBackMicroseconds);
            output.WriteLine(line);
            end = output.Sent + output.Length;
            Count = Next;
            Leaving = true;
        }

        /// <summary>Called after each flush while news is <see cref="Leaving"/>.</summary>
        public void Track()
        {
            if (output.Sent - end < 0) return;
            Leaving = false;
            marked = true;
            mark = receiver.Kept;
        }

        /// <summary>The count that the sender of a line knew, or -1 for an earlier one. Ask in the order of the lines.</summary>
        public int KnownTo(LineReader reader)
        {
            if (reader.Number >= 0) return reader.Heard;
            if (marked) marked = reader.Start - mark < 0;
            return Leaving || marked ? -1 : Count;
        }
    }
}
