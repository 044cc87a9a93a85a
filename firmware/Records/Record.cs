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
        Compensation = 19,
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
        public const int Magic = 0x434D5241, Version = 1, HeaderLength = 8, SectionHeaderLength = 3, ChecksumLength = 4;

        /// <summary>Bytes, with the config text. A board holds the rest in its heap while it starts.</summary>
        public const int MaxLength = 16384;

        /// <summary>The slot of flash that it came from, or -1.</summary>
        public int Slot = -1;

        private readonly byte[] bytes;
        private readonly int sectionsEnd;

        /// <summary>The record of a board with no robot: it has no sections.</summary>
        public Record()
        {
        }

        /// <summary>A record that has been checked, as far as the end of a section.</summary>
        public Record(byte[] bytes, int sectionsEnd)
        {
            this.bytes = bytes;
            this.sectionsEnd = sectionsEnd;
        }

        /// <summary>The record in these bytes, or null if they are damaged or of another version.</summary>
        public static Record Open(byte[] bytes)
        {
            if (bytes == null || bytes.Length == 0 || LengthOf(bytes) != bytes.Length) return null;
            int end = bytes.Length - ChecksumLength;
            return BitConverter.ToUInt32(bytes, end) == Checksum(bytes, end) ? new Record(bytes, end) : null;
        }

        /// <summary>The length of the record that begins with a header, or 0 if that is damaged or of another version.</summary>
        public static int LengthOf(byte[] header)
        {
            if (header.Length < HeaderLength || BitConverter.ToInt32(header, 0) != Magic) return 0;
            int length = BitConverter.ToUInt16(header, 6);
            return BitConverter.ToUInt16(header, 4) != Version || length < HeaderLength + ChecksumLength ? 0 : length;
        }

        /// <summary>The CRC-32 of the first bytes.</summary>
        public static uint Checksum(byte[] bytes, int count)
        {
            var crc = new Crc32();
            crc.Add(bytes, 0, count);
            return crc.Value;
        }

        /// <summary>A reader for a section, or null if the record has none.</summary>
        public RecordReader Find(Section section)
        {
            for (int at = HeaderLength; at + SectionHeaderLength <= sectionsEnd;)
            {
                int start = at + SectionHeaderLength, end = start + BitConverter.ToUInt16(bytes, at + 1);
                if (bytes[at] == (int)section) return new RecordReader(bytes, start, end);
                at = end;
            }

            return null;
        }
    }
}
