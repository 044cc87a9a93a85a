using MathNet.Numerics.LinearAlgebra;

namespace ArmController.Setup;

/// <summary>What a fit has found. The errors are RMS metres, each on touches that the fit had not seen.</summary>
/// <param name="Fitted">The arm's numbers that the touches could tell.</param>
/// <param name="Mistaken">The touches that were left out, each with how far it was from where the others put it.</param>
/// <param name="Before">The error with the arm as the config has it, and only the sheet's place fitted.</param>
/// <param name="After">The error with the arm fitted.</param>
internal sealed record FitReport(List<Unknown> Fitted, List<(Touch Touch, double Off)> Mistaken, double Before, double After);

/// <summary>
/// Least squares by Gauss and Newton. What was believed before counts as one more measurement of each number, so that a weakly told one
/// stays near it. <paramref name="noise"/> is the error of a touch along one axis, in metres.
/// </summary>
internal sealed class GeometryFit(ArmUnknowns arm, double noise)
{
    public const int FewestTouches = 8;

    /// <summary>
    /// A number is fitted if the touches pin it down this much more tightly than it was known, given those fitted before it.
    /// </summary>
    private const double Telling = 1.1;

    /// <summary>A touch is mistaken if it is this many times further off than the others are, and than a touch's own error.</summary>
    private const double Stray = 6;

    private const int Rounds = 5, RoundsFromNearby = 2;

    /// <summary>Fits what the touches can tell, leaves the rest as it was believed, and returns what was fitted, the sheet first.</summary>
    public List<Unknown> Fit(List<Touch> touches, bool sheetAlone = false)
    {
        foreach (Unknown unknown in arm.OfSheet.Concat(arm.OfArm)) unknown.Value = unknown.Start;
        List<Unknown> free = [.. arm.OfSheet];
        Improve(touches, free, Rounds);
        if (sheetAlone) return free;
        free = Told(touches);
        Improve(touches, free, Rounds);
        while (free.Find(unknown => unknown.NeverNegative && unknown.Value < 0) is { } negative)
        {
            negative.Value = 0;
            free.Remove(negative);
            Improve(touches, free, RoundsFromNearby);
        }

        return free;
    }

    /// <summary>Fits without the touches that look mistaken, and tries the result by leaving each of the others out in turn.</summary>
    public FitReport Judge(List<Touch> all)
    {
        List<Touch> touches = [.. all];
        var mistaken = new List<(Touch, double)>();
        while (touches.Count > FewestTouches && mistaken.Count < all.Count / 4)
        {
            Trial suspect = HoldOut(touches, Fit(touches)).MinBy(trial => trial.Others)!;
            if (suspect.Off < Stray * Math.Max(suspect.Others, noise)) break;
            mistaken.Add((suspect.Touch, suspect.Off));
            touches.Remove(suspect.Touch);
        }

        double before = Rms(HoldOut(touches, Fit(touches, sheetAlone: true)).Select(trial => trial.Off));
        List<Unknown> free = Fit(touches);
        return new FitReport([.. free.Except(arm.OfSheet)], mistaken, before, Rms(HoldOut(touches, free).Select(trial => trial.Off)));
    }

    private static double Rms(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));

    private List<Trial> HoldOut(List<Touch> touches, List<Unknown> free)
    {
        double[] best = [.. free.Select(unknown => unknown.Value)];
        var trials = new List<Trial>();
        foreach (Touch touch in touches)
        {
            List<Touch> others = [.. touches.Where(other => other != touch)];
            Improve(others, free, RoundsFromNearby);
            trials.Add(new Trial(touch, arm.Misses([touch])[0].Length(), Rms(arm.Misses(others).Select(miss => (double)miss.Length()))));
            foreach ((Unknown unknown, double value) in free.Zip(best)) unknown.Value = value;
        }

        return trials;
    }

    /// <summary>
    /// Gram and Schmidt: takes each number in turn, if enough of its effect is left once the earlier ones have done their best.
    /// </summary>
    private List<Unknown> Told(List<Touch> touches)
    {
        List<Unknown> all = [.. arm.OfSheet, .. arm.OfArm], told = [];
        Matrix<double> effects = Jacobian(touches, all, Residuals(touches)).Stack(Matrix<double>.Build.Dense(all.Count, all.Count));
        var basis = new List<Vector<double>>();
        foreach ((int i, Unknown unknown) in all.Index())
        {
            Vector<double> own = basis.Aggregate(effects.Column(i), (rest, earlier) => rest - earlier * rest.DotProduct(earlier));
            if (own.L2Norm() < Telling && !arm.OfSheet.Contains(unknown)) continue;
            own[effects.RowCount - all.Count + i] = 1;
            basis.Add(own.Normalize(2));
            told.Add(unknown);
        }

        return told;
    }

    private void Improve(List<Touch> touches, List<Unknown> free, int rounds)
    {
        for (int round = 0; round < rounds; round++)
        {
            Vector<double> residuals = Residuals(touches);
            Vector<double> drift = Vector<double>.Build.DenseOfEnumerable(free.Select(unknown => unknown.Change / unknown.Spread));
            Matrix<double> j = Jacobian(touches, free, residuals);
            Matrix<double> normal = j.TransposeThisAndMultiply(j) + Matrix<double>.Build.DenseIdentity(free.Count);
            Vector<double> step = normal.Cholesky().Solve(j.TransposeThisAndMultiply(residuals) + drift);
            foreach ((int i, Unknown unknown) in free.Index()) unknown.Value -= step[i] * unknown.Spread;
        }
    }

    /// <summary>In units of the noise.</summary>
    private Vector<double> Residuals(List<Touch> touches) =>
        Vector<double>.Build.DenseOfEnumerable(arm.Misses(touches).SelectMany(miss =>
            new[] { miss.X / noise, miss.Y / noise, miss.Z / noise }));

    /// <summary>
    /// The change of the residuals per spread of each number. The kinematics are in single precision, so the steps are long.
    /// </summary>
    private Matrix<double> Jacobian(List<Touch> touches, List<Unknown> free, Vector<double> residuals) =>
        Matrix<double>.Build.DenseOfColumnVectors(free.Select(unknown =>
        {
            const double Step = 0.02;
            double value = unknown.Value;
            unknown.Value += Step * unknown.Spread;
            Vector<double> moved = Residuals(touches);
            unknown.Value = value;
            return (moved - residuals) / Step;
        }).ToArray());

    /// <summary>A fit without one touch: how far off that touch is, and the RMS of the others.</summary>
    private sealed record Trial(Touch Touch, double Off, double Others);
}
