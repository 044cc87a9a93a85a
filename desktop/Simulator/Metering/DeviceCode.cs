using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using Mono.Cecil;

namespace ArmController.Simulator;

/// <summary>What one call cost. <paramref name="Profile"/> names the methods that took the most opcodes.</summary>
internal sealed record CallCost(long Opcodes, long Calls, long Allocations, string Profile, object? Result);

/// <summary>Device code did something that goes wrong on the interpreter and not on the desktop.</summary>
internal sealed class TrapException(string message) : Exception(message);

/// <summary>An assembly as compiled for the board, instrumented and loaded beside its desktop build.</summary>
internal sealed class DeviceCode
{
    private static readonly Lazy<DeviceCode> Embedded = new(() => new DeviceCode(typeof(DeviceCode).Assembly.GetManifestResourceStream("ArmController.Device.dll")!));

    private readonly string[] methods;

    public DeviceCode(Stream image)
    {
        using var module = ModuleDefinition.ReadModule(image);
        new Retargeter(module).Run();
        methods = new Instrumenter(module).Run();
        using var instrumented = new MemoryStream();
        module.Write(instrumented);
        instrumented.Position = 0;
        Assembly = new AssemblyLoadContext("metered").LoadFromStream(instrumented);

        // The interpreter runs every static constructor at boot, so no later call pays for one.
        NewTally().Run(() => Array.ForEach(Assembly.GetTypes(), type => RuntimeHelpers.RunClassConstructor(type.TypeHandle)));
    }

    /// <summary>The firmware and the shared math.</summary>
    public static DeviceCode Firmware => Embedded.Value;

    public Assembly Assembly { get; }

    /// <summary>
    /// Counts one call, as in <c>DeviceCode.Count(() => chain.Forward(angles, pose))</c>. It runs on deep copies of the target
    /// and the arguments, which stay as they are.
    /// </summary>
    public static CallCost Count(Expression<Action> call)
    {
        if (call.Body is not MethodCallExpression body) throw new ArgumentException("expected one method call", nameof(call));
        var twins = new Twins(Firmware.Assembly);
        object? Copy(Expression? part) => part is null ? null : twins.Of(Expression.Lambda(part).Compile(preferInterpretation: true).DynamicInvoke());
        return Firmware.Count(twins.Of(body.Method), Copy(body.Object), [.. body.Arguments.Select(Copy)]);
    }

    /// <summary>Counts a call to a method of <see cref="Assembly"/>.</summary>
    public CallCost Count(MethodInfo method, object? target, params object?[] arguments)
    {
        Tally tally = NewTally();
        object? result = null;
        try
        {
            tally.Run(() => result = method.Invoke(target, BindingFlags.DoNotWrapExceptions, null, arguments, null));
        }
        catch (DivideByZeroException) when (tally.Trap is not null)
        {
            // Reported below, like a trap that the device code caught.
        }

        return TrapOf(tally) is { } trap ? throw new TrapException(trap) : new CallCost(tally.Opcodes, tally.Calls, tally.Allocations, Profile(tally), result);
    }

    public Tally NewTally() => new(methods.Length);

    public string NameOf(int method) => methods[method];

    public string? TrapOf(Tally tally) => tally.Trap is var (what, method) ? $"{what} in {methods[method]}" : null;

    public IEnumerable<(string Method, int Opcodes)> ByName(Tally tally) =>
        tally.ByMethod.Index().Where(method => method.Item > 0).Select(method => (methods[method.Index], method.Item));

    public string Profile(Tally tally) =>
        string.Join(", ", ByName(tally).OrderByDescending(each => each.Opcodes).Take(16).Select(each => $"{each.Method} {each.Opcodes}"));
}
