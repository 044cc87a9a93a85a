using ArmController.Walking;

namespace ArmController.Robots;

/// <summary><c>biped.catch_steps</c>, and the lunges of <c>biped.catch</c>.</summary>
internal sealed class CatchConfig
{
    /// <summary>The robot that the defaults were tuned on: its thigh and shin in metres, and √(height / g) in seconds.</summary>
    private const double TunedLeg = 0.15, TunedTimeConstant = 0.114;

    /// <summary>Seconds, on that robot, for which a lunge is held, and in which the feet are then drawn in.</summary>
    private const double HoldSeconds = 0.9, DrawSeconds = 0.7;

    private static readonly Tuned Ahead = new(124, 34, -25, -13, 14, -24, 0.18, 0.033, [0.12, 0.24, 0.1], [60, 115], [110, 120]);
    private static readonly Tuned Back = new(95, 38, 0, -9, -16, -21, -0.35, -0.06, [0.04, 0.18, 0.22], [60, 115], [110, 120]);
    private static readonly Tuned Aside = new(123, 13, 33, 1, 21, 2, -0.47, -0.009, [0.02, 0.18, 0.08], [50, 70], [90, 100]);

    private readonly bool on;
    private readonly double size, pace, hertz;
    private readonly double[] numbers;

    public CatchConfig(RobotConfig config, ConfigTable biped, Biped legs)
    {
        on = biped.Flag("catch_steps", false);
        size = (legs.Left.Thigh + legs.Left.Shin) / TunedLeg;
        pace = Math.Sqrt(legs.Gains.Height / CartTable.Gravity) / TunedTimeConstant;
        hertz = config.Board.LoopHertz;
        ConfigTable table = biped.Table("catch");
        numbers = [.. Read(table.Table("ahead"), Ahead), .. Read(table.Table("back"), Back), .. Read(table.Table("aside"), Aside)];
    }

    /// <summary>Writes what the firmware's <c>BipedSettings</c> reads.</summary>
    public void Write(RecordWriter writer)
    {
        writer.Flag(on);
        if (!on) return;
        writer.Floats(numbers);
        writer.Int((int)Math.Ceiling(HoldSeconds * pace * hertz));
        writer.Int((int)Math.Ceiling(DrawSeconds * pace * hertz));
    }

    /// <summary>In the order of <see cref="LungeShape"/>.</summary>
    private double[] Read(ConfigTable table, Tuned tuned)
    {
        double Length(string key, double usual, double least) => table.Number(key, usual * size, least * size, 1000 * TunedLeg * size) / 1000;
        double Angle(string key, double usual) => double.DegreesToRadians(table.Number(key, usual, -45, 45));
        IEnumerable<double> Rates(string key, double[] usual) =>
            table.Numbers(key, 2, [.. usual.Select(rate => rate / pace)], 5, 1000).Select(double.DegreesToRadians);
        return
        [
            Length("reach", tuned.Reach, 0), Length("lift", tuned.Lift, 0), Length("shift", tuned.Shift, -1000 * TunedLeg),
            Angle("throw", tuned.Throw), Angle("toe", tuned.Toe), Angle("other_toe", tuned.OtherToe),
            table.Number("give", tuned.Give, -1, 1), table.Number("damping", tuned.Damping * pace, -1, 1),
            .. table.Numbers("seconds", 3, [.. tuned.Seconds.Select(seconds => seconds * pace)], 0.01, HoldSeconds * pace).Select(seconds => seconds * hertz),
            .. Rates("rate", tuned.Rate), .. Rates("full_rate", tuned.FullRate),
        ];
    }

    private sealed record Tuned(
        double Reach, double Lift, double Shift, double Throw, double Toe, double OtherToe, double Give, double Damping,
        double[] Seconds, double[] Rate, double[] FullRate);
}
