using ArmController.Geometry;
using ArmController.Robots;
using Vector3 = System.Numerics.Vector3;

namespace ArmController.Tests;

public class LookAtTests(ITestOutputHelper output)
{
    private const int Pan = 4, Tilt = 5;

    private static readonly string[] Job = ["G0 X150 Y-70 Z80", "G1 Z20 F3000", "G1 Z80", "G1 Y70 F5000", "G2 X150 Y70 I0 J-30", "$Move=0,0,0,90,0,0"];

    [Fact]
    public void The_head_looks_at_every_point_that_it_can_and_the_arm_stays()
    {
        var random = new Random(2);
        Rig rig = Head();
        rig.Frames.Clear();
        float[] arm = rig.Targets[..Pan];
        for (int i = 0; i < 40; i++)
        {
            (Vector3 lens, Vector3 sight) = Camera(rig, RandomArms.Values(random, rig.Config.Joints));
            Vector3 point = lens + sight * (float)Math.Exp(random.Between(4, 9));
            rig.Run("$LookAt=" + MotionRig.List([point.X, point.Y, point.Z]));
            Assert.InRange(Miss(rig, rig.Targets, point), 0, 0.01);
        }

        Assert.All(rig.Frames, frame => Assert.Equal(arm, frame.Targets[..Pan]));
        rig.AssertUnclipped();
    }

    [Fact]
    public void A_look_waits_its_turn_in_the_queue()
    {
        Rig rig = Head();
        rig.Run("G1 X150 Y-70 Z80 F3000", "$LookAt=150,-70,0", "G1 Z20");
        Assert.InRange((rig.Tool(rig.Frames.First(frame => frame.Targets[Pan] < -0.01).Targets) - new Vector3(150, -70, 80)).Length(), 0, 0.1);
        Assert.InRange(Miss(rig, rig.Targets, new(150, -70, 0)), 0, 0.01);
        Assert.InRange((rig.Tool() - new Vector3(150, -70, 20)).Length(), 0, 0.01);
    }

    [Theory]
    [InlineData("$LookAt=-500,0,330", 33, "cannot aim there")]
    [InlineData("$LookAt=100,0", 3, "3 values")]
    [InlineData("$LookAt=", 2, "number")]
    [InlineData("$LookAt=nothing", 3, "'nothing'")]
    [InlineData("$LookAt=tool,base", 3, "a point, a name or off")]
    [InlineData("$LookAt=camera", 3, "moves with the head")]
    public void What_it_cannot_look_at_is_refused(string line, int code, string reason) => Assert.Contains(reason, Head().Refuse(line, code), StringComparison.Ordinal);

    [Fact]
    public void A_robot_without_a_head_says_so() => Assert.Contains("has none", new Rig().Refuse("$LookAt=100,0,0", 20), StringComparison.Ordinal);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_head_follows_the_gripper_through_moves_jogs_and_twists(bool metered)
    {
        Rig rig = new(RobotConfig.Load("pan-tilt-arm"), metered ? Budgets.Metered() : null);
        rig.Poll();
        rig.Run("$LookAt=gripper");
        Assert.Equal("Following: tool", rig.Sender.Send("$LookAt").Message);
        int first = rig.Frames.Count;
        foreach (Action motion in new Action[] { () => { }, () => rig.Run(Job), () => rig.Run("$J=G91 Y-60 F3000"), () => rig.Twist("0,60,-20,0,0,0", 1) })
        {
            motion();
            rig.Run("G4 P0");
            Assert.InRange(Miss(rig, rig.Targets, rig.Tool()), 0, 0.05);
        }

        double worst = rig.Frames.Skip(first).Max(frame => Miss(rig, frame.Targets, rig.Tool(frame.Targets)));
        output.WriteLine($"the head is at worst {worst:F2} degrees off the gripper");
        Assert.InRange(worst, 0, metered ? 3 : 1.5);
        if (metered) rig.AssertBudgets();
        else rig.AssertUnclipped();
    }

    [Fact]
    public void Following_leaves_the_path_of_the_arm_as_it_was()
    {
        Rig following = Head(), plain = Head();
        following.Run("$LookAt=tool");
        foreach (Rig rig in new[] { following, plain })
        {
            rig.Frames.Clear();
            rig.Run(Job[..^1]);
        }

        Assert.Equal(plain.Trail().Distinct(), following.Trail().Distinct());
    }

