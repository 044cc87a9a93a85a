using ArmController.Firmware.Joints;
using ArmController.Kinematics;
using ArmController.Robots;

namespace ArmController.Setup;

/// <summary>The keys that a calibration changes. A path is dotted, with a joint's table by its place in the file, as in "joint.2.servo.angles".</summary>
internal sealed class ConfigEdits(RobotConfig config)
{
    private readonly OrderedDictionary<string, string> values = [];
    private readonly List<string> tables = [];
    private readonly HashSet<int> fitted = [];

    public static string List(IEnumerable<double> numbers, int decimals) => $"[{string.Join(", ", numbers.Select(number => Dialogue.Format(number, decimals)))}]";

    public static string SignalKey(ServoSpec servo) => servo.Kind == ServoKind.Sts3215 ? "counts" : "pulse_us";

    public string PathOf(Joint joint) => $"joint.{config.Root.Tables("joint").ToList().IndexOf(config.Model.JointTables[joint.Index])}";

    public void Set(string path, string value) => values[path] = value;

    public bool HasServo(int servo) => fitted.Contains(servo);

    public void RestatePulses(int servo, double[] pulses) => Set($"{(servo < config.Joints.Length ? PathOf(config.Joints[servo]) : "gripper")}.servo.pulse_us", List(pulses, 0));

    public void SetServo(int servo, Calibration fit, int decimals = 1)
    {
        Joint joint = config.Joints[servo];
        Set($"{PathOf(joint)}.servo.{SignalKey(config.Section<ServoConfig>().Servos[servo])}", List(fit.Signals, 1));
        Set($"{PathOf(joint)}.servo.angles", List(fit.Values.Select(value => value / ModelConfig.UnitOf(joint.Type)), decimals));
        fitted.Add(servo);
    }

    /// <summary>Writes the lengths that differ from the stated ones, in metres; with <c>"virtual."</c> as the true ones.</summary>
    public void SetLengths(IEnumerable<LinkLength> lengths, Func<LinkLength, double> value, string under = "")
    {
        foreach (LinkLength[] key in lengths.GroupBy(length => (length.Holder, length.Key)).Select(group => group.ToArray()))
        {
            string Words(Func<LinkLength, double> metres) =>
                key[0].Entry is null ? Dialogue.Format(metres(key[0]) * 1000, 4) : List(key.Select(length => metres(length) * 1000), 4);
            if (key.All(length => value(length) == length.Stated)) continue;
            Set($"{key[0].Holder}.{under}{key[0].Key}", Words(length => value(length) == length.Stated ? length.Stated : Math.Round(value(length), 5)));
            if (under == "") Pin($"{key[0].Holder}.virtual.{key[0].Key}", Words(length => length.Read(length.Table.Table("virtual"), length.Stated)));
        }
    }

    public void SetBacklash(Joint joint, double play)
    {
        VirtualJointSpec truth = config.Section<VirtualConfig>().Joints[joint.Index];
        double unit = ModelConfig.UnitOf(joint.Type);
        string path = $"{PathOf(joint)}.servo.backlash";
        if (play == 0 && config.Section<CompensationConfig>().Servos[joint.Index].Backlash == 0 && !values.ContainsKey(path)) return;
        Set(path, Dialogue.Format(play / unit, 2));
        if (truth.StatesBacklash) Pin($"{PathOf(joint)}.virtual.backlash", Dialogue.Format(truth.Backlash / unit, 6));
    }

    public void SetCompliance(Joint joint, double compliance)
    {
        double unit = ModelConfig.UnitOf(joint.Type);
        Set($"{PathOf(joint)}.servo.compliance", Dialogue.Format(compliance / unit, 3));
        Pin($"{PathOf(joint)}.virtual.compliance", Dialogue.Format(config.Section<VirtualConfig>().Joints[joint.Index].Compliance / unit, 6));
    }

    /// <summary>The sign is that of the joint's change when the counts rise.</summary>
    public void SetEncoder(EncoderSpec encoder, int sign, params (string Key, string Value)[] keys)
    {
        string path = PathOf(encoder.Joint);
        foreach ((string key, string value) in keys) Set($"{path}.encoder.{key}", value);
        if (sign == Math.Sign(encoder.PerCount)) return;
        if (encoder.Kind == EncoderKind.As5600) Set($"{path}.encoder.reversed", sign < 0 ? "true" : "false");

        // The virtual encoder's direction is stated against the config's, and must stay what it is.
        ConfigTable truth = config.Model.JointTables[encoder.Joint.Index].Table("virtual");
        if (Practice.HasErrors(config)) Set($"{path}.virtual.encoder_reversed", truth.Flag("encoder_reversed", false) ? "false" : "true");
    }

    /// <summary>Keeps a joint to the values that its servo can take. Returns what that costs, in words, or null if nothing.</summary>
    public string? Narrow(Joint joint, double lowest, double highest)
    {
        ServoSpec servo = config.Section<ServoConfig>().Servos[joint.Index];
        ConfigTable table = config.Model.JointTables[joint.Index];
        double unit = ModelConfig.UnitOf(joint.Type), least = Math.Ceiling(lowest / unit * 10 - 1e-6) / 10, most = Math.Floor(highest / unit * 10 + 1e-6) / 10;
        double[] old = servo.Coupled ? [servo.Calibration.Lowest / unit, servo.Calibration.Highest / unit] : table.Numbers("limits", 2, [-180, 180]);
        if (least <= old[0] + 1e-6 && most >= old[1] - 1e-6) return null;
        double[] limits = [Math.Max(least, old[0]), Math.Min(most, old[1])];
        string words = $"{Dialogue.Format(limits[0])} to {Dialogue.Format(limits[1])}";
        if (servo.Coupled)
        {
            (string Name, double Factor)[] terms = [.. JointWords.Terms(config, servo)];
            tables.Add($"[[constraint]]  # the travel of the servo of {joint.Name}\njoints = [{string.Join(", ", terms.Select(term => $"\"{term.Name}\""))}]\n"
                + $"factors = {List(terms.Select(term => term.Factor), 9)}\nlimits = {List(limits, 6)}");
            return $"A new constraint keeps {JointWords.Sum(config, servo)} within {words}.";
        }

        Set($"{PathOf(joint)}.limits", List(limits, 6));
        double park = joint.Park / unit, reachable = Math.Min(Math.Max(park, limits[0]), limits[1]);
        bool moves = Math.Abs(reachable - park) > 1e-3;
        if (moves) Set($"{PathOf(joint)}.park", Dialogue.Format(reachable, 6));
        double rest = joint.Rest / unit, restable = Math.Min(Math.Max(rest, limits[0]), limits[1]);
        if (joint.Rest != joint.Park && restable != rest) Set($"{PathOf(joint)}.rest", Dialogue.Format(restable, 6));
        return $"Its limits narrow to {words}{(moves ? $", and its park pose moves to {Dialogue.Format(reachable)}" : "")}.";
    }

    /// <summary>A config's text with the changes made, and all else as it was.</summary>
    public string Apply(string text) => tables.Aggregate(values.Aggregate(text, (edited, edit) => TomlEditor.Set(edited, edit.Key, edit.Value)), TomlEditor.Append);

    /// <summary>A hidden figure that defaults to one of the config's is written down before that changes, so the virtual robot stays as it is.</summary>
    private void Pin(string path, string value)
    {
        if (Practice.HasErrors(config)) Set(path, value);
    }
}
