using System;
using System.Text;
using ArmController.Firmware.Boards;

namespace ArmController.Firmware.Protocol
{
    /// <summary>Collects replies and hands them to the UART no faster than it sends them, because a write to a full FIFO blocks.</summary>
    internal sealed class Output : TextBuffer
    {
        /// <summary>How many bytes have gone to the UART; it wraps.</summary>
        public int Sent;

        /// <summary>While lines are being sealed, how many of the bytes are ready to go; otherwise -1.</summary>
        public int Sealed = -1;

        private const int Capacity = 1024;

        /// <summary>The room that any one slice may fill. Twice that is kept free, so that an alarm always fits as well.</summary>
        private const int Reserve = 320;

        private readonly Board board;
        private readonly SerialLine serial;
        private readonly int byteMicroseconds;
        private long sentBy, heldUntil;
        private int heldFrom;

        public Output(Board board, SerialLine serial, int baud)
            : base(Capacity)
        {
            this.board = board;
            this.serial = serial;
            byteMicroseconds = 10000000 / baud + 1;
        }

        /// <summary>Whether a slice may write. Work that prints waits for this.</summary>
        public bool HasRoom => Length <= Capacity - 2 * Reserve;

        /// <summary>Whether every byte has left the wire.</summary>
        public bool IsEmpty => Length == 0 && board.Now() > sentBy;

        /// <summary>Text as bytes, for a static field: loading a string literal allocates.</summary>
        [MayAllocate]
        public static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

        public bool Fits(int count) => Length + count <= Capacity - Reserve;

        [MayAllocate]
        public void WriteLine(string text) => Write(Bytes(text + "\r\n"));

        /// <summary>Writes free text. Some senders take any line that contains "ok" or "error" for a reply, so our own words avoid both.</summary>
        [MayAllocate]
        public void Message(string text) => WriteLine("[MSG:" + (text.Length > 280 ? text.Substring(0, 280) : text) + "]");

        /// <summary>Keeps back whatever is written from now on, until a time.</summary>
        public void HoldBack(long until)
        {
            heldFrom = Sent + Length;
            heldUntil = until;
        }

        public void Flush()
        {
            if (Length == 0) return;
            long now = board.Now();
            if (sentBy < now) sentBy = now;
            int count = SerialLine.TransmitFifo - 1 - (int)(sentBy - now) / byteMicroseconds;
            if (count > Length) count = Length;
            if (Sealed >= 0 && count > Sealed) count = Sealed;
            if (now < heldUntil && count > heldFrom - Sent) count = heldFrom - Sent;
            if (count <= 0) return;
            serial.Write(Buffer, 0, count);
            sentBy += count * byteMicroseconds;
            Sent += count;
            Length -= count;
            if (Sealed >= 0) Sealed -= count;
            if (Length > 0) Array.Copy(Buffer, count, Buffer, 0, Length);
        }
    }
}
