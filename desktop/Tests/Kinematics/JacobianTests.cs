using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;
using static ArmController.Tests.TestChains;

namespace ArmController.Tests;

public class JacobianTests
{
    [Fact]
    public void Followers_count_in_the_pose_the_jacobian_and_the_search()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 100; trial++)
        {
            // Two followers after four joints, one of them led from another branch.
            List<Frame> frames = [.. TestChains.Random(random, 4).Tree.Frames];
            var aside = new Frame("aside", frames[0], new Joint("aside", JointType.Revolute, -1, 1));
            var turning = new Frame("turning", frames[^1], null) { Coupling = new(JointType.Revolute, [frames[1].Joint, frames[2].Joint], [-1, 0.5f], 0.2f) };
            var sliding = new Frame("sliding", turning, null) { Coupling = new(JointType.Prismatic, [aside.Joint], [0.05f], 0.01f) };
            sliding.Origin.SetPosition(0.1f, 0, 0);
            Chain chain = Of([.. frames, aside, turning, sliding]);
            Assert.Equal(5, chain.Joints.Length);

            float[] q = Values(random, chain), geometric = new float[30], numerical = new float[30];
            new NumericalJacobian(chain).Get(q, numerical);
            chain.GetJacobian(geometric);
            Assert.InRange(Miss(chain, q, chain.Pose).Distance, 0, 1e-6);
            Assert.InRange(Miss(chain, q, chain.Pose).Angle, 0, 3e-6);
            Assert.All(geometric.Zip(numerical), pair => Assert.Equal(pair.First, pair.Second, 3e-5));
            Assert.True(Trial(chain, random, 1)[0].Met);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.001)]
    [InlineData(0.7)]
    [InlineData(-2)]
    [InlineData(Math.PI)]
    public void The_manipulability_of_two_links_is_their_lengths_times_the_sine_of_the_elbow(float elbow)
    {
        JacobianAnalysis analysis = Analyse(Dh(180, (0.5, 0, 0), (0.3, 0, 0)), true, 0.4f, elbow);
        Assert.Equal(0.5 * 0.3 * Math.Abs(Math.Sin(elbow)), analysis.Manipulability, 1e-7);
        Assert.Equal(Math.Abs(Math.Sin(elbow)) < 0.01 ? Singularity.Reach : Singularity.None, analysis.Singularity);
        Assert.InRange(analysis.Condition, 1, 1e9f);
    }

    [Fact]
    public void Singular_values_have_the_trace_and_determinant_of_j_times_its_transpose()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 100; trial++)
        {
            int n = random.Next(6, 9);
            Chain chain = TestChains.Random(random, n);
            JacobianAnalysis analysis = Analyse(chain, false, Values(random, chain));
            float[] j = new float[6 * n], values = analysis.SingularValues;
            chain.GetJacobian(j);
            Assert.Equal(values.OrderDescending(), values);
            Assert.Equal(j.Sum(x => x * x), values.Sum(x => x * x), 1e-4);
            if (analysis.Rank < 6) continue;

            // Gram-Schmidt over the rows gives √det(J·Jᵀ) as the product of their lengths.
            double[][] rows = [.. j.Select(x => (double)x).Chunk(n)];
            double volume = 1;
            double Dot(int a, int b) => rows[a].Zip(rows[b], (x, y) => x * y).Sum();
            for (int r = 0; r < 6; r++)
            {
                for (int k = 0; k < r; k++) rows[r] = [.. rows[r].Zip(rows[k], (x, y) => x - y * Dot(r, k) / Dot(k, k))];
                volume *= Math.Sqrt(Dot(r, r));
            }

            Assert.Equal(1, analysis.Manipulability / volume, 1e-6 * analysis.Condition);
        }
    }

    [Theory]
    [InlineData(Singularity.None, 60, -30, 50)]
    [InlineData(Singularity.Wrist, 60, -30, 0)]
    [InlineData(Singularity.Wrist, 60, -30, 0.2)]
    [InlineData(Singularity.Reach, 30, 90, 50)]
    [InlineData(Singularity.Shoulder, 60, 150, 50)]
    public void A_singularity_is_named(Singularity kind, double shoulder, double elbow, double wrist)
    {
        Chain chain = Dh(180, (0, 90, 0.3), (0.4, 0, 0), (0, 90, 0), (0, -90, 0.4), (0, 90, 0), (0, 0, 0.1));
        Assert.Equal(kind, Analyse(chain, false, 0.3f, Radians(shoulder), Radians(elbow), 0.5f, Radians(wrist), 0.2f).Singularity);
    }

    [Fact]
    public void Damping_rises_only_near_a_singularity_and_bounds_the_rates()
    {
        Chain chain = Puma();
        var twist = new Twist();
        twist.Angular.Set(0.6f, 0, 0.8f);
        float[] rates = new float[6];
        foreach (float wrist in new[] { 1, 0.1f, 0.03f, 0.01f, 1e-3f, 0 })
        {
            float damping = Analyse(chain, false, 0.3f, 0.5f, -0.4f, 0.5f, wrist, 0).GetDamping(0.04f);
            if (wrist == 1) Assert.Equal(0, damping);
            if (wrist <= 0.03f) Assert.InRange(damping, 1e-4, 0.0016001);
            DampedLeastSquares.Solve(chain, twist, damping, damping, rates);
            Assert.InRange(Math.Sqrt(rates.Sum(rate => rate * rate)), 0.1, 1.001 / 0.04);
        }
    }

    [Fact]
    public void Torques_do_the_work_of_the_wrench_and_give_it_back()
    {
        Chain chain = Puma();
        JacobianAnalysis analysis = Analyse(chain, false, 0.3f, 0.5f, -0.4f, 0.5f, 1, 0);
        Twist wrench = new(), velocity = new(), found = new();
        wrench.Linear.Set(3, -2, 5);
        wrench.Angular.Set(0.1f, 0.4f, -0.3f);
        float[] torques = new float[6], rates = [0.1f, -0.2f, 0.3f, 0.5f, -0.1f, 0.2f];
        chain.GetTorques(wrench, torques);
        chain.GetVelocity(rates, velocity);
        Assert.Equal(wrench.Linear.Dot(velocity.Linear) + wrench.Angular.Dot(velocity.Angular), torques.Zip(rates, (a, b) => a * b).Sum(), 1e-5);
        analysis.GetWrench(torques, found);
        found.Linear.SetSum(found.Linear, wrench.Linear, -1);
        found.Angular.SetSum(found.Angular, wrench.Angular, -1);
        Assert.InRange(found.Linear.Length() + found.Angular.Length(), 0, 1e-4);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Null_space_motion_serves_its_aim_and_leaves_the_tool_still(bool towardPosture)
    {
        Chain chain = Dh(170, (0, -90, 0.3), (0, 90, 0), (0, 90, 0.4), (0, -90, 0), (0, -90, 0.4), (0, 90, 0), (0, 0, 0.1));
        float[] q = [0.3f, 0.8f, 2.7f, 1.2f, 0.4f, 0.9f, 0], posture = [0, 0.8f, 1, 1.2f, 0, 0.9f, 0], rates = new float[7];
        Transform held = PoseOf(chain, q);
        var spare = new NullSpace(chain);
        for (int step = 0; step < 500; step++)
        {
            chain.Forward(q);
            if (towardPosture) spare.Approach(q, posture, 1);
            else spare.AvoidLimits(q, 1);
            spare.Solve(new Twist(), 1e-7f, 1e-7f, rates);
            for (int i = 0; i < 7; i++) q[i] += 0.001f * rates[i];
        }

        Assert.InRange(q[2], 1, 2.6);
        Assert.InRange(Miss(chain, q, held).Distance, 0, 3e-4);
        Assert.InRange(Miss(chain, q, held).Angle, 0, 1e-3);
    }

    [Fact]
    public void The_velocity_step_of_six_joints_is_within_its_budget_and_grows_linearly()
    {
        static long Cost(Chain chain) => KernelCosts.OfVelocityStep(chain) is var (forward, solve) ? forward + solve : 0;
        static long Of(int joints) => Cost(Dh(170, [.. Enumerable.Repeat((0.05, 90.0, 0.08), joints)]));
        Assert.InRange(Cost(RobotFile.Load("desk-arm").Select().Chain), 1, 2700);
        Assert.InRange(Cost(Dh(170, [.. Enumerable.Repeat((0.05, 70.0, 0.08), 6)])), 1, 2700);

        // Two straight lines: the unrolled kernels up to seven joints, and the loop beyond.
        long[] gains = [.. Enumerable.Range(3, 9).Select(joints => Of(joints + 1) - Of(joints))];
        Assert.Single(gains[..4].Distinct());
        Assert.Single(gains[5..].Distinct());
        Assert.InRange(Of(12), 1, 4 * Of(3));
    }

    private static JacobianAnalysis Analyse(Chain chain, bool positionOnly, params float[] values)
    {
        var analysis = new JacobianAnalysis(chain, positionOnly);
        chain.Forward(values);
        analysis.Update();
        return analysis;
    }
}
