using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using ArmController.Robots;

namespace ArmController.Setup;

/// <summary>An outside program, and what to tell a user who lacks it.</summary>
internal sealed record Tool(string Path, string HowToInstall)
{
    private static readonly string DotnetRoot = System.IO.Path.GetFullPath(RuntimeEnvironment.GetRuntimeDirectory() + "../../..");

    public static Tool Dotnet { get; } = new(System.IO.Path.Join(DotnetRoot, "dotnet"), "Building the firmware needs the .NET SDK: https://dotnet.microsoft.com/download");

    /// <summary>The C# compiler of the newest SDK, for <see cref="Dotnet"/> to run.</summary>
    public static string Compiler =>
        (Directory.Exists($"{DotnetRoot}/sdk") ? Directory.GetDirectories($"{DotnetRoot}/sdk") : []).Select(sdk => $"{sdk}/Roslyn/bincore/csc.dll").Where(File.Exists).MaxBy(File.GetLastWriteTimeUtc)
        ?? throw new InputException(Dotnet.HowToInstall);

    /// <summary>Runs it on the user's own terminal, and returns its exit status.</summary>
    public int Run(IEnumerable<string> arguments)
    {
        using Process process = Start(new ProcessStartInfo(Path, arguments));
        process.WaitForExit();
        return process.ExitCode;
    }

    /// <summary>Runs it for at most five minutes, and returns all that it printed.</summary>
    public (int Status, string Text) Capture(IEnumerable<string> arguments)
    {
        using Process process = Start(new ProcessStartInfo(Path, arguments) { RedirectStandardOutput = true, RedirectStandardError = true });
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(TimeSpan.FromMinutes(5)))
        {
            process.Kill(entireProcessTree: true);
            throw new InputException($"{Path} did not finish in five minutes");
        }

        return (process.ExitCode, output.Result + error.Result);
    }

    /// <summary>Runs it to make a file. The file is the proof, because the metadata processor reports some failures with status 0.</summary>
    public void Make(string output, IEnumerable<string> arguments)
    {
        File.Delete(output);
        (int status, string text) = Capture(arguments);
        if (status != 0 || !File.Exists(output)) throw new InputException($"could not make {System.IO.Path.GetFileName(output)}:\n{text.Trim()}");
    }

    /// <summary>A .NET program may use our runtime if its own is missing.</summary>
    private Process Start(ProcessStartInfo start)
    {
        start.Environment["DOTNET_ROLL_FORWARD"] = "Major";
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception)
        {
            throw new InputException($"cannot run {Path}. {HowToInstall}");
        }
    }
}
