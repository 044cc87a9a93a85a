using System;
using System.Text;
using ArmController.Geometry;

namespace ArmController.Firmware.Records
{
    /// <summary>Reads one section of a record. It throws past the section's end and on a number that is not finite.</summary>
    [MayAllocate]
    internal sealed class RecordReader
    {
        private readonly byte[] bytes;
        private readonly int end;
        private int at;

        public RecordReader(byte[] bytes, int start, int end)
        {
            this.bytes = bytes;
            this.end = end;
            at = start;
        }

        /// <summary>False at the section's end. A field that is added later goes there, and is read only if this is true.</summary>
        public bool HasMore => at < end;

        public int Byte() => bytes[Take(1)];

        public bool Flag() => Byte() != 0;

        public int Int() => BitConverter.ToInt32(bytes, Take(4));

        public float Float()
        {
            int start = Take(4);
            if ((BitConverter.ToInt32(bytes, start) & 0x7F800000) == 0x7F800000) throw new ArgumentException("a number is not finite");
            return BitConverter.ToSingle(bytes, start);
        }

        public string Text()
        {
            int length = Byte();
            return length == 0 ? "" : Encoding.UTF8.GetString(bytes, Take(length), length);
        }

        public void Read(Vector3 result) => result.Set(Float(), Float(), Float());

        public void Read(Transform result)
        {
            result.SetRotation(Float(), Float(), Float(), Float(), Float(), Float(), Float(), Float(), Float());
            result.SetPosition(Float(), Float(), Float());
        }

        private int Take(int count)
        {
            if (at + count > end) throw new ArgumentException("a section ends early");
            at += count;
            return at - count;
        }
    }
}
