using ArmController.Robots;
using ArmController.Walking;
using Point = System.Numerics.Vector3;

namespace ArmController.Tests;

/// <summary>The planned pattern, with no board and no robot.</summary>
public class GaitTests
{
    public static TheoryData<string, int, float, float, float> Walks => new()
    {
        { "biped-12", 8, 40, 0, 0 }, { "biped-12", 5, -40, 0, 0 }, { "biped-12", 6, 0, 20, 0 }, { "biped-12", 5, 0, -20, 0 }, { "biped-12", 6, 0, 0, 15 },
        { "biped-12", 3, 0, 0, -30 }, { "biped-12", 7, 25, 10, -12 }, { "biped-12", 1, 40, 0, 0 }, { "biped-10", 8, 40, 0, 0 }, { "biped-10", 4, -20, 15, 0 },
    };

    [Theory]
    [MemberData(nameof(Walks))]
    public void The_ZMP_of_the_plan_and_of_all_the_links_stays_5_mm_inside_the_support_polygon(string name, int steps, float forward, float sideways, float turn)
    {
        RobotConfig config = Bipeds.Load(name);
        Biped biped = config.Legs();
        var gait = new Gait(biped);
        var posture = new Posture(biped, gait);
        float[] values = new float[config.Joints.Length];
        List<(SupportPolygon Support, (float Mass, Point At)[] Links)> frames = [];
        float planned = 1, whole = 1, centreError = 0;
        foreach (int _ in Walk(gait, steps, forward, sideways, turn))
        {
            posture.FollowGait();
            Assert.True(posture.Solve(null, values));
            var support = new SupportPolygon(biped.SoleLength, biped.SoleWidth);
            Footprint[] down = [.. new[] { gait.Left, gait.Right }.Where(foot => foot.Z == 0)];
            support.Set(down[0], down.ElementAtOrDefault(1));
            planned = Math.Min(planned, support.Margin(gait.X.Zmp, gait.Y.Zmp));
            var skeleton = new Skeleton(config.Model.Tree, values);
            Point centre = Skeleton.Apply(posture.Torso, skeleton.CentreOfMass);
            centreError = Math.Max(centreError, float.Hypot(centre.X - gait.X.Position, centre.Y - gait.Y.Position));
            frames.Add((support, [.. skeleton.Masses.Select(link => (link.Mass, Skeleton.Apply(posture.Torso, link.At)))]));
        }

        for (int f = 1; f < frames.Count - 1; f++)
        {
            Point force = default, moment = default;
            foreach ((int i, (float mass, Point at)) in frames[f].Links.Index())
            {
                Point push = mass * ((frames[f + 1].Links[i].At - 2 * at + frames[f - 1].Links[i].At) * 2500 + 9.81f * Point.UnitZ);
                (force, moment) = (force + push, moment + Point.Cross(at, push));
            }

            whole = Math.Min(whole, frames[f].Support.Margin(-moment.Y / force.Z, moment.X / force.Z));
        }

        TestContext.Current.TestOutputHelper.WriteLine($"margin: planned {planned * 1000:F1} mm, all links {whole * 1000:F1} mm; centre of mass within {centreError * 1000:F1} mm");
        Assert.InRange(planned, 0.005, 0.03);
        Assert.InRange(whole, 0.005, 0.03);
        Assert.InRange(centreError, 0, 0.005);
    }

    [Theory]
    [MemberData(nameof(Walks))]
    public void A_walk_ends_at_rest_with_the_feet_side_by_side_where_it_was_sent(string name, int steps, float forward, float sideways, float turn)
    {
        Biped biped = Bipeds.Load(name).Legs();
        var gait = new Gait(biped);
        var sole = new SupportPolygon(biped.SoleLength, biped.SoleWidth);
        var other = new SupportPolygon(biped.SoleLength, biped.SoleWidth);
        foreach (int _ in Walk(gait, steps, forward, sideways, turn))
        {
            sole.Set(gait.Left, null);
            other.Set(gait.Right, null);
            for (int i = 0; i < 4; i++) Assert.True(Math.Max(sole.Margin(other.X[i], other.Y[i]), other.Margin(sole.X[i], sole.Y[i])) < -0.005, "the soles come within 5 mm");
        }

        System.Numerics.Complex end = 0;
        for (int i = 0; i < steps; i++) end += new System.Numerics.Complex(forward, sideways) * System.Numerics.Complex.FromPolarCoordinates(0.001, double.DegreesToRadians((i + 0.5) * turn));

        Assert.Equal(end.Real, gait.X.Position, 1e-4);
        Assert.Equal(end.Imaginary, gait.Y.Position, 1e-4);
        Assert.Equal(steps * turn, float.RadiansToDegrees(gait.Left.Heading), 1e-3);
        Assert.Equal(gait.Left.Heading, gait.Right.Heading);
        Assert.Equal(2 * biped.HalfStance, float.Hypot(gait.Left.X - gait.Right.X, gait.Left.Y - gait.Right.Y), 1e-6);
        Assert.InRange(float.Hypot(gait.X.Velocity, gait.Y.Velocity), 0, 1e-3);
    }

    [Theory]
    [InlineData("released", 0.015)]
    [InlineData("biped-12", 0.012)]
    public void Steps_that_come_at_any_moment_of_a_stop_are_still_previewed(string name, double margin)
    {
        Biped biped = Bipeds.Load(name).Legs();
        var support = new SupportPolygon(biped.SoleLength, biped.SoleWidth);
        for (int arrival = 30; arrival < 200; arrival++)
        {
            var gait = new Gait(biped);
            Stride first = new() { Steps = 1, Forward = 0.04f, Side = 1 }, second = new() { Steps = 2, Sideways = 0.02f, Side = -1 };
            for (int frame = 0; gait.Walking || second.Steps > 0; frame++)
            {
                gait.Plan(first.Steps > 0 ? first : frame >= arrival && second.Steps > 0 ? second : null);
                gait.Advance();
                support.Set(gait.Swinging > 0 ? gait.Right : gait.Left, gait.Swinging == 0 ? gait.Right : null);
                Assert.InRange(support.Margin(gait.X.Zmp, gait.Y.Zmp), margin, 1);
            }

            Assert.Equal((0.04, 0.04), (Math.Round(gait.X.Position, 3), Math.Round(gait.Y.Position, 3)));
        }
    }

    private static IEnumerable<int> Walk(Gait gait, int steps, float forward, float sideways, float turn)
    {
        var stride = new Stride { Steps = steps, Forward = forward / 1000, Sideways = sideways / 1000, Turn = float.DegreesToRadians(turn), Side = 1 };
        for (int frame = 0; frame == 0 || gait.Walking; frame++)
        {
            Assert.InRange(frame, 0, 1000);
            gait.Plan(stride.Steps > 0 ? stride : null);
            gait.Advance();
            yield return frame;
        }
    }
}
