using ArmController.Robots;
using Vector3 = System.Numerics.Vector3;

namespace ArmController.Tests;

public class ClearanceTests
{
    /// <summary>
    /// Half a millimetre thick, to the left of the desk arm, and high enough for its forearm but not for its tool's point.
    /// </summary>
    private const string Shelf = "[[keep_out]]\nmin = [20, 70, 230]\nmax = [90, 70.5, 250]\n";

    public static TheoryData<string> Arms => [.. TestArms.Bundled];

    [Theory]
    [InlineData("desk-arm", "G53 G0 Z-5", "The tool would go below the floor")]
    [InlineData("desk-arm", "G0 X150 Y40 Z-20", "The tool would go below the floor")]
    [InlineData("desk-arm", "$Move=0,-80,0,0,60,0", "Link forearm would touch the floor at the target")]
    [InlineData("desk-arm", "$Move=0,0,-60,0,-110,0", "would touch link waist at the target")]
    [InlineData("so-101", "$Move=0,-30,94,95,0", "would touch")]
    public void A_refusal_names_the_two_parts(string robot, string line, string reason) =>
        Assert.Contains(reason, new Rig(RobotConfig.Load(robot)).Refuse(line, 33), StringComparison.Ordinal);

    [Theory]
    [InlineData("$Move=85,0,0,0,-90,0")]
    [InlineData("G1 X10 Y130 C85 F3000")]
    [InlineData("G3 X10 Y129.615 I-130 J0 C85 F3000")]
    public void A_link_does_not_slip_through_a_thin_wall_that_the_tool_misses(string line)
    {
        Assert.Contains("would touch keep-out box 1", new Rig(TestArms.With("desk-arm", Shelf)).Refuse(line, 33), StringComparison.Ordinal);
        new Rig(TestArms.With(TestArms.Bare("desk-arm"), Shelf)).Run(line);
    }

    [Fact]
    public void A_jog_and_a_twist_stop_at_the_margin_and_can_leave_it()
    {
        var rig = new Rig(TestArms.With("desk-arm", Shelf), Budgets.Metered());
        rig.Run("$J=G91 X-60 Y200 F6000");
        Assert.Contains(rig.Received,
            line => line.Contains("stops short. Link forearm would touch keep-out box 1", StringComparison.Ordinal));
        Vector3 stop = rig.Tool();
        rig.Refuse("$J=G91 Y20 F6000", 15);
        rig.Twist("18,-60,0,0,0,0", 1);
        Assert.InRange((rig.Tool() - stop).Length(), 30, 80);
        rig.Twist("-18,60,0,0,0,0", 3);
        Assert.InRange((rig.Tool() - stop).Length(), 0, 3);
        rig.AssertWithinLimits();
        rig.AssertBudgets();
    }

    [Fact]
    public void The_tools_point_may_run_along_the_table_at_a_tilt()
    {
        var rig = new Rig();
        rig.Run("G0 X170 Y-30 Z10 B-40", "G1 Z0 F3000", "G1 Y30", "G2 X170 Y30 I0 J-20", "G0 Z20");
        Assert.InRange(rig.Trail().Min(tool => tool.Z), -0.1, 0.1);
    }

    [Fact]
    public void G0_takes_the_nearest_solution_that_is_clear()
    {
        // The elbow of the nearest solution would end in the box.
        const string Box = "[[keep_out]]\nmin = [150, -230, 0]\nmax = [230, -200, 100]\n";
        Rig free = new(RobotConfig.Load("planar-arm")), boxed = new(TestArms.With("planar-arm", Box));
        foreach (Rig rig in new[] { free, boxed }) rig.Run("G0 X400 Y-150");
        Assert.InRange(free.Degrees(1), 30, 135);
        Assert.Equal(-free.Degrees(1), boxed.Degrees(1), 0.01);
    }

    [Fact]
    public void An_arm_that_starts_in_contact_may_move_out_and_no_deeper()
    {
        var rig = new Rig(TestArms.With("desk-arm", "[[keep_out]]\nmin = [40, 10, 200]\nmax = [100, 60, 280]\n"));
        Assert.Contains(rig.Config.Section<CollisionConfig>().Advice(),
            advice => advice.Contains("forearm and keep-out box 1", StringComparison.Ordinal));
        rig.Refuse("$Move=1,0,0,0,-90,0", 33);
        rig.Run("$Move=-2,0,0,0,-90,0");
        rig.Refuse("$Move=-1,0,0,0,-90,0", 33);
        rig.Run("$Move=-40,0,0,0,-90,0");
    }

