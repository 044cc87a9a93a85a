namespace ArmController.Client;

/// <summary>Notices a robot that says that it moves, and gets nowhere.</summary>
internal sealed class Progress
{
    private const double PatienceSeconds = 15;

    private string? place;
    private double since;

    /// <summary>Takes each line from the controller. Anything but the same report again is progress.</summary>
    public void Hear(string line, double time)
    {
        Status? status = line[0] == '<' ? Status.Parse(line) : null;
        string? now = status is { IsMoving: true } ? $"{status.Words} {string.Join(',', status.Joints)}" : null;
        if (now is null || now != place) (place, since) = (now, time);
        if (time - since < PatienceSeconds) return;
        place = null;
        throw new StuckException($"the robot has said {status!.State} for {PatienceSeconds} s without moving from {status.Words}");
    }
}
