using ArmController.Firmware.Motion.Collision;
using ArmController.Geometry;
using ArmController.Kinematics;
using Vector3 = System.Numerics.Vector3;

namespace ArmController.Robots;

/// <summary><c>radius</c> and <c>capsules</c> of the base, a joint, the tool or a point, and <c>[collision]</c>.</summary>
internal sealed class CollisionConfig : ConfigSection
{
    public const int MaxCapsules = 24;

    private const double DefaultMargin = 2, MaxRadius = 1000;

    /// <summary>Metres below which a rod has no length.</summary>
    private const float Speck = 1e-5f;

    private readonly RobotConfig config;
    private readonly List<(Frame, Frame)> ignored = [];
    private readonly Lazy<ClearancePlan> plan;

    public CollisionConfig(RobotConfig config)
    {
        this.config = config;
        ConfigTable root = config.Root, table = root.Table("collision"), tool = root.Table("tool");
        ConfigTable[] bodies = [root.Table("base"), .. root.Tables("joint"), tool, .. root.Tables("point")];
        Frame[] frames = config.Model.Tree.Frames;
        bool toolIsShaped = tool.Has("radius") | tool.Has("capsules");
        Frame[] links = [.. frames.Take(root.Tables("joint").Count + (toolIsShaped ? 1 : 2))];
        Capsules = [.. bodies.SelectMany((body, i) => Read(body, frames[i], links))];
        if (Capsules.Count > MaxCapsules)
        {
            throw root.Error("joint", $"gives the robot {Capsules.Count} capsules; the limit is {MaxCapsules}");
        }

        // A rounded corner may take a little of the margin, so there is always that much.
        Margin = Math.Max((float)table.Number("margin", DefaultMargin, 0, 100) / 1000, 1.25f * Clearance.CornerShare);
        ReadIgnored(table);
        plan = new Lazy<ClearancePlan>(() => new ClearancePlan(config));
    }

    public IReadOnlyList<Capsule> Capsules { get; }

    /// <summary>Metres that capsules keep from each other, the floor and the boxes.</summary>
    public float Margin { get; }

    /// <summary>The pairs that can touch, worked out when they are first asked for.</summary>
    public ClearancePlan Plan => plan.Value;

    public bool Ignores(Frame a, Frame b) => ignored.Contains((a, b)) || ignored.Contains((b, a));

    /// <summary>What <c>check</c> says of an arm's clearance.</summary>
    public IEnumerable<string> Advice()
    {
        if (config.Section<BipedConfig>().IsBiped) yield break;
        if (config.Section<MotionConfig>().Floor is null)
        {
            yield return config.Root.Table("motion").Describe("floor", "is not given, so nothing keeps the arm off its table");
        }

        if (Plan.Touching([.. config.Joints.Select(joint => joint.Park)]) is { Part.IsPoint: false } pair)
        {
            yield return config.Root.Describe("collision", $"finds {pair} too near in the park pose; from there they can only move apart");
        }
    }

    public override void Write(RecordWriter writer)
    {
        MotionConfig motion = config.Section<MotionConfig>();
        bool guarded = Capsules.Count > 0 || motion.Floor is not null || motion.Boxes.Count > 0;
        if (!guarded || config.Section<BipedConfig>().IsBiped || Plan.Pairs.Count == 0) return;
        writer.Begin(Clearance.InRecord);
        ClearanceRecord.Write(writer, Plan);
    }

    private static Vector3 Place(Transform t) => new(t.X, t.Y, t.Z);

    /// <summary>Where the frame from which a transform starts lies, as seen from the one at which it ends.</summary>
    private static Vector3 Behind(Transform? t)
    {
        var back = new Transform();
        if (t is not null) back.SetInverse(t);
        return Place(back);
    }

    private static Vector3 ReadPoint(ConfigTable table, string key, double[]? fallback)
    {
        double[] xyz = table.Numbers(key, 3, fallback, -JointKeys.MaxLength, JointKeys.MaxLength);
        return new Vector3((float)xyz[0], (float)xyz[1], (float)xyz[2]) / 1000;
    }

    private static float ReadRadius(ConfigTable table) => (float)table.Number("radius", null, 0.1, MaxRadius) / 1000;

    private IEnumerable<Capsule> Read(ConfigTable table, Frame frame, Frame[] links)
    {
        float? radius = table.Has("radius") ? ReadRadius(table) : null;
        if (!table.Has("capsules")) return radius is null ? [] : Rods(frame, links, radius.Value);
        return table.Tables("capsules").Select(each =>
        {
            Vector3 from = ReadPoint(each, "from", null), to = each.Has("to") ? ReadPoint(each, "to", null) : from;
            return new Capsule(frame, from, to, each.Has("radius") || radius is null ? ReadRadius(each) : radius.Value);
        });
    }

    /// <summary>
    /// A link runs from its joint to its frame, and on to each link that it carries. The tool runs from its parent to its point.
    /// </summary>
    private List<Capsule> Rods(Frame frame, Frame[] links, float radius)
    {
        Frame tool = config.Model.Tool;
        Vector3 start = Behind(frame == tool ? frame.Origin : frame.Offset);
        Vector3? point = frame == tool ? Vector3.Zero : tool.Parent == frame ? Place(tool.Origin) : null;
        List<Capsule> rods = [];
        IEnumerable<(Vector3, Vector3)> onward = links.Where(link => link.Parent == frame)
            .Select(link => (Vector3.Zero, Place(link.Origin)));
        foreach ((Vector3 from, Vector3 to) in onward.Prepend((start, Vector3.Zero)))
        {
            // A capsule that ends at the tool's point ends there with its surface.
            float length = Vector3.Distance(from, to);
            if (length < Speck) continue;
            rods.Add(new Capsule(frame, from, to == point ? Vector3.Lerp(to, from, Math.Min(1, radius / length)) : to, radius));
        }

        return rods.Count > 0 ? rods : [new Capsule(frame, Vector3.Zero, Vector3.Zero, radius)];
    }

    private void ReadIgnored(ConfigTable table)
    {
        const string Form = "must be a list of pairs of links, such as [[\"base\", \"elbow\"]]";
        if (table.Find("ignore") is not { } given) return;
        foreach (object each in given as List<object> ?? throw table.Error("ignore", Form))
        {
            if (each is not List<object> { Count: 2 } names) throw table.Error("ignore", Form);
            ignored.Add((Link(names[0]), Link(names[1])));
        }

        Frame Link(object name)
        {
            Frame[] frames = config.Model.Tree.Frames;
            if (name is not string text) throw table.Error("ignore", Form);
            string links = string.Join(", ", frames.Select(frame => frame.Name));
            return frames.LastOrDefault(frame => frame.Name.Equals(text, StringComparison.OrdinalIgnoreCase))
                ?? throw table.Error("ignore", $"names \"{text}\", which is not a link: {links}");
        }
    }
}
