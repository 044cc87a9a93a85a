namespace ArmController.Setup;

/// <summary>
/// Orders lines so that the pen travels little: always on to the nearest one, which an open line may be entered at either end and a closed
/// one at several points. A k-d tree that counts what is left in each branch keeps that near n·log n.
/// </summary>
internal sealed class StrokeOrder
{
    private const int DoorsOfALoop = 8;

    /// <summary>The tree's node for a range of these is the one in its middle.</summary>
    private readonly Door[] doors;
    private readonly int[] left;
    private readonly bool[] splitsX, taken;
    private (int Door, double Distance) nearest;

    private StrokeOrder(List<List<Spot>> lines)
    {
        doors = [.. lines.SelectMany((line, n) => Entries(line).Select(at => new Door(line[at], n, at)))];
        (left, splitsX, taken) = (new int[doors.Length], new bool[doors.Length], new bool[lines.Count]);
        Build(0, doors.Length);
    }

    /// <summary>The same lines, turned and ordered; or as they are, if that is no worse.</summary>
    public static List<List<Spot>> Of(List<List<Spot>> lines, Spot start)
    {
        var order = new StrokeOrder(lines);
        ILookup<int, int> doorsOf = Enumerable.Range(0, order.doors.Length).ToLookup(door => order.doors[door].Line);
        var ordered = new List<List<Spot>>(lines.Count);
        for (Spot at = start; ordered.Count < lines.Count; at = ordered[^1][^1])
        {
            order.nearest = (-1, double.PositiveInfinity);
            order.Search(0, order.doors.Length, at, default);
            (_, int n, int entry) = order.doors[order.nearest.Door];
            List<Spot> line = lines[n];
            ordered.Add(entry == 0 ? line : IsClosed(line) ? [.. line[entry..], .. line[1..(entry + 1)]] : [.. Enumerable.Reverse(line)]);
            order.taken[n] = true;
            foreach (int door in doorsOf[n]) order.Remove(door);
        }

        return Travel(ordered, start) < Travel(lines, start) ? ordered : lines;
    }

    /// <summary>How far the pen goes while it is up.</summary>
    public static double Travel(List<List<Spot>> lines, Spot start) =>
        lines.Select((line, n) => (line[0] - (n == 0 ? start : lines[n - 1][^1])).Length).Sum();

    private static bool IsClosed(List<Spot> line) => line[0] == line[^1];

    private static IEnumerable<int> Entries(List<Spot> line) =>
        IsClosed(line)
            ? Enumerable.Range(0, DoorsOfALoop).Select(k => k * (line.Count - 1) / DoorsOfALoop).Distinct() : [0, line.Count - 1];

    private void Build(int from, int to)
    {
        if (from >= to) return;
        var range = new ArraySegment<Door>(doors, from, to - from);
        int node = (from + to) / 2;
        bool x = range.Max(door => door.At.X) - range.Min(door => door.At.X) > range.Max(door => door.At.Y) - range.Min(door => door.At.Y);
        range.AsSpan().Sort((a, b) => x ? a.At.X.CompareTo(b.At.X) : a.At.Y.CompareTo(b.At.Y));
        (splitsX[node], left[node]) = (x, to - from);
        Build(from, node);
        Build(node + 1, to);
    }

    private void Remove(int door)
    {
        for (int from = 0, to = doors.Length, node = -1; node != door;)
        {
            left[node = (from + to) / 2]--;
            (from, to) = door < node ? (from, node) : (node + 1, to);
        }
    }

    /// <summary><paramref name="gap"/> is how far the point is known to be from the range along each axis.</summary>
    private void Search(int from, int to, Spot at, Spot gap)
    {
        int node = (from + to) / 2;
        if (from >= to || left[node] == 0 || gap.Length >= nearest.Distance) return;
        Spot way = at - doors[node].At;
        if (!taken[doors[node].Line] && way.Length < nearest.Distance) nearest = (node, way.Length);
        bool below = (splitsX[node] ? way.X : way.Y) < 0;
        Search(below ? from : node + 1, below ? node : to, at, gap);
        Search(below ? node + 1 : from, below ? to : node, at, splitsX[node] ? gap with { X = way.X } : gap with { Y = way.Y });
    }

    private readonly record struct Door(Spot At, int Line, int Entry);
}
