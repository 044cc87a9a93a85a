using ArmController.Client;
using ArmController.Geometry;
using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Tests;

/// <summary>One run of a biped in MuJoCo, from homing to a standstill or a fall. It skips the test without the library.</summary>
internal sealed class Trial
{
    public Trial(RobotConfig config, string line, double thenSeconds = 0.3, int seed = 1, params string[] faults)
    {
        Assert.SkipWhen(Mujoco.Unavailable is not null, Mujoco.Unavailable ?? "");
        Rig = new Rig(config, new SimulationOptions { Physics = true, Seed = seed, Faults = faults });
        Simulation simulation = Rig.Simulation;
        double start = simulation.Time;
        simulation.FrameDone += _ => Lean = Math.Max(Lean, double.RadiansToDegrees(Math.Acos(Math.Min(1, simulation.Robot.Pose.R22))));
        foreach (string each in line?.Split('\n') ?? [])
        {
            Reply reply = Rig.Sender.Send(each);
            Assert.True(reply.IsOk, reply.Message);
            Rig.Sender.WaitUntilStill();
        }

        Seconds = simulation.Time - start;
        for (double left = thenSeconds; left > 0 && Lean < 80; left -= 0.5) Rig.Sender.Pause(Math.Min(left, 0.5));
        Transform pose = simulation.Robot.Pose;
        (X, Y, Yaw) = (pose.X * 1000, pose.Y * 1000, double.RadiansToDegrees(Math.Atan2(pose.R10, pose.R00)));
    }

    public Rig Rig { get; }

    /// <summary>Where the torso ended, in millimetres and degrees.</summary>
    public double X { get; }

    public double Y { get; }

    public double Yaw { get; }

    /// <summary>The torso's largest angle from upright, in degrees.</summary>
    public double Lean { get; private set; }

    /// <summary>From sending the line until the robot stood still.</summary>
    public double Seconds { get; }

    /// <summary>Whether it ends idle, so with no alarm, and has never leant as far as a fall.</summary>
    public bool StayedUp => Lean < 60 && Rig.Sender.Query().State == "Idle";

    /// <summary>Millimetres along the floor, whatever its slope, from where it started to where it stands.</summary>
    public double Distance => ((PhysicsBody)Rig.Simulation.Robot.Body).CentreOfPressure?.Length() * 1000 ?? double.NaN;

    /// <summary>Whether to run every trial of a series, and to find limits by bisection.</summary>
    public static bool Full => Environment.GetEnvironmentVariable("ARMCTL_BALANCE_LIMITS") == "1";

    /// <summary>Twenty trials, or two of them: each link 10 % off its mass, each zero off by 1°, and a 2° slope in another direction.</summary>
    public static Trial[] Series(string name, string lines, params string[] keys)
    {
        RobotConfig config = Bipeds.Load(name, ["virtual.mass_error = 10", "virtual.zero_error = 1", .. keys]);
        IEnumerable<int> numbers = Enumerable.Range(1, 20).Where(number => Full || number % 9 == 0);
        return [.. numbers.Select(number => new Trial(config, lines, 1, 1000 + number, $"slope:2/{18 * number}@boot"))];
    }

    public static void AssertNearlyAllStayUp(Trial[] trials) => Assert.InRange(trials.Count(trial => !trial.StayedUp), 0, trials.Length / 20);

    public static string Summary(Trial[] trials) =>
        $"{trials.Count(trial => trial.StayedUp)} of {trials.Length} up; x {trials.Min(t => t.X):F0} to {trials.Max(t => t.X):F0} mm, "
        + $"yaw {trials.Min(t => t.Yaw):F1}° to {trials.Max(t => t.Yaw):F1}°, lean {trials.Max(t => t.Lean):F1}°";

    public override string ToString() => $"x {X:F0} mm, y {Y:F0} mm, yaw {Yaw:F1}°, largest lean {Lean:F1}°, {Seconds:F1} s";
}
