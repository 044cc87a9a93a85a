using ArmController.Firmware.Motion.Collision;
using ArmController.Kinematics;
using Vector3 = System.Numerics.Vector3;

namespace ArmController.Robots;

/// <summary>
/// Works out which pairs of an arm's parts the board has to watch. A pair is left out only if it is shown to need no watching.
/// </summary>
internal sealed class ClearancePlan
{
    /// <summary>Metres by which the tool's point may enter the floor or a box; and within which two points are one.</summary>
    private const float Touch = 5e-5f, SamePoint = 1e-5f;

    /// <summary>
    /// Poses that are tried at random, and cells of joint space after which the proof that a pair never touches is given up.
    /// </summary>
    private const int Samples = 200, MaxCells = 400;

    private readonly ArmatureWriter everything;
    private readonly Armature armature;
    private readonly Dictionary<Solid, (int From, int To)> places = new(ReferenceEqualityComparer.Instance);

    public ClearancePlan(RobotConfig config)
    {
        KinematicTree tree = Tree = config.Model.Tree;
        CollisionConfig collision = config.Section<CollisionConfig>();
        MotionConfig motion = config.Section<MotionConfig>();
        Floor = (float)(motion.Floor ?? 0);
        Boxes = [.. motion.Boxes.SelectMany(box => box.Min.Concat(box.Max)).Select(x => (float)x)];
        Dictionary<Frame, Hinge[]> paths = Hinge.Paths(tree);
        Solid Place(Capsule c) =>
            new(c.Frame, paths[c.Frame], Hinge.Place(tree, c.Frame, c.From), Hinge.Place(tree, c.Frame, c.To), c.Radius);
        Solid[] solids = [.. collision.Capsules.Select(Place)];
        Solid point = Place(new Capsule(config.Model.Tool, Vector3.Zero, Vector3.Zero, 0));
        everything = Walk(tree, [.. solids, point]);
        armature = everything.Build();

        float[][] poses = Poses();
        float margin = collision.Margin;
        List<Pair> pairs = [];
        if (motion.Floor is not null)
        {
            // An end that holds the tool's point narrows to it, so that the point can reach the floor at any tilt.
            IEnumerable<Solid> ends = solids.SelectMany(solid => new[] { solid with { To = solid.From }, solid with { From = solid.To } });
            IEnumerable<Solid> round = ends.Where(end => !Always(new Pair(end, Obstacle.Link, point, 0, end.Radius + margin), poses));
            foreach (Solid end in round.OrderByDescending(end => end.Radius))
            {
                // Where two links meet, the thicker stands for both.
                if (pairs.Exists(other => Always(new Pair(end, Obstacle.Link, other.Part, 0, SamePoint), poses))) continue;
                pairs.Add(new Pair(end, Obstacle.Floor, null, 0, end.Radius + margin));
            }
        }

        pairs.AddRange(
            from a in solids.Index()
            from b in solids.Take(a.Index)
            where !AreNeighbours(a.Item, b) && !collision.Ignores(a.Item.Frame, b.Frame)
            let least = a.Item.Radius + b.Radius + margin
            select new[] { new Pair(a.Item, Obstacle.Link, b, 0, least),
                new Pair(b, Obstacle.Link, a.Item, 0, least) }.MinBy(p => p.Sweep));
        IEnumerable<Pair> AtBoxes(Solid solid, float least) =>
            motion.Boxes.Select((_, box) => new Pair(solid, Obstacle.Box, null, box, least));
        pairs.AddRange(solids.SelectMany(solid => AtBoxes(solid, solid.Radius + margin)));
        pairs.RemoveAll(pair => Always(pair, poses));
        if (motion.Floor is not null) pairs.Add(new Pair(point, Obstacle.Floor, null, 0, -Touch));
        pairs.AddRange(AtBoxes(point, -Touch));
        Pairs = [.. pairs.Where(pair => pair.Levers.Length > 0 && (poses.Any(pose => Gap(pair, pose) < 0) || !Never(pair)))];
    }

    public KinematicTree Tree { get; }

