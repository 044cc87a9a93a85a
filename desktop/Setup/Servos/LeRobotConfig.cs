using ArmController.Robots;

namespace ArmController.Setup;

/// <summary>The bundled <c>so-101</c>, with the ids, zeros and ranges of LeRobot's calibration of one arm.</summary>
internal sealed class LeRobotConfig
{
    /// <summary>Degrees, as in the published model.</summary>
    private const double ClosedJaw = -10;

    private static readonly string[] Poses = ["park", "rest"];

    private readonly RobotConfig bundled = RobotConfig.Load("so-101");
    private readonly List<string> notes = [];
    private string text;

    private LeRobotConfig() => text = """
        # An SO-101 with the ids, zeros and ranges of LeRobot's calibration. Each joint's zero is the middle of its range, as it is there.
        # The servos keep their homing offsets themselves, so import again after each calibration.

        """ + bundled.Text[bundled.Text.IndexOf("format = ", StringComparison.Ordinal)..];

    public static ImportedConfig Write(string path)
    {
        LeRobotMotor[] motors = LeRobotCalibration.Load(path);
        var writer = new LeRobotConfig();
        if (Path.GetFullPath(path).Split(Path.DirectorySeparatorChar).Contains("teleoperators"))
        {
            writer.notes.Add($"{path} lies among the teleoperators, so it is a leader's. The follower's is under calibration/robots.");
        }

        foreach ((int index, LeRobotMotor motor) in motors[..^1].Index()) writer.SetJoint(index, motor);
        writer.SetGripper(motors[^1]);
        try
        {
            return new ImportedConfig(writer.text, [.. writer.notes, .. new RobotConfig(writer.text, "its config").Warnings]);
        }
        catch (InputException e)
        {
            throw new InputException($"{path}: these ranges make no working SO-101: {e.Message}");
        }
    }

    private void Set(string key, params double[] values) =>
        text = TomlEditor.Set(text, key, values is [var one] ? Dialogue.Format(one, 2) : ConfigEdits.List(values, 2));

    private void SetServo(string owner, LeRobotMotor motor, double first, double last)
    {
        text = TomlEditor.Set(text, $"{owner}.servo.sts3215", Dialogue.Format(motor.Id, 0));
        text = TomlEditor.Set(text, $"{owner}.servo.counts", ConfigEdits.List([motor.Lowest, motor.Highest], 0));
        Set($"{owner}.servo.angles", first, last);
    }

    private void SetJoint(int index, LeRobotMotor motor)
    {
        string joint = $"joint.{index}";
        double half = Math.Round(motor.HalfRange, 2);
        SetServo(joint, motor, -half, half);
        if (motor.Reversed)
        {
            notes.Add($"{motor.Name} has drive_mode 1, which LeRobot's degrees ignore, and so does this. Check its direction.");
        }

        // A joint that was not swept keeps the limits of the published model.
        if (motor.IsFullTurn) return;
        Set($"{joint}.limits", -half, half);
        ConfigTable table = bundled.Model.JointTables[index];
        foreach (string pose in Poses.Where(key => table.Has(key) && Math.Abs(table.Number(key)) > half))
        {
            Set($"{joint}.{pose}", Math.CopySign(half, table.Number(pose)));
            notes.Add($"The {pose} of {motor.Name} was brought inside its range.");
        }
    }

    /// <summary>LeRobot's gripper is closed at 0 % of its range, and open at 100 %.</summary>
    private void SetGripper(LeRobotMotor motor)
    {
        double open = ClosedJaw + Math.Round(2 * motor.HalfRange, 2);
        SetServo("gripper", motor, motor.Reversed ? open : ClosedJaw, motor.Reversed ? ClosedJaw : open);
        Set("gripper.open", open);
        Set("gripper.closed", ClosedJaw);
    }
}
