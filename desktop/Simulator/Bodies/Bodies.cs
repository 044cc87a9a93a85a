using ArmController.Robots;

namespace ArmController.Simulator;

/// <summary>Chooses the mechanics for a config.</summary>
internal static class Bodies
{
    public static Body Create(RobotConfig config, SimulationOptions options) =>
        (config.Section<BipedConfig>().IsBiped, options.Physics) switch
        {
            (true, true) => new PhysicsBody(config, options.Seed),
            (true, false) => new KinematicBiped(config),
            (false, true) => new ArmPhysics(config, options.Seed),
            (false, false) => new ArmBody(config),
        };
}
