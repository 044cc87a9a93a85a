using ArmController.Kinematics;

namespace ArmController.Robots;

/// <summary>One dict of a .kin file. Its numbers may stand in any element, and its angles carry units.</summary>
internal sealed class KinEntry
{
    private const double Degree = Math.PI / 180, Percent = Math.Tau / 100;

    private readonly Dictionary<string, XmlTag> values = [];

    public KinEntry(XmlTag dict)
    {
        for (int i = 0; i < dict.Children.Count; i += 2)
        {
            XmlTag key = dict.Children[i];
            if (key.Name != "key" || i + 1 == dict.Children.Count || dict.Children[i + 1].Name == "key") throw key.Error("a <dict> must hold pairs of a <key> and a value");

            // Saved in a legacy code page, θ and α would pass for unknown keys and every angle would read as zero.
            if (key.Text == "?" || key.Text.Any(c => c > 127 && c is not ('θ' or 'α')))
            {
                throw key.Error($"the key {XmlTag.Quote(key.Text)} looks like a damaged θ or α; save the file as UTF-8");
            }

            values[key.Text] = dict.Children[i + 1];
        }
    }

    public string? Name => this["Name"] is not { Text: { Length: > 0 } name } tag ? null
        : name.Length <= 200 && !name.Any(char.IsControl) ? name
        : throw tag.Error("'Name' is over 200 characters or holds a control character");

    public JointType Type => this["JointType"]?.Text.ToLowerInvariant() switch
    {
        null or "revolute" => JointType.Revolute,
        "prismatic" => JointType.Prismatic,
        string other => throw this["JointType"]!.Error($"'JointType' is {XmlTag.Quote(other)} but must be revolute or prismatic"),
    };

    public XmlTag? this[string key] => values.GetValueOrDefault(key);

    /// <summary>A plain number, or zero if the key is absent.</summary>
    public double Number(string key, bool endless = false) => this[key] is { } tag ? Parse(tag, tag.Text, key, endless) : 0;

    /// <summary>Radians, from "1.5", "90°", "25%", "-3π/4" or a 'unit' attribute; zero if the key is absent.</summary>
    public double Angle(string key, bool endless = false)
    {
        if (this[key] is not { } tag) return 0;
        string text = tag.Text;
        if (text.EndsWith('°')) return Parse(tag, text[..^1], key, endless) * Degree;
        if (text.EndsWith('%')) return Parse(tag, text[..^1], key, endless) * Percent;
        if (text.Split('π', StringSplitOptions.TrimEntries) is [string times, string over] && (over.Length == 0 || over[0] == '/'))
        {
            double divisor = over.Length == 0 ? 1 : Parse(tag, over[1..], key, false);
            if (Math.Abs(divisor) < 1e-6) throw tag.Error($"'{key}' divides by zero");
            return Parse(tag, times is "" or "-" or "+" ? times + "1" : times.TrimEnd('*'), key, false) * Math.PI / divisor;
        }

        return Parse(tag, text, key, endless) * tag["unit"]?.ToLowerInvariant() switch
        {
            null or "rad" or "radian" or "radians" => 1,
            "deg" or "degree" or "degrees" or "°" => Degree,
            "pi" or "π" => Math.PI,
            "percent" or "%" => Percent,
            string other => throw tag.Error($"'{key}' has the unknown unit {XmlTag.Quote(other)}"),
        };
    }

    private static double Parse(XmlTag tag, string text, string key, bool endless) => endless && text.TrimStart('+', '-').ToLowerInvariant() is "inf" or "∞"
        ? text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity
        : tag.ToNumber(text, $"'{key}'", endless ? double.PositiveInfinity : 1e6);
}
