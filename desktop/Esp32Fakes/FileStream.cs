using System;
using System.IO;

namespace ArmController.Firmware.Esp32;

/// <summary>Stricter than nanoFramework's: a file is open only once at a time, and a read gives fewer bytes than it could.</summary>
internal sealed class FileStream
{
    private const int MostRead = 200;

    private readonly FakeEsp32 chip = FakeEsp32.Current;
    private readonly int slot;
    private readonly bool writes;
    private byte[] bytes;

    public FileStream(string path, FileMode mode, FileAccess access)
    {
        writes = mode == FileMode.Append;
        if (writes != (access == FileAccess.Write)) throw new ArgumentException("appending takes write access alone", nameof(access));
        slot = File.Slot(path);
        bytes = writes && !File.Exists(path) ? [] : File.ReadAllBytes(path);
        if (!chip.OpenFiles.Add(slot)) throw new IOException($"{path} was left open");
    }

    public long Length => bytes.Length;

    public long Position { get; set; }

    public int Read(byte[] buffer, int offset, int count)
    {
        count = (int)Math.Min(Math.Min(count, MostRead), Length - Position);
        Array.Copy(bytes, Position, buffer, offset, count);
        Position += count;
        return count;
    }

    public void Write(byte[] buffer, int offset, int count) =>
        bytes = writes ? [.. bytes, .. buffer.AsSpan(offset, count)] : throw new NotSupportedException();

    public void Close()
    {
        if (writes) chip.Wires.Save(slot, bytes);
        chip.OpenFiles.Remove(slot);
    }
}
