using ArmController.Client;

namespace ArmController.Cli;

/// <summary>Runs a controller of this process, and carries the bytes between its serial line and an endpoint.</summary>
internal sealed class Bridge(LocalLink link, Endpoint endpoint)
{
    private readonly ReplyCounter owed = new();
    private readonly byte[] buffer = new byte[64];
    private readonly List<byte> output = [];
    private double active;

    /// <summary>The input has ended, and the controller owes no reply and has been still and silent for half a second.</summary>
    public bool Finished => endpoint.Ended && link.Time > active + 0.5;

    public void RunFrame()
    {
        // A pipe can wait, so a program piped in whole is fed no faster than it is answered.
        for (int count; link.Unread < 256 && (endpoint is not StandardEndpoint || owed.HasRoom) && (count = endpoint.Read(buffer)) > 0;)
        {
            Send(buffer.AsSpan(0, count));
        }

        link.Wait();
        output.Clear();
        for (int b; (b = link.ReadByte()) >= 0;) output.Add((byte)b);
        if (output.Count > 0) endpoint.Write([.. output]);
        owed.Heard(output);
        owed.Held = link.State == "Hold:0";
        if (output.Count > 0 || Status.Moves(link.State) || (owed.Any && !owed.Held)) active = link.Time;
    }

    public void Send(ReadOnlySpan<byte> bytes)
    {
        link.Write(bytes);
        owed.Sent(bytes);
        active = link.Time;
    }
}
