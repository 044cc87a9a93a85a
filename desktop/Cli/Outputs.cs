using ArmController.Robots;
using ArmController.Setup;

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
        if (!path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase)) DemandOwnKind(path, "trace", "t,state,");
    }

    /// <summary>A report replaces only an earlier one.</summary>
    public static void DemandReport(string path)
    {
        DemandFile(path);
        DemandOwnKind(path, "report", SelfTestReport.Title);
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

    private static void DemandOwnKind(string path, string kind, string start)
    {
        if (path.StartsWith("/dev/", StringComparison.Ordinal) || new FileInfo(path) is not { Exists: true, Length: > 0 }) return;
        if (File.ReadLines(path).FirstOrDefault()?.StartsWith(start, StringComparison.Ordinal) == true) return;
        throw new InputException($"{path}: --{kind} would overwrite this file, which is not a {kind}");
    }
}
