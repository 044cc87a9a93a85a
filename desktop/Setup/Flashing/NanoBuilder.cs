namespace ArmController.Setup;

/// <summary>Compiles projects against the real class libraries with the .NET SDK's compiler, and packs them to .pe files in a folder.</summary>
internal sealed class NanoBuilder(NanoTools tools, string folder)
{
    private readonly Dictionary<string, string> built = [];

    /// <summary>A deployment image: the assemblies one after another, each padded to four bytes.</summary>
    public static byte[] Image(IEnumerable<string> packed) => [.. packed.Select(File.ReadAllBytes).SelectMany(pe => pe.Concat(new byte[-pe.Length & 3]))];

    /// <summary>Builds a project, and returns every .pe file that it needs, its own last. A name is built only once.</summary>
    public string[] Build(NanoProject project) => [.. References(project).Append(Assembly(project)).Select(NanoTools.PackedPath)];

    private string[] References(NanoProject project) => [.. project.Libraries.Select(tools.Library), .. project.References.Select(Assembly)];

    private string Assembly(NanoProject project)
    {
        if (built.TryGetValue(project.Name, out string? assembly)) return assembly;
        string[] references = References(project);
        assembly = Path.Combine(Directory.CreateDirectory(folder).FullName, project.Name + (project.IsApplication ? ".exe" : ".dll"));

        // A response file, because the sources would outgrow a Windows command line.
        string response = Path.ChangeExtension(assembly, "rsp");
        File.WriteAllLines(response, [$"-out:\"{assembly}\"", .. references.Select(path => $"-r:\"{path}\""), .. project.Sources.Select(path => $"\"{path}\"")]);
        Tool.Dotnet.Make(assembly,
        [
            Tool.Compiler, "-shared", "-nologo", "-noconfig", "-nostdlib", "-optimize", "-deterministic", "-warn:0", "-langversion:9.0", "-define:NANOFRAMEWORK_1_0",
            project.IsApplication ? "-target:exe" : "-target:library", "@" + response,
        ]);
        tools.Pack(assembly, references);
        return built[project.Name] = assembly;
    }
}
