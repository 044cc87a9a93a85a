using ArmController.Client;

namespace ArmController.Simulator;

/// <summary>A USB adapter with virtual bus servos on it, in virtual time.</summary>
internal sealed class ServoAdapter : Link
{
    private readonly VirtualClock clock = new(0);
    private readonly VirtualSerial line;

    public ServoAdapter(params IEnumerable<VirtualSts3215> servos)
    {
        line = new VirtualSerial(clock) { Baud = 1_000_000 };
        Bus = new VirtualServoBus(line, line.Baud);
        Bus.Servos.AddRange(servos);
    }

    public VirtualServoBus Bus { get; }

    public override double Time => clock.Seconds;

    public override void Write(ReadOnlySpan<byte> bytes) => line.Write(bytes.ToArray(), 0, bytes.Length);

    public override void Wait() => clock.Spend(2_000_000);

    public override int ReadByte()
    {
        byte[] one = new byte[1];
        return line.Read(one, 0, 1) == 1 ? one[0] : -1;
    }
}
