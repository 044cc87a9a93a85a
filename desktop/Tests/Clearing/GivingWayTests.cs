using ArmController.Client;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;
using Vector3 = System.Numerics.Vector3;

namespace ArmController.Tests;

/// <summary>Lines of arms with fewer than six joints.</summary>
public class GivingWayTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("so-101", 0)]
    [InlineData("braccio", 0)]
    [InlineData("random", 4)]
    [InlineData("random", 5)]
    public void Random_lines_of_30_mm_run_unless_small_steps_cannot_follow_them_either(string robot, int joints)
    {
        var random = new Random(14 + joints);
        int count = MotionRig.Setting("ARMCTL_LINES", 200), refused = 0, turnedOver = 0;
        double worst = 0;
        List<string> followable = [];
        Rig rig = null;
        for (int i = 0; i < count; i++)
        {
            if (i % 20 == 0) rig = new Rig(joints > 0 ? JudgedClearanceTests.RandomArm(random, joints) : RobotConfig.Load(robot));
            (Vector3 to, bool isNear) = GoToStart(rig, random);
            Vector3 from = rig.Tool();
            string line = FormattableString.Invariant($"G1 X{to.X:F4} Y{to.Y:F4} Z{to.Z:F4} F3000");
            rig.Frames.Clear();
            Reply reply = rig.Sender.Send(line);
            rig.Run("$X");
            if (reply.IsOk)
            {
                worst = Math.Max(worst, rig.Trail().Max(tool => tool.DistanceToSegment(from, to)));
                Assert.InRange((rig.Tool() - to).Length(), 0, 0.05);
                rig.AssertWithinLimits();
                continue;
            }

            refused++;
            if (!isNear) turnedOver++;
            string story = $"{i}: {rig.MoveTo(rig.Targets)}; {line}: {reply.Message}";
            if (SmallStepsFollow(rig, from, to)) followable.Add(story);
        }

        output.WriteLine($"{robot} {joints}: {count - refused} of {count} ran, at worst {worst:F3} mm off the line; "
            + $"{turnedOver} of the others end where the arm gets only in another posture");
        Assert.True(followable.Count == 0, string.Join('\n', followable));
        Assert.InRange(worst, 0, 0.1);
        Assert.InRange(refused - turnedOver, 0, 0.03 * count);
    }

    [Theory]
    [InlineData("so-101", "G0 X329 Y126 Z115", "G1 Z85 F2000", 0, 0, -30)]
    [InlineData("braccio", "$Move=90,90,90,90,90", "G91 G1 Z-30 F2000", 0, 0, -30)]
    [InlineData("braccio", "$Move=90,130,90,90,90", "$J=G91 X-20 Z-24 F2000", -20, 0, -24)]
    [InlineData("braccio", "$Move=90,95,120,180,90", "G91 G1 X10 Z30 F2000", 10, 0, 30)]
    [InlineData("so-101", "$Move=0,-30,30,95,0", "$J=G91 Z40 F2000", 0, 0, 40)]
    [InlineData("planar-arm", "$Move=0,0", "G91 G1 X-30 F2000", -30, 0, 0)]
    [InlineData("pan-tilt-arm", "$Move=0,45,-90,0,0,0", "G91 G1 X-20 Z-20 F2000", -20, 0, -20)]
    public void A_line_runs_from_a_straight_elbow_a_limit_or_the_edge_of_reach(string robot, string start, string line, float x, float y,
        float z)
    {
        var rig = new Rig(RobotConfig.Load(robot), Budgets.Metered());
        rig.Run(start);
        Vector3 from = rig.Tool(), to = from + new Vector3(x, y, z);
        int first = rig.Frames.Count;
        rig.Run(line);
        Assert.InRange((rig.Tool() - to).Length(), 0, 0.05);
        Assert.All(rig.Trail(first), tool => Assert.InRange(tool.DistanceToSegment(from, to), 0, 0.1));
        Assert.InRange(rig.MovingTime(first), 0.8, 3);
        rig.AssertWithinLimits();
        rig.AssertBudgets();
    }

    [Fact]
    public void An_arc_gives_way_too_and_the_next_line_takes_the_orientation_up_again()
    {
        var rig = new Rig(RobotConfig.Load("so-101"));
        rig.Run("G0 X250 Y0 Z40 A180 B0 C180");
        Transform down = rig.PoseAt(rig.Targets);
        rig.Run("G2 X370 Y0 I60 J0 F3000");
        Assert.InRange((rig.Tool() - new Vector3(370, 0, 40)).Length(), 0, 0.05);
        Assert.InRange(RandomArms.Gap(down, rig.PoseAt(rig.Targets)).Angle, 10, 80);
        rig.Run("G1 X250");
        Assert.InRange(RandomArms.Gap(down, rig.PoseAt(rig.Targets)).Angle, 0, 3);
        rig.AssertWithinLimits();
    }

    private static bool IsClear(Rig rig, float[] values) => rig.Config.Section<CollisionConfig>().Plan.Touching(values) is null;

    private static Transform At(Vector3 point) => new() { X = point.X / 1000, Y = point.Y / 1000, Z = point.Z / 1000 };

    private static IkSolver SolverOf(Rig rig) => new(new Chain(rig.Config.Model.Tree, rig.Config.Model.Tool));

    /// <summary>
    /// Goes to a random pose, and returns a point 30 mm away that some clear pose reaches, and whether that is within 90° in every joint.
    /// </summary>
    private static (Vector3 To, bool IsNear) GoToStart(Rig rig, Random random)
    {
        IkSolver solver = SolverOf(rig);
        solver.MaxSearches = 20;
        while (true)
        {
            float[] start = RandomArms.Values(random, rig.Config.Joints);
            var way = new Vector3(2 * random.NextSingle() - 1, 2 * random.NextSingle() - 1, 2 * random.NextSingle() - 1);
            Vector3 to = rig.Tool(start) + 30 * Vector3.Normalize(way);
            if (way.Length() > 1 || !IsClear(rig, start)) continue;
            if (solver.Solve(At(to), IkGoal.Position, start) != IkStatus.Solved || !IsClear(rig, solver.Solution)) continue;
            bool there = rig.Sender.Send(rig.MoveTo(start)).IsOk;
            rig.Run("$X");
            if (there) return (to, start.Zip(solver.Solution).All(pair => Math.Abs(pair.First - pair.Second) < Math.PI / 2));
            rig.Sender.Send("$H");
            rig.Run("$X");
        }
    }

    /// <summary>Whether inverse kinematics for the position alone gets along the line in 300 steps, with no jump and no contact.</summary>
    private static bool SmallStepsFollow(Rig rig, Vector3 from, Vector3 to)
    {
        IkSolver solver = SolverOf(rig);
        (solver.Method, solver.MaxSearches) = (IkMethod.LevenbergMarquardt, 1);
        float[] values = rig.Targets;
        for (int step = 1; step <= 300; step++)
        {
            if (solver.Solve(At(Vector3.Lerp(from, to, step / 300f)), IkGoal.Position, values) != IkStatus.Solved) return false;
            if (values.Zip(solver.Solution).Any(pair => Math.Abs(pair.First - pair.Second) > 0.1) || !IsClear(rig, solver.Solution))
            {
                return false;
            }

            values = [.. solver.Solution];
        }

        return true;
    }
}
