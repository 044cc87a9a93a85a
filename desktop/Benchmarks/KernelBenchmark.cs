using ArmController.Kinematics;
using ArmController.Robots;
using ArmController.Tests;

namespace ArmController.Benchmarks;

/// <summary>The velocity step and the IK search by the meter, which is deterministic.</summary>
internal sealed class KernelBenchmark : Benchmark
{
    private const int Poses = 200;

    private static readonly string[] Robots = ["planar-arm", "mearm", "so-101", "desk-arm", "seven-joint"];

    public override string Name => "kernels";

    public override string Title => "Opcodes of the kernels and of an IK search";

    public override void Run()
    {
        Table("Joints | FK | Jacobian and damped solve | Sum | Per joint | Sum with no right angles",
            from joints in Enumerable.Range(3, 10)
            let cost = Cost(joints, 90)
            let skew = Cost(joints, 70)
            select $"{joints} | {cost.Forward:N0} | {cost.Solve:N0} | {cost.Forward + cost.Solve:N0} | {(cost.Forward + cost.Solve) / joints} | {skew.Forward + skew.Solve:N0}");
        Table("Robot | Closed form | FK, Jacobian and solve | IK, median | IK, worst | Worst IK step | Solver's heap, bytes", Robots.Select(Row));
    }

    private static (long Forward, long Solve) Cost(int joints, double twist) =>
        KernelCosts.OfVelocityStep(TestChains.Dh(170, [.. Enumerable.Repeat((0.05, twist, 0.08), joints)]));

    private static string Row(string robot)
    {
        Chain chain = RobotFile.Load(robot).Select().Chain;
        var solver = new IkSolver(chain);
        var random = new Random(1);
        IkGoal goal = chain.Joints.Length < 6 ? IkGoal.PositionFirst : IkGoal.Pose;
        long[][] searches = [.. Enumerable.Range(0, Poses)
            .Select(_ => KernelCosts.OfSearch(solver, TestChains.PoseOf(chain, TestChains.Values(random, chain)), goal, TestChains.Middle(chain)))
            .Select(steps => steps.Select(step => step.Opcodes).ToArray()).OrderBy(steps => steps.Sum())];
        (long forward, long solve) = KernelCosts.OfVelocityStep(chain);
        return $"{robot} | {solver.Family} | {forward + solve:N0} | {searches[Poses / 2].Sum():N0} | {searches[^1].Sum():N0} | "
            + $"{searches.Max(steps => steps.Max()):N0} | {KernelCosts.HeapOfSolver(chain):N0}";
    }
}
