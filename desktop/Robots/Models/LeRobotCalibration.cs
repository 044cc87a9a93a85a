using System.Text.Json;

namespace ArmController.Robots;

/// <summary>
/// One servo of LeRobot's calibration. Its range is in the counts that the servo reports, with its homing offset taken off already.
/// </summary>
internal sealed record LeRobotMotor(string Name, int Id, bool Reversed, int Lowest, int Highest)
{
    /// <summary>LeRobot does not sweep a joint that turns freely.</summary>
    public bool IsFullTurn => Highest - Lowest == 4095;

    /// <summary>Half of its range, in LeRobot's degrees: zero is the middle, and 4095 counts make a turn.</summary>
    public double HalfRange => (Highest - Lowest) * 180.0 / 4095;
}

/// <summary>Reads the calibration file that LeRobot writes for an SO-101.</summary>
internal static class LeRobotCalibration
{
    public const int MaxCharacters = 64 * 1024;

    /// <summary>About 10°. Less is a joint that was left out of the sweep.</summary>
    private const int LeastRange = 114;

    private static readonly string[] Motors = ["shoulder_pan", "shoulder_lift", "elbow_flex", "wrist_flex", "wrist_roll", "gripper"];

    private static readonly JsonDocumentOptions Lenient =
        new() { MaxDepth = 8, AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    /// <summary>Whether a file is meant as JSON, by its name or by its start.</summary>
    public static bool Recognises(string path)
    {
        if (path.EndsWith(".json", StringComparison.OrdinalIgnoreCase)) return true;
        if (!File.Exists(path)) return false;
        using TextReader reader = TextFile.Decode(TextFile.OpenBytes(path));
        char[] start = new char[256];
        return start.AsSpan(0, reader.ReadBlock(start)).TrimStart().StartsWith('{');
    }

    /// <summary>The five joints from the base up, then the gripper.</summary>
    public static LeRobotMotor[] Load(string path) => Parse(TextFile.ReadAll(path, MaxCharacters), path);

    public static LeRobotMotor[] Parse(string text, string file)
    {
        try
        {
            using var document = JsonDocument.Parse(text, Lenient);
            return Read(document.RootElement);
        }
        catch (JsonException e)
        {
            throw new InputException(file, (int)(e.LineNumber ?? 0) + 1, $"not valid JSON: {e.Message.Split(" LineNumber:")[0]}");
        }
        catch (Exception e) when (e is InputException or InvalidOperationException)
        {
            throw new InputException($"{file}: {e.Message}");
        }
    }

    private static LeRobotMotor[] Read(JsonElement root)
    {
        Dictionary<string, JsonElement> entries = Members(root, "the file");
        if (entries.ContainsKey("motor_names"))
        {
            throw new InputException("this calibration is of an early LeRobot, which stored no ranges. Run lerobot-calibrate again");
        }

        string? odd = entries.Keys.Except(Motors, entries.Comparer).Concat(Motors.Except(entries.Keys, entries.Comparer)).FirstOrDefault();
        if (odd is not null)
        {
            throw new InputException($"this is not LeRobot's calibration of an SO-101: it {(entries.ContainsKey(odd) ? "has" : "lacks")} "
                + $"{XmlTag.Quote(odd)}. The motors must be {string.Join(", ", Motors)}");
        }

        LeRobotMotor[] motors = [.. Motors.Select(name => ReadMotor(name, Members(entries[name], name)))];
        return motors.GroupBy(motor => motor.Id).FirstOrDefault(group => group.Count() > 1) is not { } twins
            ? motors
            : throw new InputException($"{twins.First().Name} and {twins.Last().Name} both have id {twins.Key}");
    }

    private static LeRobotMotor ReadMotor(string name, Dictionary<string, JsonElement> keys)
    {
        int Whole(string key, int least, int most)
        {
            if (!keys.TryGetValue(key, out JsonElement value)) throw new InputException($"{name} has no '{key}'");
            double number = value.ValueKind == JsonValueKind.Number ? value.GetDouble() : double.NaN;
            string held =
                value.ValueKind == JsonValueKind.String ? $"the text {XmlTag.Quote(value.ToString())}" : XmlTag.Quote(value.GetRawText());
            return double.IsInteger(number) && number >= least && number <= most ? (int)number : throw new InputException(
                $"'{key}' of {name} holds {held}, but on an STS3215 it is a whole number from {least} to {most}");
        }

        // The offset is in the servo, which applies it itself.
        Whole("homing_offset", -2047, 2047);
        var motor = new LeRobotMotor(
            name, Whole("id", 0, 253), Whole("drive_mode", 0, 1) == 1, Whole("range_min", 0, 4095), Whole("range_max", 0, 4095));
        string range = $"the range of {name}, {motor.Lowest} to {motor.Highest},";
        if (motor.Highest - motor.Lowest < LeastRange)
        {
            throw new InputException($"{range} is under 10°. Calibrate again, and sweep every joint");
        }

        return motor.Highest - motor.Lowest < 4096 - LeastRange || name == "wrist_roll" ? motor : throw new InputException(
            $"{range} is a whole turn, which an SO-101 cannot make. Either this is another arm, such as a Koch, or the joint was not "
            + "in the middle of its travel when the calibration began");
    }

    private static Dictionary<string, JsonElement> Members(JsonElement element, string what)
    {
        if (element.ValueKind != JsonValueKind.Object)
        {
            throw new InputException($"this is not LeRobot's calibration: {what} is no {{ ... }} of names");
        }

        Dictionary<string, JsonElement> members = new(StringComparer.OrdinalIgnoreCase);
        foreach (JsonProperty member in element.EnumerateObject())
        {
            if (!members.TryAdd(member.Name, member.Value)) throw new InputException($"{what} has {XmlTag.Quote(member.Name)} twice");
        }

        return members;
    }
}
