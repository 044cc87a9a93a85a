using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;
using ArmController.Robots;

namespace ArmController.Cli;

/// <summary>The far end of a virtual board's serial line. No call waits.</summary>
internal abstract class Endpoint : IDisposable
{
    /// <summary>Whether no more input can ever come.</summary>
    public virtual bool Ended => false;

    public abstract int Read(byte[] buffer);

    /// <summary>Like a wire, it drops what nobody takes.</summary>
    public abstract void Write(byte[] bytes);

    public abstract void Dispose();
}

/// <summary>Standard input and output.</summary>
internal sealed class StandardEndpoint : Endpoint
{
    private readonly Stream output = Console.OpenStandardOutput();
    private readonly Channel<byte> input = Channel.CreateBounded<byte>(4096);

    public StandardEndpoint() => _ = Task.Run(async () =>
    {
        using var stream = new BufferedStream(Console.OpenStandardInput());
        for (int b; (b = stream.ReadByte()) >= 0;) await input.Writer.WriteAsync((byte)b);
        input.Writer.Complete();
    });

    public override bool Ended => input.Reader.Completion.IsCompleted;

    public override int Read(byte[] buffer)
    {
        int count = 0;
        while (count < buffer.Length && input.Reader.TryRead(out buffer[count])) count++;
        return count;
    }

    public override void Write(byte[] bytes) => output.Write(bytes);

    public override void Dispose() => output.Dispose();
}

/// <summary>A TCP port on loopback, for one client at a time.</summary>
internal sealed class TcpEndpoint : Endpoint
{
    private readonly TcpListener listener;
    private Socket? client;

    public TcpEndpoint(int port)
    {
        if (port is < 0 or > IPEndPoint.MaxPort) throw new InputException($"--tcp {port}: a port is a number from 0 to {IPEndPoint.MaxPort}");
        listener = new TcpListener(IPAddress.Loopback, port);
        try
        {
            listener.Start();
        }
        catch (SocketException e)
        {
            throw new InputException($"--tcp {port}: {e.Message}");
        }
    }

    public int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    public override int Read(byte[] buffer)
    {
        if (client is null && listener.Pending())
        {
            client = listener.AcceptSocket();
            client.NoDelay = true;
            client.Blocking = false;
        }

        if (client is null) return 0;
        int count = client.Receive(buffer, 0, buffer.Length, SocketFlags.None, out SocketError error);
        if (count == 0 && error != SocketError.WouldBlock)
        {
            client.Dispose();
            client = null;
        }

        return count;
    }

    public override void Write(byte[] bytes) => client?.Send(bytes, SocketFlags.None, out _);

    public override void Dispose()
    {
        client?.Dispose();
        listener.Dispose();
    }
}
