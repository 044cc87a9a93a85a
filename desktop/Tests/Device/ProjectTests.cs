using System.Xml.Linq;
using ArmController.Setup;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace ArmController.Tests;

/// <summary>The .nfproj files and the declarations, which an ordinary build does not try.</summary>
public class ProjectTests(ITestOutputHelper output)
{
    private static readonly string DeviceFolder = Repo.Output("ArmController.Device");

    private static NanoProject Application => NanoProject.Load(Repo.PathOf(NanoProject.Application));

    [Fact]
    public void The_projects_for_the_board_hold_every_file_of_device_code_and_nothing_else()
    {
        string[] folders = ["shared", "firmware"];
        IEnumerable<string> expected = folders.SelectMany(folder => Directory.GetFiles(Repo.PathOf(folder), "*.cs", SearchOption.AllDirectories))
            .Where(path => !path.Split(Path.DirectorySeparatorChar).Intersect(["Declarations", "obj"]).Any());
        Assert.Equal(expected.Order(), Application.References.Append(Application).SelectMany(project => project.Sources).Distinct().Order());
    }

    [Theory]
    [InlineData("")]
    [InlineData("desk-arm")]
    [InlineData("biped-12")]
    public void Each_assembly_compiles_on_those_below_it_and_fits_its_16_bit_addresses(string robot)
    {
        Dictionary<string, MetadataReference> known = [];
        MetadataReference Find(string name) => known.GetValueOrDefault(name) ?? MetadataReference.CreateFromFile(Path.Combine(DeviceFolder, name + ".dll"));
        foreach (NanoProject project in (robot == "" ? Application : ImageParts.For(Application, Robots.RobotConfig.Load(robot))).References)
        {
            using var image = new MemoryStream();
            var compilation = CSharpCompilation.Create(project.Name,
                project.Sources.Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), new(LanguageVersion.CSharp9, preprocessorSymbols: ["NANOFRAMEWORK_1_0"]), path)),
                project.Libraries.Concat(project.References.Select(below => below.Name)).Select(Find),
                new(OutputKind.DynamicallyLinkedLibrary, optimizationLevel: OptimizationLevel.Release));
            Assert.Empty(compilation.Emit(image, cancellationToken: TestContext.Current.CancellationToken).Diagnostics.Where(finding => finding.Severity == DiagnosticSeverity.Error));
            known[project.Name] = MetadataReference.CreateFromImage(image.ToArray());

            image.Position = 0;
            using var module = ModuleDefinition.ReadModule(image);
            int bytes = module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody).Sum(method => PackedSize(method.Body));
            output.WriteLine($"{project.Name}: about {bytes} bytes of code");
            Assert.True(bytes < 64_000, $"{project.Name} has about {bytes} bytes of code; move a folder to another project in firmware/Projects");
        }
    }

    [Fact]
    public void The_application_names_every_library_that_device_code_calls()
    {
        using var module = ModuleDefinition.ReadModule(Path.Combine(DeviceFolder, "ArmController.Device.dll"));
        Assert.Empty(module.AssemblyReferences.Select(reference => reference.Name).Except(Application.Libraries));
    }

    public static TheoryData<string> Projects =>
    [
        .. Directory.GetFiles(Repo.PathOf("firmware/Projects"), "*.nfproj", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Repo.Root, path)),
        "hardware-tests/ArmController.HardwareTests.nfproj",
    ];

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_project_is_in_the_solution_and_restores_what_it_references(string path)
    {
        Assert.Contains(path.Replace('/', '\\'), File.ReadAllText(Repo.PathOf("ArmController.sln")));
        IEnumerable<string> restored = XDocument.Load(Repo.PathOf(Path.GetDirectoryName(path) + "/packages.config")).Descendants("package")
            .Select(package => $"{package.Attribute("id").Value}.{package.Attribute("version").Value}");
        IEnumerable<string> referenced = XDocument.Load(Repo.PathOf(path)).Descendants().Where(item => item.Name.LocalName == "HintPath").Select(hint => hint.Value.Split('\\')[^3]);
        Assert.Equal(restored.Order(), referenced.Distinct().Order());
    }

    [Fact]
    public void Every_declaration_matches_the_real_library()
    {
        foreach (string name in Directory.GetFiles(Repo.PathOf("firmware/Declarations"), "*.cs").Select(Path.GetFileNameWithoutExtension))
        {
            using var real = ModuleDefinition.ReadModule(NanoClr.Tools.Library(name));
            using var declared = ModuleDefinition.ReadModule(Path.Combine(DeviceFolder, name + ".dll"));
            Assert.Equal(real.Assembly.Name.Version.ToString(2), declared.Assembly.Name.Version.ToString(2));
            Assert.Empty(Members(declared).Except(Members(real)));
        }
    }

    /// <summary>Packing halves tokens and long jumps, and appends 12 bytes for each handler.</summary>
    private static int PackedSize(Mono.Cecil.Cil.MethodBody body) => body.CodeSize + 13 * body.ExceptionHandlers.Count
        - 2 * body.Instructions.Count(i => i.Operand is MemberReference or string || i.OpCode.OperandType == OperandType.InlineBrTarget);

    /// <summary>The compiler adds a constructor to a class that declares none, so those without parameters are left to the real build.</summary>
    private static IEnumerable<string> Members(ModuleDefinition module) => module.Types.Where(type => type.IsPublic).SelectMany(type => (string[])
    [
        $"{type.FullName} {(type.IsValueType ? "struct" : "class")}",
        .. type.Fields.Where(field => field.IsPublic).Select(field => $"{field.FullName} = {field.Constant}"),
        .. type.Methods.Where(method => method.IsPublic && (method.HasParameters || !method.IsConstructor))
            .Select(method => $"{method.FullName} static={method.IsStatic} defaults={string.Join(',', method.Parameters.Select(p => p.Constant))}"),
    ]);
}
