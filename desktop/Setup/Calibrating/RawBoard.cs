using System.Globalization;
using ArmController.Client;
using ArmController.Firmware.Joints;
using ArmController.Firmware.SelfTest;
using ArmController.Robots;

namespace ArmController.Setup;

/// <summary>A board's servos and sensors through <c>$Servo</c> and <c>$Raw</c>. Signals are true microseconds, or counts.</summary>
internal sealed class RawBoard(Sender sender, Dialogue dialogue, IReadOnlyList<ServoSpec> servos)
{
    public const double SettleSeconds = 0.4;

    private const int EncoderSamples = 6, ImuSamples = 40;

    private readonly HashSet<int> driven = [];
    private readonly int restarts = sender.Restarts;

    /// <summary>The PCA9685's true clock over the one that the board believes in.</summary>
    public double ClockRatio { get; set; } = 1;

    /// <summary>Clears the alarm, and waits for the user while its cause is still there.</summary>
    public void Unlock()
    {
        for (Reply reply; !(reply = Send("$X")).IsOk;) AwaitRepair(reply);
    }

    /// <summary>Moves a servo, lets it settle, and returns the signal that it really gets.</summary>
    public double Drive(int servo, double signal, double settle = SettleSeconds)
    {
        bool onBus = servos[servo].Kind == ServoKind.Sts3215;
        double asked = Math.Clamp(signal * Ratio(servo), onBus ? 0 : ServoCommand.Shortest, onBus ? ServoCommand.MostCounts : ServoCommand.Longest);
        for (Reply reply; !(reply = Send(FormattableString.Invariant($"$Servo={servo + 1},{asked:0.#}"))).IsOk;)
        {
            AwaitRepair(reply);
            Unlock();
            if (driven.Any(other => Signal(other) is null)) throw new LinkException("the servos have gone limp, so the robot's pose is no longer known; start again");
        }

        driven.Add(servo);
        sender.Pause(settle);
        return Signal(servo) ?? signal;
    }

    public void Pause(double seconds) => sender.Pause(seconds);

    /// <summary>Takes the servos over from where they are held or lie, and parks.</summary>
    public void Home()
    {
        Unlock();
        Move("$H");
    }

    /// <summary>Sends an ordinary line that must be accepted, and waits until the robot is still.</summary>
    public void Move(string line)
    {
        if (TryMove(line) is { } refusal) throw new LinkException($"the board refused {line}: {refusal}");
    }

    /// <summary>Why the line was refused, or null once it is done.</summary>
    public string? TryMove(string line)
    {
        Reply reply = Send(line);
        if (sender.WaitUntilStill().State == "Alarm" && reply.IsOk) throw new LinkException($"the board raised an alarm at {line}");
        if (!reply.IsOk) Unlock();
        return reply.IsOk ? null : reply.Message;
    }

    /// <summary>The joints as their encoders read them, in SI units, over a few reports.</summary>
    public float[] Measured(Kinematics.Joint[] joints)
    {
        double[][] reports = [.. Enumerable.Range(0, EncoderSamples).Select(_ =>
        {
            sender.Pause(0.04);
            return sender.Query() is { State: not "Alarm", Measured: var values } && values.Length == joints.Length
                ? values
                : throw new LinkException("the encoders cannot be read, or the board has raised an alarm; see armctl selftest");
        })];
        return [.. joints.Select(joint => (float)(reports.Average(report => report[joint.Index]) * ModelConfig.UnitOf(joint.Type)))];
    }

    /// <summary>Null while the servo is limp.</summary>
    public double? Signal(int servo) => Read(servo) is [1, var signal, _] ? signal / Ratio(servo) : null;

    /// <summary>Where a bus servo is held, or lies.</summary>
    public double BusPosition(int servo) => Read(servo)[1];

    /// <summary>The mean of its encoder's counts, which may lie just outside 0 to 4095 at the seam.</summary>
    public double Counts(int servo)
    {
        double[] samples = [.. Enumerable.Range(0, EncoderSamples).Select(_ => Read(servo)[2])];
        if (samples.Min() < 0) throw new LinkException($"the encoder of {servos[servo].Name} has stopped answering; see armctl selftest");
        return samples[0] + samples.Average(sample => Math.IEEERemainder(sample - samples[0], 4096));
    }

    /// <summary>Readings of m/s² and °/s along the chip's axes.</summary>
    public double[][] Imu() => [.. Enumerable.Range(0, ImuSamples).Select(_ =>
    {
        sender.Pause(0.03);
        return Read("[IMU:", 6);
    })];

    private double Ratio(int servo) => servos[servo].Kind == ServoKind.Pca9685 ? ClockRatio : 1;

    private Reply Send(string line)
    {
        Reply reply = sender.Send(line);
        return sender.Restarts == restarts ? reply : throw new LinkException("the board restarted. The servo supply sags, or feeds the board");
    }

    private void AwaitRepair(Reply reply)
    {
        if (dialogue.Automatic || reply.Code != 9) throw new LinkException($"the board refused: {reply.Message} (error:{reply.Code})");
        dialogue.Say($"The board says: {reply.Message}");
        dialogue.Choose("Enter tries again, once that is mended:");
    }

    /// <summary>Whether it is powered, its signal and its encoder's counts.</summary>
    private double[] Read(int servo) => Read($"[RAW:{servo + 1},", 3);

    private double[] Read(string start, int count)
    {
        string[] fields = Send("$Raw").Lines.FirstOrDefault(line => line.StartsWith(start, StringComparison.Ordinal))?[start.Length..].TrimEnd(']').Split(',') ?? [];
        double[] numbers = [.. fields.Select(field => double.TryParse(field, CultureInfo.InvariantCulture, out double number) ? number : double.NaN)];
        return numbers.Length == count && numbers.All(double.IsFinite) ? numbers : throw new LinkException($"the board gave no {start[1..4]} reading; see armctl selftest");
    }
}
