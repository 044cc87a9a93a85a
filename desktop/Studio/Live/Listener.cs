using ArmController.Client;
using ArmController.Firmware.Control;

namespace ArmController.Studio;

/// <summary>What the board has last said of itself: its status and its alarm.</summary>
internal sealed class Listener
{
    private readonly Link link;
    private bool alarmFollows;

    public Listener(Sender sender)
    {
        link = sender.Link;
        sender.Received += Hear;
    }

    /// <summary>Raised for each status report.</summary>
    public event Action<Status>? Reported;

    /// <summary>Raised for every other line.</summary>
    public event Action<string>? Said;

    public Status Status { get; private set; } = Status.Parse("<Alarm>");

    /// <summary>The words of the latest alarm; null if that only asks for homing.</summary>
    public string? Alarm { get; private set; }

    /// <summary>The link's time at the last report.</summary>
    public double ReportedAt { get; private set; }

    /// <summary>Whether the status is newer than the last reply. The first report after one may have been sampled before it.</summary>
    public bool IsFresh => ReportsSinceReply >= 2;

    private int ReportsSinceReply { get; set; }

    private void Hear(string line)
    {
        if (line is ['<', .., '>'])
        {
            Status = Status.Parse(line);
            ReportedAt = link.Time;
            ReportsSinceReply = Math.Min(ReportsSinceReply + 1, 2);
            Reported?.Invoke(Status);
            return;
        }

        string? message = Sender.MessageOf(line);
        if (alarmFollows && message is not null) Alarm = message.StartsWith(Alarms.ServosOff, StringComparison.Ordinal) ? null : message;
        alarmFollows = line.StartsWith("ALARM:", StringComparison.Ordinal) || message?.EndsWith("to unlock", StringComparison.Ordinal) == true;
        if (line == "ok" || line.StartsWith("error:", StringComparison.Ordinal)) ReportsSinceReply = 0;
        Said?.Invoke(line);
    }
}
