using ArmController.Firmware.Joints;
using ArmController.Firmware.SelfTest;
using ArmController.Kinematics;
using ArmController.Robots;

namespace ArmController.Setup;

/// <summary>The guided calibration: the IMU, power, the PCA9685's clock, each joint, the gripper and the play. It ends in the rest pose.</summary>
internal sealed class Calibrator(Session session, IReadOnlyCollection<string> parts, int widePoints = 2)
{
    public const int MostWidePoints = Calibration.MaxPoints - 2;

    private readonly RobotConfig config = session.Config;
    private readonly Dialogue dialogue = session.Dialogue;
    private readonly RawBoard board = session.Board;

    /// <summary>The best that is known of each servo, the gripper's included.</summary>
    private readonly Calibration[] curves = [.. session.Servos.All.Select(servo => servo.Calibration)];

    /// <summary>The parts that are named, or else all that the robot has; the play among those only if <paramref name="play"/> says so.</summary>
    public static string[] Parts(RobotConfig config, string[] named, bool play = false)
    {
        string?[] present =
        [
            config.Section<ImuConfig>().Imu is null ? null : "imu",
            config.Section<BusConfig>().Pca9685 is null ? null : "clock",
            .. config.Section<ServoConfig>().All.Select(servo => servo.Name),
            (play || named.Length > 0) && !config.Section<BipedConfig>().IsBiped ? "play" : null,
        ];
        string[] all = [.. present.OfType<string>()];
        return named.Length == 0 ? all : [.. named.Select(name => Array.Find(all, part => part.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException($"--only names '{name}', but the parts of {config.Name} are {string.Join(", ", all)}"))];
    }

    /// <summary>Fills the session's edits. They hold every finished step, however this ends.</summary>
    public void Run()
    {
        board.Unlock();
        if (config.Section<ImuConfig>().Imu is { } imu && Begin("imu", "The IMU")) new ImuStep(session, imu).Run();
        bool moves = parts.Any(part => part is not ("imu" or "gripper"));
        if (moves) Power();
        if (config.Section<BusConfig>().Pca9685 is { } pca && Begin("clock", "The PCA9685's clock")) MeasureClock(pca);

        // A coupled servo's joint can be told only once the joints that it is mixed with are known.
        foreach (Joint joint in config.Joints.OrderBy(joint => session.Servos.Servos[joint.Index].Coupled))
        {
            if (Begin(joint.Name, $"Joint {joint.Index + 1} of {config.Joints.Length}: {joint.Name}") && new JointStep(session, joint, widePoints).Run() is { } fit) curves[joint.Index] = fit;
        }

        if (session.Servos.Gripper is { } gripper && Begin("gripper", "The gripper")) SetGripper(gripper);

        // A joint that was passed over may be reversed, and its park pose then anywhere.
        Joint[] trusted = [.. config.Joints.Reverse().Where(joint => moves && (!parts.Contains(joint.Name) || session.Edits.HasServo(joint.Index)))];
        foreach (Joint joint in trusted) Park(joint.Index);
        if (Begin("play", "Play")) new PlayStep(session, session.Posture.Joints).Run();
        if (trusted.Length < config.Joints.Length) return;
        foreach ((int servo, double value) in session.Posture.WayToRest()) Put(servo, value);
    }

    private bool Begin(string part, string title)
    {
        if (!parts.Contains(part)) return false;
        dialogue.Say();
        dialogue.Say($"== {title}");
        return true;
    }

    private void Park(int servo) => Put(servo, session.Posture.ParkOf(servo));

    private void Put(int servo, double value)
    {
        session.Posture.Values[servo] = Math.Clamp(value, curves[servo].Lowest, curves[servo].Highest);
        board.Drive(servo, curves[servo].SignalAt(session.Posture.Values[servo]));
    }

    private void Power()
    {
        dialogue.Say();
        dialogue.Say("== Power");
        string pose = string.Join(", ", config.Joints.Select(joint => $"{joint.Name} {Dialogue.Format(session.Posture.Joints[joint.Index] / ModelConfig.UnitOf(joint.Type), 0)}"));
        dialogue.Say($"{(config.Section<BipedConfig>().IsBiped ? "Hang the robot up by its torso" : "Clamp the base down")}, and keep a hand on the servo switch. "
            + $"If the robot is limp, put it roughly in this pose by hand, because a servo's first pulse sends it there at full speed: {pose}.");
        dialogue.Choose("Enter powers the servos, one by one:");
        foreach (Joint joint in config.Joints.Where(joint => parts.Contains(joint.Name) || board.Signal(joint.Index) is null)) Start(joint.Index, session.Posture.Values[joint.Index]);
        foreach (Joint joint in config.Joints.Reverse().Where(joint => !parts.Contains(joint.Name))) Park(joint.Index);
        if (!config.Joints.Any(joint => parts.Contains(joint.Name))) return;
        dialogue.Say("Each joint will stop at a few points. Measure its angle there with a protractor or a phone's level, and type it. Or nudge it to an angle that you can "
            + "check with a set square: > and < move it by half a degree, >> by 2, and >>> by 8.");
    }

    /// <summary>A bus servo's horn can sit at any count, so it is held where it is.</summary>
    private double Start(int servo, double value) => board.Drive(servo, session.Servos.All[servo].Kind == ServoKind.Sts3215
        ? board.BusPosition(servo)
        : Math.Clamp(curves[servo].SignalAt(value), ServoCommand.ShortestFirst / Math.Min(board.ClockRatio, 1) + 1, ServoCommand.LongestFirst / Math.Max(board.ClockRatio, 1) - 1));

    private void MeasureClock(Pca9685Spec pca)
    {
        if (session.Servos.Servos.FirstOrDefault(servo => servo.Kind == ServoKind.Pca9685) is not { } pulsing)
        {
            dialogue.Say("No joint is on the PCA9685, so its clock does not matter.");
            return;
        }

        dialogue.Say($"With a multimeter that counts hertz, measure between GND and the PWM pin of channel {pulsing.Channel}. Without one, skip this: calibrating the joints makes up for the clock.");
        string shown = session.Hands is { } hands ? Dialogue.Format(hands.Hertz) : "";
        double ticks = 4096 * Math.Round(pca.Clock / (4096 * Firmware.Drivers.PinServos.Hertz));
        for (string answer; (answer = dialogue.Ask($"Hertz{(shown == "" ? "" : $" (the meter shows {shown})")}, or Enter to skip?", shown)) is not ("" or "s");)
        {
            if (Dialogue.ParseNumber(answer) * ticks is not (>= 20e6 and <= 30e6 and double clock))
            {
                dialogue.Say($"  Type one number from {Math.Ceiling(20e6 / ticks)} to {Math.Floor(30e6 / ticks)}, such as 52.3.");
                continue;
            }

            SetClock(Math.Round(clock / 1e6, 2), pca);
            return;
        }
    }

    /// <summary>Pulses that were fitted under the old clock are restated, so that a servo that is not calibrated now moves as it did.</summary>
    private void SetClock(double megahertz, Pca9685Spec pca)
    {
        double ratio = board.ClockRatio = megahertz * 1e6 / pca.Clock;
        if (Math.Abs(ratio - 1) < 1e-6) return;
        session.Edits.Set("pca9685.clock_mhz", Dialogue.Format(megahertz, 2));
        for (int i = 0; i < curves.Length; i++)
        {
            if (session.Servos.All[i].Kind != ServoKind.Pca9685) continue;
            curves[i] = curves[i] with { Signals = [.. curves[i].Signals.Select(signal => Math.Round(signal / ratio))] };
            session.Edits.RestatePulses(i, curves[i].Signals);
        }
    }

    private void SetGripper(GripperSpec gripper)
    {
        const double Degree = Math.PI / 180;
        int index = curves.Length - 1;
        Calibration curve = curves[index];
        if (dialogue.Automatic) dialogue.Say("The virtual gripper has no jaws to measure, so it is left as it is.");
        if (dialogue.Automatic || dialogue.Choose("Empty it. Enter sends it halfway shut; s skips the gripper:", "skip") == "skip") return;
        double signal = Start(index, (gripper.Open + gripper.Closed) / 2);
        double? Find(string question)
        {
            for (string answer; (answer = dialogue.Ask($"{question} Enter takes it; s skips the gripper:")) != "";)
            {
                if (answer is "s" or "skip") return null;
                if (Session.NudgeOf(answer) is { } by) signal = session.Nudge(index, signal, by * Degree, (curve.Signals[0], curve.Signals[^1]));
                else dialogue.Say("  Type >, >> or >>> to move it one way, and <, << or <<< for the other.");
            }

            return Math.Clamp(Math.Round(curve.ValueAt(signal) / Degree, 1), Math.Ceiling(curve.Lowest / Degree * 10 - 1e-6) / 10, Math.Floor(curve.Highest / Degree * 10 + 1e-6) / 10);
        }

        dialogue.Say("Move it with > and <, or further with >> and >>>.");
        if (Find("Close it until the jaws just meet.") is not { } closed || Find("Open it fully, short of its stop.") is not { } open) return;
        if (Math.Abs(open - closed) < 1)
        {
            dialogue.Say("  Open and closed are the same, so the gripper is left as it is.");
            return;
        }

        session.Edits.Set("gripper.open", Dialogue.Format(open));
        session.Edits.Set("gripper.closed", Dialogue.Format(closed));
    }
}
