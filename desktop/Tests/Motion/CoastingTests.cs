using ArmController.Kinematics;
using ArmController.Motion;

namespace ArmController.Tests;

/// <summary>The pacer's and the sampler's short cuts, against the long way.</summary>
public class CoastingTests
{
    private const float Period = 0.02f;

    private static readonly Joint Joint = new("j", JointType.Revolute, -9, 9) { MaxSpeed = 2, MaxAcceleration = 10, MaxJerk = 100 };

    [Fact]
    public void A_pacer_that_coasts_goes_where_one_does_that_chooses_in_every_frame()
    {
        var random = new Random(3);
        int coasted = 0, frames = 0;
        for (int trial = 0; trial < 200; trial++)
        {
            float way = (float)random.Between(0.01, 3), feed = trial % 2 * (float)random.Between(0.2, 2);
            JointSpline quick = Line(way, feed), plain = Line(way, feed);
            Pacer coasting = new(quick, Period), choosing = new(plain, Period);
            for (; quick.First != quick.Last || plain.First != plain.Last; frames++)
            {
                if (coasting.Step(false, 1, 1)) coasted++;
                plain.Revision++;
                Assert.False(choosing.Step(false, 1, 1));
                Assert.Equal(plain.First == plain.Last ? way : choosing.Offset, quick.First == quick.Last ? way : coasting.Offset, 1e-3);
            }
        }

        Assert.InRange(coasted, frames * 0.8, frames);
    }

    [Fact]
    public void The_sampler_gives_what_the_cubic_does_and_notices_a_reshaped_piece()
    {
        var random = new Random(4);
        JointSpline spline = Line(1, 0);
        var sampler = new SplineSampler(spline);
        float[] quick = new float[2], plain = new float[2];
        for (int trial = 0; trial < 200; trial++)
        {
            for (int i = 0; i < spline.Knots.Length; i++) spline.Knots[i] = (float)random.Between(-1, 1);
            spline.FindLimits(spline.Last);
            Assert.False(sampler.Prepare(spline.Last, mayLoad: false));
            Assert.True(sampler.Prepare(spline.Last, mayLoad: true));
            float t = random.NextSingle();
            sampler.GetValues(t, quick);
            Hermite.GetValues(spline.Knots, spline.Before(spline.Last) * spline.Stride, spline.Last * spline.Stride, 2, 1, t, plain);
            Assert.Equal(plain, quick, (a, b) => Math.Abs(a - b) < 2e-6);
        }
    }

    private static JointSpline Line(float way, float feed)
    {
        var spline = new JointSpline([Joint, Joint], 8, Period);
        spline.Feeds[0] = feed;
        spline.StartDraft();
        spline.DraftLine([0, 0], [way, 0], way);
        spline.Extend(0);
        spline.Extend(0);
        return spline;
    }
}
