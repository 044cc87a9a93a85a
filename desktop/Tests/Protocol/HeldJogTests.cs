using System.Numerics;
using ArmController.Robots;
using ArmController.Setup;

namespace ArmController.Tests;

public class HeldJogTests
{
    /// <summary>With soft limits off, gSender asks for 3000 mm and Candle for the travel in the settings.</summary>
    [Theory]
    [InlineData("desk-arm", "G0 X170 Y-20 Z80", "XYZ")]
    [InlineData("planar-arm", "G0 X360 Y-20", "XY")]
    public void A_held_button_goes_its_way_until_the_reach_ends(string robot, string start, string axes)
    {
        var rig = new Rig(RobotConfig.Load(robot));
        double travel = CheckMode.Travel(rig.Sender);
        foreach ((int axis, double length) in from axis in Enumerable.Range(0, axes.Length)
                                              from length in new[] { 3000, -3000, travel, -travel }
                                              select (axis, length))
        {
            rig.Run("$H", start);
            Vector3 from = rig.Tool();
            rig.Run($"$J=G21G91 {axes[axis]}{length} F6000");
            Vector3 way = rig.Tool() - from;
            Assert.InRange(way[axis] * Math.Sign(length), 30, travel - 1);
            Assert.Equal(way.Length(), Math.Abs(way[axis]), 0.01);
        }
    }

    [Fact]
    public void The_travel_is_twice_the_links_and_settings_can_be_written_back_as_they_are_or_were()
    {
        var rig = new Rig(RobotConfig.Load("planar-arm"));
        IReadOnlyList<string> settings = rig.Sender.Send("$$").Lines;
        Assert.Contains("$131=1000", settings);
        rig.Run([.. settings, "$20=1"]);
        rig.Refuse("$130=300", 3);
    }
}
