using System.Diagnostics;
using System.Globalization;
using ArmController.Robots;
using ArmController.Setup;

namespace ArmController.Benchmarks;

/// <summary>A folder's driver.cpp, running. It reads numbers, and then answers each "MEASURE CALLS" with a <see cref="Timing"/>.</summary>
internal sealed class Driver(string program, params string[] arguments) : IDisposable
{
    private readonly Process process =
        Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true })!;

    /// <summary>Compiles a driver unless it is up to date, and returns its path.</summary>
    public static string Build(string folder, params string[] flags)
    {
        string source = Path.Combine(Places.Root, "desktop/Benchmarks", folder, "driver.cpp");
        string program = Path.Combine(AppContext.BaseDirectory, folder + "-driver");
        if (File.GetLastWriteTimeUtc(program) > File.GetLastWriteTimeUtc(source)) return program;
        if (!File.Exists("/usr/bin/g++")) throw new SkipException("it needs g++.");
        (int status, string text) = new Tool("/usr/bin/g++", "Install g++").Capture(["-DNDEBUG", source, .. flags, "-o", program]);
        return status == 0 ? program : throw new InputException($"could not build {source}:\n{text}");
    }

    public void Send(params float[] numbers) => process.StandardInput.WriteLine(string.Join(' ', numbers));

    /// <summary>Times the driver and our own call in turns, and returns the best round of each.</summary>
    public (Timing Theirs, Timing Ours) Race(string measure, int calls, int rounds, Func<int, float> call)
    {
        (Timing Theirs, Timing Ours)[] all = [.. Enumerable.Range(0, rounds).Select(_ => (Time(measure, calls), Timing.Of(calls, call)))];
        return (all.Select(round => round.Theirs).MinBy(t => t.Seconds), all.Select(round => round.Ours).MinBy(t => t.Seconds));
    }

    public void Dispose()
    {
        process.StandardInput.Close();
        process.WaitForExit();
        process.Dispose();
    }

    private Timing Time(string measure, int calls)
    {
        process.StandardInput.WriteLine($"{measure} {calls}");
        string[] words = process.StandardOutput.ReadLine()?.Split(' ') ?? throw new InputException($"{program} stopped in {measure}");
        return new Timing(double.Parse(words[0], CultureInfo.InvariantCulture), double.Parse(words[1], CultureInfo.InvariantCulture));
    }
}
