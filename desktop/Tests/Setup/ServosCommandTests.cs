using ArmController.Cli;
using ArmController.Client;
using ArmController.Setup;
using ArmController.Simulator;

namespace ArmController.Tests;

public class ServosCommandTests
{
    private readonly VirtualSts3215[] servos = [new(1, () => 2048), new(2, () => 3000), new(253, () => 4095)];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void It_lists_every_servo_with_what_LeRobot_has_stored(bool echoes)
    {
        servos[1].Store(ServoBus.LowestGoal, 0xEE, 0x02, 0x7A, 0x0D);
        servos[1].Store(ServoBus.HomingOffset, 0xF2, 0x0B);
        servos[1].Store(ServoBus.OverloadTorque, 25);
        (int status, string text) = Manage(echoes: echoes);
        Assert.Equal((0, 4), (status, text.Trim().Split('\n').Length));
        Assert.Matches(@"2  STS3215 +3000 +750 to 3450 +-1010 +25 % +7.4 +30  off", text);
        Assert.Matches(@"253  STS3215 +4095 +0 to 4095", text);
    }

    [Fact]
    public void Positions_are_read_in_one_exchange_and_one_that_cannot_be_true_is_left_out()
    {
        CountTurns(servos[1]);
        using var adapter = new ServoAdapter(servos);
        Assert.Equal([2048, null, null, 4095], new ServoBus(adapter).ReadPositions([1, 2, 7, 253]));
    }

    [Fact]
    public void A_new_id_and_a_repair_outlast_the_power()
    {
        CountTurns(servos[1]);
        servos[2].Store(ServoBus.Mode, 1);
        servos[2].Store(ServoBus.HighestGoal, 0, 0);
        (int status, string text) = Manage();
        Assert.Equal(1, status);
        Assert.Matches(@"(?s)-1096.*id 2 counts whole turns.*id 253 is in mode 1.*--repair", text);

        Assert.Equal(0, Manage((1, 6), repair: true).Status);
        foreach (VirtualSts3215 servo in servos) servo.Reset();
        Assert.Equal([6, 2, 253], servos.Select(servo => servo.Id));
        Assert.Matches(@"2  STS3215 +3000 +0 to 4095 +1500", Manage().Text);
        Assert.Equal(0, Manage().Status);
    }

    [Theory]
    [InlineData(9, 3, "no servo has id 9")]
    [InlineData(1, 2, "has id 2 already")]
    [InlineData(2, 3, "is holding a position")]
    [InlineData(253, 3, "no STS3215")]
    public void A_change_of_id_that_would_do_harm_is_refused(int old, int wanted, string words)
    {
        servos[1].Write(ServoBus.TorqueEnable, [1]);
        servos[2].Store(ServoBus.Model, 0x04, 0x05);
        Assert.Contains(words, Assert.Throws<LinkException>(() => Manage((old, wanted))).Message);
        Assert.Equal([1, 2, 253], servos.Select(servo => servo.Id));
    }

    [Fact]
    public void Two_new_servos_on_one_id_are_not_both_renamed()
    {
        servos[1].Store(ServoBus.Id, 1);
        Assert.Contains("one at a time", Assert.Throws<LinkException>(() => Manage((1, 6))).Message);
        Assert.Equal([1, 1, 253], servos.Select(servo => servo.Id));
    }

    [Theory]
    [InlineData("Serial ports here")]
    [InlineData("such as 1:6", "--set-id", "1:254")]
    [InlineData("such as 1:6", "--set-id", "6")]
    [InlineData("must be a speed", "--baud", "0")]
    public void Bad_usage_is_named(string words, params string[] args)
    {
        using var armctl = new Armctl();
        CliResult result = armctl.Run(["servos", .. args]);
        Assert.Equal(2, result.Status);
        Assert.Contains(words, result.Error);
    }

    /// <summary>With an offset of 1500, a shaft at 3000 counts then reads -1096.</summary>
    private static void CountTurns(VirtualSts3215 servo)
    {
        servo.Store(ServoBus.Phase, 0x1C);
        servo.Store(ServoBus.HomingOffset, 0xDC, 0x05);
    }

    private (int Status, string Text) Manage((int, int)? change = null, bool repair = false, bool echoes = false)
    {
        using var adapter = new ServoAdapter(servos) { Bus = { Echoes = echoes } };
        using var output = new StringWriter(System.Globalization.CultureInfo.InvariantCulture);
        var bus = new ServoBus(adapter);
        return (ServosCommand.Manage(bus, bus.Scan(), change, repair, output), output.ToString());
    }
}
