using ArmController.Firmware.Records;

namespace ArmController.Robots;

/// <summary><c>board.estop_pin</c> and <c>[safety]</c>.</summary>
internal sealed class SafetyConfig : ConfigSection
{
    public SafetyConfig(RobotConfig config)
    {
        if (config.Board.Table.Has("estop_pin")) EstopPin = config.Board.ClaimPin(config.Board.Table, "estop_pin", PinUse.Input, "the emergency stop");
        ConfigTable table = config.Root.Table("safety");
        RelaxOnAlarm = table.Choice("on_alarm", ["hold", "relax"], 0) == 1;
        FollowingError = table.Number("following_error", 15, 1, 360);
        Stall = table.Number("stall", 4, 0.5, 360);
        Overruns = table.Integer("overruns", 40, 0, 50);
    }

    /// <summary>The pin that a normally closed switch holds at ground.</summary>
    public int? EstopPin { get; }

    public bool RelaxOnAlarm { get; }

    /// <summary>How far a joint may be from its target, in degrees or millimetres.</summary>
    public double FollowingError { get; }

    /// <summary>How far a servo may be driven while its joint does not move, in degrees or millimetres.</summary>
    public double Stall { get; }

    /// <summary>How many of 50 frames may overrun; zero never raises the alarm.</summary>
    public int Overruns { get; }

    public override void Write(RecordWriter writer)
    {
        writer.Begin(Section.Safety);
        writer.Int(EstopPin ?? -1);
        writer.Flag(RelaxOnAlarm);
        writer.Floats(FollowingError, Stall);
        writer.Byte(Overruns);
    }
}
