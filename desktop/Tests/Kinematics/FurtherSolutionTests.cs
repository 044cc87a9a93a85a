using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;
using static ArmController.Tests.TestChains;

namespace ArmController.Tests;

/// <summary>The starts of a seven-joint search, and the solutions that follow one that is turned down.</summary>
public class FurtherSolutionTests
{
    private static Chain Seven => RobotFile.Load("seven-joint").Select().Chain;

    [Fact]
    public void Seven_joints_reach_any_pose_from_any_other_in_few_opcodes()
    {
        Chain chain = Seven;
        var solver = new IkSolver(chain);
        var random = new Random(1);
        float[] Draw() => [.. Values(random, chain).Select(value => 0.8f * value)];
        for (int trial = 0; trial < 100; trial++)
        {
            (float[] from, Transform target) = (Draw(), PoseOf(chain, Draw()));
            long[] steps = [.. KernelCosts.OfSearch(solver, target, IkGoal.Pose, from).Select(step => step.Opcodes)];
            Assert.InRange(steps.Sum(), 1, 100_000);
            Assert.InRange(steps.Max(), 1, 2900);
            Assert.Equal(IkStatus.Solved, solver.Solve(target, IkGoal.Pose, from));
            Assert.True(Meets(chain, solver.Solution, target));
        }
    }

    [Fact]
    public void A_held_joints_answer_is_exact_before_any_polishing()
    {
        Chain chain = Seven;
        chain.Forward(new float[7]);
        HeldJointForm form = FamilyFinder.FindHeld(chain);
        var random = new Random(2);
        float[] answer = new float[7];
        for (int trial = 0; trial < 200; trial++)
        {
            float[] origin = Values(random, chain);
            Transform target = PoseOf(chain, origin);
            form.Rewind();
            while (form.HasMore && !form.Continue(target, origin, answer))
            {
            }

            Assert.Equal(origin[2], answer[2]);
            Assert.True(IsAllowed(chain, answer) && Miss(chain, answer, target) is ( < 1e-4, < 1e-3));
        }
    }

    [Fact]
    public void Turning_solutions_down_offers_every_one_of_a_closed_form_and_then_ends()
    {
        Chain chain = Puma();
        var solver = new IkSolver(chain);
        var random = new Random(3);
        for (int trial = 0; trial < 50; trial++)
        {
            (float[] from, Transform target) = (Values(random, chain), PoseOf(chain, Values(random, chain)));
            HashSet<string> postures = [];
            IkStatus status = solver.Solve(target, IkGoal.Pose, from);
            for (int offers = 0; status == IkStatus.Solved && offers < 300; offers++)
            {
                Assert.True(Meets(chain, solver.Solution, target));
                postures.Add(string.Join(' ', solver.Solution.Select(value => (int)MathF.Round(10 * value))));
                solver.Further();
                do status = solver.Step();
                while (status == IkStatus.Working);
            }

            Assert.Equal(IkStatus.Closest, status);
            Assert.True(postures.Count >= 8, $"trial {trial}: {postures.Count} postures");
        }
    }
}
