using System.Globalization;
using ArmController.Robots;
using ArmController.Setup;
using ArmController.Simulator;

namespace ArmController.Benchmarks;

/// <summary>Builds Device/Race.cs with the shared kinematics, runs it on the real interpreter, and meters the same assembly.</summary>
internal sealed class NanoClrBenchmark : Benchmark
{
    public override string Name => "nanoclr";

    public override string Title => "FK, Jacobian and damped solve of six joints on nanoCLR, beside the textbook form";

    public override void Run()
    {
        if (NanoTools.FromSettings() is not { } tools || Environment.GetEnvironmentVariable("NANO_CLR") is not { Length: > 0 } interpreter)
        {
            throw new SkipException($"NANO_CLR, {NanoTools.ProcessorSetting} and {NanoTools.LibrariesSetting} must name nanoFramework's tools.");
        }

        string[] sources = [.. Sources("shared/Geometry"), .. Sources("shared/Kinematics"), .. Sources("desktop/Benchmarks/Device"), Path.Combine(Places.Root, "shared/MayAllocateAttribute.cs")];

        // The meter's hooks are visible to an assembly of this name.
        string[] packed = new NanoBuilder(tools, Path.Combine(AppContext.BaseDirectory, "nano")).Build(new NanoProject("ArmController.Device", true, sources, ["mscorlib", "System.Math"], []));
        string text = new Tool(interpreter, "Check NANO_CLR").Capture(["--assemblies", .. packed]).Text;
        string line = text.Split('\n').FirstOrDefault(l => l.StartsWith("result ", StringComparison.Ordinal)) ?? throw new InputException($"nanoCLR printed no result:\n{text}");
        double[] figures = [.. line.Split(' ')[1..].Select(word => double.Parse(word, CultureInfo.InvariantCulture))];

        using FileStream image = File.OpenRead(Path.ChangeExtension(packed[^1], "exe"));
        var code = new DeviceCode(image);
        Type type = code.Assembly.GetType("ArmController.Benchmarks.Race")!;
        object? race = null;
        code.NewTally().Run(() => race = Activator.CreateInstance(type));
        long Opcodes(string method) => code.Count(type.GetMethod(method)!, race).Opcodes;

        Table("Form | Opcodes | Time on this host | Times faster",
        [
            $"Textbook | {Opcodes("StepTextbook"):N0} | {figures[0] / 1000:F1} µs | 1",
            $"Kernels | {Opcodes("StepKernels"):N0} | {figures[1] / 1000:F1} µs | {figures[0] / figures[1]:F1}",
        ]);
        Console.WriteLine($"Best of 200 interleaved batches by the interpreter's clock. The joint rates differ by at most {figures[2] * 1e-9:0.0e0} rad/s.\n");
    }

    private static string[] Sources(string folder) => Directory.GetFiles(Path.Combine(Places.Root, folder), "*.cs", SearchOption.AllDirectories);
}
