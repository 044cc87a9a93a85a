using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;
using Vector3 = System.Numerics.Vector3;

namespace ArmController.Tests;

public class MotionBudgetTests(ITestOutputHelper output)
{
    public static TheoryData<string> Arms => [.. TestArms.Bundled];

    [Theory]
    [MemberData(nameof(Arms))]
    public void Streaming_and_polling_keep_to_the_budgets_and_a_slow_board_misses_no_frame(string robot)
    {
        Rig rig = Stream(RobotConfig.Load(robot), 1500);
        Assert.Equal(0, rig.Simulation.Meter.MissedFrames);
        rig.AssertBudgets();
    }

    [Theory]
    [InlineData("desk-arm-sensors")]
    [InlineData("seven-joint")]
    public void A_quick_board_misses_no_frame_at_100_Hz(string robot)
    {
        string text = RobotConfig.Load(robot).Text.Replace("loop_hz = 50", "", StringComparison.Ordinal).Replace("\n[board]", "\n[board]\nloop_hz = 100", StringComparison.Ordinal);
        Rig rig = Stream(new RobotConfig(text, robot), 500);
        Assert.Equal(100, rig.Config.Board.LoopHertz);
        Assert.Equal(0, rig.Simulation.Meter.MissedFrames);
        rig.AssertBudgets();
    }

    [Fact]
    public void A_floor_and_eight_boxes_keep_to_the_budgets()
    {
        string boxes = string.Concat(Enumerable.Range(0, MotionConfig.MaxBoxes).Select(i => $"[[keep_out]]\nmin = [{40 * i}, -300, -20]\nmax = [{40 * i + 30}, 300, -10]\n"));
        Stream(TestArms.With("desk-arm", "[motion]\nfloor = -50\n" + boxes), 1000).AssertBudgets();
    }

    [Theory]
    [InlineData("desk-arm", false, 1.0, 100)]
    [InlineData("desk-arm-sensors", false, 1.0, 100)]
    [InlineData("so-101", false, 1.0, 100)]
    [InlineData("braccio", false, 1.0, 100)]
    [InlineData("seven-joint", false, 0.5, 400)]
    [InlineData("desk-arm", true, 0.5, 100)]
    [InlineData("desk-arm-sensors", true, 0.5, 100)]
    [InlineData("so-101", true, 0.5, 100)]
    [InlineData("braccio", true, 0.5, 100)]
    [InlineData("seven-joint", true, 0.5, 400)]
    public void A_G0_starts_soon_after_its_last_byte(string robot, bool clearance, double quantile, double milliseconds)
    {
        var random = new Random(6);
        var rig = new Rig(clearance ? RobotConfig.Load(robot) : TestArms.Bare(robot), Budgets.Metered());
        rig.Poll();
        List<double> waits = [];
        while (waits.Count < 100)
        {
            string line = "G0 " + RandomArms.Words(rig.PoseAt(RandomArms.Values(random, rig.Config.Joints, 0.8)));
            float[] before = rig.Targets;
            double lastByte = rig.Simulation.Time + (line.Length + 1) * 10.0 / 115200;
            bool refused = false;
            rig.Sender.Post(line, reply => Assert.True(!(refused = !reply.IsOk) || clearance, reply.Message));
            rig.Sender.WaitUntil(() => refused || !rig.Targets.SequenceEqual(before));
            if (!rig.Targets.SequenceEqual(before)) waits.Add(1000 * (rig.Simulation.Meter.StepEnd - lastByte));
            rig.Sender.WaitForReplies();
            rig.Run("$X", "G4 P0");

            // The next line comes at any moment between two frames.
            rig.Simulation.Board.Clock.WaitUntil(1000 * (rig.Simulation.Firmware.FrameStart + random.Next(19000)));
        }

        waits.Sort();
        output.WriteLine($"{robot}{(clearance ? ", with clearance" : "")}: median {waits[50]:F0} ms, worst {waits[^1]:F0} ms");
        Assert.InRange(waits[(int)(quantile * 99.5)], 0, milliseconds);
    }

    /// <summary>Every kind of move about the park pose, with blends, holds and overrides, sent as fast as the line takes it.</summary>
    private Rig Stream(RobotConfig config, int opcodeNanoseconds)
    {
        var random = new Random(1);
        var rig = new Rig(config, Budgets.Metered(opcodeNanoseconds));
        rig.Simulation.Meter.Reset();
        rig.Poll();
        float[] Near(double share) => [.. config.Joints.Select(joint => joint.Park).Zip(RandomArms.Values(random, config.Joints), (a, b) => (float)(a + (b - a) * share))];
        int accepted = 0, sent = 0;
        void Post(string line)
        {
            sent++;
            rig.Sender.Post(line, reply => accepted += reply.IsOk ? 1 : 0);
        }

        for (int round = 0; round < 6; round++)
        {
            Transform start = rig.PoseAt(Near(0.2));
            Vector3 centre = start.Millimetres();
            rig.Sender.Post("$X");
            rig.Sender.Post($"G64 P{round % 3 * 2}.05");
            Post(rig.MoveTo(Near(0.3)));
            Post("G0 " + RandomArms.Words(start));
            for (int i = 1; i <= 40; i++)
            {
                Post(FormattableString.Invariant($"G1 X{centre.X + 8 * Math.Sin(i * 0.2):F3} Y{centre.Y + 8 - 8 * Math.Cos(i * 0.2):F3} F{3000 << round % 3}"));
            }

            Post(FormattableString.Invariant($"G2 X{centre.X + 8 * Math.Sin(8):F3} I-5 J-5"));
            for (int i = 0; i < 4; i++) Post($"G1 {RandomArms.Words(rig.PoseAt(Near(0.2)))} F20000");
            rig.Sender.Link.Write([(byte)'!', 0x91]);
            rig.Sender.Pause(0.2);
            rig.Sender.Link.Write("~");
            rig.Run("G4 P0", "$X");
            rig.Twist(MotionRig.List([random.Between(-30, 30), random.Between(-30, 30), -10, 0, 5, 5]), 0.6);
            rig.Run("G4 P0");
            Post("$J=G91 X5 Y5 F3000");
            Post("$J=G91X1Y1Z0A1B1C1F900");
            rig.Run("G4 P0", "$X");
            Post("G91 G1X-1Y-1Z0A-1B-1C-1");
            rig.Sender.Post("G90");
            rig.Run("G4 P0");
        }

        output.WriteLine($"{config.Name}, {accepted} of {sent} moves: {rig.Simulation.Meter.Summary()}");
        Assert.InRange(accepted, sent / 2, sent);
        rig.AssertWithinLimits();
        return rig;
    }
}
