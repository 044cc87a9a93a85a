using System.Globalization;
using ArmController.Firmware.Drivers;
using ArmController.Robots;

namespace ArmController.Simulator;

/// <summary>What each kind of fault does to the virtual hardware. A fault is an action that starts it (true) or ends it (false).</summary>
internal sealed class FaultKinds(RobotConfig config, VirtualWiring wiring, Body body)
{
    public const string LineNoise = "line-noise", LinkLost = "link-lost";

    public static readonly string[] OfRobot = ["estop", "bus-stuck", "brownout", "board-reset", "pca9685-lost", "mux-lost", "imu-lost", "imu-dead"];

    public static readonly string[] OfJoint =
        ["stall", "servo-dead", "servo-reversed", "servo-hot", "encoder-lost", "encoder-glitch", "encoder-reversed", "encoder-loose", "magnet-weak", "magnet-lost"];

    public static readonly string[] OfTwoJoints = ["servos-swapped", "encoders-swapped"];

    /// <summary>Throws with the end of a sentence that begins with the fault.</summary>
    public Action<bool> Make(string kind, string? what)
    {
        if (kind == LineNoise) return MakeNoise(what);
        if (OfRobot.Contains(kind) || kind == LinkLost) return what is null ? MakeOfRobot(kind) : throw new InputException($"names '{what}', but {kind} takes no name");
        if (OfJoint.Contains(kind)) return MakeOfJoint(kind, FindJoint(what ?? throw new InputException($"needs a joint, as in {kind}:{config.Joints[0].Name}@1")));
        if (OfTwoJoints.Contains(kind))
        {
            return what?.Split(',', StringSplitOptions.TrimEntries).Select(FindJoint).ToArray() is [int a, int b] && a != b
                ? Swap(kind, a, b)
                : throw new InputException($"needs two different joints, as in {kind}:FIRST,SECOND@boot");
        }

        string[] all = [.. OfRobot, .. OfJoint, .. OfTwoJoints, LineNoise, LinkLost];
        throw new InputException("is of no known kind" + (Spelling.Nearest(kind, all) is { } nearest ? $"; did you mean '{nearest}'?" : ".") + $" The kinds are {string.Join(", ", all)}");
    }

    private static Action<bool> On<T>(T? part, string needs, Action<T, bool> act)
        where T : class => part is null ? throw new InputException($"needs {needs}, and this robot has none") : present => act(part, present);

    private static Action<bool> Once(Action act) => present =>
    {
        if (present) act();
    };

    private Action<bool> MakeOfRobot(string kind) => kind switch
    {
        "estop" => On(wiring.Estop, "an emergency stop ('board.estop_pin')", (pin, open) => pin.Input = open),
        LinkLost => lost => wiring.Board.Serial.Cable.Unplugged = lost,
        "bus-stuck" => On(config.Section<BusConfig>().I2c, "a chip on the I2C bus", (_, stuck) => wiring.Board.I2c.Stuck = stuck),
        "pca9685-lost" => On(wiring.Pca9685, "a PCA9685", (chip, lost) => chip.Unplugged = lost),
        "mux-lost" => On(wiring.Mux, "a multiplexer", (chip, lost) => chip.Unplugged = lost),
        "imu-lost" => On(wiring.Imu, "an [imu]", (chip, lost) => chip.Unplugged = lost),
        "imu-dead" => On(wiring.Imu, "an [imu]", (chip, dead) => chip.Dead = dead),
        "brownout" when wiring.Pca9685 is not null || wiring.ServoBus is not null => Once(() =>
        {
            wiring.Pca9685?.Reset();
            wiring.ServoBus?.Servos.ForEach(servo => servo.Reset());
        }),

        // Where the board drives the servos itself, it is the driver that a brownout resets.
        _ => Once(() => wiring.Board.RebootRequested = true),
    };

    private Action<bool> MakeNoise(string? what) =>
        double.TryParse(what, NumberStyles.Float, CultureInfo.InvariantCulture, out double rate) && rate is >= 0 and <= 1
            ? noisy => wiring.Board.Serial.Cable.NoiseRate = noisy ? rate : 0
            : throw new InputException($"needs the share of the bytes that it damages, from 0 to 1, as in {LineNoise}:0.001");

    private Action<bool> MakeOfJoint(string kind, int joint)
    {
        VirtualServo servo = wiring.Servos[joint];
        VirtualEncoder? encoder = wiring.Encoders[joint];
        string place = $"on {config.Joints[joint].Name}";
        return kind switch
        {
            "stall" => jammed => body.Jammed[joint] = jammed ? body.Values[joint] : null,
            "servo-dead" => dead => servo.Dead = dead,
            "servo-reversed" => reversed => servo.Reversed = reversed,
            "servo-hot" => On(servo.OnBus, $"a bus servo {place}", (chip, hot) => chip.Status = (byte)(hot ? Sts3215.Heat : 0)),
            "encoder-lost" when encoder is null && servo.OnBus is { } chip => lost => chip.Unplugged = lost,
            "encoder-lost" when encoder?.Chip is { } chip => lost => chip.Unplugged = lost,
            "encoder-lost" => On(encoder, $"an encoder {place}", (part, lost) => part.Unplugged = lost),
            "encoder-glitch" when encoder is null && servo.OnBus is { } chip => Once(() => chip.Misses = 1),
            "encoder-glitch" => On(encoder?.Chip, $"an AS5600 or a bus servo {place}", (chip, starts) => chip.Misses = starts ? 1 : 0),
            "encoder-reversed" => On(encoder, $"an AS5600 or a potentiometer {place}", (part, _) => part.Reversed = !part.Reversed),
            "encoder-loose" => On(encoder, $"an AS5600 or a potentiometer {place}", (part, loose) =>
            {
                part.Counts();
                part.Loose = loose;
            }),
            _ => On(encoder?.Chip, $"an AS5600 {place}", (chip, bad) => chip.Magnet = !bad ? Magnet.Good : kind == "magnet-weak" ? Magnet.Weak : Magnet.Missing),
        };
    }

    private Action<bool> Swap(string kind, int a, int b)
    {
        if (kind == "encoders-swapped")
        {
            return wiring.Encoders[a] is { } one && wiring.Encoders[b] is { } other
                ? _ => (one.Joint, other.Joint) = (other.Joint, one.Joint)
                : throw new InputException("needs an AS5600 or a potentiometer on both joints");
        }

        VirtualServo first = wiring.Servos[a], second = wiring.Servos[b];
        return first.OnBus is null && second.OnBus is null
            ? _ => (first.Wire, second.Wire) = (second.Wire, first.Wire)
            : throw new InputException("needs two servos that take pulses; bus servos share one wire");
    }

    private int FindJoint(string name) => Array.Find(config.Joints, joint => joint.Name.Equals(name, StringComparison.OrdinalIgnoreCase))?.Index
        ?? throw new InputException($"names '{name}', which is no joint; the joints are {string.Join(", ", config.Joints.Select(joint => joint.Name))}");
}
