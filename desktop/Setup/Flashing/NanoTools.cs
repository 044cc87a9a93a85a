using System.Xml.Linq;
using ArmController.Robots;

namespace ArmController.Setup;

/// <summary>nanoFramework's class libraries and its metadata processor: named by settings, or restored from NuGet.</summary>
/// <param name="Libraries">Folders below which the class libraries lie.</param>
/// <param name="Pack">Makes the .pe file of an assembly, given the assemblies that it references.</param>
internal sealed record NanoTools(string[] Libraries, Action<string, string[]> Pack)
{
    public const string ProcessorSetting = "NANO_METADATA_PROCESSOR", LibrariesSetting = "NANO_LIBRARIES";

    private const string Processor = "nanoFramework.Tools.MetadataProcessor.MsBuildTask", ProcessorVersion = "3.0.100";

    /// <summary>The tools that the settings name, or null.</summary>
    public static NanoTools? FromSettings()
    {
        if (Environment.GetEnvironmentVariable(ProcessorSetting) is not { Length: > 0 } path || Environment.GetEnvironmentVariable(LibrariesSetting) is not { Length: > 0 } libraries) return null;
        var processor = new Tool(path, $"Set {ProcessorSetting} to the console program of nanoFramework's metadata processor 3.0, or unset it");
        return new NanoTools([libraries], (assembly, references) => processor.Make(PackedPath(assembly),
            [.. references.SelectMany(hint => new[] { "-loadhints", Path.GetFileNameWithoutExtension(hint), hint }), "-parse", assembly, "-compile", PackedPath(assembly), "false"]));
    }

    /// <summary>Downloads the packages of a packages.config and the processor into a folder, unless they are there already.</summary>
    public static NanoTools Restore(string packagesConfig, string folder)
    {
        (string Id, string Version)[] libraries = [.. XDocument.Load(packagesConfig).Descendants("package").Select(item => (item.Attribute("id")!.Value, item.Attribute("version")!.Value))];
        string packages = Path.Combine(Directory.CreateDirectory(folder).FullName, "packages"), project = Path.Combine(folder, "Restore.csproj");
        string FolderOf(string id, string version) => Path.Combine(packages, id.ToLowerInvariant(), version, "lib");

        new XElement("Project", new XAttribute("Sdk", "Microsoft.NET.Sdk"),
            new XElement("PropertyGroup", new XElement("TargetFramework", $"net{Environment.Version.Major}.0"), new XElement("RestorePackagesPath", Escape(packages))),
            new XElement("ItemGroup", libraries.Append((Id: Processor, Version: ProcessorVersion)).Select(package =>
                new XElement("PackageDownload", new XAttribute("Include", package.Id), new XAttribute("Version", $"[{package.Version}]"))))).Save(project);
        (int status, string text) = Tool.Dotnet.Capture(["restore", project, "-nologo", "-v:q", "-nodeReuse:false", "-p:ImportDirectoryBuildProps=false", "-p:ImportDirectoryPackagesProps=false"]);
        if (status != 0)
        {
            throw new InputException($"could not download nanoFramework's packages from NuGet. Check the connection and `dotnet nuget list source`, or give --image FILE.bin.\n{text.Trim().Split('\n')[0]}");
        }

        string task = Path.Combine(FolderOf(Processor, ProcessorVersion), "net6.0", Processor + ".dll");
        return new NanoTools([.. libraries.Select(package => FolderOf(package.Id, package.Version))], (assembly, references) => PackWithTask(task, assembly, references));
    }

    public static string PackedPath(string assembly) => Path.ChangeExtension(assembly, "pe");

    /// <summary>The assembly of a class library that has its .pe file beside it.</summary>
    public string Library(string name) =>
        Libraries.Where(Directory.Exists).SelectMany(folder => Directory.GetFiles(folder, name + ".pe", SearchOption.AllDirectories)).Order(StringComparer.Ordinal)
            .SelectMany(pe => new[] { Path.ChangeExtension(pe, "dll"), Path.ChangeExtension(pe, "exe") }).LastOrDefault(File.Exists)
        ?? throw new InputException($"there is no {name}.dll with its .pe file below {string.Join(" or ", Libraries)}");

    /// <summary>The processor's console program needs the .NET Framework, but its build task runs wherever the SDK does.</summary>
    private static void PackWithTask(string task, string assembly, string[] references)
    {
        string project = Path.ChangeExtension(assembly, "proj");
        new XElement("Project",
            new XElement("UsingTask", new XAttribute("TaskName", "MetaDataProcessorTask"), new XAttribute("AssemblyFile", Escape(task))),
            new XElement("Target", new XAttribute("Name", "Pack"), new XElement("MetaDataProcessorTask",
                new XAttribute("LoadHints", string.Join(';', references.Select(Escape))), new XAttribute("Parse", Escape(assembly)), new XAttribute("Compile", Escape(PackedPath(assembly)))))).Save(project);
        Tool.Dotnet.Make(PackedPath(assembly), ["msbuild", project, "-nologo", "-v:q", "-nodeReuse:false"]);
    }

    private static string Escape(string path) => string.Concat(path.Select(c => "%$@';?*".Contains(c) ? $"%{(int)c:X2}" : c.ToString()));
}
