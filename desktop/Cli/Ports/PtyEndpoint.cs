using System.Runtime.InteropServices;
using ArmController.Robots;

namespace ArmController.Cli;

/// <summary>A pseudo-terminal under a name of the user's choice, which senders open like a serial port.</summary>
internal sealed partial class PtyEndpoint : Endpoint
{
    private const int ReadWrite = 2;

    private readonly string link;
    private readonly int master, slave;

    public PtyEndpoint(string link)
    {
        if (OperatingSystem.IsWindows()) throw new InputException("--pty needs Linux or macOS; use --tcp");
        var existing = new FileInfo(link);
        if (existing.LinkTarget is null ? Path.Exists(link) : !existing.LinkTarget.StartsWith("/dev/", StringComparison.Ordinal))
        {
            throw new InputException($"{link}: this exists, and is not a link to a terminal; choose another name");
        }

        Outputs.DemandFile(link);
        int flags = ReadWrite | (OperatingSystem.IsMacOS() ? 0x20000 : 0x100); // O_NOCTTY
        master = posix_openpt(flags);
        if (master < 0 || grantpt(master) != 0 || unlockpt(master) != 0) throw new IOException("cannot make a pseudo-terminal");
        string device = Marshal.PtrToStringUTF8(ptsname(master))!;

        // Holding the other side open keeps the line up between senders. Raw mode stops it from echoing our own output back.
        slave = open(device, flags);
        byte[] termios = new byte[256];
        if (slave < 0 || tcgetattr(slave, termios) != 0) throw new IOException($"cannot open {device}");
        cfmakeraw(termios);
        if (tcsetattr(slave, 0, termios) != 0) throw new IOException($"cannot set up {device}");

        this.link = link;
        if (existing.LinkTarget is not null) existing.Delete();
        File.CreateSymbolicLink(link, device);
    }

    public override int Read(byte[] buffer) => Descriptor.CanRead(master) ? (int)Math.Max(0, read(master, buffer, buffer.Length)) : 0;

    public override void Write(byte[] bytes)
    {
        if (Descriptor.CanWrite(master)) write(master, bytes, bytes.Length);
    }

    public override void Dispose()
    {
        File.Delete(link);
        _ = close(slave);
        _ = close(master);
    }

    [LibraryImport("libc")] private static partial int posix_openpt(int flags);
    [LibraryImport("libc")] private static partial int grantpt(int descriptor);
    [LibraryImport("libc")] private static partial int unlockpt(int descriptor);
    [LibraryImport("libc")] private static partial nint ptsname(int descriptor);
    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)] private static partial int open(string path, int flags);
    [LibraryImport("libc")] private static partial int close(int descriptor);
    [LibraryImport("libc")] private static partial int tcgetattr(int descriptor, [Out] byte[] termios);
    [LibraryImport("libc")] private static partial int tcsetattr(int descriptor, int when, [In] byte[] termios);
    [LibraryImport("libc")] private static partial void cfmakeraw([In, Out] byte[] termios);
    [LibraryImport("libc")] private static partial nint read(int descriptor, [Out] byte[] buffer, nint count);
    [LibraryImport("libc")] private static partial nint write(int descriptor, [In] byte[] buffer, nint count);
}
