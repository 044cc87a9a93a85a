using ArmController.Geometry;
using ArmController.Kinematics;
using static ArmController.Robots.XmlTag;

namespace ArmController.Robots;

/// <summary>Reads the links, joints and masses of a URDF file. Transmissions and simulator settings are passed over.</summary>
internal sealed class UrdfReader(XmlTag robot, string file)
{
    private static readonly string[] Types = ["revolute", "continuous", "prismatic", "fixed", "floating", "planar"];

    private readonly OrderedDictionary<string, XmlTag> links = Index(robot, "link"), joints = Index(robot, "joint");
    private readonly Dictionary<XmlTag, Frame> frameOf = [];
    private readonly List<string> notes = [];

    public static void RefuseXacro(XmlTag tag, string file)
    {
        string? sign = tag.Name.StartsWith("xacro:", StringComparison.Ordinal)
            ? tag.Name
            : tag.Attributes.Find(pair => pair.Value.Contains("${", StringComparison.Ordinal) || pair.Value.Contains("$(", StringComparison.Ordinal)).Value;
        if (sign is null) return;
        string plain = file.EndsWith(".xacro", StringComparison.OrdinalIgnoreCase) ? file[..^6] : Path.ChangeExtension(file, "plain");
        if (!plain.EndsWith(".urdf", StringComparison.OrdinalIgnoreCase)) plain += ".urdf";
        throw tag.Error($"this is xacro, not plain URDF ({Quote(sign)}). Expand it first: xacro {ForShell(file)} > {ForShell(plain)}");
    }

    public RobotFile Read()
    {
        if (links.Count == 0) throw robot.Error("the robot has no <link>");
        string root = FindRoot();
        ILookup<string, XmlTag> below = joints.Values.ToLookup(joint => End(joint, "parent"));
        List<Frame> frames = [];
        var waiting = new Stack<(XmlTag? Joint, Frame? Parent)>([(null, null)]);
        while (waiting.TryPop(out (XmlTag? Joint, Frame? Parent) next))
        {
            Frame frame = next.Joint is null ? new Frame(root, null, null) : frameOf[next.Joint] = ReadFrame(next.Joint, next.Parent!);
            frame.Inertia = ReadInertia(links[frame.Name]);
            frames.Add(frame);
            foreach (XmlTag joint in below[frame.Name].Reverse()) waiting.Push((joint, frame));
        }

        foreach (XmlTag joint in joints.Values.Where(IsMimic)) frameOf[joint].Coupling = ReadMimic(joint);
        return new RobotFile
        {
            File = file,
            Name = robot["name"] is { Length: > 0 } name ? name : Path.GetFileNameWithoutExtension(file),
            Tree = new KinematicTree([.. frames]),
            Notes = notes,
            Links = links,
            JointNames = joints.ToDictionary(pair => frameOf[pair.Value], pair => pair.Key),
            Floating = [.. joints.Values.Where(joint => TypeOf(joint) is "floating" or "planar").Select(joint => frameOf[joint])],
        };
    }

    private static string ForShell(string path) =>
        path.All(c => char.IsLetterOrDigit(c) || "_-./:\\".Contains(c)) ? path : $"'{path.Replace("'", "'\\''")}'";

    private static OrderedDictionary<string, XmlTag> Index(XmlTag robot, string kind)
    {
        OrderedDictionary<string, XmlTag> index = [];
        foreach (XmlTag tag in robot.Children.Where(child => child.Name == kind))
        {
            string name = tag.Required("name");
            if (name.Length > 200 || name.Any(char.IsControl)) throw tag.Error($"the {kind} name {Quote(name)} is over 200 characters or holds a control character");
            if (!index.TryAdd(name, tag)) throw tag.Error($"the {kind} {Quote(name)} is given twice; the first is on line {index[name].Line}");
        }

        return index;
    }

    private static string Title(XmlTag joint) => $"joint {Quote(joint["name"]!)}";

