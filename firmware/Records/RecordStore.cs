using System;
using System.Text;
using ArmController.Firmware.Boards;

namespace ArmController.Firmware.Records
{
    /// <summary>
    /// Keeps two copies of the record in flash. Each slot holds a record, then a sequence number and its complement; the whole copy with the
    /// higher number is in force. A save replaces the other copy, so losing power at any byte leaves the old or the new record.
    /// </summary>
    [MayAllocate]
    internal static class RecordStore
    {
        private const int TrailerLength = 8;

        /// <summary>This slot holds the sequence numbers of the two latest records that would not start, then the reason as text.</summary>
        private const int RejectedSlot = 2;

        /// <summary>The record in force, or an empty one.</summary>
        public static Record Load(Board board)
        {
            int slot = FindSlot(board, out Record record, out _);
            record.Slot = slot;
            return record;
        }

        /// <summary>The record in a slot that was found whole at boot. Its reader checks it again; doing so here would take many frames.</summary>
        public static byte[] LoadUnchecked(Board board, int slot) => WithoutTrailer(board.Load(slot));

        public static void Save(Board board, byte[] record)
        {
            int slot = FindSlot(board, out _, out _) == 0 ? 1 : 0;
            byte[] rejected = LoadRejected(board);
            int sequence = Larger(Larger(SequenceOf(board.Load(0)), SequenceOf(board.Load(1))), BitConverter.ToInt32(rejected, 0)) + 1;
            byte[] bytes = new byte[record.Length + TrailerLength];
            record.CopyTo(bytes, 0);
            BitConverter.GetBytes(sequence).CopyTo(bytes, record.Length);
            BitConverter.GetBytes(~sequence).CopyTo(bytes, record.Length + 4);
            board.Save(slot, bytes);
        }

        /// <summary>Passes over the record in force from now on, without erasing it.</summary>
        public static void Reject(Board board, string reason)
        {
            FindSlot(board, out _, out int sequence);
            int earlier = BitConverter.ToInt32(LoadRejected(board), 0);
            byte[] text = Encoding.UTF8.GetBytes(reason), bytes = new byte[TrailerLength + text.Length];
            BitConverter.GetBytes(Larger(sequence, earlier)).CopyTo(bytes, 0);
            BitConverter.GetBytes(sequence > earlier ? earlier : sequence).CopyTo(bytes, 4);
            text.CopyTo(bytes, TrailerLength);
            board.Save(RejectedSlot, bytes);
        }

        /// <summary>Why the latest record would not start, or null if it is the one in force.</summary>
        public static string RejectionOfLatest(Board board)
        {
            byte[] rejected = LoadRejected(board);
            if (rejected.Length == TrailerLength) return null;
            bool latest = BitConverter.ToInt32(rejected, 0) >= Larger(SequenceOf(board.Load(0)), SequenceOf(board.Load(1)));
            return latest ? Encoding.UTF8.GetString(rejected, TrailerLength, rejected.Length - TrailerLength) : null;
        }

        private static int FindSlot(Board board, out Record record, out int sequence)
        {
            byte[] rejected = LoadRejected(board);
            byte[][] copies = { board.Load(0), board.Load(1) };
            int newest = SequenceOf(copies[1]) > SequenceOf(copies[0]) ? 1 : 0;
            for (int i = 0; i < 2; i++)
            {
                byte[] copy = copies[newest ^ i];
                sequence = SequenceOf(copy);
                if (sequence == 0 || sequence == BitConverter.ToInt32(rejected, 0) || sequence == BitConverter.ToInt32(rejected, 4)) continue;
                if ((record = Record.Open(WithoutTrailer(copy))) != null) return newest ^ i;
            }

            record = new Record();
            sequence = 0;
            return -1;
        }

        private static byte[] WithoutTrailer(byte[] copy)
        {
            byte[] bytes = new byte[copy.Length - TrailerLength];
            Array.Copy(copy, bytes, bytes.Length);
            return bytes;
        }

        private static byte[] LoadRejected(Board board)
        {
            byte[] bytes = board.Load(RejectedSlot);
            return bytes == null || bytes.Length < TrailerLength || BitConverter.ToInt32(bytes, 0) <= 0 ? new byte[TrailerLength] : bytes;
        }

        /// <summary>A copy's number, from 1; or 0 if its trailer is not whole.</summary>
        private static int SequenceOf(byte[] copy)
        {
            if (copy == null || copy.Length < TrailerLength) return 0;
            int sequence = BitConverter.ToInt32(copy, copy.Length - TrailerLength);
            return sequence > 0 && BitConverter.ToInt32(copy, copy.Length - 4) == ~sequence ? sequence : 0;
        }

        private static int Larger(int a, int b) => a > b ? a : b;
    }
}
