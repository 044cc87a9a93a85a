using ArmController.Walking;

namespace ArmController.Robots;

/// <summary>
/// The optimal gains of ZMP preview control, for the cart on a table with an integrator on its ZMP error. The state is that error and
/// the changes of position, velocity and acceleration; the cost is Σ error² + R·(change of jerk)².
/// </summary>
internal sealed class PreviewDesign
{
    private const double Gravity = 9.81, JerkWeight = 1e-6;
    private const int MaxIterations = 20000;

    private static readonly int[] Four = [0, 1, 2, 3];

    private readonly double period, height;

    public PreviewDesign(double period, double height)
    {
        (this.period, this.height) = (period, height);
        double t = period, lean = -height / Gravity;
        double[][] a = [[1, 1, t, t * t / 2 + lean], [0, 1, t, t * t / 2], [0, 0, 1, t], [0, 0, 0, 1]];
        double[] b = [t * t * t / 6 + lean * t, t * t * t / 6, t * t / 2, t];

        // The Riccati equation by iteration, in the form that keeps P symmetric and positive: P = Q + R·KᵀK + (A - BK)ᵀ·P·(A - BK).
        double[][] p = Matrix((i, j) => i + j == 0 ? 1 : 0), closed = a;
        double[] k = new double[4];
        double scale = 0;
        for (int n = 0; n < MaxIterations; n++)
        {
            double[] pb = Times(p, b), last = k;
            scale = 1 / (JerkWeight + Dot(b, pb));
            double[] gain = k = [.. Times(Transpose(a), pb).Select(x => x * scale)];
            closed = Matrix((i, j) => a[i][j] - b[i] * gain[j]);
            double[][] columns = Transpose(closed), before = p, pc = [.. columns.Select(column => Times(before, column))];
            p = Matrix((i, j) => (i + j == 0 ? 1 : 0) + JerkWeight * gain[i] * gain[j] + Dot(columns[i], pc[j]));
            if (Four.All(i => Math.Abs(gain[i] - last[i]) <= 1e-12 * Math.Abs(gain[i]))) break;
        }

        Integral = k[0];
        State = k[1..];
        Preview = PreviewSeries(Transpose(closed), p[0], b, scale);
    }

    /// <summary>Gi.</summary>
    public double Integral { get; }

    /// <summary>Gx.</summary>
    public double[] State { get; }

    /// <summary>Gd(1), Gd(2) and so on, without end.</summary>
    public IEnumerable<double> Preview { get; }

    /// <summary>Writes the gains in the board's form, for a preview of so many periods.</summary>
    public void WriteTo(PreviewGains gains, int periods)
    {
        (gains.Period, gains.Height, gains.Integral) = ((float)period, (float)height, (float)Integral);
        (gains.Position, gains.Velocity, gains.Acceleration) = ((float)State[0], (float)State[1], (float)State[2]);
        gains.Ramp = new float[periods + 1];

        // A lasting rise at period j calls for -Σ Gd from j on, and all the Gd add up to minus the gain on position.
        double rise = State[0], ramp = 0;
        foreach ((int j, double gain) in Preview.Take(periods).Index())
        {
            gains.Ramp[j + 1] = (float)(ramp += rise);
            rise += gain;
        }
    }

    private static IEnumerable<double> PreviewSeries(double[][] closedTransposed, double[] x, double[] b, double scale)
    {
        for (; ; x = Times(closedTransposed, x)) yield return -scale * Dot(b, x);
    }

    private static double[][] Matrix(Func<int, int, double> entry) => [.. Four.Select(i => Four.Select(j => entry(i, j)).ToArray())];

    private static double[][] Transpose(double[][] m) => Matrix((i, j) => m[j][i]);

    private static double[] Times(double[][] m, double[] v) => [.. m.Select(row => Dot(row, v))];

    private static double Dot(double[] a, double[] b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
}
