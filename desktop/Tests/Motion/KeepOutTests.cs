using ArmController.Robots;
using Vector3 = System.Numerics.Vector3;

namespace ArmController.Tests;

public class KeepOutTests(ITestOutputHelper output)
{
    /// <summary>A floor, and a wall half a millimetre thick to the left of the park pose.</summary>
    private const string Zones = "[motion]\nfloor = 60\n[[keep_out]]\nmin = [0, 50, 0]\nmax = [300, 50.5, 140]\n";

    [Theory]
    [InlineData("G0 Z59.8", "below the floor")]
    [InlineData("G1 Z40 F3000", "below the floor 75%")]
    [InlineData("G18 G3 X150 Z120 I0 K-31 F3000", "below the floor")]
    [InlineData("G1 Y90 F3000", "keep-out box 1 55%")]
    [InlineData("G0 Y90", "keep-out box 1")]
    [InlineData("G2 X150 Y0 I0 J26 F3000", "keep-out box 1")]
    [InlineData("$Move=40,-10,-10,0,-70,0", "keep-out box 1")]
    public void A_move_that_would_touch_a_zone_anywhere_on_its_way_is_refused(string line, string reason) =>
        Assert.Contains(reason, Zoned().Refuse(line, 33), StringComparison.Ordinal);

    [Fact]
    public void A_move_may_run_along_the_floor_and_over_the_wall_and_no_blend_cuts_into_either()
    {
        Rig rig = Zoned();
        rig.Run("G64 P20", "G1 Z60 F6000", "G1 X170 Y49", "G1 Z141", "G1 Y80", "G1 Z60", "G2 X170 Y80 I-10 J0");
        Assert.InRange((rig.Tool() - new Vector3(170, 80, 60)).Length(), 0, 0.01);
        Assert.InRange(Depth(rig), -1, 0.1);
    }

    [Theory]
    [InlineData("$J=G91 Z-100 F6000", 150, 0, 60)]
    [InlineData("$J=G91 Y100 F6000", 150, 50, 120)]
    public void A_jog_stops_at_a_zone_and_can_leave_it_again(string jog, float x, float y, float z)
    {
        Rig rig = Zoned();
        rig.Run(jog);
        Assert.Contains(rig.Received, line => line.StartsWith("[MSG:The jog stops short", StringComparison.Ordinal));
        Assert.InRange((rig.Tool() - new Vector3(x, y, z)).Length(), 0, 0.05);
        rig.Refuse(jog, 15);
        rig.Run("$J=X150 Y0 Z120 F6000");
        rig.AssertUnclipped();
    }

    [Theory]
    [InlineData("0,0,-200,0,0,0", 150, 0, 60)]
    [InlineData("0,200,0,0,0,0", 150, 50, 120)]
    public void A_twist_stops_at_a_zone_and_can_leave_it_again(string twist, float x, float y, float z)
    {
        Rig rig = Zoned();
        rig.Twist(twist, 3);
        Assert.InRange((rig.Tool() - new Vector3(x, y, z)).Length(), 0, 0.3);
        rig.Twist("0,-20,20,0,0,0", 1);
        Assert.InRange((rig.Tool() - new Vector3(x, y - 20, z + 20)).Length(), 0, 5);
        Assert.InRange(Depth(rig), -1, 0.05);
        rig.AssertUnclipped();
    }

    [Fact]
    public void A_joystick_swung_about_near_the_zones_keeps_out_of_them()
    {
        var random = new Random(5);
        Rig rig = new(TestArms.With(TestArms.Bare("desk-arm"), Zones.Replace("50.5, 140", "150, 400", StringComparison.Ordinal)));
        for (int i = MotionRig.Setting("ARMCTL_ARMS", 40) * 5; i > 0; i--)
        {
            Vector3 toward = 2 * (new Vector3(150, 50, 60) - rig.Tool());
            rig.Twist(MotionRig.List([toward.X + random.Between(-150, 150), toward.Y + random.Between(-150, 150), toward.Z + random.Between(-150, 150), 0, 0, 0]), random.Between(0, 0.6));
        }

        double depth = rig.Trail().Max(tool => Math.Max(60 - tool.Z, tool.Y - 50));
        output.WriteLine($"at worst {depth:F3} mm into a zone");
        Assert.InRange(depth, -1, 0.1);
        rig.AssertWithinLimits();
    }

    [Fact]
    public void A_tool_that_is_parked_in_a_zone_can_leave_it_but_go_no_deeper()
    {
        var rig = new Rig(TestArms.With(TestArms.Bare("desk-arm"), "[motion]\nfloor = 170"));
        Assert.Contains(rig.Config.Warnings, warning => warning.Contains("motion.floor", StringComparison.Ordinal));
        rig.Refuse("G1 Z159 F3000", 33);
        rig.Run("G1 Z172 F3000");
        rig.Refuse("G1 Z165 F3000", 33);
    }

    [Fact]
    public void A_box_that_is_inside_out_is_a_config_error() => Assert.Contains(
        "'keep_out.max' must be", Assert.Throws<InputException>(() => TestArms.With(TestArms.Bare("desk-arm"), "[[keep_out]]\nmin = [0, 0, 9]\nmax = [5, 5, 5]")).Message, StringComparison.Ordinal);

    private static Rig Zoned()
    {
        var rig = new Rig(TestArms.With(TestArms.Bare("desk-arm"), Zones));
        rig.Run("G0 X150 Y0 Z120");
        return rig;
    }

    /// <summary>How deep the tool was below the floor, or below the wall's top while it crossed or entered the wall.</summary>
    private static double Depth(Rig rig)
    {
        Vector3[] trail = rig.Trail();
        return trail.Zip(trail.Skip(1), (a, b) => Math.Max(60 - b.Z, a.Y < 50.1 != b.Y < 50.1 ? 140 - Math.Max(a.Z, b.Z) : -1)).Max();
    }
}
