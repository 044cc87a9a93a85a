using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace ArmController.Simulator;

/// <summary>Copies objects of the desktop build into the same-named types of the metered build.</summary>
internal sealed class Twins(Assembly metered)
{
    public const BindingFlags Declared = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private readonly Dictionary<object, object> copies = new(ReferenceEqualityComparer.Instance);

    /// <summary>The instance fields of a type and of its bases.</summary>
    public static IEnumerable<FieldInfo> Fields(Type? type) => type is null ? [] : type.GetFields(Declared | BindingFlags.Instance).Concat(Fields(type.BaseType));

    public MethodInfo Of(MethodInfo method)
    {
        Type type = Of(method.DeclaringType!);
        if (type.Assembly != metered) throw new ArgumentException($"{type.Name}.{method.Name} is not device code", nameof(method));
        return type.GetMethod(method.Name, Declared | BindingFlags.Instance | BindingFlags.Static, [.. method.GetParameters().Select(p => Of(p.ParameterType))])!;
    }

    public object? Of(object? value)
    {
        if (value is null or string || value.GetType().IsPrimitive) return value;
        if (copies.TryGetValue(value, out object? copy)) return copy;
        Type type = value.GetType(), twin = Of(type);
        if (value is Array array) return CopyArray(array, twin);
        if (value is ArrayList list) return copies[value] = new ArrayList(list.Cast<object>().Select(Of).ToArray());
        if (twin == type) return value;
        if (type.IsEnum) return Enum.ToObject(twin, value);

        // Singletons are compared by identity.
        if (type.GetFields(Declared | BindingFlags.Static).FirstOrDefault(field => ReferenceEquals(field.GetValue(null), value)) is { } singleton)
        {
            return Of(singleton).GetValue(null);
        }

        copies[value] = copy = RuntimeHelpers.GetUninitializedObject(twin);
        foreach (FieldInfo field in Fields(type)) Of(field).SetValue(copy, Of(field.GetValue(value)));
        return copy;
    }

    private Array CopyArray(Array array, Type twin)
    {
        var copy = Array.CreateInstanceFromArrayType(twin, array.Length);
        copies[array] = copy;
        for (int i = 0; i < array.Length; i++) copy.SetValue(Of(array.GetValue(i)), i);
        return copy;
    }

    private FieldInfo Of(FieldInfo field) => Of(field.DeclaringType!).GetField(field.Name, Declared | BindingFlags.Instance | BindingFlags.Static)!;

    private Type Of(Type type) =>
        type.IsArray ? Of(type.GetElementType()!).MakeArrayType()
        : type.IsByRef ? Of(type.GetElementType()!).MakeByRefType()
        : metered.GetType(type.FullName!) ?? type;
}
