using ArmController.Client;
using ArmController.Geometry;
using ArmController.Robots;
using ArmController.Simulator;
using Point = System.Numerics.Vector3;

namespace ArmController.Setup;

/// <summary>
/// Sends a virtual arm to seeded points on and above the sheet's part of the table, and measures where its tool really ends.
/// </summary>
internal sealed class ToolTrial
{
    private const int Points = 24, MostTries = 2000;
    private const float Highest = 0.12f, Approach = 0.02f, MostLean = 0.35f, MostTwist = 0.8f;
    private const double SettleSeconds = 1.5;

    private readonly List<(string From, string To, Point At)> moves = [];

    /// <summary>A third of the points are on the table. Each is reached along a short line from a direction of its own.</summary>
    public ToolTrial(TouchPlan plan, int seed)
    {
        var random = new Random(seed);
        float Any(float most) => most * (2 * random.NextSingle() - 1);
        System.Numerics.Vector2 corner = plan.Sheet.Marks[^1].At;
        for (int tries = 0; moves.Count < Points && tries < MostTries; tries++)
        {
            float height = moves.Count % 3 == 0 || plan.IsFlat ? 0 : random.NextSingle() * Highest;
            var mark = new SheetMark("", new(random.NextSingle() * corner.X, Any(corner.Y)));
            if (plan.Try(mark, plan.Origin(height), (Any(MostLean), Any(MostLean)), Any(MostTwist)) is not { } stance) continue;
            Point at = Skeleton.PositionOf(stance.Pose);
            Point from = at + new Point(Any(Approach), Any(Approach), plan.IsFlat ? 0 : Math.Max(Any(Approach), Approach - height));
            if (plan.Solve(stance.Pose, from, stance.Values) is null) continue;
            moves.Add(($"G0 {Words(stance.Pose, from)}", $"G1 {Words(stance.Pose, at)} F2400", at));
        }
    }

    /// <summary>The RMS error in millimetres, in the base frame, over the points that the controller accepts; and their number.</summary>
    public (double Rms, int Points) Run(RobotConfig config, bool physics)
    {
        var simulation = new Simulation(config, new SimulationOptions { Physics = physics });
        (simulation.Robot.Body as ArmPhysics)?.ClearTable();
        using var link = new VirtualLink(simulation);
        var sender = new Sender(link);
        var squares = new List<double>();
        foreach ((string from, string to, Point at) in moves)
        {
            sender.Send("$X");
            sender.Send("$H");
            if (!sender.Send(from).IsOk || !sender.Send("G4 P0").IsOk || !sender.Send(to).IsOk) continue;
            sender.WaitUntilStill();
            sender.Pause(SettleSeconds);
            squares.Add(Point.DistanceSquared(Skeleton.PositionOf(simulation.Robot.Pose), at));
            sender.Send(from);
            sender.WaitUntilStill();
        }

        return (1000 * Math.Sqrt(squares.DefaultIfEmpty(double.NaN).Average()), squares.Count);
    }

    private static string Words(Transform turn, Point at)
    {
        var angles = new Vector3();
        turn.GetRollPitchYaw(angles);
        Point mm = at * 1000, degrees = new Point(angles.X, angles.Y, angles.Z) * float.RadiansToDegrees(1);
        return FormattableString.Invariant($"X{mm.X:F3} Y{mm.Y:F3} Z{mm.Z:F3} A{degrees.X:F3} B{degrees.Y:F3} C{degrees.Z:F3}");
    }
}
