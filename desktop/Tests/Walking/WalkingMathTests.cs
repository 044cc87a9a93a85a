using ArmController.Geometry;
using ArmController.Robots;
using ArmController.Walking;
using Point = System.Numerics.Vector3;

namespace ArmController.Tests;

public class WalkingMathTests
{
    [Fact]
    public void Preview_gains_match_the_worked_values_to_a_tenth_of_a_percent()
    {
        var design = new PreviewDesign(0.005, 0.814);
        double[] expected = [618.70, 72719.4, 21549.6, 177.01], actual = [design.Integral, .. design.State];
        TestContext.Current.TestOutputHelper.WriteLine(string.Join(", ", actual));
        Assert.All(expected.Zip(actual), pair => Assert.InRange(pair.Second / pair.First, 0.999, 1.001));
        Assert.Equal(-design.Integral, design.Preview.First(), 6);
        Assert.Equal(1, -design.Preview.Take(4000).Sum() / design.State[0], 6);
    }

    [Fact]
    public void The_summed_gains_give_the_same_motion_as_the_textbook_sum()
    {
        const int Start = 80, Periods = 9;
        const double T = 0.02, Height = 0.15, Rise = 0.09;
        var design = new PreviewDesign(T, Height);
        var gains = new PreviewGains();
        design.WriteTo(gains, Start);
        var cart = new CartTable(gains);
        double[] gd = [.. design.Preview.Take(400)];
        double Reference(int k) => Rise * Math.Clamp((k - Start) / (double)Periods, 0, 1);
        double x = 0, v = 0, a = 0, sum = 0;
        for (int k = 0; k < 200; k++)
        {
            sum += x - Height / 9.81 * a - Reference(k);
            double jerk = -design.Integral * sum - design.State[0] * x - design.State[1] * v - design.State[2] * a - gd.Select((g, j) => g * Reference(k + j + 1)).Sum();
            (x, v, a) = (x + T * v + T * T / 2 * a + T * T * T / 6 * jerk, v + T * a + T * T / 2 * jerk, a + T * jerk);
            cart.Advance((float)Reference(k), (float)Rise * gains.OfRamp(Start - k, Periods));
            Assert.Equal(x, cart.Position, 1e-5);
        }

        Assert.Equal(Rise, cart.Zmp, 1e-5);
    }

    [Fact]
    public void Accelerating_forward_moves_the_ZMP_backward()
    {
        Assert.Equal(-0.04077, CartTable.ZeroMomentPoint(0, 0.8f, 0.5f, 0), 1e-5);
        Assert.Equal(-0.02039, CartTable.ZeroMomentPoint(0, 0.8f, 0.5f, 9.81f), 1e-5);
        Assert.Equal(1, CartTable.ZeroMomentPoint(1, 0.8f, 0.5f, -9.81f));
    }

    [Fact]
    public void The_support_polygon_is_the_hull_and_not_the_bounding_box()
    {
        var polygon = new SupportPolygon(0.1f, 0.06f);
        polygon.Set(new Footprint { X = 0.1f, Y = 0.1f }, new Footprint());
        Assert.Equal(6, polygon.Count);
        Assert.Equal(-0.1 / Math.Sqrt(2), polygon.Margin(0.15f, -0.03f), 1e-6);
        polygon.Set(new Footprint(), null);
        Assert.Equal(0.03, polygon.Margin(0, 0), 1e-6);
        Assert.Equal(-0.05, polygon.Margin(0.08f, 0.07f), 1e-6);
    }

    [Fact]
    public void The_margin_agrees_with_the_support_function_of_the_corners()
    {
        var random = new Random(8);
        float Within(float size) => (random.NextSingle() * 2 - 1) * size;
        var polygon = new SupportPolygon(0.1f, 0.06f);
        for (int trial = 0; trial < 600; trial++)
        {
            // Two of three pairs stand side by side or square, which puts corners in line.
            Footprint a = new(), b = new();
            a.Set(Within(1), Within(1), trial % 2 == 0 ? Within(3.2f) : random.Next(4) * MathF.PI / 2);
            b.SetBeside(a, trial % 3 == 0 ? 0 : Within(0.1f), 0.1f + Within(0.03f));
            if (trial % 3 == 2) b.Face(b.Heading + Within(0.8f));
            polygon.Set(a, b);
            float x = a.X + Within(0.15f), y = a.Y + Within(0.15f);

            // The signed distance from a convex set is the least, over directions, of how far the set reaches past the point.
            double expected = Enumerable.Range(0, 3600).Select(i => Math.SinCos(i * Math.Tau / 3600)).Min(u => new[] { a, b }.Max(sole =>
                (sole.X - x) * u.Cos + (sole.Y - y) * u.Sin + 0.05 * Math.Abs(sole.Cos * u.Cos + sole.Sin * u.Sin) + 0.03 * Math.Abs(sole.Cos * u.Sin - sole.Sin * u.Cos)));
            Assert.Equal(expected, polygon.Margin(x, y), 2e-4);
        }
    }

