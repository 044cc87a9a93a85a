using ArmController.Firmware.Joints;
using ArmController.Robots;

namespace ArmController.Simulator;

/// <summary>The chips, servos and switch that a config names, connected to a virtual board. Each is null unless the robot has it.</summary>
internal sealed class VirtualWiring
{
    public VirtualWiring(RobotConfig config, VirtualBoard board, Body body, Noise noise)
    {
        Board = board;
        BusConfig bus = config.Section<BusConfig>();
        VirtualConfig truth = config.Section<VirtualConfig>();
        if (bus.Pca9685 is { } pca)
        {
            // OE has a pull-up, so the outputs are off whenever the board does not drive it low.
            board.I2c.Chips.Add(Pca9685 = new VirtualPca9685(pca.Address, truth.Pca9685Clock, () => pca.EnablePin is { } pin && board.Pin(pin).Level));
        }

        if (bus.MuxAddress is { } mux) board.I2c.Chips.Add(Mux = new VirtualTca9548a(mux));
        if (config.Section<ImuConfig>().Imu is { } imu) board.I2c.Chips.Add(Imu = new VirtualMpu6050(imu.Address, truth, body, noise));
        if (bus.ServoBus is { } line) ServoBus = new VirtualServoBus(board.ServoBus, line.Baud);
        if (config.Section<SafetyConfig>().EstopPin is { } estop) (Estop = board.Pin(estop)).Input = false;
        Servos = [.. config.Section<ServoConfig>().All.Select((spec, i) => Connect(spec, truth.Joints.ElementAtOrDefault(i)?.Calibration ?? spec.Calibration, body))];
        Encoders = new VirtualEncoder?[config.Joints.Length];
        foreach (EncoderSpec spec in config.Section<EncoderConfig>().Encoders.Where(spec => spec.Kind != EncoderKind.Sts3215))
        {
            Encoders[spec.Joint.Index] = Connect(spec, truth, body, noise);
        }
    }

    public VirtualBoard Board { get; }

    public VirtualPca9685? Pca9685 { get; }

    public VirtualTca9548a? Mux { get; }

    public VirtualMpu6050? Imu { get; }

    public VirtualServoBus? ServoBus { get; }

    /// <summary>Its input is high while the emergency stop is open.</summary>
    public VirtualPin? Estop { get; }

    /// <summary>Those of the joints, then the gripper's.</summary>
    public VirtualServo[] Servos { get; }

    /// <summary>By joint. A bus servo's own sensor is part of the servo.</summary>
    public VirtualEncoder?[] Encoders { get; }

    /// <summary>The true value of the gripper's servo.</summary>
    public double Gripper { get; set; }

    private static double? NullIfOff(double pulse) => pulse == 0 ? null : pulse;

    private VirtualServo Connect(ServoSpec spec, Calibration truth, Body body)
    {
        var servo = new VirtualServo(truth, spec.Model.DeadBand);
        if (spec.Kind == ServoKind.Sts3215)
        {
            var chip = new VirtualSts3215(spec.Channel, () => servo.SignalAt(spec.Drives.Length == 0 ? Gripper : spec.ValueFor(body.Values)));
            ServoBus!.Servos.Add(servo.OnBus = chip);
            servo.Wire = () => chip.Holds;
        }
        else
        {
            servo.Wire = spec.Kind == ServoKind.Pin ? () => NullIfOff(Board.Pin(spec.Channel).Pulse) : () => NullIfOff(Pca9685!.Pulse(spec.Channel));
        }

        return servo;
    }

    private VirtualEncoder Connect(EncoderSpec spec, VirtualConfig truth, Body body, Noise noise)
    {
        var encoder = new VirtualEncoder(spec, truth.Joints[spec.Joint.Index], body);
        if (spec.Kind == EncoderKind.Potentiometer)
        {
            Board.Pin(spec.Pin).Analog = () => encoder.Unplugged ? 0 : (int)Math.Round(encoder.Counts() + noise.Next(truth.PotentiometerNoise));
            return encoder;
        }

        encoder.Chip = new VirtualAs5600(spec.Address, encoder.Counts, truth.EncoderNoise, noise);
        Board.I2c.Chips.Add(spec.Mux is { } channel ? Mux!.Behind(channel, encoder.Chip) : encoder.Chip);
        return encoder;
    }
}
