using ArmController.Setup;

namespace ArmController.Tests;

/// <summary>The real interpreter. Every member skips its test unless the settings name the tools.</summary>
internal static class NanoClr
{
    private const string Setting = "NANO_CLR";

    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "nano");
    private static readonly Lock Building = new();
    private static readonly Lazy<bool> IsDouble = new(FindPrecision);
    private static readonly Dictionary<string, NanoBuilder> Builders = [];
    private static int replays;

    public static NanoTools Tools
    {
        get
        {
            var tools = NanoTools.FromSettings();
            Assert.SkipWhen(tools is null, $"{NanoTools.ProcessorSetting} and {NanoTools.LibrariesSetting} do not name nanoFramework's tools");
            return tools;
        }
    }

    private static Tool Interpreter
    {
        get
        {
            string path = Environment.GetEnvironmentVariable(Setting);
            Assert.SkipWhen(string.IsNullOrEmpty(path), $"{Setting} does not name the nanoCLR interpreter");
            return new Tool(path, $"Check {Setting}");
        }
    }

    /// <summary>Each kind of image has a folder of its own, named for what it leaves out.</summary>
    public static string[] Build(NanoProject project, string without = "")
    {
        lock (Building)
        {
            Builders.TryAdd(without, new NanoBuilder(Tools, Path.Combine(Folder, without)));
            return Builders[without].Build(project);
        }
    }

    /// <summary>Runs an application, or a test assembly under its launcher, and returns the lines printed.</summary>
    public static string[] Run(NanoProject project, string without = "") =>
        Interpreter.Capture(["--assemblies", .. Build(project, without)]).Text.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Homes a robot and streams lines on the virtual board, then checks that the firmware does the same on nanoCLR.</summary>
    public static void AssertSame(string robot, params string[] lines) => AssertSame(Robots.RobotConfig.Load(robot), rig => rig.Run(["$H", .. lines]));

    /// <summary>The same for anything that a test does with a board that is not homed yet, faults and sensors included.</summary>
    public static void AssertSame(Robots.RobotConfig config, Action<Rig> drive, Simulator.SimulationOptions options = null)
    {
        _ = (Interpreter, Tools);

        // Only the meter runs the code as compiled for the board. The desktop's build takes other sines, and a last digit can change a tape.
        options ??= new Simulator.SimulationOptions();
        var recording = new Recording(config, options with { Meter = true, OpcodeNanoseconds = options.Meter ? options.OpcodeNanoseconds : 0, DoublePrecision = IsDouble.Value });
        drive(recording.Rig);

        // The image is as flash makes it: whole for a board that gets its robot later.
        Robots.RobotConfig flashedFor = options.Blank ? null : config;
        string without = ImageParts.Unused(flashedFor);
        int number = Interlocked.Increment(ref replays);
        NanoProject[] tapes = [.. recording.Parts.Select((bytes, part) => Generate(
            $"Tape{number}x{part}", $"public static class Tape{number}x{part} {{ public static byte[] Get() => new byte[] {{ {string.Join(',', bytes)} }}; }}", without))];
        NanoProject main = Generate($"Main{number}", $"class Replay {{ static void Main() => Entry.Play(new byte[][] {{ {string.Join(',', tapes.Select(tape => tape.Name + ".Get()"))} }}); }}");
        NanoProject application = ImageParts.For(NanoProject.Load(Repo.PathOf(NanoProject.Application)), flashedFor);
        string[] libraries = [.. application.References[^1].Libraries, "nanoFramework.Runtime.Native"];

        NanoProject player = Generate("ArmController.Replay", "public class Entry { public static void Play(byte[][] parts) => ArmController.Replay.Player.Play(parts, System.Console.WriteLine); }");
        player = player with { Sources = [.. player.Sources, .. Directory.GetFiles(Repo.PathOf("hardware-tests/Replay"))], Libraries = libraries, References = application.References };

        double worst = recording.Compare(Run(main with { IsApplication = true, Libraries = libraries, References = [.. player.References, player, .. tapes] }, without));
        TestContext.Current.TestOutputHelper?.WriteLine($"{config.Name}: {recording.Rig.Frames.Count} frames on nanoCLR in {(IsDouble.Value ? "double" : "single")} precision, joint targets within {worst:G3}° of the desktop's; {recording.Rig.Simulation.Meter.Summary()}");
    }

    /// <summary>Starts an image on a board that has a record stored, pushes that record again, and returns what the board says.</summary>
    public static string[] Meet(NanoProject image, string without, byte[] record)
    {
        IEnumerable<string> lines = [$"$Push={record.Length}", .. record.Chunk(50).Select(part => $"$Push=+{Convert.ToHexString(part)}"), "$Push"];
        NanoProject visit = Generate($"Visit{without}", $$"""
            class Visit
            {
                static void Main()
                {
                    var board = new ArmController.HardwareTests.MemoryBoard(null, new byte[] { {{string.Join(',', record)}} });
                    System.Console.WriteLine(board.Printed);
                    foreach (string line in new[] { "{{string.Join("\", \"", lines)}}" }) System.Console.WriteLine(board.Run(line));
                    if (ArmController.Firmware.Records.RecordStore.Load(board).Slot == 0) System.Console.WriteLine("still in force");
                }
            }
            """);

        // The firmware's insides are open to an assembly of this name.
        string[] sources = [.. visit.Sources, Repo.PathOf("hardware-tests/Logic/MemoryBoard.cs"), Repo.PathOf("hardware-tests/Logic/TestArm.cs")];
        return Run(new NanoProject("NFUnitTest", true, sources, image.References[^1].Libraries, image.References), without);
    }

    /// <summary>The interpreter can be built with its functions in either precision.</summary>
    private static bool FindPrecision()
    {
        NanoProject probe = Generate("Precision", """class P { static void Main() { double x = System.Math.Sqrt(2); System.Console.WriteLine(x * x - 2 is > -1e-12 and < 1e-12 ? "double" : "single"); } }""");
        return Assert.Single(Run(probe with { IsApplication = true, Libraries = ["mscorlib", "System.Math"] }), line => line is "double" or "single") == "double";
    }

    private static NanoProject Generate(string name, string source, string without = "")
    {
        string path = Path.Combine(Directory.CreateDirectory(Path.Combine(Folder, without)).FullName, name + ".cs");
        lock (Building) File.WriteAllText(path, source);
        return new NanoProject(name, false, [path], ["mscorlib"], []);
    }
}
