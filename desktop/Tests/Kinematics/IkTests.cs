using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;
using static ArmController.Tests.TestChains;

namespace ArmController.Tests;

public class IkTests
{
    [Theory]
    [InlineData("braccio", IkFamily.TurningBase)]
    [InlineData("darwin_op", IkFamily.Leg)]
    [InlineData("koch_low_cost_arm", IkFamily.TurningBase)]
    [InlineData("mycobot_280", IkFamily.ThreeParallel)]
    [InlineData("nao_v50", IkFamily.Leg)]
    [InlineData("open_manipulator_x", IkFamily.TurningBase)]
    [InlineData("panda", IkFamily.None)]
    [InlineData("puma560", IkFamily.SphericalWrist)]
    [InlineData("so100", IkFamily.TurningBase)]
    [InlineData("so101", IkFamily.TurningBase)]
    [InlineData("ur5", IkFamily.ThreeParallel)]
    public void Real_robots_reach_their_poses_with_every_goal(string robot, IkFamily family)
    {
        Chain chain = Expected(Repo.Reference($"robots/expected/{robot}.json"));
        Assert.Equal(family, new IkSolver(chain).Family);
        foreach (IkGoal goal in new[] { IkGoal.Pose, IkGoal.Position, IkGoal.Direction }) AssertShare(0.999, Trial(chain, new Random(1), 1000, goal));
        AssertShare(0.99, Trial(chain, new Random(1), 1000, IkGoal.PositionFirst));
    }

    [Theory]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    [InlineData(7)]
    [InlineData(8)]
    public void Random_chains_reach_their_poses(int joints)
    {
        var random = new Random(100 + joints);
        AssertShare(0.999, [.. Enumerable.Range(0, 100).SelectMany(_ => Trial(TestChains.Random(random, joints), random, 20))]);
    }

    [Theory]
    [InlineData(IkMethod.LevenbergMarquardt, 0.99)]
    [InlineData(IkMethod.DampedLeastSquares, 0.95)]
    [InlineData(IkMethod.PseudoInverse, 0.95)]
    [InlineData(IkMethod.JacobianTranspose, 0.9)]
    public void Every_method_converges(IkMethod method, double share)
    {
        foreach (IkGoal goal in new[] { IkGoal.Pose, IkGoal.Position })
        {
            var outcomes = Trial(Bundled("seven-joint"), new Random(2), 100, goal, method);
            AssertShare(share, outcomes);
            Assert.All(outcomes, outcome => Assert.True(outcome.Iterations > 0));
        }
    }

    [Fact]
    public void A_limit_that_depends_on_another_joint_is_kept()
    {
        Frame[] frames = Puma(150).Tree.Frames;
        Joint[] joints = [.. frames.Select(frame => frame.Joint)];
        Chain chain = Of(frames, new JointConstraint([joints[1], joints[2]], [1, 1], -0.5f, 0.6f), new JointConstraint([joints[4], joints[2]], [1, -0.5f], -1, 1));
        foreach (IkMethod method in new[] { IkMethod.Automatic, IkMethod.LevenbergMarquardt })
        {
            AssertShare(0.999, Trial(chain, new Random(3), 1000, IkGoal.Pose, method));
            AssertShare(0.999, Trial(chain, new Random(3), 1000, IkGoal.Position, method));
        }

        var solver = new IkSolver(chain);
        var random = new Random(4);
        for (int trial = 0; trial < 200; trial++)
        {
            solver.Solve(PoseOf(chain, Values(random, Puma())), IkGoal.Pose, Values(random, Puma()));
            Assert.True(IsAllowed(chain, solver.Solution));
        }
    }

