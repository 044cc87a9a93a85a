using ArmController.Client;
using ArmController.Firmware.Boards;
using ArmController.Firmware.Records;
using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Tests;

public class StoreTests
{
    private static readonly RobotConfig Arm = RobotConfig.Load("desk-arm");

    [Fact]
    public void A_blank_board_waits_for_a_push_and_gives_the_same_text_back()
    {
        var rig = new Rig(Arm, new SimulationOptions { Blank = true }, home: false);
        Assert.Contains("armctl push", rig.Sender.Send("$H").Message);
        Assert.Throws<LinkException>(() => BoardRecord.Pull(rig.Sender));
        RobotConfig config = new(Arm.Text + "# Größe ±1°\n", "a.toml");
        BoardRecord.Push(rig.Sender, config);
        Assert.Equal(config.Text, BoardRecord.Pull(rig.Sender));
        rig.Run("$H", "G0 X150");
    }

    [Theory]
    [InlineData(0xFF, 4096)]
    [InlineData(0x00, 4096)]
    [InlineData(0xFF, 3)]
    public void Flash_that_was_erased_or_never_written_holds_no_robot_and_takes_one(byte fill, int length)
    {
        var flash = new VirtualFlash();
        for (int slot = 0; slot < 3; slot++) flash.Save(slot, [.. Enumerable.Repeat(fill, length)]);
        var rig = new Rig(Arm, new SimulationOptions { Flash = flash, Blank = true }, home: false);
        Assert.Contains("armctl push", rig.Sender.Send("$H").Message);
        Assert.Equal(0, rig.Simulation.Robot.Pulse(0));
        Assert.DoesNotContain(rig.Received, line => line.Contains("would not start"));
        BoardRecord.Push(rig.Sender, Arm);
        rig.Run("$H");
    }

    [Fact]
    public void A_powered_robot_refuses_a_record_until_the_push_has_parked_it()
    {
        var rig = new Rig();
        rig.Run("G0 X150");
        Assert.Equal(8, rig.Sender.Send("$Push=100").Code);
        BoardRecord.Push(rig.Sender, Named("second"));
        Assert.Contains("second", rig.Sender.Send("$I").Lines[0]);
        Assert.Equal(0, rig.Simulation.Robot.Pose.Z * 1000, 3.0);
    }

