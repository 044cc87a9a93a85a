using static System.FormattableString;

namespace ArmController.Robots;

/// <summary><c>[supply]</c>: what powers the servos, and whether it is enough for them.</summary>
internal sealed class SupplyConfig : ConfigSection
{
    /// <summary>Sellers' ratings. The STS3215 is left out, because a 7.4 V and a 12 V version share its name.</summary>
    private static readonly Dictionary<string, (double Low, double High)> RatedVolts = new()
    {
        ["sg90"] = (4.8, 6),
        ["mg90s"] = (4.8, 6.6),
        ["mg996r"] = (4.8, 7.2),
        ["ds3218"] = (4.8, 6.8),
    };

    public SupplyConfig(RobotConfig config)
    {
        IReadOnlyList<ServoSpec> servos = config.Section<ServoConfig>().All;
        ConfigTable table = config.Root.Table("supply");
        Volts = table.Has("volts") ? table.Number("volts", null, 3, 30) : null;
        Amperes = table.Has("amps") ? table.Number("amps", null, 0.1, 200) : null;
        StallCurrent = Math.Round(servos.Sum(servo => servo.Model.StallCurrent), 2);
        if (StallCurrent > Amperes)
        {
            string guess = servos.Any(servo => servo.Model.Name.Length == 0 && !servo.Table.Has("stall_current")) ? " (taking each with no 'model' for an MG996R)" : "";
            config.Warnings.Add(table.Describe("amps", Invariant($"is {Amperes}, but the servos' stall current adds up to {StallCurrent} A{guess}; under load the voltage may collapse and the robot fall")));
        }

        foreach (string model in servos.Select(servo => servo.Model.Name).Distinct())
        {
            if (RatedVolts.TryGetValue(model, out (double Low, double High) rated) && (Volts < rated.Low || Volts > rated.High))
            {
                config.Warnings.Add(table.Describe("volts", Invariant($"is {Volts}, but the {model.ToUpperInvariant()} is rated for {rated.Low} to {rated.High} V")));
            }
        }
    }

    public double? Volts { get; }

    public double? Amperes { get; }

    /// <summary>Amperes with every servo stalled at once.</summary>
    public double StallCurrent { get; }
}