    [Fact]
    public void A_pair_that_is_ignored_may_touch() =>
        new Rig(TestArms.With("desk-arm", "[collision]\nignore = [[\"tool\", \"Waist\"], [\"base\", \"tool\"], [\"tool\", \"shoulder\"]]"))
            .Run("$Move=0,0,-60,0,-110,0");

    [Theory]
    [InlineData("[collision]\nmargin = -1", "'collision.margin' is -1 but must be from 0")]
    [InlineData("[collision]\nignore = [\"tool\", \"waist\"]", "must be a list of pairs")]
    [InlineData("[collision]\nignore = [[\"tool\", \"wrest\"]]", "names \"wrest\", which is not a link")]
    [InlineData("[[point]]\nname = \"p\"\nparent = \"hand\"\nradius = 0", "'point.radius' is 0")]
    [InlineData("[[point]]\nname = \"p\"\nparent = \"hand\"\ncapsules = [{ from = [0, 0, 0] }]", "'point.capsules.radius' is missing")]
    [InlineData("[[point]]\nname = \"p\"\nparent = \"hand\"\ncapsules = [{ from = [0, 0], radius = 3 }]", "must be a list of 3 numbers")]
    public void A_wrong_key_is_named(string tables, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => TestArms.With("desk-arm", tables)).Message, StringComparison.Ordinal);

    [Theory]
    [MemberData(nameof(Arms))]
    public void A_bundled_arm_has_a_floor_and_capsules_and_parks_clear(string robot)
    {
        CollisionConfig collision = RobotConfig.Load(robot).Section<CollisionConfig>();
        Assert.Empty(collision.Advice());
        Assert.InRange(collision.Capsules.Count, 3, 8);
    }

    [Fact]
    public void Check_warns_of_an_arm_with_no_floor()
    {
        using var armctl = new Armctl();
        File.WriteAllText(armctl.PathOf("bare.toml"), TestArms.Bare("desk-arm").Text);
        Assert.Contains("'motion.floor' is not given", armctl.Run("check", armctl.PathOf("bare.toml")).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_released_config_still_goes_wherever_its_limits_allow() =>
        new Rig(RobotConfig.Load(Path.Combine(FormatTests.Folder, "1/desk-arm.toml"))).Run("G0 X150 Y40 Z-20", "$Move=0,0,-60,0,-110,0");

    [Fact]
    public void Import_measures_the_shapes_that_it_can_and_marks_its_guesses()
    {
        const string Urdf = """
            <robot name="r"><link name="foot"/>
              <link name="upper"><collision><origin xyz="0.05 0 0" rpy="0 1.5707963 0"/>
                <geometry><cylinder radius="0.012" length="0.1"/></geometry></collision></link>
              <link name="fore"><collision><origin xyz="0.04 0 0"/><geometry><box size="0.08 0.03 0.04"/></geometry></collision></link>
              <link name="hand"><collision><geometry><mesh filename="hand.stl"/></geometry></collision></link>
              <joint name="a" type="continuous"><parent link="foot"/><child link="upper"/><axis xyz="0 0 1"/></joint>
              <joint name="b" type="continuous"><parent link="upper"/><child link="fore"/><origin xyz="0.1 0 0"/><axis xyz="0 0 1"/></joint>
              <joint name="c" type="continuous"><parent link="fore"/><child link="hand"/><origin xyz="0.1 0 0"/><axis xyz="0 0 1"/></joint>
            </robot>
            """;
        string text = ConfigWriter.Write(RobotFile.Parse(Urdf, "r.urdf")).Text;
        IReadOnlyList<Capsule> capsules = new RobotConfig(text, "r.toml").Section<CollisionConfig>().Capsules;
        Assert.Equal([12, 25, 7], capsules.Select(capsule => Math.Round(1000 * capsule.Radius, 2)));
        Assert.Equal([100, 80, 0], capsules.Select(capsule => Math.Round(1000 * Vector3.Distance(capsule.From, capsule.To), 2)));
        Assert.Single(text.Split('\n'), line => line.Contains("a guess", StringComparison.Ordinal));
    }

    [Fact]
    public void The_interpreter_refuses_stops_gives_way_and_parks_the_same() => NanoClr.AssertSame(ParkingTests.Fenced("so-101"), rig =>
    {
        rig.Run("$H", "G0 X329 Y-126 Z115", "G1 Z85 F2000");
        rig.Refuse("$Move=0,-30,94,95,0", 33);
        rig.Run("$J=G91 X-80 Y250 F6000");
        rig.Twist("0,60,0,0,0,0", 0.5);
        rig.Run("$SLP");
    });
}
