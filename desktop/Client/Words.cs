using System.Globalization;
using ArmController.Firmware.Protocol;
using ArmController.Robots;

namespace ArmController.Client;

/// <summary>
/// A program's values as the board reads them. What could not arrive as it was meant is an <see cref="ArgumentException"/>.
/// </summary>
internal static class Words
{
    public static string Number(double value, int decimals = 3) => Math.Abs(value) < 1e6
        ? (Math.Round(value, decimals) + 0.0).ToString("0.###", CultureInfo.InvariantCulture)
        : throw new ArgumentException($"{value} is not a finite number below a million");

    public static string List(IEnumerable<double> values, int decimals = 3) =>
        string.Join(',', values.Select(value => Number(value, decimals)));

    public static string Axes(params double?[] values) => values.Any(value => value is not null)
        ? string.Concat("XYZABC".Zip(values, (axis, value) => value is { } given ? axis + Number(given) : ""))
        : throw new ArgumentException("give at least one of x, y, z, a, b and c");

    public static string Grip(double percent) =>
        percent is >= 0 and <= 100
            ? Number(percent, 1) : throw new ArgumentException($"the gripper closes by 0 to 100 percent, not {percent}");

    public static string Clean(string source, string place = "")
    {
        string line = Job.Clean(source).Replace("?", "");
        string? fault = line.Length > Line.Capacity
            ? $"a line holds {Line.Capacity} characters, not counting comments" : Job.FindOddCharacter(line);
        return fault is null ? line : throw new ArgumentException(place + fault);
    }

    /// <summary>Each line of a file that does something, after its place.</summary>
    public static (string Place, string Text)[] Program(string path)
    {
        try
        {
            using TextReader reader = TextFile.Decode(TextFile.OpenBytes(path));
            var lines = TextFile.ReadLines(reader, path).Select((source, i) => (Place: $"{path}:{i + 1}: ", Source: source));
            return [.. lines.Select(line => (line.Place, Text: Clean(line.Source, line.Place))).Where(line => line.Text.Length > 0)];
        }
        catch (InputException e)
        {
            throw new IOException(e.Message);
        }
    }
}
