using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;
using static ArmController.Tests.TestChains;

namespace ArmController.Tests;

public class ClosedFormTests
{
    private static readonly Dictionary<string, (Func<Chain> Make, IkFamily Family, int Most)> Arms = new()
    {
        ["one link"] = (() => Dh(180, (0.3, 0, 0)), IkFamily.Planar, 1),
        ["two links"] = (() => Dh(180, (0.3, 180, 0.1), (0.2, 0, 0.02)), IkFamily.Planar, 1),
        ["three links"] = (() => Dh(180, (0.3, 0, 0), (0.2, 180, 0), (0.1, 30, 0)), IkFamily.Planar, 2),
        ["scara"] = (() => Scara(2), IkFamily.Scara, 2),
        ["scara on a lift"] = (() => Scara(0), IkFamily.Scara, 2),
        ["base and two"] = (() => Dh(180, (0.02, 90, 0.1), (0.2, 0, 0.03), (0.15, 0, 0)), IkFamily.TurningBase, 1),
        ["base and three"] = (() => Dh(180, (0.02, -90, 0.1), (0.2, 0, 0), (0.15, 0, 0), (0.1, 0, 0)), IkFamily.TurningBase, 2),
        ["base, three and roll"] = (() => Dh(180, (0, 90, 0.1), (0.2, 0, 0), (0.15, 0, 0), (0, 90, 0), (0.01, 0, 0.1)), IkFamily.TurningBase, 4),
        ["puma"] = (() => Puma(), IkFamily.SphericalWrist, 8),
        ["offset shoulder"] = (() => Dh(180, (0.07, -90, 0.3), (0.36, 180, 0), (0.04, 90, 0.02), (0, 90, 0.38), (0, -90, 0), (0.02, 20, 0.07)), IkFamily.SphericalWrist, 8),
        ["slanted wrist"] = (() => Dh(180, (0, 80, 0.3), (0.36, 0, 0), (0, 90, 0), (0, 60, 0.38), (0, -60, 0), (0, 0, 0.07)), IkFamily.SphericalWrist, 8),
        ["right angles of 1.57"] = (() => Dh(180, (0, 89.954, 0.3), (0.4, 0.05, 0), (0.02, -89.954, 0.1), (0, 89.954, 0.4), (0, -89.954, 0), (0, 0, 0.06)), IkFamily.SphericalWrist, 8),
        ["ur"] = (() => Dh(180, (0, 90, 0.089), (-0.425, 0, 0), (-0.392, 0, 0), (0, 90, 0.109), (0, -90, 0.095), (0, 0, 0.082)), IkFamily.ThreeParallel, 8),
        ["leg"] = (() => Dh(180, (0, 90, 0.03), (0, -90, 0), (0.1, 0, 0), (0.09, 0, 0), (0, 90, 0), (0.04, 0, 0)), IkFamily.Leg, 8),
    };