    [Theory]
    [InlineData(IkMethod.Automatic)]
    [InlineData(IkMethod.LevenbergMarquardt)]
    public void A_continuous_joint_goes_the_short_way_past_half_a_turn(IkMethod method)
    {
        List<Frame> frames = [];
        foreach (Frame link in Puma().Tree.Frames) frames.Add(new Frame(link.Name, frames.LastOrDefault(), new Joint(link.Name)) { Offset = link.Offset });
        Chain chain = Of(frames);
        var solver = new IkSolver(chain) { Method = method };
        Assert.Equal(IkStatus.Solved, solver.Solve(PoseOf(chain, -3, 0.5f, 0.3f, 0.2f, 1, 0), IkGoal.Pose, [9.3f, 0.5f, 0.3f, 0.2f, 1, 0]));
        Assert.Equal(4 * Math.PI - 3, solver.Solution[0], 1e-4);
    }

    [Fact]
    public void With_too_few_joints_the_position_is_met_and_no_posture_has_a_nearer_orientation()
    {
        var random = new Random(5);
        foreach (Chain chain in new[] { Bundled("so-101"), Bundled("braccio"), Dh(110, (0, 90, 0.1), (0.2, 0, 0), (0.15, 0, 0), (0.1, 0, 0)), TestChains.Random(random, 5) })
        {
            var solver = new IkSolver(chain);
            int beaten = 0;
            for (int trial = 0; trial < 100; trial++)
            {
                // The posture that gave the position is one answer, so the solver's must be at least as good.
                float[] known = Values(random, chain);
                Transform target = PoseOf(chain, known), turn = new();
                turn.SetRollPitchYaw(random.NextSingle() - 0.5f, random.NextSingle() - 0.5f, random.NextSingle() - 0.5f);
                target.SetProduct(target, turn);
                Assert.Equal(IkStatus.Solved, solver.Solve(target, IkGoal.PositionFirst, Middle(chain)));
                Assert.True(Meets(chain, solver.Solution, target, IkGoal.Position));
                Assert.Equal(Miss(chain, solver.Solution, target).Angle, solver.OrientationError, 1e-5);
                if (solver.OrientationError > Miss(chain, known, target).Angle + 0.011) beaten++;
            }

            Assert.InRange(beaten, 0, 2);
        }
    }

    [Theory]
    [InlineData(IkGoal.Position)]
    [InlineData(IkGoal.PositionFirst)]
    public void The_closest_approach_of_a_free_arm_is_its_distance_from_the_sphere_of_reach(IkGoal goal)
    {
        Chain chain = Dh(180, (0, 90, 0), (0.3, 0, 0), (0.2, 0, 0), (0.1, 0, 0));
        var solver = new IkSolver(chain);
        var random = new Random(6);
        foreach (float beyond in new[] { 0.001f, 0.03f, 1, 100 })
        {
            for (int trial = 0; trial < 20; trial++)
            {
                var way = new Vector3(random.NextSingle() - 0.5f, random.NextSingle() - 0.5f, random.NextSingle() - 0.5f);
                float scale = (0.6f + beyond) / way.Length();
                Assert.Equal(IkStatus.Closest, solver.Solve(new Transform { X = way.X * scale, Y = way.Y * scale, Z = way.Z * scale }, goal, Values(random, chain)));
                Assert.Equal(beyond, solver.PositionError, 2e-5 * (1 + beyond));
            }
        }
    }

