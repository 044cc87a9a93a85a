using ArmController.Robots;

namespace ArmController.Cli;

/// <summary>Checks the places that a command will write to, before it does its work.</summary>
internal static class Outputs
{
    /// <summary>A file that can be made.</summary>
    public static void DemandFile(string path)
    {
        if (Directory.Exists(path)) throw new InputException($"{path}: this is a folder, not a file");
        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path)))) throw new InputException($"{path}: no such folder");
    }

    /// <summary>A file that is not there yet.</summary>
    public static void DemandNewFile(string path)
    {
        DemandFile(path);
        if (File.Exists(path)) throw new InputException($"{path}: the file exists; choose another name");
    }

    /// <summary>The name of a picture, so that <c>--plot job.gcode</c> does not draw over the program.</summary>
    public static void DemandPicture(string path)
    {
        DemandFile(path);
        if (!path.EndsWith(".png", StringComparison.OrdinalIgnoreCase)) throw new InputException($"{path}: --plot writes a .png file");
    }

    /// <summary>A trace replaces only a .csv file or an earlier trace.</summary>
    public static void DemandTrace(string path)
    {
        DemandFile(path);
        if (path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase) || path.StartsWith("/dev/", StringComparison.Ordinal)) return;
        if (new FileInfo(path) is { Exists: true, Length: > 0 } && !File.ReadLines(path).First().StartsWith("t,state,", StringComparison.Ordinal))
        {
            throw new InputException($"{path}: --trace would overwrite this file, which is not a trace");
        }
    }

    /// <summary>Makes a folder, unless it is there.</summary>
    public static void MakeFolder(string path)
    {
        if (File.Exists(path)) throw new InputException($"{path}: this is a file, not a folder");
        try
        {
            Directory.CreateDirectory(path);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: cannot make this folder. {e.Message}");
        }
    }
}
