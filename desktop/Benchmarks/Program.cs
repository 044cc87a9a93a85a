using ArmController.Benchmarks;
using ArmController.Robots;

Benchmark[] all = [.. typeof(Benchmark).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(Benchmark)) && !type.IsAbstract)
    .Select(type => (Benchmark)Activator.CreateInstance(type)!).OrderBy(benchmark => benchmark.Name)];

if (args.FirstOrDefault(name => all.All(benchmark => benchmark.Name != name)) is { } unknown)
{
    bool help = unknown is "--help" or "-h";
    TextWriter writer = help ? Console.Out : Console.Error;
    if (!help) writer.WriteLine($"there is no benchmark \"{unknown}\"");
    writer.WriteLine("usage: dotnet run -c Release --project desktop/Benchmarks [-- NAME...]");
    foreach (Benchmark benchmark in all) writer.WriteLine($"  {benchmark.Name,-10} {benchmark.Title}");
    return help ? 0 : 2;
}

foreach (Benchmark benchmark in all.Where(benchmark => args.Length == 0 || args.Contains(benchmark.Name)))
{
    Console.WriteLine($"## {benchmark.Title}\n");
    try
    {
        benchmark.Run();
    }
    catch (SkipException skip)
    {
        Console.WriteLine($"Skipped: {skip.Message}\n");
    }
    catch (InputException bad)
    {
        Console.Error.WriteLine(bad.Message);
        return 2;
    }
}

return 0;
