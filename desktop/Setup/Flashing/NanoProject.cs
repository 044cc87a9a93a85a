using System.Xml.Linq;

namespace ArmController.Setup;

/// <summary>One assembly for the board: its sources, the class libraries that it names, and the projects that it builds on.</summary>
internal sealed record NanoProject(string Name, bool IsApplication, string[] Sources, string[] Libraries, NanoProject[] References)
{
    /// <summary>The application that is flashed, from the root of a checkout.</summary>
    public const string Application = "firmware/Projects/Esp32/ArmController.Esp32.nfproj";

    /// <summary>Reads a .nfproj of this repository. Its paths are plain, or end in a wildcard.</summary>
    public static NanoProject Load(string path)
    {
        var project = XDocument.Load(path);
        IEnumerable<XElement> All(string name) => project.Descendants(project.Root!.Name.Namespace + name);
        IEnumerable<string> Includes(string name) => All(name).Select(item => item.Attribute("Include")!.Value);
        string Locate(string relative) => Path.GetFullPath(Path.Combine(Path.GetDirectoryName(path)!, relative.Replace('\\', '/')));
        IEnumerable<string> Files(XAttribute? list) => (list?.Value.Split(';') ?? []).Select(Locate).SelectMany(Expand);

        return new NanoProject(
            All("AssemblyName").Single().Value,
            All("OutputType").Single().Value == "Exe",
            [.. All("Compile").SelectMany(item => Files(item.Attribute("Include")).Except(Files(item.Attribute("Exclude"))))],
            [.. Includes("Reference")],
            [.. Includes("ProjectReference").Select(Locate).Select(Load)]);
    }

    private static IEnumerable<string> Expand(string pattern)
    {
        string folder = Path.GetDirectoryName(pattern)!;
        bool deep = Path.GetFileName(folder) == "**";
        if (deep) folder = Path.GetDirectoryName(folder)!;
        return Directory.Exists(folder)
            ? Directory.GetFiles(folder, Path.GetFileName(pattern), deep ? SearchOption.AllDirectories : SearchOption.TopDirectoryOnly).Order(StringComparer.Ordinal)
            : [];
    }
}
