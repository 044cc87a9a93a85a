using System;
using ArmController.Firmware.Boards;

namespace ArmController.Firmware.Protocol
{
    /// <summary>Takes bytes from the UART, acts on the real-time ones at once, and keeps the others until a line can be read.</summary>
    internal sealed class Receiver
    {
        /// <summary>The bytes that a sender is told it may have unanswered.</summary>
        public const int Window = 256;

        /// <summary>Twice the window, because some senders slip in lines that they do not count. A power of two.</summary>
        public const int Capacity = 512;

        /// <summary>Stands in the ring where bytes were lost. Bytes above 0x7F never enter it otherwise.</summary>
        public const int Gap = 0x80;

        public readonly byte[] Ring = new byte[Capacity];

        /// <summary>What each byte up to a <see cref="Gap"/> stands for. The signals are marked here, and the line's reader fills in the rest.</summary>
        public readonly byte[] Meanings = new byte[Gap + 1];

        /// <summary>Where the next byte is read and written. One slot stays empty, and one more is kept for a <see cref="Gap"/>.</summary>
        public int Head, Tail;

        /// <summary>How often bytes were lost.</summary>
        public int Overflows;

        /// <summary>How many bytes have entered the ring; it wraps.</summary>
        public int Kept;

        /// <summary>Set whenever bytes arrive, for the watchdog to clear.</summary>
        public bool Heard;

        /// <summary>Whether a checking sender is there. A signal then counts only if it comes twice in a row, as noise never does.</summary>
        public bool Checked;

        /// <summary>Bytes read since the UART's own ring was last seen empty.</summary>
        public int Backlog;

        /// <summary>Set once every part has been made.</summary>
        public Signals Signals;

        private const int ChunkLength = 40;
        private const byte Signal = 0xFF;

        private readonly SerialLine serial;
        private readonly byte[] chunk = new byte[ChunkLength];

        /// <summary>The last byte if that was a signal, and how often it has come in a row.</summary>
        private int lastSignal, repeats;

        public Receiver(SerialLine serial)
        {
            this.serial = serial;
            for (int b = 0; b < Gap; b++) Meanings[b] = Signals.Takes(b) ? Signal : (byte)0;
        }

        /// <summary>What is left of the <see cref="Window"/>.</summary>
        public int Free
        {
            get
            {
                int free = Window - ((Tail - Head) & (Capacity - 1));
                return free < 0 ? 0 : free;
            }
        }

        /// <summary>Takes one chunk; false if nothing had arrived.</summary>
        public bool Poll()
        {
            byte[] bytes = chunk;
            int count = serial.Read(bytes, 0, ChunkLength);
            if (count == 0)
            {
                Backlog = 0;
                return false;
            }

            Backlog += count;
            Heard = true;
            byte[] meanings = Meanings;
            int start = 0;
            for (int i = 0; i < count; i++)
            {
                int b = bytes[i];
                if (b < Gap && meanings[b] != Signal) continue;
                if (i > start) Keep(start, i - start);
                start = i + 1;
                Take(b);
            }

            if (count > start) Keep(start, count - start);
            if (count < ChunkLength) Backlog = 0;
            else if (Backlog > SerialLine.ReceiveRing) Backlog = SerialLine.ReceiveRing;
            return true;
        }

        private void Take(int signal)
        {
            repeats = signal == lastSignal ? repeats + 1 : 1;
            lastSignal = signal;
            bool counts = signal >= Signals.Alive ? repeats >= 2 : !Checked || repeats == 2 || signal == Signals.Status;
            if (!counts) return;
            if (signal == Signals.Reset) Head = Tail;
            Signals.Act(signal);
        }

        private void Keep(int start, int count)
        {
            lastSignal = 0;

            // The UART drops bytes without a sign. Once a whole ring's worth has come without a pause, any later byte may follow a hole.
            int tail = Tail, free = (Head - tail - 1) & (Capacity - 1), room = Backlog >= SerialLine.ReceiveRing ? 0 : free - 1;
            if (count > room)
            {
                if (free == 0 || (Head != tail && Ring[(tail - 1) & (Capacity - 1)] == Gap)) return;
                Overflows++;
                count = room + 1;
                chunk[start + room] = Gap;
            }

            int first = Capacity - tail;
            if (count <= first)
            {
                Array.Copy(chunk, start, Ring, tail, count);
            }
            else
            {
                Array.Copy(chunk, start, Ring, tail, first);
                Array.Copy(chunk, start + first, Ring, 0, count - first);
            }

            Tail = (tail + count) & (Capacity - 1);
            Kept += count;
        }
    }
}
