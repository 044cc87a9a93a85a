using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Robots;

/// <summary>
/// Reads a Tekkotsu .kin file. Each dict is a frame below the previous dict of its array, and a nested array is a branch. A frame is
/// Rz(θ)·Tz(d)·Tx(r)·Rx(α) followed by its motion about or along the new z, which is neither standard nor Craig DH.
/// </summary>
internal sealed class KinReader(string file)
{
    private readonly List<Frame> frames = [];
    private readonly Dictionary<string, Frame> named = [];

    public RobotFile Read(XmlTag plist)
    {
        ReadBranch(plist.Child("array") ?? throw plist.Error("<plist> holds no <array> of frames"), null);
        if (frames.Count == 0) throw plist.Error("the file holds no frame");
        return new RobotFile { File = file, Name = Path.GetFileNameWithoutExtension(file), Tree = new KinematicTree([.. frames]) };
    }

    private static Inertia? ReadBody(KinEntry entry)
    {
        double mass = entry.Number("Mass");
        if (mass < 0) throw entry["Mass"]!.Error("'Mass' is negative");
        double[] centre = entry["CenterOfMass"] switch
        {
            null => [0, 0, 0],
            { Children.Count: 3 } array => [.. array.Children.Select(item => item.ToNumber(item.Text, "'CenterOfMass'") / 1000)],
            XmlTag other => throw other.Error("'CenterOfMass' must be an array of three numbers"),
        };
        Inertia? own = mass > 0 ? new Inertia { Mass = (float)mass, X = (float)centre[0], Y = (float)centre[1], Z = (float)centre[2] } : null;
        return (entry["Components"]?.Children ?? []).Aggregate(own, (sum, part) => Masses.Combine(sum, ReadBody(new KinEntry(part)), new Transform()));
    }

    private void ReadBranch(XmlTag array, Frame? parent)
    {
        foreach (XmlTag item in array.Children)
        {
            if (item.Name == "dict") parent = ReadFrame(item, parent);
            else if (item.Name == "array") ReadBranch(item, parent ?? Root());
            else throw item.Error($"an array of frames holds <dict> and <array>, not {XmlTag.Quote(item.Name)}");
        }
    }

    /// <summary>The root, made now for a file that does not start with a frame that stands still.</summary>
    private Frame Root() => frames.Count > 0 ? frames[0] : Add(new Frame("base", null, null));

    private Frame ReadFrame(XmlTag dict, Frame? parent)
    {
        if (frames.Count == RobotFile.MaxLinks) throw RobotFile.TooManyLinks(dict);
        var entry = new KinEntry(dict);
        JointType type = entry.Type;
        double Travel(string key, bool endless) => type == JointType.Revolute ? entry.Angle(key, endless) : entry.Number(key, endless) / 1000;
        double lower = Travel("Min", true), upper = Travel("Max", true), offset = Travel("qOffset", false);
        if (lower > upper) throw dict.Error("'Min' is above 'Max'");

        // Cameras and range finders are written as long slides. Those are lines of sight, and nothing drives them.
        string given = entry.Name ?? $"frame{frames.Count}", name = given;
        bool sight = type == JointType.Prismatic && (double.IsInfinity(upper) || (upper >= 1 && given.EndsWith("Frame", StringComparison.Ordinal)));
        bool moves = lower < upper && !sight;
        for (int copy = 2; named.ContainsKey(name); copy++) name = $"{given}.{copy}";

        Transform origin = new(), shift = new();
        origin.SetDenavitHartenberg((float)(entry.Number("r") / 1000), (float)entry.Angle("α"), (float)(entry.Number("d") / 1000), (float)entry.Angle("θ"));
        if (type == JointType.Revolute) shift.SetRollPitchYaw(0, 0, (float)offset);
        else shift.SetPosition(0, 0, (float)offset);
        origin.SetProduct(origin, shift);
        if (moves || origin is not { X: 0, Y: 0, Z: 0, R00: 1, R11: 1, R10: 0, R21: 0 } || frames.Count > 0) parent ??= Root();

        // Frames that share a name follow one output.
        Joint? leader = moves ? named.GetValueOrDefault(given)?.Joint : null;
        var frame = new Frame(name, parent, moves && leader is null ? FileJoint.Create(name, type, lower, upper, 0) : null) { Inertia = ReadBody(entry) };
        if (leader is not null) frame.Coupling = new Coupling(type, [leader], [1], 0);
        frame.Origin.Set(origin);
        return Add(frame);
    }

    private Frame Add(Frame frame)
    {
        frames.Add(named[frame.Name] = frame);
        return frame;
    }
}
