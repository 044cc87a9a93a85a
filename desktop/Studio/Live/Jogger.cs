using ArmController.Client;
using ArmController.Firmware.Protocol;

namespace ArmController.Studio;

/// <summary>Keeps <c>$Twist</c> coming for as long as a page keeps asking. The board stops by itself if this process dies.</summary>
internal sealed class Jogger(Sender sender, Outbox outbox)
{
    public const double LeaseSeconds = 0.5;

    private const double RepeatSeconds = 0.06;

    private double[]? velocity;
    private double renewedAt, sentAt = double.MinValue;

    /// <summary>A refused jog stays refused until its key is let go.</summary>
    private bool refused;

    public void Renew(double[] wanted)
    {
        velocity = wanted;
        renewedAt = sender.Link.Time;
    }

    public void End()
    {
        if (velocity is not null) sender.Signal(Signals.CancelJog);
        velocity = null;
        refused = false;
    }

    public void Attend()
    {
        if (sender.Link.Time - renewedAt > LeaseSeconds) End();
        if (velocity is null || refused || !outbox.IsSettled || sender.Link.Time - sentAt < RepeatSeconds) return;
        sentAt = sender.Link.Time;
        outbox.Add(Outbox.Words("$Twist=", velocity), Answered, quiet: true);
    }

    private void Answered(Reply reply)
    {
        // A cancel overtakes a line that is still on its way, so it is said again.
        if (velocity is null) sender.Signal(Signals.CancelJog);
        else refused = !reply.IsOk;
        outbox.PassOnRefusal(reply);
    }
}
