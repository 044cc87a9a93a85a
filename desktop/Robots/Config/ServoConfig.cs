using ArmController.Firmware.Joints;
using ArmController.Firmware.Records;
using ArmController.Kinematics;

namespace ArmController.Robots;

/// <summary>The gripper: its servo, that servo's values when open and closed, and the seconds between them.</summary>
internal sealed record GripperSpec(ServoSpec Servo, double Open, double Closed, double Seconds);

/// <summary>Each joint's <c>servo</c>, and <c>[gripper]</c>.</summary>
internal sealed class ServoConfig : ConfigSection
{
    private const double Degree = Math.PI / 180;

    /// <summary>The key that connects a servo, in the order of <see cref="ServoKind"/>.</summary>
    private static readonly string[] KindKeys = ["pin", "pca9685", "sts3215"];

    private readonly RobotConfig config;
    private readonly List<ServoSpec> all = [];

    public ServoConfig(RobotConfig config)
    {
        this.config = config;
        foreach (Joint joint in config.Joints) all.Add(ReadJointServo(joint));
        Servos = [.. all];
        Unmix = Invert([.. Servos.Select(servo => servo.Drives)])
            ?? throw Servos.Last(servo => servo.Coupled).Table.Error("drives", "leaves a joint that no servo can set on its own; each servo must drive a different combination");
        if (config.Root.Has("gripper")) Gripper = ReadGripper(config.Root.Table("gripper"));
    }

    /// <summary>One for each joint.</summary>
    public IReadOnlyList<ServoSpec> Servos { get; }

    /// <summary>Those of the joints, then the gripper's.</summary>
    public IReadOnlyList<ServoSpec> All => all;

    public GripperSpec? Gripper { get; }

    /// <summary>Joint j's value is the sum over s of Unmix[j][s] times servo s's value; servo s bears the sum over j of Unmix[j][s] times joint j's torque.</summary>
    public double[][] Unmix { get; }

    public override void Write(RecordWriter writer)
    {
        writer.Begin(Section.Servos);
        writer.Byte(all.Count);
        foreach (ServoSpec servo in all)
        {
            writer.Byte((int)servo.Kind);
            writer.Byte(servo.Channel);
            var points = servo.Calibration.Values.Zip(servo.Calibration.Signals).OrderBy(point => point.First).ToList();
            writer.Byte(points.Count);
            foreach ((double value, double signal) in points) writer.Floats(value, signal);
            writer.Flag(servo.Coupled);
            if (servo.Coupled) writer.Floats(servo.Drives);
        }

        writer.Flag(Servos.Any(servo => servo.Compliance > 0));
        if (Servos.Any(servo => servo.Compliance > 0))
        {
            foreach (double[] row in JointCompliance([.. Servos.Select(servo => servo.Compliance)])) writer.Floats(row);
        }

        if (Gripper is null) return;
        writer.Begin(Section.Gripper);
        writer.Floats(Gripper.Open, Gripper.Closed, Gripper.Seconds);
    }

    /// <summary>How far each joint (row) gives way per unit of torque on each joint (column).</summary>
    public double[][] JointCompliance(double[] ofServos) =>
        [.. Unmix.Select(row => Unmix.Select(column => ofServos.Select((soft, s) => row[s] * soft * column[s]).Sum()).ToArray())];

    /// <summary>Gauss-Jordan elimination; null for a singular matrix.</summary>
    private static double[][]? Invert(double[][] matrix)
    {
        int n = matrix.Length;
        double[][] rows = [.. matrix.Select((row, i) => row.Concat(row.Select((_, j) => i == j ? 1.0 : 0)).ToArray())];
        for (int c = 0; c < n; c++)
        {
            int best = Enumerable.Range(c, n - c).MaxBy(r => Math.Abs(rows[r][c]));
            double pivot = rows[best][c];
            if (Math.Abs(pivot) < 1e-6) return null;
            double[] unit = [.. rows[best].Select(x => x / pivot)];
            rows[best] = rows[c];
            rows = [.. rows.Select((row, r) => r == c ? unit : [.. row.Select((x, j) => x - row[c] * unit[j])])];
        }

        return [.. rows.Select(row => row[n..])];
    }

    private ServoSpec ReadServo(string name, ConfigTable table, Calibration pulses, double unit)
    {
        string[] given = [.. KindKeys.Where(table.Has)];
        if (given.Length == 0) throw table.Missing("pin", "is missing: connect the servo with 'pin = GPIO', 'pca9685 = CHANNEL' or 'sts3215 = ID'");
        if (given.Length > 1) throw table.Error(given[1], $"cannot stand beside '{given[0]}'; a servo is connected one way");
        string key = given[0];
        var kind = (ServoKind)Array.IndexOf(KindKeys, key);
        int channel = kind == ServoKind.Pin
            ? config.Board.ClaimPin(table, key, PinUse.Pulse, $"the servo of {name}")
            : table.Integer(key, null, 0, kind == ServoKind.Pca9685 ? 15 : 253);
        if (all.Find(other => other.Kind == kind && other.Channel == channel) is { } taken) throw table.Error(key, $"is {channel}, which is already used for the servo of {taken.Name}");
        Calibration calibration = kind == ServoKind.Sts3215
            ? Calibration.Read(table, "counts", 0, 4095, new([0, 4095], [-180 * unit, 180 * unit * 2047 / 2048]), unit)
            : Calibration.Read(table, "pulse_us", 300, 3000, pulses, unit);
        return new ServoSpec(name, table, kind, channel, calibration, ServoModel.Read(table, kind));
    }

