using ArmController.Robots;

namespace ArmController.Simulator;

/// <summary>An SO-101 leader arm in a hand that sways it about the follower's park pose and works its trigger.</summary>
internal static class VirtualLeader
{
    private const int Middle = 2047, HalfRange = 1100;

    private static readonly double[] Centre = [0, -30, 30, 60, 0, 0], Sway = [25, 10, -10, 10, 30, 80];

    public static LeRobotMotor[] Calibration { get; } =
        [.. Enumerable.Range(1, 6).Select(id => new LeRobotMotor("", id, false, Middle - HalfRange, Middle + HalfRange))];

    /// <summary>Degrees of each servo at some seconds.</summary>
    public static double[] At(double time) => [.. Centre.Zip(Sway, (centre, sway) => centre + sway * Math.Sin(time))];

    public static ServoAdapter Plug(Func<double> clock) =>
        new(Calibration.Select(motor => new VirtualSts3215(motor.Id, () => Middle + At(clock())[motor.Id - 1] * 4095 / 360)));
}
