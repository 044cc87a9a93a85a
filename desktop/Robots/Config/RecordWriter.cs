using System.Buffers.Binary;
using System.Text;
using ArmController.Firmware.Records;
using ArmController.Geometry;

namespace ArmController.Robots;

/// <summary>Writes the format that <see cref="Record"/> describes and <see cref="RecordReader"/> reads.</summary>
internal sealed class RecordWriter
{
    private readonly SortedDictionary<Section, List<byte>> sections = [];
    private List<byte> body = [];

    public void Begin(Section section) => sections.Add(section, body = []);

    public void Byte(int value) => body.Add(checked((byte)value));

    public void Flag(bool value) => Byte(value ? 1 : 0);

    public void Int(int value) => body.AddRange(BitConverter.GetBytes(value));

    public void Floats(params ReadOnlySpan<double> values)
    {
        foreach (double value in values) Int(BitConverter.SingleToInt32Bits((float)value));
    }

    /// <summary>Writes up to the first 60 characters.</summary>
    public void Text(string value)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(value[..Math.Min(value.Length, 60)]);
        Byte(bytes.Length);
        body.AddRange(bytes);
    }

    public void Write(Vector3 v) => Floats(v.X, v.Y, v.Z);

    public void Write(Transform t) => Floats(t.R00, t.R01, t.R02, t.R10, t.R11, t.R12, t.R20, t.R21, t.R22, t.X, t.Y, t.Z);

    public byte[] Finish()
    {
        int length = Record.HeaderLength + sections.Values.Sum(section => 3 + section.Count) + Record.ChecksumLength;
        if (length > Record.MaxLength) throw new InputException($"the config needs a record of {length} bytes, and a board holds {Record.MaxLength}; shorten its comments");
        byte[] bytes = new byte[length];
        BinaryPrimitives.WriteInt32LittleEndian(bytes, Record.Magic);
        BinaryPrimitives.WriteUInt16LittleEndian(bytes.AsSpan(4), Record.Version);
        BinaryPrimitives.WriteUInt16LittleEndian(bytes.AsSpan(6), (ushort)length);
        int at = Record.HeaderLength;
        foreach ((Section tag, List<byte> section) in sections)
        {
            bytes[at] = (byte)tag;
            BinaryPrimitives.WriteUInt16LittleEndian(bytes.AsSpan(at + 1), (ushort)section.Count);
            section.CopyTo(bytes, at + 3);
            at += 3 + section.Count;
        }

        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(at), Record.Checksum(bytes, at));
        return bytes;
    }
}
