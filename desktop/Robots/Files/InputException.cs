namespace ArmController.Robots;

/// <summary>Bad usage or a bad file. The message names the file, line and cause, and is shown to the user as it is.</summary>
internal sealed class InputException(string message) : Exception(message)
{
    public InputException(string file, int line, string cause)
        : this($"{file}:{line}: {cause}")
    {
    }
}
