using System;
using ArmController.Firmware.Boards;

namespace ArmController.Firmware.Records
{
    /// <summary>Reads the record in a slot of flash a piece at a time. With its config text it can be too long for a busy heap.</summary>
    [MayAllocate]
    internal sealed class StoredRecord
    {
        /// <summary>Bytes. Each piece opens a file.</summary>
        public const int PieceLength = 480;

        /// <summary>By its header; 0 if that is none of ours.</summary>
        public readonly int Length;

        /// <summary>The piece in hand, and the part of it that <see cref="Take"/> has last given.</summary>
        public byte[] Piece = new byte[0];
        public int Start, End;

        private readonly Board board;
        private readonly int slot;
        private int loaded;

        public StoredRecord(Board board, int slot)
        {
            this.board = board;
            this.slot = slot;
            Length = Record.LengthOf(board.Load(slot, 0, Record.HeaderLength));
        }

        /// <summary>Goes on by at most so many bytes. False at the end of the record, or of a slot that is shorter.</summary>
        public bool Take(int most)
        {
            if (End == Piece.Length)
            {
                if (loaded == Length) return false;
                Piece = board.Load(slot, loaded, Length - loaded < PieceLength ? Length - loaded : PieceLength);
                loaded += Piece.Length;
                End = 0;
            }

            Start = End;
            End = Piece.Length - End < most ? Piece.Length : End + most;
            return End > Start;
        }

        /// <summary>Checks all of it, and returns it without its config text; or null if it is damaged.</summary>
        public Record Open()
        {
            var crc = new Crc32();
            while (Take(PieceLength)) crc.Add(Piece, Start, End);
            if (Length == 0 || loaded < Length || !crc.Matches) return null;

            int end = Length - Record.ChecksumLength, text = end, after = end;
            for (int at = Record.HeaderLength, next; text == end && at + Record.SectionHeaderLength <= end; at = next)
            {
                byte[] header = board.Load(slot, at, Record.SectionHeaderLength);
                next = at + header.Length + BitConverter.ToUInt16(header, 1);
                if (header[0] != (int)Section.Source || next > end) continue;
                text = at;
                after = next;
            }

            byte[] bytes = board.Load(slot, 0, text + end - after);
            board.Load(slot, after, end - after).CopyTo(bytes, text);
            return new Record(bytes, bytes.Length) { Slot = slot };
        }
    }
}
