using ArmController.Firmware.Joints;
using ArmController.Kinematics;
using ArmController.Robots;

namespace ArmController.Setup;

/// <summary>Fits the touches, says what came of it, and puts that among the session's edits if it is better than the config.</summary>
internal sealed class GeometryResult(Session session, ArmUnknowns arm)
{
    /// <summary>In spreads. A number that has to change by more is no small error of a robot that its config describes.</summary>
    private const double Surprising = 5;

    private readonly Dialogue dialogue = session.Dialogue;
    private readonly RobotConfig config = session.Config;
    private readonly ConfigEdits edits = session.Edits;

    public void Record(List<Touch> touches, double noise)
    {
        if (touches.Count < GeometryFit.FewestTouches)
        {
            dialogue.Say($"A fit needs {GeometryFit.FewestTouches} touches, and there are {touches.Count}. The geometry stays as it is.");
            return;
        }

        FitReport report = new GeometryFit(arm, noise).Judge(touches);
        foreach ((Touch touch, double off) in report.Mistaken)
        {
            int number = touches.FindAll(other => other.Level == touch.Level).IndexOf(touch) + 1;
            dialogue.Say($"Touch {number} on the {(touch.Level == 0 ? "table" : "box")}, mark {touch.Mark.Name}, looks mistaken and is "
                + $"left out: it is {Dialogue.Format(off * 1000)} mm from where the others put it.");
        }

        dialogue.Say($"On touches held out of the fit, the error goes from {Dialogue.Format(report.Before * 1000, 2)} to "
            + $"{Dialogue.Format(report.After * 1000, 2)} mm RMS "
            + $"({touches.Count - report.Mistaken.Count} touches, each held out in turn).");
        if (report.After >= report.Before)
        {
            dialogue.Say("That is no better, so the geometry stays as it is.");
            return;
        }

        foreach (Unknown unknown in report.Fitted) dialogue.Show($"  {unknown.Name,-24}{Words(unknown)}");
        string[] alone =
            [.. arm.OfArm.Except(report.Fitted).Where(each => each.Start != 0 || arm.Zeros.Contains(each)).Select(each => each.Name)];
        if (alone.Length > 0) dialogue.Say($"The touches cannot tell these, and they are left alone: {string.Join(", ", alone)}.");
        foreach (Unknown odd in report.Fitted.Where(unknown => Math.Abs(unknown.Change) > Surprising * unknown.Spread))
        {
            dialogue.Say(
                $"The change of {odd.Name} is large. Check it on the arm, and that each joint has been calibrated, before you save.");
        }

        edits.SetLengths(arm.Lengths.Keys, length => arm.Lengths[length].Value);
        foreach (Joint joint in config.Joints)
        {
            if (arm.Play[joint.Index].Change != 0) edits.SetBacklash(joint, arm.Play[joint.Index].Value);
            if (arm.Compliance[joint.Index].Change != 0) edits.SetCompliance(joint, arm.Compliance[joint.Index].Value);
            SetZero(joint);
        }
    }

    private string Words(Unknown unknown)
    {
        Joint? joint = Array.Find(config.Joints, each =>
            new[] { arm.Zeros, arm.Play, arm.Compliance }.Any(list => list[each.Index] == unknown));
        double unit = joint is null ? 0.001 : ModelConfig.UnitOf(joint.Type);
        string per = !arm.Compliance.Contains(unknown) ? "" : joint!.Type == JointType.Revolute ? " per N·m" : " per N";
        return $"{Dialogue.Format(unknown.Start / unit, 2),8} -> {Dialogue.Format(unknown.Value / unit, 2),-8} "
            + (joint is null ? "mm" : JointWords.Unit(joint)) + per;
    }

    /// <summary>A zero goes into the servo's angles and the encoder's, so that joint values stay true angles.</summary>
    private void SetZero(Joint joint)
    {
        ServoSpec servo = session.Servos.Servos[joint.Index];
        double unit = ModelConfig.UnitOf(joint.Type), zero = arm.Zeros[joint.Index].Value;
        double shift = Math.Round(servo.ValueFor([.. arm.Zeros.Select(each => (float)each.Value)]) / unit, 2) * unit;
        if (shift != 0)
        {
            Calibration shifted = servo.Calibration with { Values = [.. servo.Calibration.Values.Select(value => value + shift)] };
            edits.SetServo(joint.Index, shifted, decimals: 3);
            if (edits.Narrow(joint, shifted.Lowest, shifted.Highest) is { } narrowed) dialogue.Say($"  {joint.Name}: {narrowed}");
        }

        EncoderSpec? encoder = config.Section<EncoderConfig>().Encoders.FirstOrDefault(each => each.Joint == joint);
        if (zero == 0 || encoder is null or { Kind: EncoderKind.Sts3215 }) return;
        (string, string) key = encoder.Kind == EncoderKind.As5600
            ? ("zero", Dialogue.Format(Math.Min((encoder.Zero - zero / encoder.PerCount + 4096) % 4096, 4095)))
            : ("angles", ConfigEdits.List(encoder.Table.Numbers("angles", 2).Select(angle => angle + zero / unit), 2));
        edits.SetEncoder(encoder, Math.Sign(encoder.PerCount), key);
    }
}
