using System.Globalization;
using System.Text.RegularExpressions;

namespace ArmController.Setup;

/// <summary>The nanoFramework that runs on a board, as it describes itself through nanoff.</summary>
internal sealed partial class BoardRuntime(string details)
{
    public string Target { get; } = TargetLine().Match(details).Groups[1].Value;

    public string Version { get; } = VersionLine().Match(details).Groups[1].Value;

    /// <summary>A runtime that is still starting answers with less than this.</summary>
    public bool IsWhole => Target.Length > 0 && NativeLine().IsMatch(details);

    /// <summary>Why the runtime would pass over each library that does not fit it, which it does without a word.</summary>
    public IEnumerable<string> Misfits(IEnumerable<PackedAssembly> image)
    {
        ILookup<string, uint> natives = NativeLine().Matches(details)
            .ToLookup(line => line.Groups[1].Value, line => uint.Parse(line.Groups[2].Value, NumberStyles.HexNumber, provider: null));
        return image.Where(assembly => assembly.Checksum != 0 && !natives[assembly.Name].Contains(assembly.Checksum))
            .Select(assembly => natives.Contains(assembly.Name)
                ? $"its {assembly.Name} has the native checksum {natives[assembly.Name].First():X8}, and ours {assembly.Checksum:X8}"
                : $"it has no {assembly.Name}");
    }

    /// <summary>The assemblies of an image that it has not loaded.</summary>
    public IEnumerable<string> Missing(IEnumerable<PackedAssembly> image) =>
        image.Select(assembly => assembly.Name).Except(LoadedLine().Matches(details).Select(line => line.Groups[1].Value));

    public override string ToString() => $"{Target} {Version}";

    [GeneratedRegex(@"(?m)^ +Target: +(\S+)")]
    private static partial Regex TargetLine();

    [GeneratedRegex(@"CLR Version: +(\S+)")]
    private static partial Regex VersionLine();

    [GeneratedRegex(@"(?m)^ +(\S+) v[0-9.]+, checksum 0x([0-9A-F]{8})")]
    private static partial Regex NativeLine();

    [GeneratedRegex(@"(?m)^ +(\S+), [0-9.]+\s*$")]
    private static partial Regex LoadedLine();
}