    private ServoSpec ReadJointServo(Joint joint)
    {
        ConfigTable parent = config.Model.JointTables[joint.Index], table = parent.Table("servo", required: true);
        double unit = ModelConfig.UnitOf(joint.Type), slack = 1e-3 * unit;
        ServoSpec servo = ReadServo(joint.Name, table, new([500, 2500], [-90 * unit, 90 * unit]), unit) with
        {
            Drives = ReadDrives(joint, table),
            Coupled = table.Has("drives"),
            Gearing = table.Number("gearing", 1, 0.01, 1000) * Degree / unit,
            Compliance = table.Number("compliance", 0, 0, 1000) * unit,
        };
        if (servo.Coupled && servo.Kind == ServoKind.Sts3215) throw table.Error("drives", "is not supported on a bus servo");

        double lowest = servo.Calibration.Lowest - slack, highest = servo.Calibration.Highest + slack, park = servo.ValueFor([.. config.Joints.Select(other => other.Park)]);
        string travel = FormattableString.Invariant($"the servo's travel of {servo.Calibration.Lowest / unit:0.###} to {servo.Calibration.Highest / unit:0.###} ('servo.angles')");
        if (!servo.Coupled && (joint.Lower < lowest || joint.Upper > highest)) throw parent.Error("limits", $"go beyond {travel}");
        if (park < lowest || park > highest) throw parent.Error("park", FormattableString.Invariant($"puts the servo at {park / unit:0.###}, beyond {travel}"));
        if (-Most([.. servo.Drives.Select(factor => -factor)]) >= lowest && Most(servo.Drives) <= highest) return servo;
        Joint[] driven = [.. config.Joints.Where(other => servo.Drives[other.Index] != 0)];
        string names = string.Join(", ", driven.Select(other => $"\"{other.Name}\""));
        string factors = string.Join(", ", driven.Select(other => FormattableString.Invariant($"{table.Table("drives").Number(other.Name)}")));
        throw table.Error("drives", FormattableString.Invariant(
            $"can go beyond {travel}; add a [[constraint]] with joints = [{names}], factors = [{factors}] and limits = [{servo.Calibration.Lowest / unit:0.###}, {servo.Calibration.Highest / unit:0.###}]"));
    }

    /// <summary>
    /// A bound on a sum of joints, from their limits. Any multiple of a constrained sum can be split off it and bounded by that
    /// constraint; the tightest bounds come from the multiples that cancel a joint.
    /// </summary>
    private double Most(double[] factors)
    {
        double ByLimits(double[] sum) => config.Joints.Sum(joint => Math.Max(sum[joint.Index] * joint.Lower, sum[joint.Index] * joint.Upper));
        double most = ByLimits(factors);
        foreach (JointConstraint constraint in config.Model.Tree.Constraints)
        {
            double[] sum = new double[factors.Length];
            foreach ((Joint joint, float factor) in constraint.Joints.Zip(constraint.Factors)) sum[joint.Index] += factor;
            foreach (double ratio in factors.Zip(sum).Where(pair => pair.Second != 0).Select(pair => pair.First / pair.Second))
            {
                most = Math.Min(most, Math.Max(ratio * constraint.Lower, ratio * constraint.Upper) + ByLimits([.. factors.Zip(sum, (a, b) => a - ratio * b)]));
            }
        }

        return most;
    }

    private double[] ReadDrives(Joint joint, ConfigTable servo)
    {
        double[] factors = new double[config.Joints.Length];
        if (!servo.Has("drives"))
        {
            factors[joint.Index] = 1;
            return factors;
        }

        ConfigTable table = servo.Table("drives");
        foreach (string name in table.Keys)
        {
            Joint other = Array.Find(config.Joints, candidate => candidate.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                ?? throw table.Error(name, "is not a joint" + (Spelling.Nearest(name, config.Joints.Select(known => known.Name)) is { } nearest ? $"; did you mean '{nearest}'?" : ""));
            factors[other.Index] = table.Number(name, null, -100, 100) * ModelConfig.UnitOf(joint.Type) / ModelConfig.UnitOf(other.Type);
        }

        return factors[joint.Index] != 0 ? factors : throw servo.Error("drives", $"must include its own joint, as in {{ {joint.Name} = 1, ... }}");
    }

    private GripperSpec ReadGripper(ConfigTable table)
    {
        ServoSpec servo = ReadServo("gripper", table.Table("servo", required: true), new([1000, 2000], [-45 * Degree, 45 * Degree]), Degree);
        all.Add(servo);
        Calibration travel = servo.Calibration;
        double End(string key, double fallback) => Degree * table.Number(
            key, servo.Kind == ServoKind.Sts3215 && !servo.Table.Has("counts") ? null : fallback / Degree, Math.Round(travel.Lowest / Degree, 6), Math.Round(travel.Highest / Degree, 6));
        var gripper = new GripperSpec(servo, End("open", travel.Values[0]), End("closed", travel.Values[^1]), table.Number("seconds", 0.5, 0.05, 30));
        return Math.Abs(gripper.Open - gripper.Closed) > 0.01 * Degree ? gripper : throw table.Error("closed", "must differ from 'open'");
    }
}
