using System.Globalization;
using ArmController.Client;
using ArmController.Robots;

namespace ArmController.Tests;

public class LineProtocolTests
{
    [Theory]
    [InlineData("G0 X13\b5")]
    [InlineData("G0 X13\u007F5")]
    [InlineData("$Where=too\u007Fl")]
    public void A_line_edited_with_backspace_is_refused_in_printable_words(string line)
    {
        Client.Reply reply = new Rig().Sender.Send(line);
        Assert.False(reply.IsOk);
        Assert.Matches("^[ -~]+$", reply.Message);
    }

    [Fact]
    public void A_line_holds_255_characters_and_no_more()
    {
        var rig = new Rig();
        Assert.True(rig.Sender.Send("G0 X135".PadRight(255)).IsOk);
        Assert.Equal(11, rig.Sender.Send("G0 X140".PadRight(256)).Code);
        Assert.True(rig.Sender.Send($"({new string('x', 400)})").IsOk);
        Assert.Equal(135, rig.Sender.WaitUntilStill().Position[0], 0.05);
    }

    [Fact]
    public void Five_hundred_lines_that_end_in_cr_lf_get_five_hundred_replies()
    {
        var rig = new Rig();
        rig.Received.Clear();
        for (int i = 0; i < 500; i++)
        {
            // The pause splits some pairs between two reads.
            rig.Sender.Link.Write("G90\r");
            if (i % 7 == 0) rig.Sender.Pause(0.04);
            rig.Sender.Link.Write("\n");
        }

        rig.Sender.Pause(1);
        Assert.Equal(Enumerable.Repeat("ok", 500), rig.Received.Where(line => line[0] != '<'));
    }

    [Fact]
    public void Moves_buffered_behind_a_refusal_do_not_run_after_a_dwell()
    {
        var rig = new Rig();
        var codes = new List<int>();
        foreach (string line in new[] { "G0 X900", "G4 P2", "G0 X150" }) rig.Sender.Post(line, reply => codes.Add(reply.Code));
        Assert.Equal(130, rig.Sender.WaitUntilStill().Position[0], 0.05);
        Assert.Equal(9, codes[^1]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void After_an_overflow_no_fragment_of_a_line_runs(bool inTheUart)
    {
        var random = new Random(6);
        for (int trial = 0; trial < 25; trial++)
        {
            // Every whole line goes to the same place; any fragment or splice of them would go elsewhere.
            var rig = new Rig();
            rig.Sender.Link.Write(inTheUart ? "" : "G4 P0.3\n");
            for (int i = 0; i < 400; i++) rig.Sender.Link.Write(new string(' ', random.Next(9)) + "G90 G0 X131.5 Y11.25 Z155\n");
            if (inTheUart) rig.Simulation.Board.Clock.Spend(400_000_000);
            rig.Sender.Pause(4);
            Assert.Equal(inTheUart, rig.Simulation.Board.Serial.Dropped > 0);
            Assert.Contains(rig.Received, line => line.Contains("overran the receive buffer"));
            Assert.All(rig.Received.Where(line => line.StartsWith("error:", StringComparison.Ordinal)), line => Assert.Matches("^error:(9|11)$", line));
            Assert.Equal("X131.5 Y11.25 Z155", string.Join(' ', "XYZ".Zip(rig.Sender.Query().Position, (axis, value) => FormattableString.Invariant($"{axis}{value:0.##}"))));
            Assert.All(rig.Frames.SkipWhile(frame => frame.State != "Run"), frame => Assert.InRange(rig.PoseAt(frame.Targets).Y * 1000, -0.01, 11.3));
        }
    }

    [Fact]
    public void A_report_gives_pose_joints_and_buffers_in_fixed_point_under_any_culture()
    {
        CultureInfo culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "−" } };
        try
        {
            var rig = new Rig();
            rig.Run("$Move=-0.0001,-12.5,0,0,-77.5,0");
            Status status = rig.Sender.Query();
            Assert.Equal("0.000,-12.500,0.000,0.000,-77.500,0.000", status.Fields["Jnt"]);
            Assert.Equal(256, status.Numbers("Bf")[1]);
            Assert.Equal(rig.PoseAt(rig.Targets).X * 1000, status.Position[0], 0.002);
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    [Fact]
    public void No_field_of_a_report_has_more_than_six_numbers()
    {
        var rig = new Rig(RandomArms.Config(new Random(7), 7));
        Status status = rig.Sender.Query();
        Assert.Equal(7, status.Joints.Length);
        Assert.All(status.Fields, field => Assert.Matches(@"^[A-Za-z]+:-?[\d.]+(,-?[\d.]+){0,5}$", $"{field.Key}:{field.Value}"));
    }

    [Fact]
    public void Where_reports_a_named_point_in_any_frame()
    {
        var rig = new Rig(new RobotConfig(RobotConfig.Load("desk-arm").Text + "\n[[point]]\nname = \"Mark\"\nparent = \"base\"\nxyz = [100, 20, 0]\n", "a.toml"));
        Assert.Equal(["[POS:130.000,0.000,160.000,180.000,0.000,0.000]"], rig.Sender.Send("$Where=tool").Lines);
        Assert.Equal(["[POS:-30.000,-20.000,160.000,180.000,0.000,0.000]"], rig.Sender.Send("$where=mark,tool").Lines);
        Assert.Contains("'nowhere'", rig.Sender.Send("$Where=tool,nowhere").Message);
    }

    [Fact]
    public void Stats_counts_frames_and_overruns()
    {
        var rig = new Rig();
        rig.Simulation.Board.Clock.Spend(70_000_000);
        Assert.Matches(@"overruns=[23] .*worst_late_us=[45]\d{4} ", rig.Sender.Send("$Stats").Lines[0]);
    }

    [Fact]
    public void No_text_of_the_firmware_can_be_taken_for_a_reply()
    {
        using var module = Mono.Cecil.ModuleDefinition.ReadModule(typeof(Firmware.Loop.Controller).Assembly.Location);
        IEnumerable<string> texts = module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody)
            .SelectMany(method => method.Body.Instructions).Select(instruction => instruction.Operand).OfType<string>();
        Assert.Equal(["error:", "ok"], texts.Where(text => text.Contains("ok") || text.Contains("error")).Distinct().Order());
    }
}
