using ArmController.Robots;

namespace ArmController.Simulator;

/// <summary>Chooses the mechanics for a config.</summary>
internal static class Bodies
{
    public static Body Create(RobotConfig config, SimulationOptions options) =>
        options.Physics ? new PhysicsBody(config, options.Seed)
        : config.Section<BipedConfig>().IsBiped ? new KinematicBiped(config)
        : new ArmBody(config);
}
