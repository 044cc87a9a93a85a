using ArmController.Replay;
using ArmController.Robots;
using ArmController.Setup;

namespace ArmController.Tests;

public class NanoClrTests(ITestOutputHelper output)
{
    private static readonly string[] Moves = ["G0 X150 Y40 Z120", "G1 X150 Y-30 Z100 F3000"];

    [Fact]
    public void Homing_a_rapid_and_a_line_give_the_same_targets_as_on_the_desktop() =>
        NanoClr.AssertSame(RobotConfig.Load("desk-arm"), rig => rig.Run(["$H", .. Moves]), Budgets.Metered());

    [Fact]
    public void The_firmware_packs_against_the_real_libraries_and_all_of_it_links()
    {
        var application = NanoProject.Load(Repo.PathOf(NanoProject.Application));
        string[] packed = NanoClr.Build(application);
        foreach (string path in packed.TakeLast(4)) output.WriteLine($"{Path.GetFileName(path)}: {new FileInfo(path).Length} bytes, {ByteCode(path)} of 65535 bytes of code");
        output.WriteLine($"image: {NanoBuilder.Image(packed).Length} bytes");

        // It says so once every reference is resolved. Main cannot get far, because this interpreter has no ESP32 drivers.
        Assert.Contains("Ready.", NanoClr.Run(application));
        Assert.DoesNotContain("Ready.", NanoClr.Run(application with { References = application.References[1..] }));
    }

    [Theory]
    [InlineData("desk-arm", "biped-12", "walking")]
    [InlineData("biped-12", "desk-arm", "arms")]
    public void An_image_for_one_robot_links_and_refuses_a_record_that_needs_what_it_left_out(string robot, string other, string part)
    {
        var config = RobotConfig.Load(robot);
        string without = ImageParts.Unused(config);
        NanoProject image = ImageParts.For(NanoProject.Load(Repo.PathOf(NanoProject.Application)), config);
        Assert.DoesNotContain(NanoClr.Build(image, without), path => Path.GetFileName(path).Contains(without));
        Assert.Contains("Ready.", NanoClr.Run(image, without));

        string[] said = NanoClr.Meet(image, without, RobotConfig.Load(other).ToRecord());
        output.WriteLine(string.Join('\n', said));
        Assert.Equal(2, said.Count(line => line.Contains($"needs the part for {part}, which was left out")));
        Assert.Contains("error:7", said);
        Assert.Contains("still in force", said);
    }

    [Fact]
    public void The_hardware_tests_pass_under_the_real_launcher()
    {
        string[] results = [.. NanoClr.Run(NanoProject.Load(Repo.PathOf("hardware-tests/ArmController.HardwareTests.nfproj"))).Where(line => line.StartsWith("Test ", StringComparison.Ordinal))];
        output.WriteLine(string.Join('\n', results));
        Assert.DoesNotContain(results, line => line.StartsWith("Test failed", StringComparison.Ordinal));
        Assert.Equal(HardwareLogicTests.Names.Count, results.Count(line => line.StartsWith("Test passed", StringComparison.Ordinal)));
        Assert.Contains(results, line => line.StartsWith("Test skipped", StringComparison.Ordinal) && line.Contains("needs an ESP32"));
    }

    [Fact]
    public void A_replay_on_the_desktop_is_exact_and_a_changed_tape_is_noticed()
    {
        var recording = new Recording(RobotConfig.Load("desk-arm"));
        recording.Rig.Run(["$H", .. Moves]);
        byte[][] parts = recording.Parts;
        Assert.Equal(0, recording.Compare(Play(parts)));

        // The serial bytes lie on the tape as they are.
        parts[0][parts[0].AsSpan().IndexOf("Y40"u8) + 1] = (byte)'3';
        Assert.Throws<Xunit.Sdk.FailException>(() => recording.Compare(Play(parts)));
    }

    /// <summary>The size of the byte code table, from the offsets in the header. Its 16-bit addresses limit an assembly.</summary>
    private static int ByteCode(string path) => File.ReadAllBytes(path) is var pe ? BitConverter.ToInt32(pe, 96) - BitConverter.ToInt32(pe, 92) : 0;

    private static List<string> Play(byte[][] parts)
    {
        List<string> printed = [];
        Player.Play(parts, printed.Add);
        return printed;
    }
}
