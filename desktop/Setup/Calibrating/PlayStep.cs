using ArmController.Kinematics;
using ArmController.Robots;
using Point = System.Numerics.Vector3;

namespace ArmController.Setup;

/// <summary>
/// Measures each joint's play while its servo holds still and the user rocks its link: by its encoder, or by how far the tool goes.
/// Driving the servo back and forth would not do, because a loaded link stays on one side of its play.
/// </summary>
internal sealed class PlayStep(Session session, float[] pose)
{
    /// <summary>Metres from the axis, below which the tool hardly shows the play.</summary>
    private const double ShortestLever = 0.025;

    /// <summary>Degrees or millimetres; less is an encoder's noise.</summary>
    private const double Least = 0.15;

    private const double RockSeconds = 0.4;

    private readonly Dialogue dialogue = session.Dialogue;
    private readonly RobotConfig config = session.Config;

    /// <summary>Each servo's play in SI units, or null where it was not measured.</summary>
    public double?[] Run()
    {
        dialogue.Say("The servos hold still. Take each link in turn, steady the one before it, and rock it gently until the gears catch. "
            + "Lift a heavy link's weight, but bend nothing. s skips a joint.");
        return [.. config.Joints.Select(joint =>
        {
            double unit = ModelConfig.UnitOf(joint.Type);
            double? play;
            while ((play = Measure(joint)) > CompensationConfig.MostBacklash * unit)
            {
                dialogue.Say($"  That would be {Dialogue.Format(play.Value / unit)} of play, which is a loose horn or a slip. Try again.");
                if (dialogue.Automatic) return null;
            }

            if (play is null) return null;
            play = play < Least * unit ? 0 : play;
            dialogue.Say($"  {joint.Name} has {Dialogue.Format(play.Value / unit, 2)} {JointWords.Unit(joint)} of play.");
            session.Edits.SetBacklash(joint, play.Value);
            return play;
        })];
    }

    private double? Measure(Joint joint)
    {
        // A raw signal takes the servo out of its feedback loop, which would push against the hand.
        if (session.Board.Signal(joint.Index) is { } signal) session.Board.Drive(joint.Index, signal);
        try
        {
            return config.Section<EncoderConfig>().Encoders.FirstOrDefault(each => each.Joint == joint) is { } encoder
                ? ByEncoder(encoder)
                : ByTool(joint);
        }
        finally
        {
            session.Hands?.Rock(joint.Index, 0);
        }
    }

    private double? ByEncoder(EncoderSpec encoder)
    {
        double? Read(string way, int side)
        {
            Rock(encoder.Joint, side);
            bool skip = dialogue.Choose($"{encoder.Joint.Name}: rock it {way}, hold it there and press Enter:", "skip") == "skip";
            return skip ? null : session.Board.Counts(encoder.Joint.Index);
        }

        if (Read("one way", 1) is not { } one || Read("the other way", -1) is not { } other) return null;
        return Math.Abs(Math.IEEERemainder(one - other, 4096) * encoder.PerCount);
    }

    private double? ByTool(Joint joint)
    {
        const float Step = 1e-3f;
        Point ToolAt(float by) => Skeleton.PositionOf(new Skeleton(
            config.Model.Tree,
                [.. pose.Select((value, j) => value + by * (float)session.Servos.Unmix[j][joint.Index])])[config.Model.Tool]);
        double lever = Point.Distance(ToolAt(Step), ToolAt(0)) / Step;
        if (lever < ShortestLever)
        {
            dialogue.Say($"  {joint.Name} hardly moves the tool's point in this pose, and is passed over.");
            return null;
        }

        string shown = "";
        if (session.Hands is { } hands)
        {
            Rock(joint, 1);
            Point one = hands.Tool;
            Rock(joint, -1);
            shown = Dialogue.Format(hands.Read(1000 * Point.Distance(one, hands.Tool)));
        }

        string question =
            $"{joint.Name}: how many mm does the tool's point go, from end to end{(shown == "" ? "" : $" (a ruler shows {shown})")}?";
        for (string answer; (answer = dialogue.Ask(question, shown)) is not ("" or "s" or "skip");)
        {
            if (Dialogue.ParseNumber(answer) is >= 0 and double mm) return mm / 1000 / lever;
            dialogue.Say("  Type one number, such as 2.5; or s to skip this joint.");
        }

        return null;
    }

    private void Rock(Joint joint, int side)
    {
        if (session.Hands is not { } hands) return;
        hands.Rock(joint.Index, side);
        session.Board.Pause(RockSeconds);
    }
}
