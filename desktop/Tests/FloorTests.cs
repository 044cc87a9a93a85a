using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace ArmController.Tests;

/// <summary>Which folder names which, by the compiler's own reading of every name. A subfolder counts as a folder of its own.</summary>
public class FloorTests
{
    private static readonly string[] Apart = ["Declarations", "Projects", "Tests", "Esp32Fakes", "node_modules", "obj"];

    private static readonly SyntaxTree[] Sources =
    [
        .. new[] { "shared", "firmware", "desktop" }
            .SelectMany(folder => Directory.GetFiles(Repo.PathOf(folder), "*.cs", SearchOption.AllDirectories))
            .Select(path => Path.GetRelativePath(Repo.Root, path).Replace('\\', '/'))
            .Where(path => !path.Split('/').Intersect(Apart).Any())
            .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(Repo.PathOf(path)), path: path)),
    ];

    private static readonly Lazy<ILookup<string, (string Folder, string Name)>> Uses = new(() => Read(Sources));

    [Fact]
    public void No_folders_depend_on_each_other()
    {
        Assert.Contains(Uses.Value["desktop/Client"], use => use.Folder == "firmware/Protocol");
        string circle = FindCircle(Uses.Value);
        Assert.True(circle == "", circle);
    }

    [Fact]
    public void A_planted_circle_is_found()
    {
        (string Path, string Text)[] files = [("a/A.cs", "class A { B b; }"), ("b/B.cs", "class B { int n = C.N; }"), ("c/C.cs", "class C : A { public const int N = 1; }")];
        Assert.Equal("a (B) > b (C) > c (A) > a", FindCircle(Read([.. files.Select(file => CSharpSyntaxTree.ParseText(file.Text, path: file.Path))])));
    }

    [Fact]
    public void A_firmware_folder_names_only_the_floors_below_it_in_the_manual()
    {
        List<string> floors = [.. File.ReadLines(Repo.PathOf("docs/code.md")).SkipWhile(line => line != "    firmware/").Skip(1).TakeWhile(line => line != "")];
        int Floor(string folder) => floors.Count - floors.IndexOf(Assert.Single(floors, line => line.Contains($" {folder.Split('/')[1]}/")));
        foreach (var user in Uses.Value.Where(user => user.Key.StartsWith("firmware/", StringComparison.Ordinal)))
        {
            IEnumerable<string> others = user.Select(use => use.Folder).Where(folder => folder.Split('/') is ["firmware", var top, ..] && top != user.Key.Split('/')[1]);
            Assert.All(others.Distinct(), other => Assert.True(Floor(other) < Floor(user.Key), $"{user.Key} names {other}"));
        }
    }

    [Fact]
    public void A_firmware_namespace_is_its_folder() => Assert.All(
        Sources.Where(tree => tree.FilePath.StartsWith("firmware/", StringComparison.Ordinal)),
        tree => Assert.Equal(
            "ArmController.Firmware." + FolderOf(tree)["firmware/".Length..].Replace('/', '.'),
            tree.GetRoot().DescendantNodes().OfType<BaseNamespaceDeclarationSyntax>().Single().Name.ToString()));

    private static string FolderOf(SyntaxTree tree) => tree.FilePath[..tree.FilePath.LastIndexOf('/')];

    private static ILookup<string, (string Folder, string Name)> Read(SyntaxTree[] trees)
    {
        string[] implicitUsings = ["System", "System.IO", "System.Linq", "System.Collections.Generic", "System.Threading", "System.Threading.Tasks"];
        var compilation = CSharpCompilation.Create(
            "all",
            [.. trees, CSharpSyntaxTree.ParseText(string.Concat(implicitUsings.Select(name => $"global using {name};")))],
            ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator)
                .Where(path => !Path.GetFileName(path).StartsWith("arm", StringComparison.OrdinalIgnoreCase))
                .Select(path => MetadataReference.CreateFromFile(path)));
        var uses =
            from tree in trees
            let model = compilation.GetSemanticModel(tree)
            from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            let symbol = model.GetSymbolInfo(name).Symbol
            where symbol is not (null or INamespaceSymbol)
            let home = symbol.Locations.FirstOrDefault()?.SourceTree
            where home is not null && FolderOf(home) != FolderOf(tree)
            select (User: FolderOf(tree), Use: (FolderOf(home), symbol.Name));
        return uses.DistinctBy(use => (use.User, use.Use.Item1)).ToLookup(use => use.User, use => use.Use);
    }

    /// <summary>The way round a circle, with a name for each step; or nothing.</summary>
    private static string FindCircle(ILookup<string, (string Folder, string Name)> uses)
    {
        HashSet<string> clear = [];
        string Walk(string folder, (string Folder, string Name)[] way)
        {
            if (way.Any(step => step.Folder == folder))
            {
                return string.Concat(way.SkipWhile(step => step.Folder != folder).Select(step => $"{step.Folder} ({step.Name}) > ")) + folder;
            }

            return clear.Add(folder) ? uses[folder].Select(use => Walk(use.Folder, [.. way, (folder, use.Name)])).FirstOrDefault(circle => circle != "", "") : "";
        }

        return uses.Select(user => Walk(user.Key, [])).FirstOrDefault(circle => circle != "", "");
    }
}
