using System.Runtime.InteropServices;

namespace ArmController.Benchmarks;

/// <summary>The thread's CPU seconds per call, which waiting for a core does not add to, and the mean of the calls' results.</summary>
internal readonly record struct Timing(double Seconds, double Mean)
{
    /// <summary>Linux's CLOCK_THREAD_CPUTIME_ID. The drivers are built on Linux only.</summary>
    private const int ThreadClock = 3;

    public static Timing Of(int calls, Func<int, float> call)
    {
        double sum = 0, start = Now();
        for (int k = 0; k < calls; k++) sum += call(k);
        return new Timing((Now() - start) / calls, sum / calls);
    }

    /// <summary>Both times and their ratio, as cells of a table.</summary>
    public static string Cells(Timing theirs, Timing ours) =>
        $"{theirs.Seconds * 1e6:G3} µs | {ours.Seconds * 1e6:G3} µs | {theirs.Seconds / ours.Seconds:F1}";

    private static double Now()
    {
        long[] time = new long[2];
        return GetTime(ThreadClock, time) == 0 ? time[0] + 1e-9 * time[1] : throw new SkipException("there is no clock for a thread.");
    }

    [DllImport("libc", EntryPoint = "clock_gettime")]
    private static extern int GetTime(int clock, [Out] long[] time);
}