    [Fact]
    public void A_push_does_not_drop_an_arm_that_holds_in_an_alarm()
    {
        var rig = new Rig(RobotConfig.Load("desk-arm-sensors"), new SimulationOptions { Faults = ["estop@0.1"] });
        rig.Sender.Pause(0.5);
        Assert.Contains("cannot park", Assert.Throws<LinkException>(() => BoardRecord.Push(rig.Sender, Arm)).Message);
        Assert.NotEqual(0, rig.Simulation.Robot.Pulse(1));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Losing_power_at_any_byte_of_a_write_leaves_the_old_or_the_new_record(bool overwritesInPlace)
    {
        byte[][] records = [Named("a").ToRecord(), Named("the-second").ToRecord(), Named("b").ToRecord(), Named("fourth").ToRecord()];
        VirtualBoard board = NewBoard();
        for (int i = 0; i < records.Length; i++)
        {
            byte[][] before = [board.Load(0), board.Load(1)];
            string old = NameOn(board);
            RecordStore.Save(board, records[i]);
            int slot = RecordStore.Load(board).Slot;
            byte[] written = board.Load(slot);
            string fresh = NameOn(board);
            Assert.NotEqual(old, fresh);
            Assert.Equal(before[1 - slot], board.Load(1 - slot));
            for (int cut = 0; cut <= written.Length; cut++)
            {
                board.Save(slot, [.. written[..cut], .. overwritesInPlace ? before[slot]?.Skip(cut) ?? [] : []]);
                Assert.Contains(NameOn(board), new[] { old, fresh });
            }

            board.Save(slot, written);
        }
    }

    [Fact]
    public void A_record_that_is_damaged_or_for_another_chip_leaves_the_old_one_in_force()
    {
        var rig = new Rig(home: false);
        byte[] damaged = Named("new").ToRecord();
        damaged[40] ^= 1;
        Assert.Equal(7, Send(rig, damaged).Code);
        var other = new RobotConfig("format = 1\n[board]\nchip = \"esp32-c3\"\n[[joint]]\nname = \"a\"\ndh = { a = 9 }\nlimits = [0, 9]\nservo = { pin = 3 }", "c3.toml");
        Assert.Contains("another chip", Assert.Throws<LinkException>(() => BoardRecord.Push(rig.Sender, other)).Message);
        Assert.Equal("desk-arm", NameOn(rig.Simulation.Board));
        rig.Run("$H");
    }

    [Fact]
    public void A_push_that_breaks_off_at_any_line_leaves_the_old_record_and_the_next_push_works()
    {
        byte[] record = Named("new").ToRecordWithSource();
        string[] lines = [$"$Push={record.Length}", .. record.Chunk(100).Select(chunk => $"$Push=+{Convert.ToHexString(chunk)}")];
        var rig = new Rig(home: false);
        for (int sent = 1; sent <= lines.Length; sent++)
        {
            rig.Run(lines[..sent]);
            Assert.Equal("desk-arm", NameOn(rig.Simulation.Board));
            rig.Sender.Reset();
            Assert.Equal(7, rig.Sender.Send("$Push").Code);
        }

        Assert.True(Send(rig, record).IsOk);
        Assert.Equal("new", NameOn(rig.Simulation.Board));
    }

    [Fact]
    public void The_longest_record_is_pushed_and_pulled_without_ever_being_in_the_heap()
    {
        var random = new Random(1);
        string noise = string.Concat(Enumerable.Range(0, 330).Select(_ => $"# {random.GetHexString(60)}\n"));
        RobotConfig config = new(Arm.Text + noise, "a.toml");
        Assert.InRange(config.ToRecordWithSource().Length, 13_000, Firmware.Records.Record.MaxLength);
        var rig = new Rig(Arm, Budgets.Metered(0), home: false);
        int before = rig.Simulation.Meter.Heap.Bytes, most = 0;
        rig.Simulation.FrameDone += _ => most = Math.Max(most, rig.Simulation.Meter.Heap.Bytes);
        BoardRecord.Push(rig.Sender, config);
        Assert.Equal(config.Text, BoardRecord.Pull(rig.Sender));
        Assert.InRange(most - before, 1024, 2048);
    }

    [Fact]
    public void A_record_that_will_not_start_gives_way_to_the_old_one_and_says_why()
    {
        var rig = new Rig(home: false);
        for (int attempt = 0; attempt < 3; attempt++)
        {
            var writer = new RecordWriter();
            Arm.Board.Write(writer);
            Named("broken").Model.Write(writer);
            writer.Begin(Section.Servos);
            writer.Byte(6);
            rig.Received.Clear();
            Assert.True(Send(rig, writer.Finish()).IsOk);
            rig.Sender.Pause(1);
            Assert.Contains(rig.Received, line => line.Contains("would not start (ArgumentException: a section ends early)"));
            Assert.Equal("desk-arm", NameOn(rig.Simulation.Board));
        }

        BoardRecord.Push(rig.Sender, Named("mended"));
        rig.Run("$H");
        Assert.Equal("mended", NameOn(rig.Simulation.Board));
    }

    private static RobotConfig Named(string name) => new(Arm.Text.Replace("name = \"desk-arm\"", $"name = \"{name}\""), "a.toml");

    private static VirtualBoard NewBoard() => new(Chip.Esp32, new VirtualClock(0), new VirtualFlash());

    private static string NameOn(Board board) => new RobotModel(RecordStore.Load(board)).Name;

    private static Reply Send(Rig rig, byte[] record)
    {
        rig.Run([$"$Push={record.Length}", .. record.Chunk(100).Select(chunk => $"$Push=+{Convert.ToHexString(chunk)}")]);
        return rig.Sender.Send("$Push");
    }
}
