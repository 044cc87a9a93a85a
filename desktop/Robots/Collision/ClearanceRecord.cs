using ArmController.Firmware.Motion.Collision;
using ArmController.Kinematics;

namespace ArmController.Robots;

/// <summary>Writes the section that <see cref="Clearance"/> and <see cref="Pairs"/> read.</summary>
internal static class ClearanceRecord
{
    /// <summary>Each takes about 70 bytes of the board's heap.</summary>
    public const int MaxPairs = 120;

    public static void Write(RecordWriter writer, ClearancePlan plan)
    {
        IReadOnlyList<Pair> pairs = plan.Pairs;
        if (pairs.Count > MaxPairs)
        {
            throw new InputException($"{pairs.Count} pairs of capsules and boxes can touch, and a board watches {MaxPairs}; "
                + "use fewer, or list some in 'collision.ignore'");
        }

        Frame[] frames = plan.Tree.Frames;
        ArmatureWriter walk = ClearancePlan.Walk(plan.Tree, pairs.SelectMany(pair => new[] { pair.Part, pair.Other }).OfType<Solid>());
        writer.Floats(pairs.SelectMany(pair => pair.Levers).Max(lever => lever.Turn > 0 ? lever.Length : 0.01));
        writer.Byte(walk.Followers.Length);
        foreach (Frame follower in walk.Followers) writer.Byte(Array.IndexOf(frames, follower));
        Write(writer, walk.Strides.Select(stride => (int)stride));
        Write(writer, walk.Numbers);
        writer.Byte(walk.PointCount);
        writer.Floats(plan.Floor);
        Write(writer, plan.Boxes);

        int[] Ends(Solid solid) => [walk.PlaceOf(solid.Body, solid.From), walk.PlaceOf(solid.Body, solid.To)];
        int[] Row(Pair pair) =>
        [
            pair.Kind, .. Ends(pair.Part), .. pair.Other is null ? [6 * pair.Box, 0] : Ends(pair.Other),
            Array.IndexOf(frames, pair.Part.Frame), Array.IndexOf(frames, (pair.Other ?? pair.Part).Frame),
        ];
        writer.Int(pairs.Count(pair => !pair.Part.IsPoint));
        Write(writer, pairs.SelectMany(Row));
        Write(writer, pairs.Select(pair => pair.Least));
        Write(writer, pairs.Select(pair => pair.Sweep));

        Lever[][] levers = [.. pairs.Select((pair, i) => i > 0 && pair.Levers.SequenceEqual(pairs[i - 1].Levers) ? [] : pair.Levers)];
        Write(writer, levers.SelectMany(list => list.Select(lever => lever.Joint.Index).Append(Pairs.NoJoint)));
        Write(writer, levers.SelectMany(list => list).SelectMany(lever => new[] { lever.Length, lever.Turn }));
    }

    private static void Write(RecordWriter writer, IEnumerable<int> bytes)
    {
        int[] all = [.. bytes];
        writer.Int(all.Length);
        foreach (int each in all) writer.Byte(each);
    }

    private static void Write(RecordWriter writer, IEnumerable<float> numbers)
    {
        double[] all = [.. numbers.Select(number => (double)number)];
        writer.Int(all.Length);
        writer.Floats(all);
    }
}
