namespace ArmController.Client;

/// <summary>A link to a controller inside this process, which runs one frame for each <see cref="Link.Wait"/>.</summary>
internal abstract class LocalLink : Link
{
    /// <summary>The controller's state, as in a status report.</summary>
    public abstract string State { get; }

    /// <summary>Bytes written that the controller has not read yet.</summary>
    public abstract int Unread { get; }
}
