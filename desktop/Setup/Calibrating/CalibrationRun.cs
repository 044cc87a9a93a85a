using ArmController.Client;
using ArmController.Robots;

namespace ArmController.Setup;

/// <summary>
/// One run of <c>armctl calibrate</c>, from a config's file to the new one, saved under <paramref name="path"/> and stored on the board.
/// The name is the one that the config was read under.
/// </summary>
internal sealed class CalibrationRun(ConfigFile file, string name, string path, Sender sender, Dialogue dialogue)
{
    private readonly byte[]? replaced = File.Exists(path) ? File.ReadAllBytes(path) : null;

    /// <summary>Null on a real board.</summary>
    public VirtualHands? Hands { get; init; }

    /// <summary>The parts to calibrate; none means all.</summary>
    public string[] Only { get; init; } = [];

    public int WidePoints { get; init; } = 2;

    /// <summary>Where to touch marks, if it is the geometry that is calibrated and not the parts.</summary>
    public TouchPlan? Geometry { get; init; }

    /// <summary>Whether even an arm with encoders is jogged onto the marks.</summary>
    public bool Jog { get; init; }

    /// <summary>False if it ended early, or its result is no valid config. The file is then as it was.</summary>
    public bool Run()
    {
        RobotConfig config = file.Read(name);
        Session? session = null;
        try
        {
            dialogue.Say($"Calibrating {config.Name}. Nothing is saved until you have seen the changes. q finishes early; Ctrl-C stops the servos where they are.");
            if (!BoardHolds(config) && !Store(config, $"The board does not hold {name} as it is now.")) return false;
            session = new Session(config, dialogue, new RawBoard(sender, dialogue, config.Section<ServoConfig>().All), Hands);
            try
            {
                if (Geometry is not null) new GeometryStep(session, Geometry, path, Jog).Run();
                else new Calibrator(session, Calibrator.Parts(config, Only), WidePoints).Run();
            }
            catch (DialogueEnded end) when (end.OnRequest)
            {
                dialogue.Say($"Finishing early. The servos {(Geometry is null ? "" : "that are powered ")}keep holding.");
            }

            ConfigEdits edits = session.Edits;
            session = null;
            return Finish(config, edits);
        }
        catch (Exception e) when (e is DialogueEnded or OperationCanceledException or LinkException)
        {
            dialogue.Say();
            try
            {
                if (e is OperationCanceledException) sender.Hold();
            }
            finally
            {
                if (session is not null && Edited(config, session.Edits) is { } partial) SaveAside(partial, "The steps that were finished");
            }

            if (e is LinkException) throw;
            dialogue.Say($"{(e is DialogueEnded { OnRequest: false } ? "The input has ended" : "Stopped")}. Any servo that is powered holds where it is.");
            return false;
        }
    }

    /// <summary>Lines are only changed or added, so a line that the old text lacks is new, and stands for the one that is gone there.</summary>
    private static IEnumerable<string> Differences(string before, string after)
    {
        string[] old = before.Split('\n'), now = after.Split('\n');
        static string Key(string line) => line.Split('=')[0].Trim();
        for (int i = 0, j = 0; j < now.Length; j++)
        {
            bool paired = i < old.Length && (Key(old[i]) == Key(now[j]) || old.Length - i >= now.Length - j);
            if (paired && old[i++] == now[j]) continue;
            if (paired) yield return $"{i,4} - {old[i - 1]}";
            if (now[j].Length > 0) yield return $"{j + 1,4} + {now[j]}";
        }
    }

    private bool BoardHolds(RobotConfig config)
    {
        try
        {
            return new RobotConfig(BoardRecord.Pull(sender), name).ToRecord().SequenceEqual(config.ToRecord());
        }
        catch (Exception e) when (e is LinkException or InputException)
        {
            return false;
        }
    }

    private bool Store(RobotConfig config, string why, bool parks = true)
    {
        dialogue.Say($"{why} Storing restarts the board and lets the servos go limp, so support the robot.");
        if (!dialogue.Confirm("Store it on the board?")) return false;
        // With a calibration that has been found wrong, the way to park cannot be trusted.
        if (!parks) sender.Send("$Relax=All");
        BoardRecord.Push(sender, config);
        return true;
    }

    /// <summary>Null if nothing changes.</summary>
    private ConfigFile? Edited(RobotConfig config, ConfigEdits edits) =>
        edits.Apply(config.Text) == config.Text ? null : file.Edit(text => edits.Apply(Practice.Pins(config).Apply(text)));

    private bool Finish(RobotConfig config, ConfigEdits edits)
    {
        dialogue.Say();
        if (Edited(config, edits) is not { } edited)
        {
            dialogue.Say("Nothing changes.");
            return true;
        }

        dialogue.Say("== Changes");
        foreach (string line in Differences(file.Text, edited.Text)) dialogue.Show(line);
        RobotConfig calibrated;
        try
        {
            calibrated = edited.Read(path);
            if (Hands is not null) dialogue.Say(Compare(config, calibrated, Hands));
            if (!dialogue.Confirm($"Save them to {path}?")) return true;
            if (File.Exists(path) && !File.ReadAllBytes(path).SequenceEqual(replaced ?? [])) throw new InputException($"{path} has been changed meanwhile");

            // The practice arm as it was is kept too, to compare what the two draw.
            if (Hands is not null && Geometry is not null && !File.Exists(path)) file.Save(path);
            dialogue.Say(edited.Save(path) is { } backup ? $"Saved {path}. The old file is kept as {backup}." : $"Saved {path}.");
        }
        catch (Exception e) when (e is InputException or IOException or UnauthorizedAccessException or OperationCanceledException or DialogueEnded)
        {
            if (e is not (OperationCanceledException or DialogueEnded)) dialogue.Say($"That cannot be saved: {e.Message}");
            SaveAside(edited, "The changes");
            return false;
        }

        bool stored = false;
        try
        {
            stored = Store(calibrated, "The board still has the old calibration.", parks: false);
        }
        finally
        {
            dialogue.Say(stored ? "The board has the new calibration. Put the robot in its rest pose and send $H." : $"Store it later with: armctl push {path} --port PORT");
        }

        return true;
    }

    /// <summary>What only a virtual robot can tell.</summary>
    private string Compare(RobotConfig before, RobotConfig after, VirtualHands hands)
    {
        if (Geometry is null)
        {
            return $"The virtual robot's worst error goes from {Dialogue.Format(Practice.WorstError(before))} to "
                + $"{Dialogue.Format(Practice.WorstError(after), 2)} degrees.";
        }

        var trial = new ToolTrial(Geometry, seed: 0);
        return $"The virtual robot's true error, at other points, goes from {Dialogue.Format(trial.Run(before, hands.Physics).Rms, 2)} to "
            + $"{Dialogue.Format(trial.Run(after, hands.Physics).Rms, 2)} mm RMS.";
    }

    /// <summary>Measurements are never thrown away unasked, and never put in the place of the user's file unseen.</summary>
    private void SaveAside(ConfigFile edited, string what)
    {
        string aside = ConfigFile.Unused(path, "-unfinished");
        edited.Save(aside);
        dialogue.Say($"{what} are kept in {aside}, and no other file is touched.");
    }
}
