using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Mechanisms;
using ArmController.Robots;
using static ArmController.Tests.Modeling.Samples;

namespace ArmController.Tests.Modeling;

public class MechanismTests
{
    private readonly Random random = new(4);

    [Fact]
    public void A_delta_goes_both_ways()
    {
        var delta = new DeltaRobot(0.1f, 0.04f, 0.12f, 0.3f);
        float[] angles = new float[3];
        var found = new Vector3();

        // Level arms put each elbow 0.18 m from the axis, so a forearm of 0.3 m hangs 0.24 m.
        Assert.True(delta.Forward(angles, found));
        AssertNear([0, 0, -0.24f], Entries(found), 1e-6);
        for (int trial = 0; trial < 1000; trial++)
        {
            var point = new Vector3(Within(0.08f), Within(0.08f), -0.28f + Within(0.06f));
            Assert.True(delta.Inverse(point, angles) && delta.Forward(angles, found));
            AssertNear(Entries(point), Entries(found), 2e-6);
        }

        Assert.True(delta.Inverse(new Vector3(0.05f, 0, -0.24f), angles) && angles[0] < 0 && angles[1] > 0);
        Assert.False(delta.Inverse(new Vector3(0, 0, -0.5f), angles));
        Assert.False(new DeltaRobot(0.1f, 0.04f, 0.12f, 0.15f).Forward(new float[3], found));
    }

    [Fact]
    public void A_Stewart_platform_goes_both_ways()
    {
        static Vector3[] Ring(float radius, float spread) => [.. Enumerable.Range(0, 6)
            .Select(i => (i / 2 * 120 + (i % 2 == 0 ? -spread : spread)) * Degree)
            .Select(angle => new Vector3(radius * MathF.Cos(angle), radius * MathF.Sin(angle), 0))];
        var platform = new StewartPlatform(Ring(0.15f, 10), Ring(0.1f, 50));
        Transform pose = new(), found = new() { Z = 0.2f };
        float[] lengths = new float[6];
        platform.Inverse(found, lengths);
        AssertNear(Enumerable.Repeat(MathF.Sqrt(0.04f + 0.0225f + 0.01f - 0.03f * MathF.Cos(40 * Degree)), 6), lengths, 1e-6);
        for (int trial = 0; trial < 1000; trial++)
        {
            pose.SetRollPitchYaw(Within(0.3f), Within(0.3f), Within(0.3f));
            pose.SetPosition(Within(0.04f), Within(0.04f), 0.2f + Within(0.04f));
            platform.Inverse(pose, lengths);
            Assert.True(platform.Forward(lengths, found));
            AssertNear(Entries(pose), Entries(found), 2e-5);
        }

        Assert.False(platform.Forward([0.2f, 0.9f, 0.2f, 0.2f, 0.2f, 0.2f], found));
        AssertNear(Entries(pose), Entries(found), 2e-5);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(100_000)]
    public void Steady_wheels_trace_the_exact_arc_in_any_number_of_steps(int steps)
    {
        var drive = new DifferentialDrive(0.05f, 0.2f);
        drive.Forward(4, 6, out float speed, out float turnRate);
        drive.Inverse(speed, turnRate, out float left, out float right);
        AssertNear([0.25f, 0.5f, 4, 6], [speed, turnRate, left, right], 1e-6);
        for (int i = 0; i < steps; i++) drive.Advance(40f / steps, 60f / steps);
        AssertNear([0.5f * MathF.Sin(5), 0.5f * (1 - MathF.Cos(5)), 5 - MathF.Tau], [drive.X, drive.Y, drive.Heading], 5e-6);
    }

    [Fact]
    public void Odometry_keeps_small_steps_far_from_the_origin()
    {
        var drive = new DifferentialDrive(0.05f, 0.2f) { X = 100 };
        for (int i = 0; i < 100_000; i++) drive.Advance(2e-5f, 2e-5f);
        AssertNear([100.1f, 0, 0], [drive.X, drive.Y, drive.Heading], 1e-5);
    }

    [Fact]
    public void An_arm_on_wheels_moves_as_its_odometry_and_its_joints_say()
    {
        ModelConfig arm = Model();
        var drive = new DifferentialDrive(0.05f, 0.2f) { X = 1, Y = -2, Heading = 0.7f };
        var mount = new Transform { X = 0.1f, Z = 0.15f };
        var robot = new MobileArm(drive, mount, new Chain(arm.Tree, arm.Tool), 10);
        Transform ToolAt(params float[] q)
        {
            var pose = new Transform { X = drive.X, Y = drive.Y };
            pose.SetRollPitchYaw(0, 0, drive.Heading);
            pose.SetProduct(pose, mount);
            pose.SetProduct(pose, PoseOf(arm.Tree, arm.Tool, q));
            return pose;
        }

        float[] values = [1, -2, 0.7f, 0.2f, 0.4f, 0.03f, 0], rates = [2, 3, 0.5f, -0.4f, 0.02f, 0], found = new float[6];
        Transform start = ToolAt(values[3..]);
        robot.Chain.Forward(values);
        AssertNear(Entries(start), Entries(robot.Chain.Pose), 2e-6);

        const float Time = 2e-3f;
        Twist velocity = new(), moved = new();
        robot.GetVelocity(values, rates, velocity);
        drive.Advance(rates[0] * Time, rates[1] * Time);
        start.GetErrorTo(ToolAt([.. values[3..].Zip(rates[2..], (q, rate) => q + rate * Time)]), moved);
        AssertNear(Entries(moved.Linear).Concat(Entries(moved.Angular)).Select(x => x / Time), Entries(velocity.Linear).Concat(Entries(velocity.Angular)), 2e-3);
        robot.GetRates(values, velocity, 1e-6f, found);
        robot.GetVelocity(values, found, moved);
        AssertNear(Entries(velocity.Linear).Concat(Entries(velocity.Angular)), Entries(moved.Linear).Concat(Entries(moved.Angular)), 1e-3);

        // A target metres beyond the arm's own reach is met by moving the base.
        start.SetPosition(-4, 3, start.Z);
        Assert.Equal(IkStatus.Solved, new IkSolver(robot.Chain).Solve(start, IkGoal.Pose, values));
    }

    private float Within(float bound) => bound * (2 * random.NextSingle() - 1);
}
