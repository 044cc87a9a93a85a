using Mono.Cecil;

namespace ArmController.Tests;

public class GateTests
{
    private static readonly string Folder = Repo.Output("ArmController.Device");

    [Fact]
    public void Device_code_is_compiled_against_the_real_core_library()
    {
        AssemblyNameReference core = Device().AssemblyReferences.Single(name => name.Name == "mscorlib");
        Assert.Equal("mscorlib, Version=1.17.11.0, Culture=neutral, PublicKeyToken=c07d481e9758c731", core.FullName);
        Assert.DoesNotContain(Device().AssemblyReferences, name => name.Name == "System.Runtime");
    }

    [Fact]
    public void The_interpreter_can_load_all_device_code() => AssertNone(IlGate.Unloadable(Device()));

    [Fact]
    public void Nothing_that_the_loop_reaches_allocates()
    {
        ModuleDefinition module = Device();
        MethodDefinition[] roots = [.. module.GetType("ArmController.Firmware.Loop.Controller").Methods.Where(m => m.Name is "RunFrame" or "Step" or "Receive" or "Slice")];
        Assert.Equal(4, roots.Length);
        AssertNone(IlGate.Allocations(module, roots));
    }

    [Fact]
    public void No_public_method_of_the_math_allocates()
    {
        ModuleDefinition module = Device();
        AssertNone(IlGate.Allocations(module, module.Types.Where(t => t.IsPublic).SelectMany(t => t.Methods).Where(m => m.IsPublic && !m.IsConstructor)));
    }

    [Theory]
    [InlineData("class Box<T> { }", "generics")]
    [InlineData("static T Same<T>(T x) => x;", "generics")]
    [InlineData("System.Func<int> f;", "generics")]
    [InlineData("static float[,] M() => new float[2, 2];", "several dimensions")]
    [InlineData("static int M(int x) => checked(x + 1);", "checked arithmetic")]
    [InlineData("static unsafe int M(int n) { int* p = stackalloc int[n]; return p[0]; }", "localloc")]
    [InlineData("static int M(in int x) => x;", "hidden attribute")]
    public void The_gate_fails_on_planted_code_that_cannot_load(string member, string finding) =>
        Assert.Contains(IlGate.Unloadable(Plant(member)), text => text.Contains(finding));

    [Theory]
    [InlineData("void Step() { o = new object(); }", "a new object")]
    [InlineData("void Step() { o = new float[3]; }", "a new array")]
    [InlineData("void Step() { o = 1.5f; }", "boxing")]
    [InlineData("void Step() { o = \"ok\"; }", "a string literal")]
    [InlineData("void Step() { V v = default; Scale(ref v); } void Scale(ref V v) { v.X *= 2; }", "a struct local")]
    [InlineData("void Step() { a = b; }", "a struct copy")]
    [InlineData("void Step() { all[0] = all[1]; }", "a struct copy")]
    [InlineData("void Step() { Use(a); } void Use(V v) { }", "as an argument")]
    [InlineData("void Step() { a = Get(); } extern V Get();", "a struct return")]
    [InlineData("void Step() { o = a.X.ToString(); }", "not known to be free")]
    [InlineData("B p; void Step() { p.Go(); } abstract class B { public abstract void Go(); } class D : B { object x; public override void Go() { x = 1; } }", "boxing")]
    [InlineData("I p; void Step() { p.Go(); } interface I { void Go(); } class D : I { object x; void I.Go() { x = 1; } }", "boxing")]
    public void The_gate_fails_on_a_planted_allocation(string members, string finding) => Assert.Contains(PlantedAllocations(members), text => text.Contains(finding));

    [Fact]
    public void The_gate_passes_clean_code_and_what_the_step_cannot_reach() =>
        AssertNone(PlantedAllocations("void Step() { a.X += all[1].X; } void Other() { o = new object(); }"));

    private static void AssertNone(IEnumerable<string> findings) => Assert.True(!findings.Any(), string.Join('\n', findings.Distinct()));

    private static IEnumerable<string> PlantedAllocations(string members)
    {
        ModuleDefinition module = Plant("struct V { public float X; } V a, b; V[] all; object o; " + members);
        return IlGate.Allocations(module, module.GetType("Planted").Methods.Where(m => m.Name == "Step"));
    }

    private static ModuleDefinition Device() => Read(new MemoryStream(File.ReadAllBytes(Path.Combine(Folder, "ArmController.Device.dll"))));

    private static ModuleDefinition Plant(string members) => Read(Planted.Compile(members));

    private static ModuleDefinition Read(Stream image)
    {
        var resolver = new DefaultAssemblyResolver();
        foreach (string folder in resolver.GetSearchDirectories()) resolver.RemoveSearchDirectory(folder);
        resolver.AddSearchDirectory(Folder);
        return ModuleDefinition.ReadModule(image, new ReaderParameters { AssemblyResolver = resolver });
    }
}