    public float Floor { get; }

    /// <summary>Per box: the least x, y and z, then the greatest.</summary>
    public float[] Boxes { get; }

    /// <summary>Those of the tool's point come last.</summary>
    public IReadOnlyList<Pair> Pairs { get; }

    /// <summary>The walk to the ends of some parts.</summary>
    public static ArmatureWriter Walk(KinematicTree tree, IEnumerable<Solid> solids) =>
        new(tree, [.. solids.SelectMany(solid => new[] { (solid.Path, solid.From), (solid.Path, solid.To) })]);

    /// <summary>The pair that is furthest inside its margin at these joint values, if any is.</summary>
    public Pair? Touching(float[] values)
    {
        lock (armature)
        {
            float[] points = PointsAt(values);
            return Pairs.Where(pair => Gap(pair, points) < 0).MinBy(pair => Gap(pair, points));
        }
    }

    private static bool AreNeighbours(Solid a, Solid b) =>
        a.Body == b.Body || a.Body == b.Path.SkipLast(1).LastOrDefault() || b.Body == a.Path.SkipLast(1).LastOrDefault();

    private bool Always(Pair pair, float[][] poses) => poses.All(pose => Gap(pair, pose) < 0);

    /// <summary>The points in the same poses every time. Every fourth pose has its joints at their limits.</summary>
    private float[][] Poses()
    {
        var random = new Random(1);
        float Share(int pose) => pose % 4 == 0 ? random.Next(2) : random.NextSingle();
        float[] Pose(int pose) => [.. Tree.Joints.Select(joint => joint.Lower + (joint.Upper - joint.Lower) * Share(pose))];
        return [.. Enumerable.Range(0, Samples).Select(pose => PointsAt(Pose(pose)).ToArray())];
    }

    /// <summary>Halves the joints' ranges until the gap in the middle of each cell is more than the levers can close inside it.</summary>
    private bool Never(Pair pair)
    {
        float[] levers = new float[Tree.Joints.Length];
        foreach (Lever lever in pair.Levers) levers[lever.Joint.Index] += lever.Length;
        Stack<(float[] Middle, float[] Half)> cells = [];
        cells.Push(([.. Tree.Joints.Select(j => (j.Lower + j.Upper) / 2)], [.. Tree.Joints.Select(j => (j.Upper - j.Lower) / 2)]));
        for (int count = 0; cells.TryPop(out (float[] Middle, float[] Half) cell); count++)
        {
            float gap = Gap(pair, PointsAt(cell.Middle));
            if (gap < 0 || count == MaxCells) return false;
            int widest = 0;
            for (int i = 0; i < levers.Length; i++)
            {
                gap -= levers[i] * cell.Half[i];
                if (levers[i] * cell.Half[i] > levers[widest] * cell.Half[widest]) widest = i;
            }

            if (gap > 0) continue;
            float[] half = [.. cell.Half], low = [.. cell.Middle], high = [.. cell.Middle];
            half[widest] /= 2;
            low[widest] -= half[widest];
            high[widest] += half[widest];
            cells.Push((low, half));
            cells.Push((high, half));
        }

        return true;
    }

    private float[] PointsAt(float[] values)
    {
        values.CopyTo(armature.Values, 0);
        armature.Start();
        while (!armature.Continue())
        {
        }

        return armature.Points;
    }

    private (int From, int To) PlacesOf(Solid solid) => places.TryGetValue(solid, out (int, int) known)
        ? known
        : places[solid] = (everything.PlaceOf(solid.Body, solid.From), everything.PlaceOf(solid.Body, solid.To));

    private float Gap(Pair pair, float[] points)
    {
        (int a, int b) = PlacesOf(pair.Part);
        if (pair.Kind == Obstacle.Floor) return points[a + 2] - Floor - pair.Least;
        if (pair.Other is null) return Distances.ToBox(points, a, b, Boxes, 6 * pair.Box) - pair.Least;
        (int c, int d) = PlacesOf(pair.Other);
        return Distances.ToSegment(points, a, b, c, d) - pair.Least;
    }
}
