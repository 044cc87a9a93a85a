using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;
using ArmController.Tests;

namespace ArmController.Benchmarks;

/// <summary>The desktop build beside Orocos KDL, on the same chains and poses, taking turns.</summary>
internal sealed class KdlBenchmark : Benchmark
{
    private const int Poses = 1000, Rounds = 15;

    private static readonly string[] Robots = ["ur5", "puma560", "panda", "mycobot_280"];

    public override string Name => "kdl";

    public override string Title => "Desktop speed beside Orocos KDL";

    public override void Run()
    {
        Chain[] chains = [.. Robots.Select(Places.Robot)];
        if (!File.Exists("/usr/include/kdl/chain.hpp")) throw new SkipException("it needs Debian's liborocos-kdl-dev.");
        string program = Driver.Build("Kdl", "-O2", "-I/usr/include/eigen3", "-lorocos-kdl");
        Table("Robot | Measure | KDL | ArmController | Times faster | Solved by KDL | Solved by ArmController", Robots.Zip(chains).SelectMany(r => Rows(program, r.First, r.Second)));
        Console.WriteLine($"The thread's CPU time per call, best of {Rounds} interleaved rounds over the same {Poses:N0} poses.\n");
    }

    /// <summary>One segment for each joint. Fixed frames are folded into them, which spares KDL some work.</summary>
    private static void SendChain(Driver kdl, Chain chain)
    {
        Frame[] moving = ChainCompiler.PathTo(chain.Tip, true);
        float[] zero = new float[chain.ValueCount];
        for (int i = 0; i < moving.Length; i++)
        {
            Transform joint = new(), end = new();
            var axis = new Vector3();
            Frame? before = i == 0 ? null : moving[i - 1];
            chain.Tree.GetPose(moving[i].Parent, before, zero, joint);
            joint.SetProduct(joint, moving[i].Origin);
            joint.Rotate(moving[i].Axis, axis);
            chain.Tree.GetPose(i == moving.Length - 1 ? chain.Tip : moving[i], before, zero, end);
            kdl.Send(joint.X, joint.Y, joint.Z, axis.X, axis.Y, axis.Z);
            kdl.Send(end.R00, end.R10, end.R20, end.R01, end.R11, end.R21, end.R02, end.R12, end.R22, end.X, end.Y, end.Z);
            kdl.Send(chain.Joints[i].Lower, chain.Joints[i].Upper);
        }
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
        using var kdl = new Driver(program);
        kdl.Send(chain.Joints.Length, Poses);
        SendChain(kdl, chain);
        foreach (float[] row in values) kdl.Send(row);

        (Timing Theirs, Timing Ours) Compare(string measure, int calls, Func<int, float> call) => kdl.Race(measure, calls, Rounds, call);
        string Cells(string label, (Timing Theirs, Timing Ours) t) => $"{robot} | {label} | {Timing.Cells(t.Theirs, t.Ours)}";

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
