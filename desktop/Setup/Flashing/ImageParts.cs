using System.Text.RegularExpressions;
using ArmController.Firmware.Records;
using ArmController.Robots;

namespace ArmController.Setup;

/// <summary>
/// The image for one robot. The interpreter keeps a table in the heap for each assembly, with an entry for all that it defines and all
/// that it uses of another. So this leaves out the other kind of body and the files that nothing then names, and joins what is left.
/// </summary>
internal static partial class ImageParts
{
    private const string Prefix = "ArmController.";

    /// <summary>The assemblies that become one, under the name of the first. Together they must fit its 64 KB of code.</summary>
    private static readonly string[] Joined = [Prefix + "Control", Prefix + "Hardware", Prefix + "Loop", Prefix + "SelfTest"];

    /// <summary>The feature that a robot does not need, such as "Walking".</summary>
    public static string Unused(RobotConfig config) =>
        (Image.BodyOf(Record.Open(config.ToRecord())) == Image.Arms ? Image.Walking : Image.Arms).Split('.')[0];

    /// <summary>The application, with its assemblies made for a robot. They keep their names, so use a builder of its own.</summary>
    public static NanoProject For(NanoProject application, RobotConfig config)
    {
        string unused = Prefix + Unused(config);
        NanoProject[] kept = [.. application.References.Where(project => project.Name != unused)];
        NanoProject core = kept[0], body = kept.Skip(1).Single(project => !Joined.Contains(project.Name));
        NanoProject[] joined = [.. kept.Where(project => Joined.Contains(project.Name))];

        string[] commonFiles = [.. joined.SelectMany(project => project.Sources).Distinct()];

        // The math that only the body uses goes into the body's assembly.
        string[] commonMath = Named(core.Sources, [.. commonFiles, .. application.Sources]);
        string[] bodyFiles = [.. body.Sources, .. Named(core.Sources, body.Sources).Except(commonMath)];
        core = core with { Sources = commonMath };
        string[] libraries = [.. joined.SelectMany(project => project.Libraries).Distinct()];
        var common = new NanoProject(Joined[0], false, commonFiles, libraries, [core]);
        return application with { References = [core, common, body with { Sources = bodyFiles, References = [core, common] }] };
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
