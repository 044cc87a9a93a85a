using System.Text;

namespace ArmController.Robots;

/// <summary>The one place where users' text files are opened and decoded.</summary>
internal static class TextFile
{
    /// <summary>Opens a file, or standard input for "-".</summary>
    public static Stream OpenBytes(string path)
    {
        if (path == "-") return Console.OpenStandardInput();
        if (Directory.Exists(path)) throw new InputException($"{path}: this is a folder, not a file");
        return Guard(path, () => File.OpenRead(path));
    }

    public static Stream Create(string path) => Guard(path, () => File.Create(path));

    /// <summary>Decodes UTF-8, UTF-16 or UTF-32 with a byte-order mark, and UTF-8 or UTF-16 without one.</summary>
    public static TextReader Decode(Stream stream)
    {
        byte[] start = new byte[4];
        int count = stream.ReadAtLeast(start, 2, throwOnEndOfStream: false);
        Encoding encoding = start switch
        {
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            [not 0, 0, ..] when count > 1 => Encoding.Unicode,
            _ => Encoding.UTF8,
        };
        return new StreamReader(new RewoundStream(start.AsMemory(0, count), stream), encoding, detectEncodingFromByteOrderMarks: true);
    }

    /// <summary>The whole text, with LF line ends.</summary>
    public static string ReadAll(string path, int maxCharacters)
    {
        using TextReader reader = Decode(OpenBytes(path));
        char[] buffer = new char[maxCharacters + 1];
        int length = reader.ReadBlock(buffer);
        if (length > maxCharacters) throw new InputException($"{path}: the file is larger than the limit of {maxCharacters / 1024} KB");
        return new string(buffer, 0, length).Replace("\r\n", "\n").Replace('\r', '\n');
    }

    /// <summary>The lines one by one, in constant memory.</summary>
    public static IEnumerable<string> ReadLines(TextReader reader, string name, int maxLength = 65536)
    {
        var line = new StringBuilder();
        int number = 1;
        for (int c = reader.Read(), previous = 0; c >= 0; previous = c, c = reader.Read())
        {
            if (c == 0) throw new InputException(name, number, "this is not a text file");
            if (c == '\n' && previous == '\r') continue;
            if (c is '\n' or '\r')
            {
                yield return line.ToString();
                line.Clear();
                number++;
            }
            else if (line.Append((char)c).Length > maxLength)
            {
                throw new InputException(name, number, $"the line is longer than the limit of {maxLength} characters");
            }
        }

        if (line.Length > 0) yield return line.ToString();
    }

    private static Stream Guard(string path, Func<Stream> open)
    {
        try
        {
            return open();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path}: {e switch
            {
                FileNotFoundException => "no such file",
                DirectoryNotFoundException => "no such folder",
                _ => e.Message,
            }}");
        }
    }

    /// <summary>A stream that cannot seek, with the bytes already taken from it put back in front.</summary>
    private sealed class RewoundStream(ReadOnlyMemory<byte> start, Stream rest) : Stream
    {
        public override bool CanRead => true;
        public override bool CanSeek => false;
        public override bool CanWrite => false;
        public override long Length => throw new NotSupportedException();
        public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

        public override int Read(byte[] buffer, int offset, int count)
        {
            if (start.IsEmpty) return rest.Read(buffer, offset, count);
            count = Math.Min(count, start.Length);
            start[..count].CopyTo(buffer.AsMemory(offset));
            start = start[count..];
            return count;
        }

        public override void Flush() { }
        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();
        public override void SetLength(long value) => throw new NotSupportedException();
        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            if (disposing) rest.Dispose();
            base.Dispose(disposing);
        }
    }
}
