using ArmController.Robots;

namespace ArmController.Cli;

/// <summary>A G-code program that is read line by line, in constant memory.</summary>
internal sealed class ProgramFile(string name, Stream stream) : IDisposable
{
    public string Name => name;

    /// <summary>Whether it is a file, whose lines are all there, rather than a pipe.</summary>
    public bool IsWhole => stream.CanSeek;

    /// <summary>How much of a whole file has been read, from 0 to 1.</summary>
    public double Share => (double)stream.Position / Math.Max(stream.Length, 1);

    /// <summary>The user's program, or else the example that is named like the robot.</summary>
    public static ProgramFile Open(string? path, string robot)
    {
        if (path is not null) return new(path == "-" ? "standard input" : path, TextFile.OpenBytes(path));
        string name = $"{(Bundle.Names("examples").Contains(robot) ? robot : RobotArgument.Default)}.gcode";
        return new(name, Bundle.Open($"examples/{name}")!);
    }

    /// <summary>Reads a pipe to its end into a temporary file, so that its lines can be read more than once.</summary>
    public void Keep()
    {
        if (IsWhole) return;
        FileStream copy = File.Create(Path.GetTempFileName(), 4096, FileOptions.DeleteOnClose);
        using (Stream pipe = stream) pipe.CopyTo(copy);
        stream = copy;
    }

    /// <summary>The lines from the start.</summary>
    public IEnumerable<string> Lines()
    {
        if (IsWhole) stream.Position = 0;
        return TextFile.ReadLines(TextFile.Decode(stream), name);
    }

    public void Dispose() => stream.Dispose();
}
