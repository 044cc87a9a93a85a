using System;

namespace ArmController.Firmware.Records
{
    /// <summary>The sections of a record. The values are stored on boards and never change.</summary>
    internal enum Section
    {
        Board = 1,
        Model = 2,
        Servos = 3,
        Motion = 4,
        Bus = 5,
        Encoders = 6,
        Imu = 7,
        Safety = 8,
        Gripper = 9,
        Biped = 10,
        Head = 11,
        Source = 12,
        Pen = 17,
        RockingLegs = 21,
        Gaits = 22,
    }

    /// <summary>
    /// A robot as the board stores it, little-endian: "ARMC", a 16-bit version, a 16-bit total length, sections (a tag byte, a 16-bit
    /// length, a body) and the CRC-32 of all that. Unknown sections are passed over.
    /// </summary>
    [MayAllocate]
    internal sealed class Record
    {
        public const int Magic = 0x434D5241, Version = 1, HeaderLength = 8, ChecksumLength = 4;

        /// <summary>A board must hold a record in its heap, more than once over.</summary>
        public const int MaxLength = 16384;

        /// <summary>The slot of flash that it came from.</summary>
        public int Slot;

        private readonly byte[] bytes;

        /// <summary>The record of a board with no robot: it has no sections.</summary>
        public Record() => bytes = new byte[HeaderLength + ChecksumLength];

        private Record(byte[] bytes) => this.bytes = bytes;

        /// <summary>The record in these bytes, or null if they are damaged or of another version.</summary>
        public static Record Open(byte[] bytes)
        {
            if (bytes == null || bytes.Length < HeaderLength + ChecksumLength) return null;
            int end = bytes.Length - ChecksumLength;
            bool whole = BitConverter.ToInt32(bytes, 0) == Magic
                && BitConverter.ToUInt16(bytes, 4) == Version
                && BitConverter.ToUInt16(bytes, 6) == bytes.Length
                && BitConverter.ToUInt32(bytes, end) == Checksum(bytes, end);
            return whole ? new Record(bytes) : null;
        }

        /// <summary>CRC-32 (IEEE 802.3) of the first bytes.</summary>
        public static uint Checksum(byte[] bytes, int count)
        {
            uint[] table = new uint[256];
            for (int bit = 128, entry = unchecked((int)0xEDB88320); bit > 0; bit >>= 1)
            {
                for (int i = 0; i < 256; i += 2 * bit) table[i + bit] = table[i] ^ (uint)entry;
                entry = (int)(((uint)entry >> 1) ^ ((entry & 1) == 0 ? 0 : 0xEDB88320));
            }

            uint crc = 0xFFFFFFFF;
            for (int i = 0; i < count; i++) crc = table[(int)(crc ^ bytes[i]) & 255] ^ (crc >> 8);

            return ~crc;
        }

        /// <summary>A reader for a section, or null if the record has none.</summary>
        public RecordReader Find(Section section)
        {
            for (int at = HeaderLength; at + 3 <= bytes.Length - ChecksumLength;)
            {
                int start = at + 3, end = start + BitConverter.ToUInt16(bytes, at + 1);
                if (bytes[at] == (int)section) return new RecordReader(bytes, start, end);
                at = end;
            }

            return null;
        }
    }
}