    public static TheoryData<string> Names => [.. Arms.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_family_is_found_from_the_geometry_and_gives_every_solution_nearest_first(string name)
    {
        Chain chain = Arms[name].Make();
        var solver = new IkSolver(chain);
        Assert.Equal(Arms[name].Family, solver.Family);
        var random = new Random(1);
        int most = 0, withoutOrigin = 0, polished = 0, notNearest = 0;
        for (int trial = 0; trial < 300; trial++)
        {
            float[] origin = Values(random, chain), seed = Values(random, chain);
            Transform target = PoseOf(chain, origin);
            float[][] all = All(solver, target, IkGoal.Pose, seed);
            Assert.NotEmpty(all);
            Assert.All(all, q => Assert.True(Meets(chain, q, target)));
            most = Math.Max(most, all.Length);

            // Only next to a singularity does the tolerance leave room for joint values that are visibly different.
            if (!all.Any(q => Apart(q, origin) < 0.01)) withoutOrigin++;
            if (solver.Iterations > 0) polished++;
            if (solver.Family != IkFamily.Scara && Apart(solver.Solution, seed) > all.Min(q => Apart(q, seed)) + 0.02) notNearest++;
        }

        Assert.Equal(Arms[name].Most, most);
        Assert.InRange(withoutOrigin, 0, 2);

        // Answers are ranked before they are polished, so a geometry that is only near its family can misjudge one at a limit or a singularity.
        bool exact = !name.Contains("1.57");
        Assert.InRange(notNearest, 0, exact ? 0 : 3);
        if (exact) Assert.InRange(polished, 0, 30);
    }

    [Fact]
    public void A_free_puma_has_eight_solutions_at_every_ordinary_pose()
    {
        Chain chain = Puma();
        IkSolver closed = new(chain), numerical = new(chain) { Method = IkMethod.LevenbergMarquardt };
        var analysis = new JacobianAnalysis(chain);
        var random = new Random(2);
        for (int trial = 0; trial < 100; trial++)
        {
            float[] q = Values(random, chain);
            chain.Forward(q);
            analysis.Update();
            if (analysis.Smallest < 0.02) continue;
            float[][] all = All(closed, PoseOf(chain, q), IkGoal.Pose, q);
            Assert.Equal(8, all.Length);
            Assert.InRange(Apart(all[0], q), 0, 1e-4);
            if (trial < 10) Assert.Equal(8, All(numerical, PoseOf(chain, q), IkGoal.Pose, q).Length);
        }
    }

    [Fact]
    public void Two_links_have_both_elbows()
    {
        float[][] all = All(new IkSolver(Dh(180, (0.5, 0, 0), (0.3, 0, 0))), new Transform { X = 0.6f, Y = 0.4f }, IkGoal.Position, [0, 0]);
        Assert.Equal([14.250, 53.130, 53.130, -53.130], all.SelectMany(q => q).Select(angle => Math.Round(double.RadiansToDegrees(angle), 3)));
    }

    [Theory]
    [InlineData(IkMethod.Automatic)]
    [InlineData(IkMethod.LevenbergMarquardt)]
    public void Out_of_reach_gives_the_closest_point_and_its_distance(IkMethod method)
    {
        Chain chain = Dh(180, (0.3, 0, 0), (0.25, 0, 0));
        var solver = new IkSolver(chain) { Method = method };
        Assert.Equal(IkStatus.Closest, solver.Solve(new Transform { X = 0.5f, Y = 0.4f }, IkGoal.Position, [0, 1]));
        Assert.Equal(0.0903, solver.PositionError, 5e-5);
        Assert.Equal(0.4295, PoseOf(chain, solver.Solution).X, 5e-5);
        Assert.Equal(0.3436, PoseOf(chain, solver.Solution).Y, 5e-5);
    }

    [Fact]
    public void Three_links_take_the_last_one_into_account()
    {
        Chain chain = Dh(180, (0.105, 0, 0), (0.120, 0, 0), (0.105, 0, 0));
        var target = new Transform { X = 0.18222f, Y = 0.25442f };
        target.SetRollPitchYaw(0, 0, Radians(55));
        float[] expected = [Radians(30), Radians(45), Radians(-20)];
        Assert.InRange(Miss(chain, expected, target).Distance, 0, 1e-5);
        Assert.InRange(Apart(All(new IkSolver(chain), target, IkGoal.Pose, [0, 1, 0])[0], expected), 0, 3e-4);
    }

    [Fact]
    public void A_base_and_two_links_reach_a_point_in_four_ways() =>
        Assert.Equal(4, All(new IkSolver(Arms["base and two"].Make()), new Transform { X = 0.2f, Y = 0.1f, Z = 0.2f }, IkGoal.Position, [0, 0, 0]).Length);

    [Theory]
    [InlineData("mearm")]
    [InlineData("eezybotarm-mk2")]
    public void A_parallelogram_is_solved_without_iterating(string robot)
    {
        Chain chain = RobotFile.Load(robot).Select().Chain;
        Assert.Equal(IkFamily.TurningBase, new IkSolver(chain).Family);
        Assert.All(Trial(chain, new Random(3), 200, IkGoal.Position), outcome => Assert.Equal((true, 0), outcome));
    }

    [Fact]
    public void Position_first_spends_no_iterations_on_a_nearer_posture_that_falls_short()
    {
        var outcomes = Trial(RobotFile.Load("so-101").Select().Chain, new Random(1), 1000, IkGoal.PositionFirst);
        Assert.InRange(outcomes.Count(outcome => outcome.Iterations > 10), 0, 5);
    }

    /// <summary>Nearly straight and over its base, the arm has a nearer posture that misses this pose by a fraction of a millimetre.</summary>
    [Fact]
    public void A_near_miss_on_an_exact_geometry_is_not_polished_ahead_of_a_solution()
    {
        Chain chain = RobotFile.Load("so-101").Select().Chain;
        var target = new Transform { X = 0.047169f, Y = -0.00485f, Z = 0.476967f };
        target.SetRollPitchYaw(Radians(1.075), Radians(-0.433), Radians(33.162));
        var solver = new IkSolver(chain) { Tolerance = 3e-5f };
        var random = new Random(5);
        for (int trial = 0; trial < 20; trial++)
        {
            Assert.Equal(IkStatus.Solved, solver.Solve(target, IkGoal.PositionFirst, Values(random, chain)));
            Assert.InRange(solver.Iterations, 0, 1);
        }
    }

    [Fact]
    public void A_rounded_pose_over_the_base_takes_the_base_angle_from_the_orientation()
    {
        Chain chain = RobotFile.Load("braccio").Select().Chain;
        var target = new Transform { X = 0.0003f, Y = -0.000217f, Z = 0.490653f };
        target.SetRollPitchYaw(Radians(-8.421), Radians(21.203), Radians(121.855));
        var solver = new IkSolver(chain) { Tolerance = 3e-5f };
        Assert.Equal(IkStatus.Solved, solver.Solve(target, IkGoal.PositionFirst, Middle(chain)));
        Assert.Equal(0, solver.Iterations);
        Assert.InRange(Miss(chain, solver.Solution, target).Distance, 0, 1e-5);
    }

    [Fact]
    public void Whole_turns_follow_the_seed()
    {
        Chain chain = Puma(400);
        float[] wound = [6.5f, -5.9f, 0.4f, 4, 1, -6.6f];
        var solver = new IkSolver(chain);
        Assert.Equal(IkStatus.Solved, solver.Solve(PoseOf(chain, wound), IkGoal.Pose, [.. wound.Select(q => q + 0.1f)]));
        Assert.InRange(Apart(solver.Solution, wound), 0, 1e-4);
    }

    [Fact]
    public void A_straight_wrist_keeps_the_forearm_where_it_is()
    {
        Chain chain = Puma();
        var solver = new IkSolver(chain);
        Assert.Equal(IkStatus.Solved, solver.Solve(PoseOf(chain, 0.2f, 0.5f, -0.3f, 0, 0, 1), IkGoal.Pose, [0, 0.4f, -0.2f, 0.7f, 0.1f, 0]));
        Assert.InRange(Apart(solver.Solution, [0.2f, 0.5f, -0.3f, 0.7f, 0, 0.3f]), 0, 1e-4);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Singular_and_boundary_poses_are_solved(string name)
    {
        Chain chain = Arms[name].Make();
        var solver = new IkSolver(chain);
        var random = new Random(4);
        for (int trial = 0; trial < 300; trial++)
        {
            float[] q = [.. chain.Joints.Select(j => Math.Clamp(Radians(90 * random.Next(-2, 3)), j.Lower, j.Upper))];
            Assert.Equal(IkStatus.Solved, solver.Solve(PoseOf(chain, q), IkGoal.Pose, Values(random, chain)));
            Assert.True(Meets(chain, solver.Solution, PoseOf(chain, q)));
        }
    }

    private static double Apart(float[] a, float[] b) => Math.Sqrt(a.Zip(b, (x, y) => (x - y) * (x - y)).Sum());

    private static float[][] All(IkSolver solver, Transform target, IkGoal goal, float[] seed)
    {
        float[][] results = [.. Enumerable.Range(0, 16).Select(_ => new float[seed.Length])];
        return results[..solver.SolveAll(target, goal, seed, results)];
    }

    private static Chain Scara(int slide)
    {
        List<Frame> frames = [];
        foreach (int i in Enumerable.Range(0, 4))
        {
            Joint joint = i == slide ? new($"j{i}", JointType.Prismatic, 0, 0.2f) : new($"j{i}", JointType.Revolute, -MathF.PI, MathF.PI);
            frames.Add(new Frame(joint.Name, frames.LastOrDefault(), joint));
            frames[i].SetDenavitHartenberg(i == slide || i == 3 ? 0 : 0.3f - 0.05f * i, i == 1 ? MathF.PI : 0, 0.05f, 0);
        }

        return Of(frames);
    }
}
