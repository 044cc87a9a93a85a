using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;
using ArmController.Firmware.Loop;
using ArmController.Kinematics;

namespace ArmController.Simulator;

/// <summary>What the firmware's live objects would take on the board: 12 bytes per header, field or reference, and other arrays at element size.</summary>
internal sealed class LiveHeap
{
    private const int Block = 12;

    /// <summary>Every virtual board weighs its firmware at boot, so reflection's answers are kept.</summary>
    private static readonly ConditionalWeakTable<Assembly, FieldInfo[]> Statics = [];
    private static readonly ConditionalWeakTable<Type, FieldInfo[]> Fields = [];

    private readonly Dictionary<string, int> byType = [];

    /// <summary>Walks from a root, and from the static fields of its assembly.</summary>
    public LiveHeap(object root)
    {
        Assembly home = root.GetType().Assembly;

        // The desktop's build keeps the math in an assembly of its own.
        Assembly[] device = root is Controller ? [home, typeof(Chain).Assembly] : [home];
        var seen = new HashSet<object>(ReferenceEqualityComparer.Instance);
        var open = new Queue<(object? Value, string Owner)>([(root, "")]);
        foreach (FieldInfo field in device.SelectMany(assembly => Statics.GetValue(assembly, FindStatics)))
        {
            Add(field.DeclaringType!.Name, Block);
            open.Enqueue((field.GetValue(null), field.DeclaringType.Name));
        }

        while (open.TryDequeue(out var next))
        {
            if (next.Value is null or ValueType || !seen.Add(next.Value)) continue;
            Type type = next.Value.GetType();
            string owner = device.Contains(type.Assembly) && !type.IsArray ? type.Name : next.Owner;
            object?[] children = next.Value switch
            {
                object?[] references => references,
                ArrayList list => [list.ToArray(), list.Count],
                _ when device.Contains(type.Assembly) => [.. Fields.GetValue(type, FindFields).Select(field => field.GetValue(next.Value))],
                _ => [],
            };
            Add(owner, Block + Block * children.Length + Payload(next.Value));
            foreach (object? child in children) open.Enqueue((child, owner));
        }
    }

    public int Bytes => byType.Values.Sum();

    /// <summary>Bytes by class. An array or string counts towards the class that holds it.</summary>
    public IReadOnlyDictionary<string, int> ByType => byType;

    public override string ToString() => $"{Bytes} bytes: {string.Join(", ", byType.OrderByDescending(type => type.Value).Take(30).Select(type => $"{type.Key} {type.Value}"))}";

    private static FieldInfo[] FindFields(Type type) => [.. Twins.Fields(type)];

    private static FieldInfo[] FindStatics(Assembly assembly) =>
    [
        .. assembly.GetTypes().Where(type => !type.Name.StartsWith('<'))
            .SelectMany(type => type.GetFields(Twins.Declared | BindingFlags.Static)).Where(field => !field.IsLiteral),
    ];

    private static int Payload(object value) => value switch
    {
        string text => text.Length + 1,
        Array array and not object[] => array.GetType().GetElementType()!.IsPrimitive ? Buffer.ByteLength(array) : 4 * array.Length,
        _ => 0,
    };

    private void Add(string type, int bytes) => byType[type] = byType.GetValueOrDefault(type) + bytes;
}
