using System.Text.RegularExpressions;
using ArmController.Robots;
using ArmController.Walking;

namespace ArmController.Tests;

/// <summary>The bundled bipeds, and variations of them.</summary>
internal static class Bipeds
{
    public static readonly string[] Names = ["biped-12", "biped-10", "biped-6", "otto"];

    /// <summary>The first release's <c>biped-12</c>, which walks slowly, braces against a push, and does not steer.</summary>
    public static string Released => File.ReadAllText(Path.Combine(FormatTests.Folder, "1/biped-12.toml")).ReplaceLineEndings("\n");

    /// <summary>A bundled config with keys added or replaced, each given as "table.key = value".</summary>
    public static RobotConfig Load(string name, params IEnumerable<string> keys) => new(With(Text(name), keys), $"{name}.toml");

    public static string Text(string name) => name == "released" ? Released : Bundle.Read($"board-configs/{name}.toml").ReplaceLineEndings("\n");

    public static string With(string text, params IEnumerable<string> keys)
    {
        foreach (string[] parts in keys.Select(key => key.Split('.', 2)))
        {
            string header = $"\n[{parts[0]}]\n";
            if (!text.Contains(header)) text += header;
            text = Regex.Replace(text, $@"(?m)^{Regex.Escape(parts[1].Split(' ')[0])} = .*\n", "").Replace(header, $"{header}{parts[1]}\n");
        }

        return text;
    }

    public static Biped Legs(this RobotConfig config) => config.Section<BipedConfig>().Biped;
}
