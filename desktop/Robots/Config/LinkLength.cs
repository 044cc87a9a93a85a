using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Robots;

/// <summary>
/// One of the numbers that say how long a robot's links are: an <c>a</c> or <c>d</c> of a row, or an entry of an <c>xyz</c>.
/// </summary>
/// <param name="Frame">The joint's frame, or the tool's.</param>
/// <param name="Holder">The dotted path of that frame's table, such as "joint.2" or "tool".</param>
/// <param name="Table">That table.</param>
/// <param name="Key">The dotted key below it, such as "dh.a" or "origin.xyz".</param>
/// <param name="Entry">Its place in that key's list, or null if the key is one number.</param>
/// <param name="Moves">The transform whose position it is part of.</param>
/// <param name="Along">The direction in which it moves that.</param>
internal sealed record LinkLength(Frame Frame, string Holder, ConfigTable Table, string Key, int? Entry, Transform Moves, Vector3 Along)
{
    private readonly Vector3 home = new(Moves.X, Moves.Y, Moves.Z);

    /// <summary>What the config says, in metres.</summary>
    public double Stated => Read(Table, 0);

    /// <summary>Such as "elbow a" or "tool z".</summary>
    public string Name => $"{Frame.Name} {(Entry is { } entry ? "xyz"[entry] : Key[^1])}";

    /// <summary>
    /// The lengths of a model's joints and tool. <see cref="Set"/> changes the model, so give it one that nothing else uses.
    /// </summary>
    public static List<LinkLength> Of(RobotConfig config, ModelConfig model)
    {
        var all = new List<LinkLength>();
        void AddList(Frame frame, string holder, ConfigTable table, string key) => all.AddRange(Enumerable.Range(0, 3).Select(
            k => new LinkLength(frame, holder, table, key, k, frame.Origin, new Vector3(k == 0 ? 1 : 0, k == 1 ? 1 : 0, k == 2 ? 1 : 0))));

        foreach ((int n, ConfigTable table) in config.Root.Tables("joint").Index())
        {
            Frame frame = model.Tree.Frames[n + 1];
            string holder = $"joint.{n}";
            if (table.Has("dh"))
            {
                all.Add(new(frame, holder, table, "dh.a", null, frame.Offset, new Vector3(frame.Offset.R00, frame.Offset.R10, 0)));
                all.Add(new(frame, holder, table, "dh.d", null, frame.Offset, new Vector3(0, 0, 1)));
            }
            else if (table.Has("mdh"))
            {
                all.Add(new(frame, holder, table, "mdh.a", null, frame.Origin, new Vector3(1, 0, 0)));
                all.Add(new(frame, holder, table, "mdh.d", null, frame.Origin, new Vector3(0, frame.Origin.R12, frame.Origin.R22)));
            }
            else
            {
                AddList(frame, holder, table, "origin.xyz");
            }
        }

        AddList(model.Tool, "tool", config.Root.Table("tool"), "xyz");
        return all;
    }

    /// <summary>Its value in metres as another table, such as the holder's <c>virtual</c>, gives it under the same key.</summary>
    public double Read(ConfigTable holder, double fallback)
    {
        const double Most = JointKeys.MaxLength;
        string[] keys = Key.Split('.');
        ConfigTable table = keys.Length == 1 ? holder : holder.Table(keys[0]);
        if (!table.Has(keys[^1])) return fallback;
        return (Entry is { } entry
            ? table.Numbers(keys[^1], 3, null, -Most, Most)[entry] : table.Number(keys[^1], null, -Most, Most)) / 1000;
    }

    /// <summary>Makes each length of a model differ from the stated one by so many metres.</summary>
    public static void Set(IReadOnlyList<LinkLength> lengths, Func<LinkLength, double> change)
    {
        foreach (LinkLength length in lengths) length.Moves.SetPosition(length.home.X, length.home.Y, length.home.Z);
        foreach (LinkLength length in lengths)
        {
            (Transform t, Vector3 along, float by) = (length.Moves, length.Along, (float)change(length));
            t.SetPosition(t.X + along.X * by, t.Y + along.Y * by, t.Z + along.Z * by);
        }
    }
}
