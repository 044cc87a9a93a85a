using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;
using static ArmController.Tests.Modeling.Samples;

namespace ArmController.Tests.Modeling;

public class WorkspaceTests
{
    [Fact]
    public void Three_planar_links_give_the_known_rings()
    {
        // The wrist reaches from 0.1 to 0.5 m. The tool turns fully where its circle of 0.1 m stays inside that: from 0.2 to 0.4 m.
        Workspace workspace = Of(5000, "dh = { a = 300 }", "dh = { a = 200 }", "dh = { a = 100 }");
        Assert.True(workspace.IsFlat);
        AssertSize(Math.PI * 0.36, workspace.Measure());
        AssertSize(Math.PI * (0.16 - 0.04), workspace.Measure(1));
    }

    [Fact]
    public void A_turning_base_with_two_links_fills_a_shell() =>
        AssertSize(4 * Math.PI / 3 * (0.064 - 0.008), Of(5000, "dh = { alpha = 90 }", "dh = { a = 300 }", "dh = { a = 100 }").Measure());

    [Fact]
    public void A_turning_base_with_three_links_takes_every_pitch_in_a_thinner_shell() =>
        AssertSize(4 * Math.PI / 3 * (0.064 - 0.008), Of(12000, "dh = { alpha = 90 }", "dh = { a = 300 }", "dh = { a = 200 }", "dh = { a = 100 }").Measure(1));

    [Fact]
    public void Samples_keep_to_dependent_limits()
    {
        ModelConfig model = Model();
        WorkspacePoint[] points = [.. Workspace.Sample(model.Tree, new Chain(model.Tree, model.Tree.Find("head")), 500)];
        Assert.Equal(500, points.Length);
        Assert.InRange(points.Max(point => Math.Abs(point.Values[0] - point.Values[3])), 90 * Degree, 100 * Degree);
    }

    [Fact]
    public void A_rotation_about_a_point_leaves_that_point_still()
    {
        var turn = new Transform();
        Vector3 centre = new(1, 2, 3), other = new(2, 2, 0);
        turn.SetRotationAbout(centre, new Vector3(0, 0, 1), 90 * Degree);
        turn.Apply(centre, centre);
        turn.Apply(other, other);
        AssertNear([1, 2, 3, 1, 3, 0], [.. Entries(centre), .. Entries(other)], 1e-6);
    }

    private static Workspace Of(int samples, params string[] joints)
    {
        ModelConfig model = Model(Toml(joints));
        return new Workspace(model.Tree, new Chain(model.Tree, model.Tool), samples);
    }

    private static void AssertSize(double expected, (double Size, double Error) measured)
    {
        Assert.InRange(measured.Error, 0, 0.03 * expected);
        Assert.Equal(expected, measured.Size, 3 * measured.Error);
    }
}
