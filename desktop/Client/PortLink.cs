using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.IO.Ports;
using System.Net;
using System.Net.Sockets;

namespace ArmController.Client;

/// <summary>A link to a real serial port, or to <c>armctl sim --tcp</c> under the name "tcp:PORT".</summary>
internal sealed class PortLink : Link
{
    private static readonly TimeSpan WriteTimeout = TimeSpan.FromSeconds(5);
    private static readonly string[] UsbDevices = ["ttyUSB", "ttyACM", "cu.", "tty."];

    private readonly string name;
    private readonly Stream stream;
    private readonly IDisposable owner;
    private readonly ConcurrentQueue<byte> received = new();
    private readonly AutoResetEvent arrived = new(false);
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private volatile bool lost;

    private PortLink(string name, Stream stream, IDisposable owner)
    {
        this.name = name;
        this.stream = stream;
        this.owner = owner;
        new Thread(Listen) { IsBackground = true }.Start();
    }

    public override double Time => clock.Elapsed.TotalSeconds;

    public static PortLink Open(string name, int baud = 115200)
    {
        try
        {
            if (name.StartsWith("tcp:", StringComparison.Ordinal) && ushort.TryParse(name[4..], CultureInfo.InvariantCulture, out ushort number))
            {
                var client = new TcpClient(AddressFamily.InterNetwork) { NoDelay = true };
                client.Connect(IPAddress.Loopback, number);
                return new PortLink(name, client.GetStream(), client);
            }

            // An ESP32 board is reset, and drops its arm, while RTS is on without DTR. Unix opens a port with both on, and .NET
            // would turn DTR off first.
            var port = new SerialPort(name, baud) { DtrEnable = OpensWithSignalsOn(name) };
            port.Open();
            if (OpensWithSignalsOn(name)) port.DtrEnable = false;
            return new PortLink(name, port.BaseStream, port);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException or SocketException or InvalidOperationException)
        {
            string[] ports = SerialPort.GetPortNames();
            string cause = e is SocketException ? "nothing listens there"
                : !OperatingSystem.IsWindows() && !File.Exists(name) ? "no such port"
                : e is UnauthorizedAccessException ? "another program is using it, or you may not (on Linux, join the group dialout)"
                : e.Message;
            throw new LinkException($"{name}: cannot open the port: {cause}. Serial ports here: {(ports.Length == 0 ? "none" : string.Join(", ", ports.Order().Take(12)))}");
        }
    }

    /// <summary>Whether this is one of the ways in which a port says that it has been unplugged.</summary>
    public static bool IsLoss(Exception e) =>
        e is IOException or InvalidOperationException or TimeoutException or OperationCanceledException or UnauthorizedAccessException;

    public override void Write(ReadOnlySpan<byte> bytes)
    {
        try
        {
            // A serial stream whose port has gone may never end a write, whatever its own timeout.
            if (lost) throw Lost();
            stream.WriteAsync(bytes.ToArray()).AsTask().WaitAsync(WriteTimeout).GetAwaiter().GetResult();
        }
        catch (Exception e) when (IsLoss(e))
        {
            lost = true;
            throw Lost();
        }
    }

    public override int ReadByte() => received.TryDequeue(out byte b) ? b : -1;

    public override void Wait()
    {
        if (lost && received.IsEmpty) throw Lost();
        arrived.WaitOne(20);
    }

    public override void Wake() => arrived.Set();

    public override void Dispose()
    {
        AnnounceClosing();
        try
        {
            owner.Dispose();
        }
        catch (Exception e) when (IsLoss(e))
        {
            // A port that has vanished cannot be closed properly, and need not be.
        }

        base.Dispose();
    }

    /// <summary>Whether it is a USB port of Linux or macOS. A pseudo-terminal has no such signals.</summary>
    private static bool OpensWithSignalsOn(string name) => !OperatingSystem.IsWindows() && File.Exists(name)
        && (File.ResolveLinkTarget(name, returnFinalTarget: true) ?? new FileInfo(name)).Name is var device
        && UsbDevices.Any(start => device.StartsWith(start, StringComparison.Ordinal));

    private LinkException Lost() => new($"{name}: the port was lost; check the cable. The robot holds once it notices the silence");

    private void Listen()
    {
        byte[] buffer = new byte[512];
        try
        {
            for (int count; (count = stream.Read(buffer, 0, buffer.Length)) > 0; arrived.Set())
            {
                foreach (byte b in buffer.AsSpan(0, count)) received.Enqueue(b);
            }
        }
        catch (Exception e) when (IsLoss(e))
        {
            // Wait reports it, after the bytes that did arrive.
        }

        lost = true;
    }
}
