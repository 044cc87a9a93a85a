namespace ArmController.Robots;

/// <summary>The keys of <c>[virtual]</c> that only <c>--physics</c> reads. None of them reaches the board.</summary>
internal sealed class PhysicsConfig : ConfigSection
{
    public PhysicsConfig(RobotConfig config)
    {
        ConfigTable table = config.Root.Table("virtual");
        FloorFriction = table.Number("floor_friction", 0.6, 0.01, 3);
        FullTorqueError = double.DegreesToRadians(table.Number("full_torque_error", double.RadiansToDegrees(BipedConfig.FullTorqueError), 2, 45));
        Backlash = double.DegreesToRadians(table.Number("backlash", 0.5, 0, 10));
        MassError = table.Number("mass_error", 0, 0, 90) / 100;
        ZeroError = double.DegreesToRadians(table.Number("zero_error", 0, 0, 20));
    }

    public double FloorFriction { get; }

    /// <summary>Radians of a servo's shaft, from its goal to where it gives its stall torque.</summary>
    public double FullTorqueError { get; }

    /// <summary>Radians of a servo's shaft in which it gives no torque, from one side to the other.</summary>
    public double Backlash { get; }

    /// <summary>Each link is this share heavier or lighter, as the seed decides.</summary>
    public double MassError { get; }

    /// <summary>Each servo's zero is off by this many radians of its shaft, one way or the other, as the seed decides.</summary>
    public double ZeroError { get; }
}