    private static string TypeOf(XmlTag joint) => Array.Find(Types, type => type.Equals(joint.Required("type").Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw joint.Error($"{Title(joint)} has the type {Quote(joint["type"]!)}, which is none of {string.Join(", ", Types)}");

    private static bool Moves(XmlTag joint) => TypeOf(joint) is "revolute" or "continuous" or "prismatic";

    private static bool IsMimic(XmlTag joint) => Moves(joint) && joint.Child("mimic") is not null;

    private static JointType MotionOf(XmlTag joint) => TypeOf(joint) == "prismatic" ? JointType.Prismatic : JointType.Revolute;

    public static void ReadOrigin(XmlTag owner, Transform pose)
    {
        if (owner.Child("origin") is not { } origin) return;
        double[] xyz = origin.Triple("xyz", [0, 0, 0]), rpy = origin.Triple("rpy", [0, 0, 0]);
        pose.SetPosition((float)xyz[0], (float)xyz[1], (float)xyz[2]);
        pose.SetRollPitchYaw((float)rpy[0], (float)rpy[1], (float)rpy[2]);
    }

    private static Inertia? ReadInertia(XmlTag link)
    {
        if (link.Child("inertial") is not { } inertial || inertial.Child("mass") is not { } mass) return null;
        float Entry(string name) => (float)(inertial.Child("inertia")?.Number(name, 0) ?? 0);
        var body = new Inertia { Mass = (float)mass.Number("value", 0) };
        if (body.Mass < 0) throw mass.Error($"link {Quote(link["name"]!)} has a negative mass");
        (body.Xx, body.Yy, body.Zz, body.Xy, body.Xz, body.Yz) = (Entry("ixx"), Entry("iyy"), Entry("izz"), Entry("ixy"), Entry("ixz"), Entry("iyz"));
        var pose = new Transform();
        ReadOrigin(inertial, pose);
        return Masses.Combine(null, body, pose);
    }

    private string End(XmlTag joint, string end)
    {
        XmlTag tag = joint.Child(end) ?? throw joint.Error($"{Title(joint)} has no <{end}>");
        string link = tag.Required("link");
        return links.ContainsKey(link) ? link : throw tag.Error($"the {end} link {Quote(link)} of {Title(joint)} is missing from the file");
    }

    /// <summary>The one link with no parent, once it is sure that the links form a tree.</summary>
    private string FindRoot()
    {
        Dictionary<string, XmlTag> above = [];
        Dictionary<string, string> parentOf = [];
        foreach (XmlTag joint in joints.Values)
        {
            string parent = End(joint, "parent"), child = End(joint, "child");
            List<string> loop = [parent];
            while (loop[^1] != child && parentOf.TryGetValue(loop[^1], out string? next)) loop.Add(next);
            if (loop[^1] == child) throw joint.Error($"{Title(joint)} closes a cycle through the links {RobotFile.List([.. Enumerable.Reverse(loop)])}");
            if (!above.TryAdd(child, joint))
            {
                throw joint.Error($"link {Quote(child)} is the child of both {Title(above[child])} and {Title(joint)}; a tree cannot hold such a cycle");
            }

            parentOf[child] = parent;
        }

        string[] roots = [.. links.Keys.Where(link => !above.ContainsKey(link))];
        return roots.Length == 1 ? roots[0] : throw links[roots[1]].Error($"the robot has more than one root; no joint connects the links {RobotFile.List(roots)}");
    }

    private Frame ReadFrame(XmlTag joint, Frame parent)
    {
        var frame = new Frame(End(joint, "child"), parent, Moves(joint) && !IsMimic(joint) ? ReadJoint(joint) : null);
        ReadOrigin(joint, frame.Origin);
        if (!Moves(joint)) return frame;
        double[] axis = joint.Child("axis")?.Triple("xyz", [1, 0, 0]) ?? [1, 0, 0];
        frame.Axis.Set((float)axis[0], (float)axis[1], (float)axis[2]);
        return frame.Axis.Normalize() > 1e-6 ? frame : throw joint.Child("axis")!.Error($"the axis of {Title(joint)} is zero");
    }

    private Joint ReadJoint(XmlTag joint)
    {
        XmlTag? limit = joint.Child("limit");
        double Limit(string name) => limit?[name] is { } text ? limit.ToNumber(text, $"'{name}' of <limit>", double.PositiveInfinity) : 0;
        double lower = Limit("lower"), upper = Limit("upper"), speed = Limit("velocity");
        bool continuous = TypeOf(joint) == "continuous";
        if (!continuous && limit is null) throw joint.Error($"{Title(joint)} is {TypeOf(joint)} but has no <limit>");
        if (!continuous && lower > upper) throw limit!.Error($"the lower limit of {Title(joint)} is above its upper limit");
        if (TypeOf(joint) == "revolute" && lower == 0 && upper == 0)
        {
            notes.Add($"{file}:{limit!.Line}: both limits of {Title(joint)} are zero, which is read as no limit");
            continuous = true;
        }

        // Exporters write 0 or a round 1000 for a speed that nobody filled in.
        return FileJoint.Create(joint["name"]!, MotionOf(joint), continuous ? double.NegativeInfinity : lower, continuous ? double.PositiveInfinity : upper, speed is > 0 and < 1000 ? speed : 0);
    }

    /// <summary>Follows mimics of mimics to the driven joint at their head.</summary>
    private Coupling ReadMimic(XmlTag joint)
    {
        double factor = 1, offset = 0;
        HashSet<string> seen = [];
        XmlTag leader = joint;
        while (IsMimic(leader))
        {
            XmlTag mimic = leader.Child("mimic")!;
            if (!seen.Add(leader["name"]!)) throw mimic.Error($"the joints {RobotFile.List(seen)} mimic each other in a cycle");
            offset += factor * mimic.Number("offset", 0);
            factor *= mimic.Number("multiplier", 1);
            string name = mimic.Required("joint");
            if (Math.Abs(factor) + Math.Abs(offset) > 1e6) throw mimic.Error($"the multipliers of {Title(joint)} come to more than the limit of a million");
            leader = joints.GetValueOrDefault(name) ?? throw mimic.Error($"{Title(leader)} mimics {Quote(name)}, which is missing from the file");
            if (!Moves(leader)) throw mimic.Error($"{Title(joint)} mimics {Quote(name)}, which is {TypeOf(leader)}");
        }

        return new Coupling(MotionOf(joint), [frameOf[leader].Joint], [(float)factor], (float)offset);
    }
}
