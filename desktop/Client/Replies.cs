using System.Globalization;

namespace ArmController.Client;

/// <summary>The answer to one line: 0 for <c>ok</c>, else the error's code; and the lines that came before it.</summary>
internal sealed record Reply(int Code, IReadOnlyList<string> Lines)
{
    /// <summary>What a line gets that was unanswered when the controller reset.</summary>
    public static readonly Reply Lost = new(-1, ["[MSG:The controller was reset]"]);

    public bool IsOk => Code == 0;

    /// <summary>The text of the last <c>[MSG:...]</c>, which for an error is its reason.</summary>
    public string Message => Lines.Select(Sender.MessageOf).LastOrDefault(text => text is not null) ?? (IsOk ? "" : "The reason was lost on the way");
}

/// <summary>A status report, in millimetres and degrees.</summary>
internal sealed record Status(string State, IReadOnlyDictionary<string, string> Fields)
{
    /// <summary>X, Y, Z, A, B and C.</summary>
    public double[] Position => Numbers("MPos");

    /// <summary>The joint targets.</summary>
    public double[] Joints => JointField("Jnt");

    /// <summary>The joints as the encoders read them; empty on a robot with none.</summary>
    public double[] Measured => JointField("Enc");

    public bool IsMoving => Moves(State);

    /// <summary>The position as G-code words.</summary>
    public string Words => string.Join(' ', "XYZABC".Zip(Position, (axis, value) => FormattableString.Invariant($"{axis}{value:0.###}")));

    public static bool Moves(string state) => state is "Run" or "Jog" or "Home" or "Hold:1";

    public static Status Parse(string line)
    {
        string[] parts = line.Trim('<', '>').Split('|');
        var fields = new Dictionary<string, string>();
        foreach (string[] pair in parts.Skip(1).Select(part => part.Split(':', 2))) fields[pair[0]] = pair[^1];
        return new Status(parts[0], fields);
    }

    /// <summary>A field's numbers; none if it is absent or was garbled on the wire.</summary>
    public double[] Numbers(string field)
    {
        double[] numbers = [.. (Fields.GetValueOrDefault(field)?.Split(',') ?? []).Select(n => double.TryParse(n, CultureInfo.InvariantCulture, out double value) ? value : double.NaN)];
        return numbers.All(double.IsFinite) ? numbers : [];
    }

    private double[] JointField(string name) => [.. Numbers(name), .. Numbers(name + "b"), .. Numbers(name + "c")];
}
