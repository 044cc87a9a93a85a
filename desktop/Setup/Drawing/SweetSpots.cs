using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;

namespace ArmController.Setup;

/// <summary>
/// Ranks the places for a picture by how far the pen strays there when each joint is a little off: an arm draws best on short levers.
/// </summary>
internal sealed class SweetSpots
{
    private const int Steps = 16;

    /// <summary>
    /// Of two places that are about as good, the one nearer to the park pose wins: this share of the score per reach between them.
    /// </summary>
    private const double Homely = 0.3;

    /// <summary>Degrees or millimetres kept from each limit, where there is no room to make up for play and sag.</summary>
    private const double LimitMargin = 5;

    private readonly Chain chain;
    private readonly IkSolver solver;
    private readonly Transform target;
    private readonly float[] park, jacobian;
    private readonly Spot home;

    /// <summary>The paper's height is in millimetres, and null for an arm that stays at one.</summary>
    public SweetSpots(RobotConfig config, double? height)
    {
        chain = new Chain(config.Model.Tree, config.Model.Tool);
        solver = new IkSolver(chain) { MaxSearches = 1 };
        park = [.. config.Joints.Select(joint => joint.Park)];
        jacobian = new float[6 * chain.Joints.Length];
        target = ToolAxis.Down(config.Model);
        home = new Spot(target.X, target.Y) * 1000;
        target.Z = (float?)height / 1000 ?? target.Z;
    }

    /// <summary>The middles at which the arm reaches the corners and sides of a picture of this size, the best first.</summary>
    public IEnumerable<Spot> For(Spot size, double reach) =>
        from x in Enumerable.Range(-Steps, 2 * Steps + 1)
        from y in Enumerable.Range(-Steps, 2 * Steps + 1)
        let centre = new Spot(x, y) * Math.Ceiling(reach / Steps)
        where centre.Length < reach
        let stray = WorstStray(centre, size)
        where double.IsFinite(stray)
        orderby stray * (1 + Homely * (centre - home).Length / reach)
        select centre;

    private double WorstStray(Spot centre, Spot size)
    {
        double worst = 0;
        for (int i = 0; i < 9 && double.IsFinite(worst); i++)
        {
            worst = Math.Max(worst, Stray(centre + new Spot((i % 3 - 1) * size.X, (i / 3 - 1) * size.Y) * 0.5));
        }

        return worst;
    }

    /// <summary>The root of the summed squares of the pen's travel per degree or millimetre of each joint.</summary>
    private double Stray(Spot at)
    {
        (target.X, target.Y) = ((float)at.X / 1000, (float)at.Y / 1000);
        solver.Solve(target, IkGoal.PositionFirst, park);
        if (solver.PositionError > 1e-4) return double.PositiveInfinity;
        chain.Forward(solver.Solution);
        chain.GetJacobian(jacobian);
        double sum = 0;
        foreach ((int column, Joint joint) in chain.Joints.Index())
        {
            double unit = ModelConfig.UnitOf(joint.Type), value = solver.Solution[joint.Index];
            if (!joint.Continuous && Math.Min(value - joint.Lower, joint.Upper - value) < LimitMargin * unit)
            {
                return double.PositiveInfinity;
            }

            for (int row = 0; row < 3; row++) sum += Math.Pow(jacobian[row * chain.Joints.Length + column] * unit, 2);
        }

        return Math.Sqrt(sum);
    }
}
