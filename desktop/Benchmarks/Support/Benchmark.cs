namespace ArmController.Benchmarks;

/// <summary>A group of measurements that prints Markdown. Every subclass is found and run, or picked by its name.</summary>
internal abstract class Benchmark
{
    public abstract string Name { get; }

    public abstract string Title { get; }

    public abstract void Run();

    /// <summary>Prints each row as soon as it is measured. Cells are joined with " | ".</summary>
    protected static void Table(string header, IEnumerable<string> rows)
    {
        Console.WriteLine($"| {header} |\n|{string.Concat(header.Split('|').Select(_ => "---|"))}");
        foreach (string row in rows) Console.WriteLine($"| {row} |");
        Console.WriteLine();
    }
}

/// <summary>Something that a benchmark needs is not on this machine.</summary>
internal sealed class SkipException(string message) : Exception(message);
