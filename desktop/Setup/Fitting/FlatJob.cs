namespace ArmController.Setup;

/// <summary>
/// The strokes of a program for a plotter, a laser or a router. A rapid never draws. A feed move does, if the power is on where the
/// program switches it, and if it is on the paper where the program has heights. The program is read afresh for each pass.
/// </summary>
internal sealed class FlatJob
{
    private readonly Func<IEnumerable<FlatMove>> moves;
    private readonly bool switches;

    /// <summary>Z0, or the shallowest cut of a program that stays above that; null if no cut has a height.</summary>
    private readonly double? paper;

    public FlatJob(Func<IEnumerable<string>> lines, string name)
    {
        moves = () => new FlatReader(name).Read(lines());
        (double deepest, double shallowest, bool descended) = (double.PositiveInfinity, 0, false);
        foreach (FlatMove move in moves())
        {
            switches |= move.Switched;
            if (move.ToZ != move.FromZ) descended = move.ToZ < move.FromZ;
            if (move is not { Path: not null, ToZ: double z }) continue;
            deepest = Math.Min(deepest, z);

            // A level move after a descent is a cut. After a rise it is travel, which some programs make at a feed.
            if (descended && move.FromZ == z && move.Travels) shallowest = Math.Max(shallowest, z);
        }

        if (double.IsFinite(deepest)) paper = deepest <= 0 ? 0 : Math.Max(deepest, shallowest);
    }

    public IEnumerable<Mark> Marks()
    {
        bool down = false;
        foreach (FlatMove move in moves())
        {
            bool touches = (move.Powered || !switches) && IsOnPaper(move.ToZ);
            if (touches && move.Path is { } path)
            {
                // A plunge or a ramp leaves only the dot where it lands.
                yield return IsOnPaper(move.FromZ) ? path : new Stroke(path.To, path.To, path.Feed) { Line = move.Line };
                down = true;
            }
            else if (down && (!touches || move.Travels))
            {
                yield return new Lift { Line = move.Line };
                down = false;
            }

            if (move.Pause is { } words) yield return new Lift(words) { Line = move.Line };
        }
    }

    private bool IsOnPaper(double? z) => paper is null || z <= paper;
}
