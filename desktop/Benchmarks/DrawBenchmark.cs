using System.Diagnostics;
using System.Text;
using ArmController.Robots;
using ArmController.Setup;
using static System.FormattableString;

namespace ArmController.Benchmarks;

/// <summary>Seeded pictures of curves, from the bytes of the SVG to the last line of G-code for <c>desk-arm</c>.</summary>
internal sealed class DrawBenchmark : Benchmark
{
    public override string Name => "draw";

    public override string Title => "Converting an SVG picture";

    public override void Run()
    {
        var config = RobotConfig.Load("desk-arm");
        int[] pathLengths = [1, 100], sizes = [25_000, 50_000, 100_000, 200_000];
        Row(config, 1000, 1);
        Table(
            "Segments | Of each path | File, MB | Lines of G-code | Seconds | Of the processor | Allocated, MB | Kept, MB",
            from each in pathLengths from segments in sizes select Row(config, segments, each));
    }

    private static string Row(RobotConfig config, int segments, int each)
    {
        var random = new Random(1);
        var svg = new StringBuilder(
            "<svg xmlns='http://www.w3.org/2000/svg' width='80mm' height='80mm' viewBox='-20 -20 840 840' stroke='black'>");
        string Near() => Invariant($"{random.NextDouble() * 8 - 4:0.##},{random.NextDouble() * 8 - 4:0.##}");
        for (int path = 0; path < segments / each; path++)
        {
            svg.Append(Invariant($"<path d='M{random.NextDouble() * 800:0.##},{random.NextDouble() * 800:0.##}"));
            for (int i = 0; i < each; i++) svg.Append(Invariant($"c{Near()} {Near()} {Near()}"));
            svg.Append("'/>\n");
        }

        byte[] bytes = Encoding.UTF8.GetBytes(svg + "</svg>");
        (long kept, long allocated) = (GC.GetTotalMemory(true), GC.GetTotalAllocatedBytes());
        TimeSpan used = Environment.CpuUsage.TotalTime;
        var clock = Stopwatch.StartNew();
        var picture = new SvgPicture(new MemoryStream(bytes), "benchmark");
        string[] program = [.. new PenJob(picture, "benchmark", config, new DrawingOptions()).Program()];
        double seconds = clock.Elapsed.TotalSeconds, busy = (Environment.CpuUsage.TotalTime - used).TotalSeconds;
        (kept, allocated) = (GC.GetTotalMemory(true) - kept, GC.GetTotalAllocatedBytes() - allocated);
        GC.KeepAlive(picture);
        return Invariant($"{segments:N0} | {each} | {bytes.Length / 1e6:F1} | {program.Length:N0} | ")
            + Invariant($"{seconds:F1} | {busy:F1} | {allocated / 1e6:F0} | {kept / 1e6:F0}");
    }
}