    [Theory]
    [InlineData("$LookAt=off")]
    [InlineData("$LookAt=300,0,330")]
    [InlineData("$H")]
    [InlineData("$Tip=camera")]
    [InlineData("reset")]
    public void Following_ends_when_the_head_is_wanted_for_something_else(string line)
    {
        Rig rig = Head();
        rig.Run("$LookAt=tool", "G0 X150 Y-70 Z80");
        if (line == "reset") rig.Sender.Reset();
        else rig.Run(line);
        Assert.Equal("Following: off", rig.Sender.Send("$LookAt").Message);
        rig.Run("$Move=30,0,0,90,-10,5");
        Assert.Equal(-10, rig.Degrees(Pan), 1e-3);
        Assert.Equal(5, rig.Degrees(Tilt), 1e-3);
        rig.AssertUnclipped();
    }

    [Fact]
    public void A_hold_stops_the_head_too_and_a_refused_look_leaves_it_following()
    {
        Rig rig = Head();
        rig.Sender.Post("$LookAt=tool");
        rig.Sender.Pause(0.2);
        rig.Sender.Link.Write("!");
        rig.Sender.Pause(0.5);
        Assert.Equal("Hold:0", rig.Sender.Query().State);
        Assert.InRange(Miss(rig, rig.Targets, rig.Tool()), 5, 40);
        rig.Sender.Link.Write("~");
        rig.Run();
        rig.Refuse("$LookAt=-500,0,330", 33);
        rig.Run("G0 Y60");
        Assert.InRange(Miss(rig, rig.Targets, rig.Tool()), 0, 0.05);
        rig.AssertUnclipped();
    }

    [Fact]
    public void A_gripper_beyond_the_heads_travel_leaves_it_at_its_limit()
    {
        string text = RobotConfig.Load("pan-tilt-arm").Text.Replace("limits = [-45, 80]", "limits = [-45, 35]", StringComparison.Ordinal);
        var rig = new Rig(new RobotConfig(text, "stiff.toml"));
        rig.Run("$LookAt=tool", "G0 X150 Y-70 Z20");
        Assert.Equal(35, rig.Degrees(Tilt), 0.05);
        rig.AssertUnclipped();
    }

    [Fact]
    public void A_camera_on_the_hand_is_aimed_by_the_arm()
    {
        var rig = new Rig(TestArms.With("desk-arm", "[[point]]\nname = \"camera\"\nparent = \"hand\"\nxyz = [30, 0, 20]\nrpy = [0, -90, 0]"));
        rig.Run("$LookAt=250,80,0");
        Assert.InRange(Miss(rig, rig.Targets, new(250, 80, 0)), 0, 0.01);
        Assert.Contains("all of its joints move the tip", rig.Refuse("$LookAt=tool", 3), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("[head]", "'head.point' is missing")]
    [InlineData("[head]\npoint = \"base\"", "no joint moves")]
    [InlineData("[head]\npoint = \"hand\"\naxis = [0, 0, 0]", "'head.axis' must not be zero")]
    public void A_head_that_cannot_look_is_a_config_error(string table, string reason) =>
        Assert.Contains(reason, Assert.Throws<InputException>(() => TestArms.With("desk-arm", table)).Message, StringComparison.Ordinal);

    private static Rig Head() => new(RobotConfig.Load("pan-tilt-arm"));

    private static (Vector3 Lens, Vector3 Sight) Camera(Rig rig, float[] values)
    {
        var pose = new Transform();
        rig.Config.Model.Tree.GetPose(rig.Config.Model.Tree.Find("camera"), values, pose);
        return (pose.Millimetres(), new(pose.R00, pose.R10, pose.R20));
    }

    /// <summary>Degrees between the line of sight and a point.</summary>
    private static double Miss(Rig rig, float[] values, Vector3 point)
    {
        (Vector3 lens, Vector3 sight) = Camera(rig, values);
        return double.RadiansToDegrees(Math.Atan2(Vector3.Cross(sight, point - lens).Length(), Vector3.Dot(sight, point - lens)));
    }
}
