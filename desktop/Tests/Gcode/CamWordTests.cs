using System.Numerics;
using ArmController.Robots;

namespace ArmController.Tests;

public class CamWordTests
{
    [Theory]
    [InlineData("O1001 (part)|G0 G17 G40 G49 G80 G90|X150", 150, 0, 160)]
    [InlineData("M3 S1000|M4|M6 T1|G0 X150|G28 G91 Z0|G90", 130, 0, 160)]
    [InlineData("G1 X150 F3000|G30|G91 X5", 135, 0, 160)]
    [InlineData("G10 L2 P2 X100 Z20|G55 G0 X50 Z100", 150, 0, 120)]
    [InlineData("G59|G10 L20 P0 X0|G54|G0 X150|G59|G0 X10", 140, 0, 160)]
    [InlineData("G10 L2 P3 X20|G56|M2|G0 X150", 150, 0, 160)]
    [InlineData("G43.1 Z-10|G0 Z130", 130, 0, 120)]
    [InlineData("G43.1 Z-10|G49 G0 Z130", 130, 0, 130)]
    [InlineData("G43.1 Z-10|G0 G43 H1 Z130", 130, 0, 130)]
    [InlineData("G43.1 Z7|G92 Z0|G0 Z-10", 130, 0, 150)]
    [InlineData("G20 G43.1 Z1|G10 L2 P1 X5|G0 X1 Z4", 152.4, 0, 127)]
    [InlineData("G2 F3000|I5 Z150", 130, 0, 150)]
    [InlineData("G91 G3 X3.01 Y3.00 I0 J3.00 F600", 133.01, 3, 160)]
    [InlineData("G91 G2 X10.02 R5 F600", 140.02, 0, 160)]
    [InlineData("G91 G2 X0.01 I0.00 J0.00 F600", 130.01, 0, 160)]
    public void The_words_lead_to_their_place(string lines, float x, float y, float z)
    {
        var rig = new Rig();
        rig.Run(lines.Split('|'));
        Assert.InRange((rig.Tool() - new Vector3(x, y, z)).Length(), 0, 0.008);
    }

    [Fact]
    public void G28_goes_through_its_point()
    {
        var rig = new Rig();
        rig.Run("G28 Y50");
        Assert.Equal(50, rig.Trail().Max(point => point.Y), 0.05);
        Assert.Equal(0, rig.Tool().Y, 0.01);
    }

    [Fact]
    public void M6_holds_only_for_another_tool_than_the_programs_last()
    {
        var rig = new Rig();
        rig.Run("M6 T102", "T102 M6", "T201");
        Assert.Equal("Idle", rig.Sender.Query().State);
        Assert.Contains("tool 201", rig.Sender.Send("M6").Message);
        Assert.Equal("Hold:0", rig.Sender.Query().State);
        rig.Sender.Signal('~');
        rig.Run("M30", "M6 T3");
        Assert.Equal("Idle", rig.Sender.Query().State);
    }

    [Fact]
    public void Reports_show_the_offsets_and_check_mode_leaves_them_alone()
    {
        var rig = new Rig();
        rig.Run("G10 L2 P4 Y12", "G57 G43.1 Z2");
        Assert.Contains(" G57 ", rig.Sender.Send("$G").Lines[^1]);
        Assert.Contains("[TLO:2.000]", rig.Sender.Send("$#").Lines);
        Assert.Contains(rig.Received, line => line.Contains("WCO:0.000,12.000,2.000"));
        rig.Run("$C", "G10 L2 P4 Y99");
        rig.Sender.Reset();
        Assert.Contains("[G57:0.000,12.000,0.000,0.000,0.000,0.000]", rig.Sender.Send("$#").Lines);
    }

    [Fact]
    public void A_turn_on_the_spot_has_its_feed_in_degrees_in_inches_too()
    {
        double Time(string units)
        {
            var rig = new Rig();
            int first = rig.Frames.Count - 1;
            rig.Run($"{units} G1 C20 F600");
            return rig.MovingTime(first);
        }

        Assert.Equal(Time("G21"), Time("G20"), 0.03);
    }

    [Theory]
    [InlineData("G21", 1, 2)]
    [InlineData("G20", 25.4, 3)]
    public void No_arc_is_refused_for_its_rounding(string units, double unit, int decimals)
    {
        var rig = new Rig(RobotConfig.Load("planar-arm"));
        var random = new Random(15);
        rig.Run("$C", $"{units} F100");
        string Number(double mm) => (mm / unit).ToString($"F{decimals}", System.Globalization.CultureInfo.InvariantCulture);
        for (int i = 0; i < 300; i++)
        {
            double x = 360 + random.NextDouble(), y = random.NextDouble(), radius = 0.2 * Math.Pow(100, random.NextDouble());
            (double from, double to) = (Math.Tau * random.NextDouble(), Math.Tau * random.NextDouble());
            string At(double angle) => $"X{Number(x + radius * Math.Cos(angle))} Y{Number(y + radius * Math.Sin(angle))}";
            rig.Run($"G0 {At(from)}", $"G{2 + i % 2} {At(to)} I{Number(-radius * Math.Cos(from))} J{Number(-radius * Math.Sin(from))}");
        }
    }

    [Theory]
    [InlineData("G81 X1 Z-1 R1", 20, "expand drilling cycles")]
    [InlineData("G41 D1", 20, "compensate for the tool in the computer")]
    [InlineData("G38.2 Z-10 F50", 20, "no probe")]
    [InlineData("G90.1", 20, "relative to the start")]
    [InlineData("G93", 20, "per minute")]
    [InlineData("G28.1", 20, "the config sets")]
    [InlineData("M280 P0 S90", 20, "M3")]
    [InlineData("G1 X1e-05 F100", 20, "no exponent")]
    [InlineData("O100 sub", 20, "Subroutines")]
    [InlineData("#1=5", 1, "variables")]
    [InlineData("G0 Z#1", 2, "variables")]
    [InlineData("G1.5", 23, "whole number")]
    [InlineData("G10 L2 P7 X0", 29, "1 to 6")]
    [InlineData("G43.1 X1", 37, "Z word")]
    [InlineData("G0 H1", 36, "none of its commands")]
    [InlineData("G91 G3 X3.05 Y3 I0 J3 F600", 33, "two decimals")]
    public void A_word_that_is_not_supported_says_what_to_do(string line, int code, string words) =>
        Assert.Contains(words, new Rig().Refuse(line, code));
}
