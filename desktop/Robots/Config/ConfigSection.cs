namespace ArmController.Robots;

/// <summary>
/// One topic of a config. Every subclass is found by <see cref="RobotConfig"/>, and has a constructor that takes the config, reads
/// its own keys and throws if they are wrong.
/// </summary>
internal abstract class ConfigSection
{
    /// <summary>Adds what the board needs of it to the record.</summary>
    public virtual void Write(RecordWriter writer)
    {
    }
}
