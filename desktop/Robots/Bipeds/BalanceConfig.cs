using ArmController.Walking;

namespace ArmController.Robots;

/// <summary><c>biped.balance</c>, the ankles' gains in <c>biped.roll</c> and <c>biped.pitch</c>, and the hips' in <c>biped.brace</c>.</summary>
internal sealed class BalanceConfig
{
    /// <summary>A brace lasts so many time constants of the falling body, and fades in twice as many.</summary>
    private const double HoldTimeConstants = 3;

    private readonly bool on;
    private readonly double[] gains;
    private readonly int holdFrames;

    public BalanceConfig(RobotConfig config, ConfigTable biped, Biped legs, double straightHeight)
    {
        bool sensed = config.Section<ImuConfig>().Imu is not null;
        on = biped.Flag("balance", sensed);
        if (on && !sensed) throw biped.Error("balance", "needs an [imu] table");
        if (!sensed) config.Warnings.Add(config.Root.Describe("biped", "has no [imu], so the robot can neither balance nor notice a fall"));
        double period = 1.0 / config.Board.LoopHertz;
        gains = [.. ReadAnkle(biped.Table("roll"), period), .. ReadAnkle(biped.Table("pitch"), period), .. ReadBrace(biped.Table("brace"), legs, straightHeight)];
        holdFrames = (int)Math.Ceiling(HoldTimeConstants * Math.Sqrt(legs.Gains.Height / CartTable.Gravity) / period);
    }

    public void Write(RecordWriter writer)
    {
        writer.Flag(on);
        if (!on) return;
        writer.Floats(gains);
        writer.Int(holdFrames);
        writer.Int(2 * holdFrames);
    }

    /// <summary>By default the ankles give way to a sudden lean, which keeps the soles flat, and work against one that lasts.</summary>
    private static double[] ReadAnkle(ConfigTable table, double period) =>
    [
        table.Number("ankle_gain", -0.4, -3, 3),
        table.Number("ankle_damping", 0.03, -1, 1),
        table.Number("slope_gain", 1.1, 0, 20) * period,
        period / (period + table.Number("smoothing", 0.04, 0, 2)),
    ];

    private static double[] ReadBrace(ConfigTable table, Biped legs, double straightHeight)
    {
        // The robot tips while it braces, and the two angles together must not look like a fall.
        double mostAngle = Math.Round(double.RadiansToDegrees(legs.FallAngle) / 2), headroom = Math.Max(0, Math.Round((straightHeight - legs.TorsoZ) * 1000));
        return
        [
            double.DegreesToRadians(table.Number("rate", 30, 5, 1000)),
            double.DegreesToRadians(table.Number("angle", Math.Min(26, mostAngle), 0, mostAngle)),
            table.Number("roll_rise", 0.7 * headroom, 0, headroom) / 1000,
            table.Number("pitch_rise", 0.3 * headroom, 0, headroom) / 1000,
        ];
    }
}