    [Theory]
    [InlineData("biped-12", false)]
    [InlineData("biped-10", false)]
    [InlineData("biped-12", true)]
    [InlineData("biped-10", true)]
    public void Leg_IK_puts_the_sole_where_it_was_asked(string name, bool crooked)
    {
        RobotConfig config = crooked ? Crooked(name) : Bipeds.Load(name);
        BipedConfig legs = config.Section<BipedConfig>();
        Biped biped = legs.Biped;
        var random = new Random(1);
        float Within(float size) => (random.NextSingle() * 2 - 1) * size;
        float[] values = new float[config.Joints.Length];
        int reached = 0;
        for (int trial = 0; trial < 2000; trial++)
        {
            (Leg leg, Kinematics.Frame frame, int side) = trial % 2 == 0 ? (biped.Left, legs.LeftSole, 1) : (biped.Right, legs.RightSole, -1);
            var torso = new Transform { X = Within(0.04f), Y = Within(0.04f), Z = biped.TorsoZ + Within(0.04f) };
            var foot = new Footprint { Y = side * biped.HalfStance, Z = 0.01f + Within(0.01f) };

            // With no yaw joint a leg meets the heading only under a torso that does not pitch or turn.
            torso.SetRollPitchYaw(Within(0.3f), biped.CanTurn ? Within(0.3f) : 0, biped.CanTurn ? Within(0.4f) : 0);
            foot.Face(biped.CanTurn ? Within(0.4f) : 0);
            if (!leg.Solve(torso, foot, values)) continue;
            reached++;
            var sole = new Transform();
            config.Model.Tree.GetPose(frame, values, sole);
            sole.SetProduct(torso, sole);
            Assert.InRange(Point.Distance(Skeleton.PositionOf(sole), new Point(foot.X, foot.Y, foot.Z)), 0, 2e-6);
            Assert.InRange(new Point(sole.R02, sole.R12, MathF.Atan2(sole.R10, sole.R00) - foot.Heading).Length(), 0, 1e-5);
        }

        Assert.InRange(reached, 1000, 1999);
    }

    [Fact]
    public void A_five_joint_leg_keeps_its_sole_level_and_reports_the_twist()
    {
        RobotConfig config = Bipeds.Load("biped-10");
        var torso = new Transform { Y = 0.04f, Z = 0.17f };
        torso.SetRollPitchYaw(0, 0.3f, 0);
        float[] values = new float[10];
        Assert.True(config.Legs().Right.Solve(torso, new Footprint { Y = -0.045f }, values));
        var sole = new Transform();
        config.Model.Tree.GetPose(config.Section<BipedConfig>().RightSole, values, sole);
        sole.SetProduct(torso, sole);
        Assert.Equal(1, sole.R22, 1e-6);
        Assert.InRange(-config.Legs().Right.Twist / MathF.Atan2(sole.R10, sole.R00), 0.8, 1.2);
    }

    /// <summary>Axes that are reversed and offset in every way that the closed form allows.</summary>
    private static RobotConfig Crooked(string name) => new(
        Bipeds.Text(name).Replace("xyz = [0, 0, -75]", "xyz = [6, 3, -75]").Replace("xyz = [0, 0, 0]", "xyz = [-4, -3, -9]").Replace("xyz = [0, 0, -35]", "xyz = [5, -3, -30]")
            .Replace("axis = [1, 0, 0]", "axis = [-1, 0, 0]").Replace("axis = [0, 0, 1]", "axis = [0, 0, -1]"),
        "crooked.toml");
}
