using ArmController.Client;
using ArmController.Firmware.Gcode;
using ArmController.Firmware.Protocol;
using ArmController.Robots;

namespace ArmController.Setup;

/// <summary>Follows a G-code program with the firmware's own parser, and gives each line's move in millimetres, from X0 Y0 on.</summary>
internal sealed class FlatReader(string name)
{
    private readonly GcodeModes modes = new() { Feed = (float)Stroke.UsualFeed };
    private readonly GcodeBlock block = new();
    private readonly Line line = new();

    /// <summary>X and Y of G54 to G59, and of G92.</summary>
    private readonly double[,] systems = new double[Coordinates.Systems, 2];
    private readonly double[] shift = new double[2], position = new double[2];

    /// <summary>The work Z: null until the program gives one, and infinite after a retract to the machine's top.</summary>
    private double? height;

    private Spot Position => new(position[0], position[1]);

    public IEnumerable<FlatMove> Read(IEnumerable<string> lines)
    {
        int number = 0;
        foreach (string text in lines.Select(Job.Clean))
        {
            number++;

            // Homing, joint moves and reports have no place in a drawing.
            if (text.Length == 0 || text[0] is '$' or '?') continue;
            if (Parse(text) is { } reason) throw new InputException(name, number, reason);
            yield return Follow(number);
        }
    }

    private string? Parse(string text)
    {
        if (Job.FindOddCharacter(text) is { } odd) return odd;
        int length = 0;
        foreach (char c in text.Where(c => c is not (' ' or '\t' or '/')))
        {
            if (length == Line.Capacity) return Refusals.TooLong().Reason;
            line.Text[length++] = (byte)char.ToUpperInvariant(c);
        }

        line.Start(length);
        block.Start(modes);
        while (!line.AtEnd)
        {
            if (block.Parse(line) is { } refusal) return refusal.Reason;
        }

        bool turns = (block.Words & Word.Axes & ~(7 * Word.X)) != 0 && Enumerable.Range(0, 3).Any(i => Has(3 + i) && block.Values[i] != 0);
        return block.Check()?.Reason ?? (turns ? "A, B and C turn the tool, so this is no flat job. Run it without --fit" : null);
    }

    private bool Has(int axis) => (block.Words & (axis < 3 ? Word.X << axis : 1 << (axis - 3))) != 0;

    private double Value(int axis) => block.Exact(axis) / 1e6;

    private FlatMove Follow(int number)
    {
        (Spot from, double? fromHeight) = (Position, height);
        if (block.Moves) Move();
        else SetOffsets();
        modes.Adopt(block);
        Stroke? path = block.Moves && block.Codes[Group.Motion] != Code.Rapid ? Path(from, number) : null;
        bool on = modes.Codes[Group.Gripper] == Code.Close;
        var move = new FlatMove(number, path, fromHeight, height, on, on && modes.Grip != 0, Position != from || block.Parks, PauseOf());
        if (block.Codes[Group.Stop] >= Code.End) modes.EndProgram();
        return move;
    }

    private void Move()
    {
        bool machine = block.Codes[Group.Once] == Code.MachineCoordinates;
        bool relative = !machine && block.Codes[Group.Distance] == Code.Relative;
        for (int i = 0; i < 2; i++)
        {
            if (Has(i)) position[i] = Value(i) + (relative ? position[i] : machine ? 0 : systems[System, i] + shift[i]);
        }

        if (!Has(2)) return;
        height = machine || block.Parks ? double.PositiveInfinity : Math.Round(Value(2) + (relative ? height ?? 0 : 0), 6);
    }

    private int System => (block.Codes[Group.Work] - Code.FirstSystem) / 10;

    private void SetOffsets()
    {
        int code = block.Codes[Group.Once], system = block.Get('P') < 1 ? System : (int)block.Get('P') - 1;
        if (code == Code.ClearShift) Array.Clear(shift);
        if (code is not (Code.SetShift or Code.SetWork)) return;
        bool here = code == Code.SetShift || block.Get('L') == 20;
        for (int i = 0; i < 2; i++)
        {
            if (!Has(i)) continue;
            if (code == Code.SetShift) shift[i] = position[i] - systems[System, i] - Value(i);
            else systems[system, i] = here ? position[i] - shift[i] - Value(i) : Value(i);
        }

        if (here && Has(2)) height = Value(2);
    }

    /// <summary>Seen from above, an arc in another plane is a line.</summary>
    private Stroke Path(Spot from, int number)
    {
        var straight = new Stroke(from, Position, block.Feed) { Line = number };
        if (block.Codes[Group.Motion] == Code.Line || block.Codes[Group.Plane] != Code.PlaneXy) return straight;
        Spot chord = Position - from;
        Outcome refusal = ArcCentre.Find(block, (float)chord.X / 1000, (float)chord.Y / 1000, out float i, out float j);
        if (refusal is not null) throw new InputException(name, number, refusal.Reason);
        float sweep = ArcCentre.Sweep(block, (float)chord.X / 1000, (float)chord.Y / 1000, i, j);
        return straight with { Centre = from + new Spot(i, j) * 1000, Sweep = block.Codes[Group.Motion] == Code.Clockwise ? -sweep : sweep };
    }

    private string? PauseOf()
    {
        if (block.Has(Group.ToolChange)) return FormattableString.Invariant($"M6 T{modes.Tool}");
        return block.Codes[Group.Stop] == Code.Pause ? "M0" : null;
    }
}

/// <summary>What a line does.</summary>
/// <param name="Line">Where it stands in its file.</param>
/// <param name="Path">Its feed move as seen from above, if it has one.</param>
/// <param name="FromZ">The work Z before it.</param>
/// <param name="ToZ">The work Z after it.</param>
/// <param name="Switched">M3 or M4 is in force.</param>
/// <param name="Powered">That, and S is not zero.</param>
/// <param name="Travels">It leaves the spot where the last line ended.</param>
/// <param name="Pause">Its M0 or M6.</param>
internal sealed record FlatMove(int Line, Stroke? Path, double? FromZ, double? ToZ, bool Switched, bool Powered, bool Travels, string? Pause);
