using System.Diagnostics;
using ArmController.Client;

namespace ArmController.Simulator;

/// <summary>A link to a virtual board, whose time passes only while the host waits: as fast as it can, or at the pace of the wall clock.</summary>
internal sealed class VirtualLink(Simulation simulation, bool realTime = false) : LocalLink
{
    private readonly Stopwatch wall = Stopwatch.StartNew();
    private double offset = simulation.Time;

    public Simulation Simulation => simulation;

    public override double Time => simulation.Time;

    public override string State => simulation.Firmware.StateName;

    public override int Unread => simulation.Board.Serial.Unread;

    public override void Write(ReadOnlySpan<byte> bytes) => simulation.Board.Serial.Send(bytes);

    public override int ReadByte() => simulation.Board.Serial.Take();

    public override void Wait()
    {
        if (realTime)
        {
            // After a long stall of the host the robot goes on from where it was, rather than racing to catch up.
            double ahead = simulation.Time - offset - wall.Elapsed.TotalSeconds;
            if (ahead > 0) Thread.Sleep(TimeSpan.FromSeconds(ahead));
            else if (ahead < -0.5) offset += ahead;
        }

        simulation.RunFrame();
    }
}
