using static System.FormattableString;

namespace ArmController.Robots;

/// <summary>The parts that feed the servos, sized by rules of thumb from their stall current.</summary>
internal sealed class ServoPower
{
    private static readonly double[] Fuses = [2, 3, 5, 7.5, 10, 15, 20, 25, 30, 40];
    private static readonly int[] Capacitors = [470, 1000, 2200, 4700];

    public ServoPower(RobotConfig config)
    {
        SupplyConfig supply = config.Section<SupplyConfig>();
        double amperes = supply.Amperes ?? Math.Ceiling(supply.StallCurrent), most = Math.Min(amperes, supply.StallCurrent);
        Supply = (supply.Volts is { } volts ? Invariant($"{volts:0.#} V") : "5 to 6 V") + Invariant($", {amperes:0.#} A");
        double fuse = Fuses.FirstOrDefault(size => size >= most, Math.Ceiling(most));
        Fuse = Invariant($"{fuse} A fuse");
        int microfarads = Capacitors.FirstOrDefault(size => size >= 200 * most, Capacitors[^1]);
        Capacitor = Invariant($"{microfarads} µF, {(supply.Volts > 15 ? 50 : supply.Volts > 9 ? 25 : 16)} V");
        Wire = fuse switch { <= 5 => "0.5 mm² (AWG 20)", <= 10 => "1.5 mm² (AWG 16)", <= 20 => "2.5 mm² (AWG 14)", _ => "6 mm² (AWG 10)" };
        Switch = config.Section<SafetyConfig>().EstopPin is null ? "emergency stop: cuts the power" : "power switch";
        Amperes = fuse;
    }

    public string Supply { get; }

    public string Fuse { get; }

    public string Capacitor { get; }

    public string Wire { get; }

    public string Switch { get; }

    /// <summary>What the fuse lets through.</summary>
    public double Amperes { get; }
}
