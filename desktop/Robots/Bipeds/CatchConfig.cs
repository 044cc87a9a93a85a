using ArmController.Walking;

namespace ArmController.Robots;

/// <summary>
/// <c>biped.catch_steps</c>, and the lunges of <c>biped.catch</c>. Each key has a value for ahead, for back and for aside.
/// </summary>
internal sealed class CatchConfig
{
    /// <summary>The robot that the defaults were tuned on, in MuJoCo: its thigh and shin in metres, and √(height / g) in seconds.</summary>
    private const double TunedLeg = 0.15, TunedTimeConstant = 0.114;

    /// <summary>Seconds, on that robot, for which a lunge is held, and in which the feet are then drawn in.</summary>
    private const double HoldSeconds = 0.9, DrawSeconds = 0.7;

    /// <summary>In the order of <see cref="LungeShape"/>.</summary>
    private static readonly (string Key, Unit Unit, double[] Standing, double[] Walking)[] Tuned =
    [
        ("reach", Unit.Length, [107, 132, 118], [107, 111, 86]),
        ("lift", Unit.Length, [30, 48, 13], [24, 47, 0]),
        ("shift", Unit.Length, [-26, 11, 42], [-11, 40, 38]),
        ("throw", Unit.Angle, [-13, -1, 2], [-13, -6, -10]),
        ("toe", Unit.Angle, [20, -7, 23], [13, -24, 20]),
        ("other_toe", Unit.Angle, [-10, -22, -1], [-9, -24, -13]),
        ("give", Unit.Gain, [0.086, -0.257, -0.579], [0.066, -0.284, -0.21]),
        ("damping", Unit.Gain, [0.032, 0.005, 0.002], [0.051, 0.0, 0.015]),
        ("out_seconds", Unit.Time, [0.123, 0.086, 0.02], [0.11, 0.063, 0.028]),
        ("down_seconds", Unit.Time, [0.179, 0.168, 0.183], [0.248, 0.138, 0.163]),
        ("torso_seconds", Unit.Time, [0.161, 0.151, 0.081], [0.135, 0.229, 0.075]),
        ("rate", Unit.Rate, [78, 41, 52], [112, 144, 68]),
        ("full_rate", Unit.Rate, [76, 106, 77], [163, 208, 147]),
    ];

    private readonly bool on;
    private readonly double size, pace, hertz;
    private readonly double[] shapes;

    public CatchConfig(RobotConfig config, ConfigTable biped, Biped legs)
    {
        on = biped.Flag("catch_steps", false);
        if (on && config.Section<ImuConfig>().Imu is null) throw biped.Error("catch_steps", "needs an [imu] table");
        size = (legs.Left.Thigh + legs.Left.Shin) / TunedLeg;
        pace = Math.Sqrt(legs.Gains.Height / CartTable.Gravity) / TunedTimeConstant;
        hertz = config.Board.LoopHertz;
        ConfigTable standing = biped.Table("catch").Table("standing"), walking = biped.Table("catch").Table("walking");
        double[][][] tables =
        [
            [.. Tuned.Select(row => Read(standing, row.Key, row.Unit, row.Standing))],
            [.. Tuned.Select(row => Read(walking, row.Key, row.Unit, row.Walking))],
        ];
        shapes = [.. from table in tables from way in Enumerable.Range(0, 3) from row in table select row[way]];
    }

    private enum Unit
    {
        Length,
        Angle,
        Gain,
        Time,
        Rate,
    }

    /// <summary>Writes what the firmware's <c>BipedSettings</c> reads.</summary>
    public void Write(RecordWriter writer)
    {
        writer.Flag(on);
        if (!on) return;
        writer.Floats(shapes);
        writer.Int((int)Math.Ceiling(HoldSeconds * pace * hertz));
        writer.Int((int)Math.Ceiling(DrawSeconds * pace * hertz));
    }

    /// <summary>The defaults grow with the robot's legs, and slow down with its height.</summary>
    private double[] Read(ConfigTable table, string key, Unit unit, double[] tuned)
    {
        (double scale, double least, double most, double factor) = unit switch
        {
            Unit.Length => (size, -1000 * TunedLeg * size, 1000 * TunedLeg * size, 0.001),
            Unit.Angle => (1, -45, 45, Math.PI / 180),
            Unit.Gain => (1, -1, 1, 1),
            Unit.Time => (pace, 0.01, HoldSeconds * pace, hertz),
            _ => (1 / pace, 5, 1000, Math.PI / 180),
        };
        return [.. table.Numbers(key, 3, [.. tuned.Select(value => value * scale)], least, most).Select(value => value * factor)];
    }
}
