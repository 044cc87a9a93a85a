using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;
using Point = System.Numerics.Vector3;

namespace ArmController.Setup;

/// <summary>A mark, and a pose of the tool on it with the joint values that give it.</summary>
internal sealed record Stance(SheetMark Mark, Transform Pose, float[] Values);

/// <summary>Where the sheet should lie for an arm, and the poses in which to touch it: as unlike each other as the arm can take.</summary>
internal sealed class TouchPlan
{
    /// <summary>Metres above a mark from which the tool comes down.</summary>
    public const float Hover = 0.04f;

    private const float Degree = MathF.PI / 180, Lean = 30 * Degree, Twist = 60 * Degree, MostLean = 50 * Degree;

    /// <summary>Degrees or millimetres kept from each limit, for the errors that are yet to be found.</summary>
    private const double LimitMargin = 8;

    /// <summary>Metres: from the first axis to the nearest row, at least; and from the sheet up to every joint.</summary>
    private const float Nearest = 0.1f, LinkHeight = 0.025f;

    private const int FewestMarks = 12;

    /// <summary>
    /// An arm that cannot reach the table gets its sheet on a platform; these heights are tried, in steps of so many metres.
    /// </summary>
    private const int Platforms = 6;

    /// <inheritdoc cref="Platforms"/>
    private const float PlatformStep = 0.02f;

    private readonly ModelConfig model;
    private readonly ClearancePlan clearance;
    private readonly IkSolver solver;
    private readonly Transform down;
    private readonly float[] park;

    public TouchPlan(RobotConfig config)
    {
        if (config.Section<BipedConfig>().IsBiped) throw new InputException($"--geometry is for an arm, and {config.Name} is a biped");
        model = config.Model;
        clearance = config.Section<CollisionConfig>().Plan;
        var chain = new Chain(model.Tree, model.Tool);
        solver = new IkSolver(chain) { MaxSearches = 2 };
        park = [.. config.Joints.Select(joint => joint.Park)];
        down = ToolAxis.Down(model);
        Joints = chain.Joints;
        IsFlat = Joints.All(joint => Math.Abs(Motion(park, joint.Index).Z) < 1e-3 && joint.Type == JointType.Revolute);
        Frame first = Skeleton.PathOf(model.Tool).LastOrDefault(frame => frame.Joint is not null) ?? throw TooSmall(config);
        Point axis = new Skeleton(model.Tree, park).AxisOf(first).At;
        (MarkSheet, float)? place = null;
        for (int step = 0; place is null && step < (IsFlat ? 1 : Platforms); step++)
        {
            Foot = axis with { Z = IsFlat ? down.Z : step * PlatformStep };
            place = FindPlace();
        }

        (Sheet, Ahead) = place ?? throw TooSmall(config);
    }

    /// <summary>The joints that move the tool.</summary>
    public Joint[] Joints { get; }

    /// <summary>Whether the tool stays at one height.</summary>
    public bool IsFlat { get; }

    /// <summary>Where the first axis meets the plane in which the sheet first lies.</summary>
    public Point Foot { get; }

    public MarkSheet Sheet { get; }

    /// <summary>Metres from there to the nearest row of marks.</summary>
    public float Ahead { get; }

    /// <summary>The middle of the nearest row, with the sheet raised by a height.</summary>
    public Point Origin(float height) => Foot + new Point(Ahead, 0, height);

    /// <summary>The tool's position for joint values, by the config.</summary>
    public Point Position(float[] values) => Skeleton.PositionOf(new Skeleton(model.Tree, values)[model.Tool]);

    /// <summary>How fast the tool's point goes for one joint's speed.</summary>
    public Point Motion(float[] values, int joint)
    {
        const float Step = 1e-3f;
        return (Position([.. values.Select((value, j) => j == joint ? value + Step : value)]) - Position(values)) / Step;
    }

    /// <summary>The joint values nearest to others that put the tool at a point, turned as nearly as may be like a pose; or null.</summary>
    public float[]? Solve(Transform like, Point at, float[] from)
    {
        var target = new Transform();
        target.Set(like);
        target.SetPosition(at.X, at.Y, IsFlat ? Foot.Z : at.Z);
        solver.Solve(target, Joints.Length > 3 ? IkGoal.PositionFirst : IkGoal.Position, from);
        return solver.PositionError < 1e-4 ? [.. solver.Solution] : null;
    }

