using ArmController.Client;
using ArmController.Robots;

namespace ArmController.Simulator;

/// <summary>A virtual board for a program's own tests.</summary>
public static class SimulatedRobot
{
    /// <summary>
    /// Starts the firmware with a bundled robot, such as "desk-arm", or a config file, and with faults as <c>--fault</c> takes them. Its
    /// time runs as fast as it can while you wait for it, and otherwise with the clock.
    /// </summary>
    public static Task<Robot> ConnectAsync(string robot, IEnumerable<string>? faults = null, CancellationToken cancellationToken = default)
    {
        try
        {
            var board = new Simulation(RobotConfig.Load(robot), new SimulationOptions { Faults = [.. faults ?? []] });
            return Robot.AttachAsync(new VirtualLink(board), Robot.DefaultWatchdog, cancellationToken);
        }
        catch (InputException e)
        {
            throw new ArgumentException(e.Message, nameof(robot));
        }
    }
}
