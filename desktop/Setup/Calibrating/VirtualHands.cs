using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Setup;

/// <summary>What a person does beside a real robot, done to a virtual one: reading a protractor and a meter, and tilting the base.</summary>
internal sealed class VirtualHands(Simulation simulation)
{
    private const double Gravity = 9.81;

    /// <summary>The degrees or millimetres to which the protractor is read.</summary>
    public double Resolution { get; init; } = 0.5;

    public double Hertz => Math.Round(1e6 / simulation.Robot.Wiring.Pca9685!.PeriodMicroseconds, 1);

    /// <summary>A biped's torso goes where its legs put it.</summary>
    public bool CanTilt => simulation.Robot.Body is ArmBody;

    /// <summary>A servo's true value in degrees or millimetres.</summary>
    public double Measure(int servo)
    {
        RobotConfig config = simulation.Config;

        // The virtual biped cannot be hung up, so the give of its legs under its weight is left out.
        double value = (CanTilt ? null : simulation.Robot.Wiring.Servos[servo].Update()) ?? config.Section<ServoConfig>().Servos[servo].ValueFor(simulation.Robot.Values);
        return Math.Round(value / ModelConfig.UnitOf(config.Joints[servo].Type) / Resolution) * Resolution;
    }

    public void TiltForward(double degrees)
    {
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(degrees));
        if (CanTilt) simulation.Robot.Body.SpecificForce.Set((float)(-sin * Gravity), 0, (float)(cos * Gravity));
    }
}
