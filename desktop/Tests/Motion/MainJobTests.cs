using ArmController.Client;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;

namespace ArmController.Tests;

/// <summary>ARMCTL_ARMS sets how many arms are tried.</summary>
public class MainJobTests(ITestOutputHelper output)
{
    [Fact]
    public void Any_six_joint_arm_reaches_its_pose_with_the_nearest_pulses()
    {
        var random = new Random(3);
        for (int arm = MotionRig.Setting("ARMCTL_ARMS", 40); arm > 0; arm--)
        {
            var rig = new Rig(SixJoints(random, arm));
            for (int move = 0; move < 6; move++)
            {
                Transform target = rig.PoseAt(RandomArms.Values(random, rig.Config.Joints));
                rig.Run("G0 " + RandomArms.Words(target));
                rig.Sender.Pause(0.05);
                (double distance, double angle) = RandomArms.Gap(rig.PoseAt(rig.Targets), target);
                Assert.InRange(distance, 0, 0.05);
                Assert.InRange(angle, 0, 0.05);
                foreach (Joint joint in rig.Config.Joints)
                {
                    double[] ends = rig.Config.Model.JointTables[joint.Index].Table("servo").Numbers("angles", 2);
                    double exact = 500 + 2000 * (rig.Targets[joint.Index] / ModelConfig.UnitOf(joint.Type) - ends[0]) / (ends[1] - ends[0]);
                    Assert.Equal(exact, rig.Simulation.Robot.Pulse(joint.Index), 1.001);
                    Assert.Equal(0, rig.Simulation.Robot.Pulse(joint.Index) % 2);
                }
            }

            rig.AssertWithinLimits();
        }
    }

    [Fact]
    public void A_line_stays_within_a_tenth_of_a_millimetre_or_is_refused()
    {
        var random = new Random(4);
        int run = 0, arms = MotionRig.Setting("ARMCTL_ARMS", 40);
        for (int arm = 0; arm < arms; arm++)
        {
            var rig = new Rig(SixJoints(random, arm));
            rig.Run(rig.MoveTo(RandomArms.Values(random, rig.Config.Joints, 0.7)));
            for (int move = 0; move < 6; move++)
            {
                Transform from = rig.PoseAt(rig.Targets), to = rig.PoseAt([.. rig.Targets.Zip(RandomArms.Values(random, rig.Config.Joints), (a, b) => a + (b - a) * 0.3f)]);
                int first = rig.Frames.Count;
                float[] start = rig.Targets;
                Reply reply = rig.Sender.Send($"G1 {RandomArms.Words(to)} F{random.Next(1000, 30000)}");
                rig.Run("$X");
                if (reply.IsOk) run++;
                else Assert.True(reply.Code == 33 && !CanBeFollowed(rig, start, from, to), $"arm {arm}, move {move}: {reply.Message}");
                Assert.InRange(RandomArms.Gap(rig.PoseAt(rig.Targets), reply.IsOk ? to : from).Distance, 0, 0.05);
                Assert.InRange(rig.Trail(first).Max(tool => tool.DistanceToSegment(from.Millimetres(), to.Millimetres())), 0, 0.1);
            }

            rig.AssertWithinLimits();
        }

        output.WriteLine($"{run} of {6 * arms} lines were run");
        Assert.InRange(run, 3 * arms, 6 * arms);
    }

    [Fact]
    public void A_twist_moves_the_tool_at_its_speed_and_stops_by_itself()
    {
        var rig = new Rig();
        for (int i = 0; i < 10; i++)
        {
            Assert.True(rig.Sender.Send("$Twist=0,40,0,0,0,0").IsOk);
            rig.Sender.Pause(0.1);
        }

        Assert.Equal(40, (rig.PoseAt(rig.Frames[^1].Targets).Y - rig.PoseAt(rig.Frames[^26].Targets).Y) * 1000 / 0.5, 0.5);
        rig.Sender.Pause(0.6);
        Status status = rig.Sender.Query();
        Assert.Equal("Idle", status.State);
        Assert.Equal(130, status.Position[0], 0.1);
        Assert.Equal(160, status.Position[2], 0.1);
        rig.AssertWithinLimits();
    }

    [Fact]
    public void A_twist_into_the_edge_of_reach_breaks_no_limit()
    {
        var rig = new Rig();
        for (int i = 0; i < 60; i++) rig.Sender.Send("$Twist=300,0,0,0,0,90");
        rig.Run();
        Assert.True(rig.PoseAt(rig.Targets).X > 0.15);
        rig.AssertWithinLimits();
    }

    [Fact]
    public void A_dwell_waits_for_the_queue_and_then_its_time()
    {
        var rig = new Rig();
        rig.Run("$Move=30,0,0,0,-90,0", "G4 P1");
        double stopped = rig.Frames.Last(frame => frame.State == "Run").Time;
        Assert.InRange(rig.Simulation.Time - stopped, 1, 1.15);
        Assert.Equal(30, float.RadiansToDegrees(rig.Targets[0]), 1e-3);
    }

    /// <summary>A second opinion on a refusal: whether inverse kinematics gets along a line in 500 steps without a jump.</summary>
    private static bool CanBeFollowed(Rig rig, float[] values, Transform from, Transform to)
    {
        var solver = new IkSolver(new Chain(rig.Config.Model.Tree, rig.Config.Model.Tool)) { Method = IkMethod.LevenbergMarquardt, MaxSearches = 1 };
        var (way, pose) = (new Twist(), new Transform());
        from.GetErrorTo(to, way);
        float angle = way.Angular.Normalize();
        for (int i = 1; i <= 500; i++)
        {
            float share = i / 500f;
            pose.SetAxisAngle(way.Angular, angle * share);
            pose.SetRotationProduct(pose, from);
            pose.SetPosition(float.Lerp(from.X, to.X, share), float.Lerp(from.Y, to.Y, share), float.Lerp(from.Z, to.Z, share));
            if (solver.Solve(pose, IkGoal.Pose, values) != IkStatus.Solved || solver.Solution.Zip(values).Any(pair => Math.Abs(pair.First - pair.Second) > 0.05)) return false;
            values = [.. solver.Solution];
        }

        return true;
    }

    private static RobotConfig SixJoints(Random random, int arm) => arm % 2 == 0 ? TestArms.Built(random) : TestArms.Random(random, 6);
}
