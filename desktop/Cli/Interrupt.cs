using System.Runtime.InteropServices;
using ArmController.Client;

namespace ArmController.Cli;

/// <summary>Turns the first Ctrl-C or termination signal into a cancellation, so that a command can stop the robot before it ends.</summary>
internal sealed class Interrupt : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;

    public Interrupt() => registrations = [.. new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP }.Select(signal => PosixSignalRegistration.Create(signal, Handle))];

    public CancellationToken Token => source.Token;

    /// <summary>Stops the robot, says where, and returns the exit status.</summary>
    public static int Hold(Sender sender)
    {
        Console.Error.WriteLine($"Interrupted. The robot holds at {sender.Hold().Words}");
        return Exit.Refused;
    }

    public void Dispose()
    {
        foreach (PosixSignalRegistration registration in registrations) registration.Dispose();
        source.Dispose();
    }

    private void Handle(PosixSignalContext context)
    {
        context.Cancel = !source.IsCancellationRequested;
        source.Cancel();
    }
}
