using System.Text.RegularExpressions;
using ArmController.Firmware.Records;
using ArmController.Robots;

namespace ArmController.Setup;

/// <summary>
/// The assemblies of an image. The interpreter keeps a table in the heap for each assembly, with an entry for all that it defines and all
/// that it uses of another. So this leaves out a body that the robot lacks and the math that nothing names, and joins the rest.
/// </summary>
internal static partial class ImageParts
{
    private const string Prefix = "ArmController.";

    /// <summary>The assemblies that become one, under the name of the first. Together they must fit its 64 KB of code.</summary>
    private static readonly string[] Joined = [Prefix + "Control", Prefix + "Hardware", Prefix + "Loop", Prefix + "SelfTest"];

    /// <summary>The feature that a robot does not need, such as "Walking"; with no robot, "Nothing".</summary>
    public static string Unused(RobotConfig? config) => config is null
        ? "Nothing"
        : (Image.BodyOf(Record.Open(config.ToRecord())) == Image.Arms ? Image.Walking : Image.Arms).Split('.')[0];

    /// <summary>The application, with its assemblies made for a robot, or for any. They keep their names, so use a builder of its own.</summary>
    public static NanoProject For(NanoProject application, RobotConfig? config)
    {
        string unused = Prefix + Unused(config);
        NanoProject[] kept = [.. application.References.Where(project => project.Name != unused)];
        NanoProject core = kept[0];
        NanoProject[] bodies = [.. kept.Skip(1).Where(project => !Joined.Contains(project.Name))];
        NanoProject[] joined = [.. kept.Where(project => Joined.Contains(project.Name))];

        string[] commonFiles = [.. joined.SelectMany(project => project.Sources).Distinct()];

        // The math that only one body uses goes into that body's assembly.
        string[][] bodyMath = [.. bodies.Select(body => Named(core.Sources, body.Sources))];
        IEnumerable<string> ofBoth = bodyMath is [var one, var other] ? one.Intersect(other) : [];
        core = core with { Sources = [.. Named(core.Sources, [.. commonFiles, .. application.Sources]).Union(ofBoth)] };
        string[] libraries = [.. joined.SelectMany(project => project.Libraries).Distinct()];
        var common = new NanoProject(Joined[0], false, commonFiles, libraries, [core]);
        IEnumerable<NanoProject> made = bodies.Zip(bodyMath, (body, math) =>
            body with { Sources = [.. body.Sources, .. math.Except(core.Sources)], References = [core, common] });
        return application with { References = [core, common, .. made] };
    }

    /// <summary>The files whose types the users name, directly or through one another. A file with no type stays.</summary>
    private static string[] Named(string[] files, IEnumerable<string> users)
    {
        Dictionary<string, string[]> waiting = files.ToDictionary(
            file => file, file => Declaration().Matches(CodeOf(file)).Select(match => match.Groups[1].Value).ToArray());
        HashSet<string> words = [];
        for (string[] next = [.. users]; next.Length > 0;)
        {
            words.UnionWith(next.SelectMany(file => Word().Matches(CodeOf(file))).Select(match => match.Value));
            next = [.. waiting.Where(file => file.Value.Length == 0 || file.Value.Any(words.Contains)).Select(file => file.Key)];
            foreach (string file in next) waiting.Remove(file);
        }

        return [.. files.Except(waiting.Keys)];
    }

    private static string CodeOf(string file) =>
        string.Join('\n', File.ReadLines(file).Where(line => !line.TrimStart().StartsWith("//", StringComparison.Ordinal)));

    /// <summary>A type that is not nested. An attribute goes by its short name.</summary>
    [GeneratedRegex(@"^ {0,4}(?:\w+ )*(?:class|enum|struct|interface|delegate \S+) (\w+?)(?:Attribute)?\b", RegexOptions.Multiline)]
    private static partial Regex Declaration();

    [GeneratedRegex(@"\w+")]
    private static partial Regex Word();
}
