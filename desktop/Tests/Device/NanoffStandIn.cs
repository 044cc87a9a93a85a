using System.Text;
using System.Text.Json.Nodes;
using ArmController.Setup;
using ArmController.Simulator;

namespace ArmController.Tests;

/// <summary>A board behind nanoff 2.5.162. The lines and the exit codes are those that its source, and nf-debugger's, give.</summary>
internal sealed class NanoffStandIn(TextWriter log) : Nanoff("/dev/ttyACM0", log)
{
    public static readonly PackedAssembly[] Firmware =
        [new("mscorlib", 0x1549C856), new("System.IO.Ports", 0xB798CE30), new("ArmController.Core", 0), new("ArmController.Esp32", 0)];

    private int asleep;

    public string Chip { get; set; } = "ESP32-S3 (ESP32-S3 (QFN56) (revision v0.2))";

    public int Psram { get; set; } = 8;

    /// <summary>The versions of every runtime, and the native checksum of System.IO.Ports in each.</summary>
    public Dictionary<string, uint> Published { get; } = new() { ["1.17.0.257"] = 0xB798CE30, ["1.17.0.339"] = 0xB798CE30 };

    public (string Target, string Version)? Runtime { get; set; }

    public PackedAssembly[] Deployed { get; private set; } = [];

    public VirtualFlash Storage { get; } = new();

    public List<string> Calls { get; } = [];

    /// <summary>An option, and the code with which a call that has it fails. Zero is a failure that nanoff does not notice.</summary>
    public (string Option, int Code) Failure { get; set; }

    public bool Offline { get; set; }

    /// <summary>Whether lines end and statuses are kept as on Windows.</summary>
    public bool Windows { get; set; }

    /// <summary>An image with the headers of these assemblies.</summary>
    public static byte[] Image(IEnumerable<PackedAssembly> assemblies) => [.. assemblies.SelectMany(assembly =>
    {
        byte[] bytes = new byte[200];
        "NFMRK1"u8.CopyTo(bytes);
        BitConverter.TryWriteBytes(bytes.AsSpan(20), assembly.Checksum);
        (bytes[36], bytes[84], bytes[100]) = (1, 124, 200);
        Encoding.ASCII.GetBytes(assembly.Name).CopyTo(bytes, 125);
        return bytes;
    })];

    protected override void Pause() => asleep--;

    protected override (int Status, string Text) Execute(string[] arguments, bool capture)
    {
        Calls.Add(string.Join(' ', arguments));
        string Value(string option) => arguments.SkipWhile(word => word != option).ElementAtOrDefault(1);
        bool fails = arguments.Contains(Failure.Option);
        (int code, string text) = arguments switch
        {
            _ when fails && Failure.Code != 0 => (Failure.Code, ""),
            ["--listtargets", ..] => Offline ? (134, "Unhandled exception. System.Net.Http.HttpRequestException\n") : (0, Targets()),
            ["--platform", "esp32", "--devicedetails", ..] => (0, ChipDetails(arguments.Contains("--checkpsram"))),

            // With its output redirected, its moves of the cursor throw on Windows.
            ["--update", ..] => capture ? (4000, "") : Install(Value("--target"), Value("--fwversion")),
            _ when Runtime is null || asleep > 0 => (2001, ""),
            ["--filedeployment", var list, ..] => (0, WriteFiles(list, fails)),
            ["--nanodevice", "--deploy", ..] => WriteImage(Value("--image"), fails),
            ["--nanodevice", "--devicedetails", ..] => (0, RuntimeDetails()),
            _ => (9000, ""),
        };
        text = $".NET nanoFramework Firmware Flasher v2.5.162\nCopyright (C) 2019\n\n{text}";
        if (code >= 1000) text += $"Error E{code}: It failed.\n";
        return Windows ? (code, text.Replace("\n", "\r\n")) : (code & 0xFF, text);
    }

    private string Targets() => "Available targets:\n" + string.Concat(
        from target in "M5Core2 ESP32_REV0 ESP32_PSRAM_REV3 ESP32_S3_OCTAL ESP32_S3_QUAD".Split(' ')
        select $"  {target}\n" + string.Concat(Published.Keys.TakeLast(3).Select(version => $"    {version}\n")));

    /// <summary>Only the test tells an original ESP32's PSRAM, and it overwrites the runtime.</summary>
    private string ChipDetails(bool test)
    {
        if (test) Runtime = null;
        bool told = test || Chip.StartsWith("ESP32-S3", StringComparison.Ordinal);
        string psram = told && Psram > 0 ? $"{Psram}MB" : test ? "not available" : "undetermined";
        return $"Reading details from chip...OK\n\nConnected to:\n{Chip}\nFeatures WiFi, BLE\n"
            + "Flash size 16MB unknown from GIGADEVICE (manufacturer 0xC8 device 0x4018)\n"
            + $"PSRAM: {psram}\nCrystal 40MHz\nMAC 00:00:00:00:00:01\n\n";
    }

    private (int, string) Install(string target, string version)
    {
        if (Offline) return (9007, "");
        if (!Published.ContainsKey(version ??= Published.Keys.Last())) return (9005, "");
        (Runtime, asleep) = ((target, version), 2);
        return (0, "");
    }

    private string WriteFiles(string list, bool fails) =>
        string.Concat(JsonNode.Parse(File.ReadAllText(list))["Files"].AsArray().Select(file =>
    {
        string source = (string)file["SourceFilePath"], path = (string)file["DestinationFilePath"];
        byte[] bytes = File.ReadAllBytes(source);
        Assert.Matches(@"^I:\\robot[0-2]\.bin$", path);
        if (fails || bytes.Length == 0) return $"Deploying file {source} to {path}...\nError deploying content file {source} to {path}\n";
        Storage.Save(path[^5] - '0', bytes);
        return $"Deploying file {source} to {path}...OK\n";
    }));

    private (int, string) WriteImage(string path, bool losesTheEnd)
    {
        (Deployed, asleep) = (FirmwareImage.Read(path)[..^(losesTheEnd ? 1 : 0)], 2);
        return (0, "Getting details from nano device...OK\nDeploying managed application...OK\nRebooting...OK\n");
    }

    private string RuntimeDetails()
    {
        (string target, string version) = Runtime.Value;
        return $"\nHAL build info: nanoCLR running @ {target}\n  Target:   {target}\n  Platform: ESP32\n\nFirmware build Info:\n"
            + $"  CLR Version: {version}\n  Compiler:    GNU ARM GCC v14.2.0\n\nOEM Product codes (vendor, model, SKU): 0, 0, 0\n\n"
            + $"AppDomains:\n\nAssemblies:\n{string.Concat(Deployed.Select(assembly => $"  {assembly.Name}, 1.0.0.0\n"))}\n"
            + "Native Assemblies:\n  mscorlib v100.5.0.24, checksum 0x1549C856\n"
            + $"  System.IO.Ports v100.1.6.1, checksum 0x{Published[version]:X8}\n\n";
    }
}