    /// <summary>Up to so many stances, each as far in its joint values from the earlier ones as can be.</summary>
    public List<Stance> Choose(float height, int count)
    {
        float[] leans = Joints.Length > 3 ? [0, Lean, -Lean] : [0], twists = Joints.Length > 4 ? [0, Twist, -Twist] : [0];
        (float Out, float Aside)[] ways = [.. leans.Select(a => (a, 0f)), .. leans.Skip(Joints.Length > 5 ? 1 : 3).Select(a => (0f, a))];
        List<Stance> left =
        [
            .. (from mark in Sheet.Marks from way in ways from twist in twists select Try(mark, Origin(height), way, twist))
            .OfType<Stance>(),
        ];
        var chosen = new List<Stance>();
        double Apart(Stance a, Stance b) => Point.Distance(Skeleton.PositionOf(a.Pose), Skeleton.PositionOf(b.Pose)) / (4 * Ahead)
            + Math.Sqrt(a.Values.Zip(b.Values, (p, q) => (p - q) * (p - q)).Average());
        while (chosen.Count < count && left.Count > 0)
        {
            chosen.Add(chosen.Count == 0 ? left[left.Count / 2] : left.MaxBy(each => chosen.Min(other => Apart(each, other)))!);
            left.Remove(chosen[^1]);
        }

        return [.. chosen.OrderBy(stance => stance.Mark.Name, StringComparer.Ordinal)];
    }

    /// <summary>
    /// The stance at a point of the sheet, leaning out from the base and to the side and twisted; null if it is not comfortable.
    /// </summary>
    public Stance? Try(SheetMark mark, Point origin, (float Out, float Aside) lean, float twist)
    {
        Point at = origin + new Point(mark.At, 0), outward = Point.Normalize((at - Foot) with { Z = 0 });
        var pose = new Transform();
        pose.Set(down);
        ToolAxis.Turn(pose, Point.UnitZ, MathF.Atan2(outward.Y, outward.X) + twist);
        ToolAxis.Turn(pose, Point.Cross(Point.UnitZ, outward), lean.Out);
        ToolAxis.Turn(pose, outward, lean.Aside);
        if (Solve(pose, at, park) is not { } values || !IsComfortable(values, at.Z)) return null;
        if (Solve(pose, at + Hover * Point.UnitZ, values) is not { } above || !IsComfortable(above, at.Z)) return null;
        return above.Zip(values).All(pair => Math.Abs(pair.First - pair.Second) < 1)
            ? new Stance(mark, new Skeleton(model.Tree, values)[model.Tool], values)
            : null;
    }

    private static InputException TooSmall(RobotConfig config) =>
        new($"{config.Name} cannot reach {FewestMarks} marks of a sheet that lies in front of its base");

    private bool IsComfortable(float[] values, float height)
    {
        var skeleton = new Skeleton(model.Tree, values);
        bool Free(Joint joint) =>
            Math.Min(values[joint.Index] - joint.Lower, joint.Upper - values[joint.Index]) > LimitMargin * ModelConfig.UnitOf(joint.Type);
        bool High(Frame frame) => skeleton[frame].Z > height + LinkHeight || skeleton[frame].X < Foot.X + Nearest / 2;
        if (!Joints.All(Free) || clearance.Touching(values) is not null) return false;
        if (Joints.Length <= 3) return true;
        return -Skeleton.Rotate(skeleton[model.Tool], ToolAxis.Of(model)).Z > MathF.Cos(MostLean)
            && model.Tree.Frames.Where(frame => frame.Joint is not null).All(High);
    }

    /// <summary>The largest sheet of which the arm reaches enough, in the middle of the distances at which it reaches most.</summary>
    private (MarkSheet Sheet, float Ahead)? FindPlace()
    {
        float span = model.Tree.Frames.Sum(frame =>
            Skeleton.PositionOf(frame.Origin).Length() + Skeleton.PositionOf(frame.Offset ?? new()).Length());
        float step = Math.Max(0.01f, MathF.Round(span / 40, 2));
        foreach (MarkSheet sheet in new[] { 1, 0.7f, 0.5f, 0.3f }.Select(scale => new MarkSheet(scale)))
        {
            int Reached(float ahead) => sheet.Marks.Count(mark => Try(mark, Foot + ahead * Point.UnitX, default, 0) is not null);
            var best = Enumerable.Range(0, (int)(span / step) + 1).Select(n => Nearest + n * step).GroupBy(Reached).MaxBy(group =>
                group.Key)!;
            if (best.Key >= FewestMarks) return (sheet, best.ElementAt(best.Count() / 2));
        }

        return null;
    }
}
