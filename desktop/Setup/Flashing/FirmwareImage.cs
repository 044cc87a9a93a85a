using ArmController.Robots;

namespace ArmController.Setup;

/// <summary>The image that is flashed, built from the checkout that we are in, or else from the sources that come with the installed tool.</summary>
internal sealed class FirmwareImage
{
    private const int MaxBytes = 1 << 20;

    private readonly string folder;

    public FirmwareImage()
    {
        string installed = Path.Combine(AppContext.BaseDirectory, "source");
        string root = Upwards(Environment.CurrentDirectory).Append(installed).Concat(Upwards(AppContext.BaseDirectory))
            .FirstOrDefault(place => File.Exists(Path.Combine(place, NanoProject.Application)))
            ?? throw new InputException("the firmware's sources are missing: run this in a clone of ArmController, or give --image FILE.bin");
        Project = Path.GetFullPath(Path.Combine(root, NanoProject.Application));
        folder = root == installed
            ? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify), "armctl", "firmware")
            : Path.Combine(root, "artifacts", "firmware");
    }

    public string Project { get; }

    public string Output => Path.Combine(folder, "ArmController.Esp32.bin");

    /// <summary>What an image holds.</summary>
    public static PackedAssembly[] Read(string path)
    {
        if (!File.Exists(path)) throw new InputException($"{path}: no such file");
        bool fits = new FileInfo(path).Length is > 0 and <= MaxBytes;
        return (fits ? PackedAssembly.ReadAll(File.ReadAllBytes(path)) : null) ?? throw new InputException(
            $"{path}: not a nanoFramework v1 deployment image of up to 1 MB, or not all of one; use a build's ArmController.Esp32.bin");
    }

    /// <summary>Writes <see cref="Output"/> and returns its size. With a robot it leaves out what that does not need.</summary>
    public int Build(RobotConfig? robot = null)
    {
        NanoTools tools = NanoTools.FromSettings() ?? NanoTools.Restore(Path.Combine(Path.GetDirectoryName(Project)!, "packages.config"), folder);
        NanoProject application = ImageParts.For(NanoProject.Load(Project), robot);
        byte[] bytes = NanoBuilder.Image(new NanoBuilder(tools, folder).Build(application));
        File.WriteAllBytes(Output, bytes);
        return bytes.Length;
    }

    private static IEnumerable<string> Upwards(string? place) => place is null ? [] : Upwards(Path.GetDirectoryName(place)).Prepend(place);
}
