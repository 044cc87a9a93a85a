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
            byte[] rejected = LoadRejected(board);
            int newest = SequenceOf(board, 1) > SequenceOf(board, 0) ? 1 : 0;
            for (int i = 0; i < 2; i++)
            {
                int slot = newest ^ i, sequence = SequenceOf(board, slot);
                if (sequence == 0 || sequence == BitConverter.ToInt32(rejected, 0) || sequence == BitConverter.ToInt32(rejected, 4)) continue;
                var stored = new StoredRecord(board, slot);
                Record record = stored.Length + TrailerLength == board.SizeOf(slot) ? stored.Open() : null;
                if (record != null) return record;
            }

            return new Record();
        }

        /// <summary>Where the next record goes, given the slot of the one in force.</summary>
        public static int Spare(int slot) => slot == 0 ? 1 : 0;

        public static void Save(Board board, byte[] record)
        {
            int slot = Spare(Load(board).Slot);
            board.Save(slot, record);
            PutInForce(board, slot);
        }

        /// <summary>Gives the record that has just been written to the spare slot the highest number.</summary>
        public static void PutInForce(Board board, int slot)
        {
            int sequence = Larger(SequenceOf(board, 1 - slot), BitConverter.ToInt32(LoadRejected(board), 0)) + 1;
            byte[] trailer = new byte[TrailerLength];
            BitConverter.GetBytes(sequence).CopyTo(trailer, 0);
            BitConverter.GetBytes(~sequence).CopyTo(trailer, 4);
            board.Append(slot, trailer, TrailerLength);
        }

        /// <summary>Passes over the record in force from now on, without erasing it.</summary>
        public static void Reject(Board board, string reason)
        {
            int sequence = SequenceOf(board, Load(board).Slot);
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
            bool latest = BitConverter.ToInt32(rejected, 0) >= Larger(SequenceOf(board, 0), SequenceOf(board, 1));
            return latest ? Encoding.UTF8.GetString(rejected, TrailerLength, rejected.Length - TrailerLength) : null;
        }

        private static byte[] LoadRejected(Board board)
        {
            byte[] bytes = board.Load(RejectedSlot);
            return bytes == null || bytes.Length < TrailerLength || BitConverter.ToInt32(bytes, 0) <= 0 ? new byte[TrailerLength] : bytes;
        }

        /// <summary>A copy's number, from 1; or 0 if its trailer is not whole.</summary>
        private static int SequenceOf(Board board, int slot)
        {
            int size = slot < 0 ? 0 : board.SizeOf(slot);
            if (size < TrailerLength) return 0;
            byte[] trailer = board.Load(slot, size - TrailerLength, TrailerLength);
            int sequence = BitConverter.ToInt32(trailer, 0);
            return sequence > 0 && BitConverter.ToInt32(trailer, 4) == ~sequence ? sequence : 0;
        }

        private static int Larger(int a, int b) => a > b ? a : b;
    }
}
