using ArmController.Dynamics;
using ArmController.Kinematics;
using ArmController.Robots;
using ArmController.Tests;

namespace ArmController.Benchmarks;

/// <summary>The desktop build beside Pinocchio. Each reads the same URDF file for itself, and they take turns on the same states.</summary>
internal sealed class PinocchioBenchmark : Benchmark
{
    private const int States = 1000, Calls = 10 * States, Rounds = 200;

    /// <summary>Their files have no joints but the chain's.</summary>
    private static readonly string[] Robots = ["ur5", "puma560", "mycobot_280"];

    public override string Name => "pinocchio";

    public override string Title => "Desktop speed beside Pinocchio";

    public override void Run()
    {
        string program = Build();
        Table("Robot | Measure | Pinocchio | ArmController | Times faster", Robots.SelectMany(robot => Rows(program, robot)));
        Console.WriteLine($"The thread's CPU time per call, best of {Rounds} interleaved rounds of {Calls:N0} calls.\n");
    }

    private static string Build()
    {
        string prefix = Environment.GetEnvironmentVariable("ARMCTL_PINOCCHIO") ?? "";
        if (!Directory.Exists(Path.Combine(prefix, "include", "pinocchio")))
        {
            throw new SkipException("set ARMCTL_PINOCCHIO to a conda-forge environment that has pinocchio=3.9.0.");
        }

        return Driver.Build("Pinocchio", "-O3", "-std=c++17", "-DBOOST_MPL_LIMIT_LIST_SIZE=30", "-DBOOST_MPL_CFG_NO_PREPROCESSED_HEADERS",
            $"-isystem{prefix}/include", $"-isystem{prefix}/include/eigen3", $"-L{prefix}/lib", $"-Wl,-rpath,{prefix}/lib",
            "-lpinocchio_parsers", "-lpinocchio_default");
    }

    private static IEnumerable<string> Rows(string program, string robot)
    {
        Chain chain = Places.Robot(robot);
        int joints = chain.Joints.Length;
        var random = new Random(1);

        // Values, speeds and accelerations, in turn.
        float[][] rows = [.. Enumerable.Range(0, 3 * States).Select(_ => TestChains.Values(random, chain))];
        using var pinocchio = new Driver(program, Places.Urdf(robot), chain.Tip.Name);
        pinocchio.Send(joints, States);
        foreach (float[] row in rows) pinocchio.Send(row);

        string Row(string label, string measure, Func<int, float> call)
        {
            (Timing theirs, Timing ours) = pinocchio.Race(measure, Calls, Rounds, call);
            if (Math.Abs(theirs.Mean - ours.Mean) > 1e-5 * (1 + Math.Abs(theirs.Mean)))
            {
                throw new InputException($"{robot}: {label} gives {ours.Mean} on average, and Pinocchio {theirs.Mean}");
            }

            return $"{robot} | {label} | {Timing.Cells(theirs, ours)}";
        }

        yield return Row("FK", "fk", k =>
        {
            chain.Forward(rows[k % States * 3]);
            return chain.Pose.Z;
        });

        float[] jacobian = new float[6 * joints], torques = new float[joints];
        yield return Row("Jacobian, with its FK", "jacobian", k =>
        {
            chain.Forward(rows[k % States * 3]);
            chain.GetJacobian(jacobian);
            return jacobian[2 * joints + 1];
        });

        if (chain.Tree.Frames.All(frame => frame.Inertia is null)) yield break;
        var dynamics = new NewtonEuler(chain.Tree);
        yield return Row("Inverse dynamics", "rnea", k =>
        {
            int row = k % States * 3;
            dynamics.GetTorques(rows[row], rows[row + 1], rows[row + 2], torques);
            return torques[1];
        });
    }
}
