using ArmController.Client;
using ArmController.Robots;

namespace ArmController.Setup;

/// <summary>An SO-101 leader arm on a USB adapter. It is only ever read.</summary>
internal sealed class Leader
{
    private const int FullTurn = 4095;

    private readonly ServoBus bus;
    private readonly LeRobotMotor[] motors;
    private readonly int[] ids;

    /// <summary>Without a calibration, the ranges are those that LeRobot has left in the servos.</summary>
    public Leader(Link link, LeRobotMotor[]? calibration = null)
    {
        bus = new ServoBus(link);
        ids = [.. calibration?.Select(motor => motor.Id) ?? Enumerable.Range(1, 6)];
        int[] missing = [.. ids.Where(id => bus.Read(id, ServoBus.Id, 1) is null)];
        if (missing.Length > 0)
        {
            throw new LinkException($"the leader has no servo {string.Join(", ", missing)}. Check its supply; see armctl servos");
        }

        BusServo[] servos = [.. ids.Select(id => BusServo.Read(bus, id))];
        if (servos.Any(servo => servo.Holds))
        {
            throw new LinkException("the leader's servos hold their position. Is this the follower's port?");
        }

        motors = calibration ?? [.. servos.Select(servo => new LeRobotMotor("", servo.Id, false, servo.Lowest, servo.Highest))];
        if (motors[^1].IsFullTurn || motors.Any(motor => motor.Highest <= motor.Lowest))
        {
            throw new LinkException("the leader's servos hold no ranges. Run lerobot-calibrate, or give its file with --calibration");
        }
    }

    /// <summary>Five joints in degrees, then how far the trigger is closed in percent; or null if a servo did not answer.</summary>
    public double[]? Read()
    {
        int?[] counts = bus.ReadPositions(ids);
        if (counts.Contains(null)) return null;
        LeRobotMotor trigger = motors[^1];
        double open = Math.Clamp(100.0 * (counts[^1]!.Value - trigger.Lowest) / (trigger.Highest - trigger.Lowest), 0, 100);
        IEnumerable<double> joints =
            motors[..^1].Zip(counts, (motor, count) => (count!.Value - (motor.Lowest + motor.Highest) / 2.0) * 360 / FullTurn);
        return [.. joints, trigger.Reversed ? open : 100 - open];
    }
}
