namespace ArmController.Client;

/// <summary>The base of every error that comes from a <see cref="Robot"/> or its port.</summary>
public abstract class RobotException : Exception
{
    private protected RobotException(string message)
        : base(message)
    {
    }
}

/// <summary>The board has refused a command, and nothing of it has happened. The robot takes further commands.</summary>
public sealed class RobotRefusedException : RobotException
{
    internal RobotRefusedException(int code, string reason)
        : base($"{reason} (error:{code})") => (Code, Reason) = (code, reason);

    /// <summary>The number after <c>error:</c>.</summary>
    public int Code { get; }

    /// <summary>The board's words.</summary>
    public string Reason { get; }
}

/// <summary>The robot has stopped for an alarm, and holds. Remove the cause, then unlock or home it.</summary>
public sealed class RobotAlarmException : RobotException
{
    internal RobotAlarmException(int code, string reason)
        : base($"{reason} (ALARM:{code})") => (Code, Reason) = (code, reason);

    /// <summary>The number after <c>ALARM:</c>, or 0 if that was not heard.</summary>
    public int Code { get; }

    /// <summary>The board's words.</summary>
    public string Reason { get; }
}

/// <summary>The motion was ended before its time: by a stop, the watchdog, or a restart of the board.</summary>
public sealed class RobotStoppedException : RobotException
{
    internal RobotStoppedException(string message)
        : base(message)
    {
    }
}

/// <summary>The port cannot be opened, was lost or closed, or the board does not answer.</summary>
public sealed class RobotLinkException : RobotException
{
    internal RobotLinkException(string message)
        : base(message)
    {
    }
}
