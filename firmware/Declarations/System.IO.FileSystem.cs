[assembly: System.Reflection.AssemblyVersion("1.1.93.0")]

namespace System.IO
{
    public enum FileMode { Open = 3, Append = 6 }

    public enum FileAccess { Read = 1, Write = 2 }

    public class FileStream
    {
        public extern FileStream(string path, FileMode mode, FileAccess access);
        public extern long Length { get; }
        public extern long Position { set; }
        public extern int Read(byte[] buffer, int offset, int count);
        public extern void Write(byte[] buffer, int offset, int count);
        public extern void Close();
    }

    public static class File
    {
        public static extern bool Exists(string path);
        public static extern byte[] ReadAllBytes(string path);
        public static extern void WriteAllBytes(string path, byte[] bytes);
    }
}
