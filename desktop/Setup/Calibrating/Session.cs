using ArmController.Robots;

namespace ArmController.Setup;

/// <summary>What the steps of one calibration share. The hands are null on a real board.</summary>
internal sealed record Session(RobotConfig Config, Dialogue Dialogue, RawBoard Board, VirtualHands? Hands)
{
    /// <summary>Degrees or millimetres for one, two and three arrows.</summary>
    private static readonly double[] Nudges = [0.5, 2, 8];

    public Posture Posture { get; } = new(Config);

    /// <summary>What the finished steps have found.</summary>
    public ConfigEdits Edits { get; } = new(Config);

    public ServoConfig Servos => Config.Section<ServoConfig>();

    /// <summary>How far an answer such as "&gt;&gt;" asks a servo to go, or null if it is no nudge.</summary>
    public static double? NudgeOf(string answer) =>
        answer.Length is > 0 and <= 3 && answer[0] is '<' or '>' && answer.All(c => c == answer[0]) ? Nudges[answer.Length - 1] * (answer[0] == '>' ? 1 : -1) : null;

    /// <summary>Moves a servo by a nudge, inside a window of signals, and returns its new signal.</summary>
    public double Nudge(int servo, double signal, double by, (double Least, double Most) window)
    {
        double wanted = signal + by / Math.Abs(ServoFit.Slope(Servos.All[servo].Calibration)), allowed = Math.Clamp(wanted, window.Least, window.Most);
        if (allowed != wanted) Dialogue.Say("  That is the end of its travel.");
        return Board.Drive(servo, allowed);
    }
}
