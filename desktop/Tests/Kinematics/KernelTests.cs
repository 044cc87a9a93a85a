using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;

namespace ArmController.Tests;

public class KernelTests
{
    [Fact]
    public void The_desktops_sine_and_cosine_are_right_to_the_last_digit_at_any_angle()
    {
        var random = new Random(1);
        IEnumerable<float> angles = Enumerable.Range(0, 20_000).Select(i => (2 * random.NextSingle() - 1) * MathF.Pow(10, (i % 12) - 4));
        foreach (float angle in angles.Concat(Enumerable.Range(-8, 17).Select(quarters => quarters * MathF.PI / 2)))
        {
            (float sin, float cos) = Geometry.DesktopMath.SinCos(angle);
            Assert.Equal(Math.Sin(angle), sin, (7e-8 * Math.Abs(sin)) + 1e-10);
            Assert.Equal(Math.Cos(angle), cos, (7e-8 * Math.Abs(cos)) + 1e-10);
        }
    }

    [Fact]
    public void The_desk_arm_parks_where_its_lengths_say()
    {
        ModelConfig model = RobotConfig.Load("desk-arm").Model;
        var chain = new Chain(model.Tree, model.Tool);
        chain.Forward([.. model.Tree.Joints.Select(joint => joint.Park)]);
        var expected = new Transform { X = 0.130f, Z = 0.100f + 0.120f + 0.020f - 0.080f };
        expected.SetRollPitchYaw(MathF.PI, 0, 0);
        Assert.InRange(RandomArms.Gap(chain.Pose, expected).Distance, 0, 0.001);
        Assert.InRange(RandomArms.Gap(chain.Pose, expected).Angle, 0, 0.001);
    }

    [Fact]
    public void The_kernel_agrees_with_the_product_of_frames_and_its_jacobian_with_finite_differences()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            int n = random.Next(1, 9);
            ModelConfig model = RandomArms.Config(random, n).Model;
            var chain = new Chain(model.Tree, model.Tool);
            float[] q = RandomArms.Values(random, chain.Joints), jacobian = new float[6 * n];
            Transform before = new(), after = new();
            chain.Forward(q);
            chain.GetJacobian(jacobian);
            model.Tree.GetPose(model.Tool, q, before);
            Assert.InRange(RandomArms.Gap(chain.Pose, before).Distance, 0, 0.002);
            Assert.InRange(RandomArms.Gap(chain.Pose, before).Angle, 0, 0.0005);

            int i = random.Next(n);
            var change = new Twist();
            q[i] -= 0.005f;
            model.Tree.GetPose(model.Tool, q, before);
            q[i] += 0.01f;
            model.Tree.GetPose(model.Tool, q, after);
            before.GetErrorTo(after, change);
            float[] column = [change.Linear.X, change.Linear.Y, change.Linear.Z, change.Angular.X, change.Angular.Y, change.Angular.Z];
            for (int row = 0; row < 6; row++) Assert.Equal(column[row] / 0.01f, jacobian[row * n + i], 2e-4);
        }
    }

    [Fact]
    public void The_damped_solve_satisfies_its_normal_equations()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 100; trial++)
        {
            int n = random.Next(1, 9);
            ModelConfig model = RandomArms.Config(random, n).Model;
            var chain = new Chain(model.Tree, model.Tool);
            float[] j = new float[6 * n], x = new float[n], e = [0.01f, -0.02f, 0.03f, 0.1f, 0.2f, -0.1f];
            var twist = new Twist();
            twist.Linear.Set(e[0], e[1], e[2]);
            twist.Angular.Set(e[3], e[4], e[5]);
            chain.Forward(RandomArms.Values(random, chain.Joints));
            chain.GetJacobian(j);
            DampedLeastSquares.Solve(chain, twist, 0.01f, 0.1f, x);

            // The minimum of Σ residual² / λ² + |x|² has x = Jᵀ·(residual / λ²).
            double[] weighted = [.. e.Select((wanted, row) => (wanted - x.Select((v, i) => v * j[row * n + i]).Sum()) / (row < 3 ? 0.01 : 0.1))];
            for (int i = 0; i < n; i++) Assert.Equal(weighted.Select((w, row) => w * j[row * n + i]).Sum(), x[i], 1e-4);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.01)]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(3.1415)]
    public void A_turn_is_recovered_at_any_angle(float angle)
    {
        foreach (Vector3 axis in new Vector3[] { new(0.8f, 0.6f, 0), new(0, -0.8f, 0.6f), new(0.6f, 0, -0.8f) })
        {
            Rotation from = new(), to = new();
            var turn = new Vector3();
            from.SetRollPitchYaw(0.3f, -1, 2);
            to.SetAxisAngle(axis, angle);
            to.SetRotationProduct(to, from);
            from.GetTurnTo(to, turn);
            Assert.Equal(axis.X * angle, turn.X, 1e-5);
            Assert.Equal(axis.Y * angle, turn.Y, 1e-5);
            Assert.Equal(axis.Z * angle, turn.Z, 1e-5);
        }
    }

    [Theory]
    [InlineData(0.4f)]
    [InlineData(1.5707f)]
    [InlineData(MathF.PI / 2)]
    [InlineData(-MathF.PI / 2)]
    public void Roll_pitch_and_yaw_give_the_same_rotation_back(float pitch)
    {
        Transform first = new(), second = new();
        var rpy = new Vector3();
        first.SetRollPitchYaw(0.7f, pitch, -2);
        first.GetRollPitchYaw(rpy);
        second.SetRollPitchYaw(rpy.X, rpy.Y, rpy.Z);
        Assert.InRange(RandomArms.Gap(first, second).Angle, 0, 1e-4);
    }
}
