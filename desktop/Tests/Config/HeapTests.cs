using ArmController.Firmware.Boards;
using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Tests;

public class HeapTests
{
    private const string OneJoint = "[[joint]]\nname = 'a'\ndh = { a = 90 }\nlimits = [0, 90]\nservo = { pin = 4 }\n";

    /// <summary>The kilobytes are those of docs/results/memory.md.</summary>
    [Theory]
    [InlineData("desk-arm-sensors", 76)]
    [InlineData("biped-12", 75)]
    public void The_estimate_is_near_what_the_interpreter_was_measured_to_need(string robot, int kilobytes) =>
        Assert.Equal(kilobytes, new Simulation(RobotConfig.Load(robot)).Heap.Needed / 1024.0, 3.0);

    [Theory]
    [InlineData("esp32", false)]
    [InlineData("esp32-s3", false)]
    [InlineData("esp32-c3", true)]
    public void Check_estimates_the_heap_and_warns_of_a_chip_that_has_too_little(string chip, bool warns)
    {
        using var armctl = new Armctl();
        File.WriteAllText(armctl.PathOf("a.toml"), $"format = 1\n[board]\nchip = '{chip}'\n{OneJoint}");
        var result = armctl.Run("check", "a.toml");
        Assert.Equal(0, result.Status);
        Assert.Matches(@"heap: an estimated \d\d KB", result.Out);
        Assert.Equal(warns, result.Error.Contains("a.toml:3: 'board.chip' has a heap of about 54 KB"));
    }

    [Fact]
    public void The_virtual_boards_free_heap_follows_from_its_robot_and_its_chip()
    {
        static int Free(string robot)
        {
            string line = new Rig(RobotConfig.Load(robot), home: false).Sender.Send("$Stats").Lines.Single(each => each.Contains("free_bytes"));
            return int.Parse(line.Split('=', ']')[1], System.Globalization.CultureInfo.InvariantCulture);
        }

        Assert.InRange(Free("desk-arm-sensors"), 30 * 1024, Free("planar-arm") - (8 * 1024));
        Assert.True(Free("desk-arm-s3") > HeapEstimate.Of(Chip.Esp32));
    }
}
