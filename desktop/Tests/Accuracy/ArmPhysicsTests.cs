using ArmController.Client;
using ArmController.Dynamics;
using ArmController.Robots;
using ArmController.Simulator;
using Point = System.Numerics.Vector3;

namespace ArmController.Tests;

/// <summary>Arms in MuJoCo. They are skipped without the library.</summary>
public class ArmPhysicsTests(ITestOutputHelper output)
{
    public static TheoryData<string> Arms =>
        [.. Bundle.Names("board-configs").Where(name => RobotConfig.Load(name) is var config
            && !config.Section<BipedConfig>().IsBiped && config.Model.Tree.Frames.Any(frame => frame.Inertia is not null))];

    [Theory]
    [InlineData("desk-arm", 160, 70)]
    [InlineData("desk-arm-sensors", 170, 40)]
    [InlineData("so-101", 200, 100)]
    public void The_demonstration_picks_the_block_up_and_puts_it_in_its_place(string robot, float x, float y)
    {
        Rig rig = Start(RobotConfig.Load(robot));
        var body = (ArmPhysics)rig.Simulation.Robot.Body;
        float standing = body.Block.Value.Z, highest = 0;
        rig.Simulation.FrameDone += _ => highest = Math.Max(highest, body.Block.Value.Z - standing);
        rig.Run(Example(robot));
        rig.Step(25);
        float off = Point.Distance(body.Block.Value * 1000, new Point(x, y, standing * 1000));
        output.WriteLine($"{robot}: lifted by {highest * 1000:F1} mm, and left {off:F2} mm from its place, at {body.Block * 1000}");
        Assert.InRange(highest, 0.035, 0.08);
        Assert.InRange(off, 0, 5);
    }

    [Fact]
    public void An_open_gripper_leaves_the_block_where_it_is()
    {
        Rig rig = Start(RobotConfig.Load("desk-arm"));
        var body = (ArmPhysics)rig.Simulation.Robot.Body;
        Point before = body.Block.Value;
        rig.Run(Example("desk-arm").Where(line => !line.StartsWith("M3", StringComparison.Ordinal)));
        Assert.InRange(Point.Distance(before, body.Block.Value), 0, 0.0005);
    }

    [Theory]
    [MemberData(nameof(Arms))]
    public void Each_arm_runs_its_example_and_falls_onto_the_table_when_limp(string robot)
    {
        Rig rig = Start(RobotConfig.Load(robot));
        rig.Run(Example(robot));
        Assert.Equal("Idle", rig.Simulation.Firmware.StateName);
        var statics = new Statics(rig.Config.Model.Tree);
        float Height()
        {
            statics.GetTorques(rig.Simulation.Robot.Values, new float[rig.Config.Joints.Length]);
            return statics.CenterOfMass.Z * 1000;
        }

        float before = Height(), lowest = 1;
        rig.Simulation.FrameDone += _ => lowest = Math.Min(lowest, rig.Simulation.Robot.Pose.Z);
        rig.Run("$Relax=All");
        rig.Step(300);
        output.WriteLine(
            $"{robot}: the centre of mass falls from {before:F0} to {Height():F0} mm; the tool's lowest is {lowest * 1000:F2} mm");
        Assert.InRange(Height(), 0, before);

        // These two reach the table, and lie there on the tool's point or on a link beside it.
        float thickest = rig.Config.Section<CollisionConfig>().Capsules.Skip(1).Max(capsule => capsule.Radius);
        Assert.InRange(lowest, -0.002, robot is "desk-arm" or "so-101" ? thickest : 1);
    }

    [Fact]
    public void An_sts3215_gives_way_by_its_identified_stiffness_and_half_its_play()
    {
        Rig rig = Start(Bench.Bundled("so-101", "encoder = { max_trim = 0 }"));
        rig.Run("$Move=0,40,-30,0,0");
        rig.Step(100);
        float[] torques = new float[5];
        new Statics(rig.Config.Model.Tree).GetTorques(rig.Simulation.Robot.Values, torques);
        double friction = 0.052 / 17.8 / Bench.Degree;
        Assert.Equal(40 + 0.5 + Math.Abs(torques[1]) / 17.8 / Bench.Degree, rig.True(1), friction + 0.1);
    }

    [Fact]
    public void A_servo_that_is_too_weak_cannot_hold_its_arm_out()
    {
        Rig rig = Start(PlayTests.Arm("desk-arm", "stall_torque = 2", ""));
        rig.Run("$Move=0,-70,70,0,0,0");
        rig.Step(200);
        Assert.InRange(rig.PoseAt(rig.Targets).Z, 0.1, 0.3);
        Assert.InRange(rig.Simulation.Robot.Pose.Z, -0.001, 0.03);
    }

    private static IEnumerable<string> Example(string robot) =>
        Bundle.Read($"examples/{robot}.gcode").Split('\n').Select(Job.Clean).Where(line => line.Length > 0);

    private static Rig Start(RobotConfig config)
    {
        Assert.SkipWhen(Mujoco.Unavailable is not null, Mujoco.Unavailable ?? "");
        return new Rig(config, new SimulationOptions { Physics = true });
    }
}
