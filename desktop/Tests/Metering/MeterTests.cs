using System.Reflection;
using System.Runtime.CompilerServices;
using ArmController.Geometry;
using ArmController.Simulator;

namespace ArmController.Tests;

public class MeterTests
{
    [Fact]
    public void Every_device_method_is_still_valid_after_instrumenting()
    {
        const BindingFlags All = Twins.Declared | BindingFlags.Instance | BindingFlags.Static;
        MethodBase[] methods = [.. DeviceCode.Firmware.Assembly.GetTypes().SelectMany(type => type.GetMethods(All).Concat<MethodBase>(type.GetConstructors(All)))];
        Assert.True(methods.Length > 100);
        foreach (MethodBase method in methods.Where(method => method.GetMethodBody() is not null)) RuntimeHelpers.PrepareMethod(method.MethodHandle);
    }

    [Theory]
    [InlineData("static float M(float a, float b) { for (int i = 0; i < b; i++) { } return a; }", 8, 0)]
    [InlineData("static float M(float a, float b) { for (int i = 0; i < b; i++) a = a * b + a; return a; }", 8 + 6, 0)]
    [InlineData("static void E() { } static float M(float a, float b) { for (int i = 0; i < b; i++) E(); return a; }", 8 + 2, 0)]
    [InlineData("static object o; static float M(float a, float b) { for (int i = 0; i < b; i++) o = \"text\"; return a; }", 8 + 2, 1)]
    public void One_more_turn_of_a_loop_costs_its_opcodes(string members, int opcodes, int allocations)
    {
        CallCost ten = Count(members, 0, 10), eleven = Count(members, 0, 11);
        Assert.Equal((opcodes, allocations), (eleven.Opcodes - ten.Opcodes, eleven.Allocations - ten.Allocations));
    }

    [Theory]
    [InlineData("return a / b;", 1, 0, "division by zero")]
    [InlineData("try { return (float)(1.0 / (a > 0 ? -b : a)); } catch { return 0; }", 1, 0, "division by zero")]
    [InlineData("return a > b ? 1 : 2;", float.NaN, 1, "comparison with NaN")]
    [InlineData("var x = new[] { b }; bool less = a <= x[0]; return less.GetHashCode();", 1, float.NaN, "comparison with NaN")]
    [InlineData("return (int)a;", 3e10f, 0, "does not fit")]
    public void A_trap_is_reported_even_if_the_code_catches_it(string body, float a, float b, string trap)
    {
        string members = $"static float M(float a, float b) {{ {body} }}";
        Assert.Matches(trap + @".* in Planted\.M", Assert.Throws<TrapException>(() => Count(members, a, b)).Message);
        Assert.IsType<float>(Count(members, 3, 2).Result);
    }

    [Fact]
    public void Functions_are_computed_in_single_precision_as_on_the_board() =>
        Assert.Equal(0f, Count("static float M(float a, float b) => (float)(System.Math.Sqrt(a) - b);", 2, MathF.Sqrt(2)).Result);

    [Fact]
    public void Every_declared_function_can_be_metered()
    {
        using var math = Mono.Cecil.ModuleDefinition.ReadModule(Path.Combine(Repo.Output("ArmController.Device"), "System.Math.dll"));
        Assert.Equal(math.GetType("System.Math").Methods.Select(method => method.Name).Order(), typeof(BoardMath).GetMethods(Twins.Declared | BindingFlags.Static).Select(method => method.Name).Order());
    }

    [Fact]
    public void A_call_is_counted_on_copies_of_its_arguments()
    {
        var pose = new Transform();
        var angles = new Vector3 { X = 7 };
        CallCost cost = DeviceCode.Count(() => pose.GetRollPitchYaw(angles));
        Assert.InRange(cost.Opcodes, 20, 400);
        Assert.Equal((0, 7), (cost.Allocations, angles.X));
    }

    [Fact]
    public void The_metered_firmware_ends_where_the_plain_one_does_and_repeats_exactly()
    {
        Rig[] rigs = [new(), new(options: Budgets.Metered()), new(options: Budgets.Metered())];
        Parallel.ForEach(rigs, rig => rig.Run("G1 Z150 F3000"));
        Assert.Equal(rigs[0].Targets, rigs[1].Targets, (a, b) => Math.Abs(a - b) < 1e-4);
        Assert.Equal(rigs[1].Simulation.Meter.ToString(), rigs[2].Simulation.Meter.ToString());
        Assert.Throws<Xunit.Sdk.FailException>(() => rigs[1].AssertBudgets(step: 100));
    }

    [Fact]
    public void The_live_heap_counts_headers_fields_and_elements()
    {
        var code = new DeviceCode(Planted.Compile("int a; float[] b = new float[10]; object[] c = new object[2]; static object M() => new Planted();"));
        Assert.Equal(12 + 3 * 12 + (12 + 40) + (12 + 24), new LiveHeap(code.Count(MethodOf(code), null).Result).Bytes);
    }

    private static MethodInfo MethodOf(DeviceCode code) => code.Assembly.GetType("Planted").GetMethod("M", BindingFlags.NonPublic | BindingFlags.Static);

    private static CallCost Count(string members, float a, float b)
    {
        var code = new DeviceCode(Planted.Compile(members));
        return code.Count(MethodOf(code), null, a, b);
    }
}
