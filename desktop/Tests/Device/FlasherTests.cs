using ArmController.Client;
using ArmController.Firmware.Records;
using ArmController.Robots;
using ArmController.Setup;
using ArmController.Simulator;

namespace ArmController.Tests;

public sealed class FlasherTests : IDisposable
{
    private const string Classic = "ESP32 (ESP32-D0WD-V3 (revision v3.1))";

    private readonly Armctl folder = new();
    private readonly StringWriter log = new();
    private readonly NanoffStandIn board;

    public FlasherTests()
    {
        board = new NanoffStandIn(log);
        File.WriteAllBytes(Image, NanoffStandIn.Image(NanoffStandIn.Firmware));
    }

    private string Image => folder.PathOf("app.bin");

    public void Dispose()
    {
        folder.Dispose();
        log.Dispose();
    }

    [Theory]
    [InlineData("ESP32-S3 (ESP32-S3 (QFN56) (revision v0.2))", 8, "ESP32_S3_OCTAL 1.17.0.257")]
    [InlineData("ESP32-S3 (ESP32-S3 (QFN56) (revision v0.2))", 2, "ESP32_S3_QUAD 1.17.0.257")]
    [InlineData("ESP32-S3 (ESP32-S3 (QFN56) (revision v0.2))", 0, "ESP32_S3_OCTAL 1.17.0.257")]
    [InlineData("ESP32-C3 (ESP32-C3 (QFN32) (revision v0.4))", 0, "ESP32_C3 1.17.0.257")]
    [InlineData(Classic, 0, "ESP32_REV0 1.17.0.339")]
    [InlineData(Classic, 4, "ESP32_PSRAM_REV3 1.17.0.339")]
    [InlineData("ESP32 (ESP32-D0WDQ6 (revision v1.0))", 4, "ESP32_PSRAM_REV0 1.17.0.257")]
    public void The_chip_and_its_PSRAM_choose_the_runtime_and_a_small_heap_is_warned_of(string chip, int psram, string runtime)
    {
        (board.Chip, board.Psram, board.Windows) = (chip, psram, psram == 4);
        Assert.Equal(runtime, new Flasher(board, log).Flash(Image).ToString());
        Assert.Equal(NanoffStandIn.Firmware, board.Deployed);
        Assert.Equal(psram == 0, log.ToString().Contains("heap"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Versions_that_are_gone_or_do_not_fit_are_passed_over(bool windows)
    {
        board.Windows = windows;
        board.Published.Clear();
        (board.Published["1.17.0.99"], board.Published["1.17.1.5"], board.Published["2.0.0.1"]) = (0xB798CE30, 0x1234, 0xB798CE30);
        Assert.Equal("1.17.0.99", new Flasher(board, log).Flash(Image).Version);
        Assert.Matches("(?s)257: it is not published.*1.17.1.5: its System.IO.Ports has the native checksum 00001234", log.ToString());
    }

    [Fact]
    public void Nothing_is_deployed_on_a_runtime_that_would_pass_over_it()
    {
        board.Published["1.17.0.257"] = board.Published["1.17.0.339"] = 7;
        Assert.Contains("no runtime was found", Refusal(new Flasher(board, log)));
        Assert.Contains("without --keep-runtime", Refusal(new Flasher(board, log) { KeepRuntime = true }));
        Assert.Contains("1.16.0.1: it is not published", Refusal(new Flasher(board, log) { Version = "1.16.0.1" }));
        Assert.Empty(board.Deployed);
    }

    [Fact]
    public void A_robot_or_a_runtime_for_another_chip_is_refused_with_the_board_untouched()
    {
        board.Runtime = ("ESP32_S3_OCTAL", "1.17.0.257");
        var arm = RobotConfig.Load("desk-arm");
        Assert.Contains("an ESP32-S3, but desk-arm is for an ESP32.", Refusal(new Flasher(board, log) { Robot = arm }));
        Assert.Contains("an ESP32-S3, but desk-arm", Refusal(new Flasher(board, log) { Robot = arm, KeepRuntime = true }));
        Assert.Contains("another chip", Refusal(new Flasher(board, log) { Target = "ESP32_REV0" }));
        board.Chip = "ESP32-C6 (ESP32-C6 (QFN40) (revision v0.1))";
        Assert.Contains("this is an ESP32-C6", Refusal(new Flasher(board, log)));
        Assert.All(board.Calls, call => Assert.Matches("--devicedetails --serialport [^ ]+ --suppress", call));
    }

    [Fact]
    public void Without_the_internet_a_working_board_keeps_its_runtime()
    {
        (board.Chip, board.Offline, board.Runtime) = (Classic, true, ("ESP32_REV0", "1.17.0.339"));
        Assert.Contains("could not be downloaded", Refusal(new Flasher(board, log)));
        Assert.NotNull(board.Runtime);
    }

    [Theory]
    [InlineData("--platform", 4005, "dialout")]
    [InlineData("--platform", 4000, "hold BOOT")]
    [InlineData("--platform", 9000, "Install nanoff 2.5")]
    [InlineData("--update", 4001, "size of flash")]
    [InlineData("--nanodevice", 2001, "No nanoFramework answers")]
    [InlineData("--filedeployment", 0, "did not store the robot")]
    [InlineData("--deploy", 2002, "E2002")]
    [InlineData("--deploy", 0, "has not loaded ArmController.Esp32")]
    public void Each_failure_is_put_in_words_even_if_nanoff_reports_success(string option, int code, string words)
    {
        (board.Chip, board.Failure) = (Classic, (option, code));
        Assert.Contains(words, Refusal(new Flasher(board, log) { Robot = RobotConfig.Load("desk-arm") }));
    }

    /// <summary>
    /// Waveshare's servo board has its bus on the pins at which a board with no robot listens, so it can take no first push.
    /// </summary>
    [Fact]
    public void The_board_starts_with_the_robot_whatever_it_held_and_on_whichever_pins()
    {
        var old = new VirtualBoard(Firmware.Boards.Chip.Esp32, new VirtualClock(0), board.Storage);
        for (int i = 0; i < 5; i++)
        {
            RecordStore.Save(old, RobotConfig.Load("mearm").ToRecord());
            if (i < 2) RecordStore.Reject(old, "no heap");
        }

        string text = RobotConfig.Load("so-101").Text.Replace("tx_pin = 23", "tx_pin = 19").Replace("rx_pin = 4", "rx_pin = 18");
        var config = new RobotConfig(text.Replace("[board]", "[board]\ntx_pin = 21\nrx_pin = 22"), "waveshare.toml");
        board.Chip = Classic;
        new Flasher(board, log) { Robot = config }.Flash(Image);

        var rig = new Rig(config, new SimulationOptions { Flash = board.Storage, Blank = true });
        Assert.Equal(config.Text, BoardRecord.Pull(rig.Sender));
        Assert.DoesNotContain(rig.Received, line => line.Contains("would not start"));
    }

    [Fact]
    public void An_image_is_read_whole_or_not_at_all()
    {
        byte[] image = NanoffStandIn.Image(NanoffStandIn.Firmware);
        for (int length = 0; length < 400; length++)
        {
            Assert.Equal(length == 200, PackedAssembly.ReadAll(image.AsSpan(0, length)) is not null);
        }

        var random = new Random(1);
        for (int i = 0; i < 2000; i++)
        {
            byte[] damaged = [.. image];
            damaged[random.Next(200)] = (byte)random.Next(256);
            Assert.InRange(PackedAssembly.ReadAll(damaged)?.Length ?? 4, 4, 4);
        }
    }

    [Fact]
    public void The_real_libraries_are_read_with_the_checksums_that_the_runtime_has()
    {
        string[] names = ["mscorlib", "System.IO.Streams", "System.IO.Ports"];
        byte[] image = NanoBuilder.Image(names.Select(NanoClr.Tools.Library).Select(NanoTools.PackedPath));
        Assert.Equal([new(names[0], 0x1549C856), new(names[1], 0), new(names[2], 0xB798CE30)], PackedAssembly.ReadAll(image));
    }

    private string Refusal(Flasher flasher) => Assert.Throws<LinkException>(() => flasher.Flash(Image)).Message;
}
