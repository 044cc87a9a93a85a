using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Robots;

/// <summary>A tip position in metres, the joint values that gave it, and the manipulability of its position there.</summary>
internal sealed record WorkspacePoint(float X, float Y, float Z, float Manipulability, float[] Values);

/// <summary>A position that the tip can reach, and the share of the tried orientations that it can take there.</summary>
internal sealed record ReachedPoint(float X, float Y, float Z, double Dexterity);

/// <summary>
/// Where a chain can reach, by Monte Carlo. Random joint values crowd some places and miss others, so they only mark out a box.
/// The volume is the share of uniformly random points in that box which inverse kinematics reaches.
/// </summary>
internal sealed class Workspace
{
    private const int CloudSize = 30000, IterationsPerPosition = 200, IterationsPerOrientation = 100;

    private readonly IkSolver solver;
    private readonly Transform target = new();
    private readonly double boxSize;
    private readonly int tried;

    public Workspace(KinematicTree tree, Chain chain, int samples, int seed = 1)
    {
        WorkspacePoint[] cloud = [.. Sample(tree, chain, CloudSize, seed)];
        if (cloud.Length == 0) throw new InputException("the limits that depend on other joints leave the robot no room to move");
        var box = new WorkspaceBox(cloud);
        (IsFlat, boxSize, tried) = (box.IsFlat, box.Size, samples);
        solver = new IkSolver(chain);
        Orientations = new OrientationSet(chain, solver.Family, cloud);
        var random = new Random(seed + 1);
        for (int i = 0; i < samples; i++)
        {
            if (box.Pick(random, target) is not { } near || !Reaches(IkGoal.Position, near, IterationsPerPosition)) continue;
            float[] from = [.. solver.Solution];
            int met = 0;
            Rotation[] rotations = Orientations.At(from);
            foreach (Rotation rotation in rotations)
            {
                target.SetRotation(rotation);
                if (Reaches(Orientations.Goal, from, IterationsPerOrientation)) met++;
            }

            Points.Add(new ReachedPoint(target.X, target.Y, target.Z, (double)met / rotations.Length));
        }

        Cloud = cloud;
    }

    /// <summary>True if the tip stays in one plane. Sizes are then areas.</summary>
    public bool IsFlat { get; }

    public OrientationSet Orientations { get; }

    /// <summary>The tip at random joint values.</summary>
    public IReadOnlyList<WorkspacePoint> Cloud { get; }

    /// <summary>The random points that were reached.</summary>
    public List<ReachedPoint> Points { get; } = [];

    /// <summary>The tip at up to <paramref name="count"/> random joint values inside all limits. The same seed gives the same points.</summary>
    public static IEnumerable<WorkspacePoint> Sample(KinematicTree tree, Chain chain, int count, int seed = 1)
    {
        var random = new Random(seed);
        var analysis = new JacobianAnalysis(chain, positionOnly: true);
        for (long tries = 100L * count; count > 0 && tries > 0; tries--)
        {
            float[] values = [.. tree.Joints.Select(joint => joint.Park)];
            foreach (Joint joint in chain.Joints) values[joint.Index] = joint.Lower + random.NextSingle() * (joint.Upper - joint.Lower);
            if (Array.Exists(tree.Constraints, limit => limit.Evaluate(values) is var sum && (sum < limit.Lower || sum > limit.Upper))) continue;
            chain.Forward(values);
            analysis.Update();
            count--;
            yield return new WorkspacePoint(chain.Pose.X, chain.Pose.Y, chain.Pose.Z, analysis.Manipulability, values);
        }
    }

    /// <summary>The m³ (m² if flat) in which the tip can take at least this share of the orientations, and its standard error.</summary>
    public (double Size, double Error) Measure(double dexterity = 0)
    {
        double share = (double)Points.Count(point => point.Dexterity >= dexterity) / tried;
        return (boxSize * share, boxSize * Math.Sqrt(share * (1 - share) / tried));
    }

    private bool Reaches(IkGoal goal, float[] from, int iterations)
    {
        solver.Start(target, goal, from);
        IkStatus status = IkStatus.Working;
        while (status == IkStatus.Working && solver.Iterations < iterations) status = solver.Step();
        return status == IkStatus.Solved;
    }
}