    [Fact]
    public void A_head_aims_an_offset_camera_and_tracks_in_a_few_iterations()
    {
        Frame pan = new("pan", null, new Joint("pan", JointType.Revolute, -2.6f, 2.6f)), tilt = new("tilt", pan, new Joint("tilt", JointType.Revolute, -1.2f, 1.2f));
        var camera = new Frame("camera", tilt, null);
        tilt.Axis.Set(0, 1, 0);
        tilt.Origin.SetPosition(0.01f, 0, 0.04f);
        camera.Origin.SetPosition(0.03f, 0.02f, 0.025f);
        camera.Origin.SetRollPitchYaw(0, 1.5f, 0.1f);
        Chain chain = Of([pan, tilt, camera]);
        var solver = new IkSolver(chain);
        var random = new Random(7);
        for (int trial = 0; trial < 300; trial++)
        {
            float[] q = [.. Values(random, chain).Select(angle => angle * 0.95f)];
            Transform target = PoseOf(chain, q);
            target.SetProduct(target, new Transform { Z = 0.1f + 3 * random.NextSingle() });
            Assert.Equal(IkStatus.Solved, solver.Solve(target, IkGoal.LookAt, [0, 0]));
            Assert.True(Meets(chain, solver.Solution, target, IkGoal.LookAt));
            Assert.Equal(IkStatus.Solved, solver.Solve(target, IkGoal.LookAt, [q[0] + 0.03f, q[1] - 0.03f]));
            Assert.InRange(solver.Iterations, 1, 4);
        }

        Assert.Equal(IkStatus.Closest, solver.Solve(new Transform { X = -5, Y = 0.5f }, IkGoal.LookAt, [0, 0]));
        Assert.Equal(2.6f, solver.Solution[0]);
    }

    [Theory]
    [InlineData("mearm", IkGoal.LookAt)]
    [InlineData("seven-joint", IkGoal.Direction)]
    public void A_pose_read_between_steps_does_not_disturb_a_search(string robot, IkGoal goal)
    {
        Chain chain = Bundled(robot);
        var solver = new IkSolver(chain);
        var random = new Random(9);
        Transform target = PoseOf(chain, Values(random, chain)), read = new();
        solver.Solve(target, goal, Middle(chain));
        float[] undisturbed = [.. solver.Solution];
        for (solver.Start(target, goal, Middle(chain)); solver.Step() == IkStatus.Working;)
        {
            float[] elsewhere = Values(random, chain);
            chain.GetPose(elsewhere, read);
            Assert.True(Meets(chain, elsewhere, read));
        }

        Assert.Equal(undisturbed, solver.Solution);
    }

    [Fact]
    public void A_chain_without_joints_is_there_or_not()
    {
        var solver = new IkSolver(Of([new Frame("base", null, null)]));
        Assert.Equal(IkStatus.Solved, solver.Solve(new Transform(), IkGoal.Pose, []));
        Assert.Equal(IkStatus.Closest, solver.Solve(new Transform { X = 2 }, IkGoal.Pose, []));
        Assert.Equal(2, solver.PositionError);
    }

    [Theory]
    [InlineData("planar-arm")]
    [InlineData("mearm")]
    [InlineData("so-101")]
    [InlineData("desk-arm")]
    [InlineData("seven-joint")]
    public void On_the_interpreter_no_step_traps_allocates_or_takes_over_3000_opcodes(string robot)
    {
        Chain chain = Bundled(robot);
        var solver = new IkSolver(chain) { MaxSearches = 3 };
        var random = new Random(8);
        float[] zero = new float[chain.ValueCount];
        Transform[] targets =
        [
            new(), new() { Z = 0.25f }, new() { X = 1e30f }, PoseOf(chain, zero), PoseOf(chain, [.. chain.Joints.Select(j => j.Upper)]),
            .. Enumerable.Range(0, 3).Select(_ => PoseOf(chain, Values(random, chain))),
        ];
        var steps = (from goal in Enum.GetValues<IkGoal>() from target in targets from step in KernelCosts.OfSearch(solver, target, goal, zero) select step).ToList();
        Assert.All(steps, step => Assert.Equal(0, step.Allocations));
        var worst = steps.MaxBy(step => step.Opcodes);
        Assert.True(worst.Opcodes <= 3000, $"{worst.Opcodes}: {worst.Profile}");
        Assert.InRange(KernelCosts.HeapOfSolver(chain), 0, 4096);
    }

    private static Chain Bundled(string robot) => RobotFile.Load(robot).Select().Chain;

    private static void AssertShare(double share, List<(bool Met, int Iterations)> outcomes) =>
        Assert.InRange((double)outcomes.Count(outcome => outcome.Met) / outcomes.Count, share, 1);
}
