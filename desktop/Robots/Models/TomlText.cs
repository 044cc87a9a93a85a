using System.Globalization;
using ArmController.Kinematics;

namespace ArmController.Robots;

/// <summary>The pieces of text that imported configs are made of.</summary>
internal static class TomlText
{
    private static readonly int[] FreePins = [13, 25, 26, 27, 32, 33];

    public static string Number(double value, int decimals = 4) =>
        (Math.Round(value, decimals) + 0.0).ToString("0.#########", CultureInfo.InvariantCulture);

    public static string List(double scale, int decimals, params float[] values) =>
        $"[{string.Join(", ", values.Select(value => Number(value * scale, decimals)))}]";

    public static string OneLine(string words) => string.Concat(words.Select(c => char.IsControl(c) || char.IsSurrogate(c) ? ' ' : c));

    /// <summary>A robot's name as it may stand between quotes.</summary>
    public static string Title(string name) => string.Concat(OneLine(name).Take(60).Select(c => c is '"' or '\\' ? '_' : c));

    /// <summary>A name that can be typed on the serial line and is not yet taken.</summary>
    public static string NameFor(string wanted, HashSet<string> taken)
    {
        string stem = string.Concat(wanted.Take(36)
            .Select((c, i) => char.IsAsciiLetterOrDigit(c) || (i > 0 && "-.:".Contains(c)) ? c : '_'));
        string name = stem;
        for (int copy = 2; !taken.Add(name); copy++) name = $"{stem}_{copy}";
        return name;
    }

    /// <summary>Where one of so many servos is plugged in: on a pin while those last, or else all on a PCA9685.</summary>
    public static string Output(int servo, int count) => count <= FreePins.Length ? $"pin = {FreePins[servo]}" : $"pca9685 = {servo}";

    /// <summary>The lines that give a link its mass; none if it has none.</summary>
    public static string Body(Inertia? body) => body is null ? "" :
        $"mass_kg = {Number(body.Mass, 6)}\ncom = {List(1000, 3, body.X, body.Y, body.Z)}\n"
        + $"inertia = {List(1e6, 3, Math.Max(body.Xx, 0), Math.Max(body.Yy, 0), Math.Max(body.Zz, 0), body.Xy, body.Xz, body.Yz)}\n";
}
