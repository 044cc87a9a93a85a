using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;
using ArmController.Tests;

namespace ArmController.Benchmarks;

/// <summary>The desktop build beside Orocos KDL, on the same chains and poses, taking turns.</summary>
internal sealed class KdlBenchmark : Benchmark
{
    private const int Poses = 1000, Rounds = 9;

    private static readonly string[] Robots = ["ur5", "puma560", "panda", "mycobot_280"];

    public override string Name => "kdl";

    public override string Title => "Desktop speed beside Orocos KDL";

    public override void Run()
    {
        Chain[] chains = [.. Robots.Select(Places.Robot)];
        string program = KdlDriver.Build();
        Table("Robot | Measure | KDL | ArmController | Times faster | Solved by KDL | Solved by ArmController", Robots.Zip(chains).SelectMany(r => Rows(program, r.First, r.Second)));
        Console.WriteLine($"CPU time per call, best of {Rounds} interleaved rounds over the same {Poses:N0} poses.\n");
    }

    private static IEnumerable<string> Rows(string program, string robot, Chain chain)
    {
        var random = new Random(1);
        float[][] values = [.. Enumerable.Range(0, Poses).Select(_ => TestChains.Values(random, chain))];
        Transform[] poses = [.. values.Select(q => TestChains.PoseOf(chain, q))];
        float[] middle = TestChains.Middle(chain), rates = new float[middle.Length];
        var twist = new Twist();
        twist.Linear.Set(0.05f, -0.02f, 0.03f);
        twist.Angular.Set(0.1f, 0.2f, -0.1f);
        using var kdl = new KdlDriver(program, chain, values);

        (Timing Theirs, Timing Ours) Compare(string measure, int calls, Func<int, float> call)
        {
            (Timing Theirs, Timing Ours)[] rounds = [.. Enumerable.Range(0, Rounds).Select(_ => (kdl.Time(measure, calls), Timing.Of(calls, call)))];
            return (rounds.Select(r => r.Theirs).MinBy(t => t.Seconds), rounds.Select(r => r.Ours).MinBy(t => t.Seconds));
        }

        string Cells(string label, (Timing Theirs, Timing Ours) t) =>
            $"{robot} | {label} | {t.Theirs.Seconds * 1e6:G3} µs | {t.Ours.Seconds * 1e6:G3} µs | {t.Theirs.Seconds / t.Ours.Seconds:F1}";

        var fk = Compare("fk", 50 * Poses, k =>
        {
            chain.Forward(values[k % Poses]);
            return chain.Pose.Z;
        });
        if (Math.Abs(fk.Theirs.Mean - fk.Ours.Mean) > 1e-6) throw new InputException($"{robot}: KDL's poses differ from ours, so the chains are not the same");
        yield return Cells("FK", fk) + " | |";

        yield return Cells("Damped velocity step", Compare("step", 10 * Poses, k =>
        {
            chain.Forward(values[k % Poses]);
            DampedLeastSquares.Solve(chain, twist, 1e-4f, 1e-4f, rates);
            return rates[0];
        })) + " | |";

        foreach ((string label, IkMethod method) in new[] { ("Pose IK", IkMethod.Automatic), ("Pose IK, numerical alone", IkMethod.LevenbergMarquardt) })
        {
            var solver = new IkSolver(chain) { Method = method };
            var ik = Compare("ik", Poses, k => (int)solver.Solve(poses[k], IkGoal.Pose, middle));
            int met = poses.Count(pose => solver.Solve(pose, IkGoal.Pose, middle) == IkStatus.Solved && TestChains.Meets(chain, solver.Solution, pose));
            yield return Cells(label, ik) + $" | {ik.Theirs.Mean * 100:F1} % | {100.0 * met / Poses:F1} %";
        }
    }
}
