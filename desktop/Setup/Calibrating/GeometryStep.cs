using System.Text;
using ArmController.Robots;
using Point = System.Numerics.Vector3;

namespace ArmController.Setup;

/// <summary>
/// <c>calibrate --geometry</c>: the play, then marks of a printed sheet on the table and on a box, then the fit. An arm with an encoder on
/// every joint is guided by hand, unless <paramref name="jog"/> says otherwise. The sheet is saved beside <paramref name="path"/>.
/// </summary>
internal sealed class GeometryStep(Session session, TouchPlan plan, string path, bool jog)
{
    private const int TouchesOnTable = 16, TouchesOnBox = 8;

    /// <summary>Millimetres.</summary>
    private const double LowestBox = 20, UsualBox = 50, HighestBox = 200;

    private readonly Dialogue dialogue = session.Dialogue;
    private readonly RawBoard board = session.Board;
    private readonly RobotConfig config = session.Config;
    private readonly List<Touch> touches = [];
    private float printScale = 1;

    /// <summary>Fills the session's edits. They hold the fit of the touches made, however this ends.</summary>
    public void Run()
    {
        Print();
        Begin("Power");
        dialogue.Choose("Clamp the base down, clear the table and put a limp arm in its rest pose. Enter homes it:");
        board.Home();
        if (session.Servos.Gripper is not null && !plan.IsFlat)
        {
            dialogue.Choose(
                "The point that you will bring to the marks becomes the tool: the jaws' tip, or a pen in them. Enter closes them:");
            board.Move("M3 S100");
        }

        Begin("Play");
        var arm = new ArmUnknowns(config, new PlayStep(session, [.. config.Joints.Select(joint => joint.Park)]).Run());
        board.Home();
        bool guided = !jog && config.Section<EncoderConfig>().Encoders.Count == config.Joints.Length;
        Toucher toucher = guided ? new HandToucher(session, plan) : new JogToucher(session, plan, arm, touches);
        try
        {
            TouchLevel(toucher, arm, 0, 0, LayOnTable());
            if (!plan.IsFlat && LayOnBox() is { } height) TouchLevel(toucher, arm, 1, height, square: false);
        }
        finally
        {
            Begin("The fit");
            new GeometryResult(session, arm).Record(touches, toucher.Noise);
        }
    }

    private void Begin(string title)
    {
        dialogue.Say();
        dialogue.Say($"== {title}");
    }

    private void Print()
    {
        Begin("The sheet");
        byte[] page = Encoding.UTF8.GetBytes(plan.Sheet.ToSvg(config.Name));
        string file = Path.ChangeExtension(path, null) + "-marks.svg";
        if (File.Exists(file) && !File.ReadAllBytes(file).SequenceEqual(page)) file = ConfigFile.Unused(path, "-marks", ".svg");
        File.WriteAllBytes(file, page);
        dialogue.Say($"Open {file} in a browser, and print it sideways at 100 %. Check its bar against a ruler or a bank card.");
        double bar = Number($"How long is the bar? Enter if it is {MarkSheet.Bar} mm:", 0.8 * MarkSheet.Bar, 1.2 * MarkSheet.Bar, "")
            ?? MarkSheet.Bar;
        printScale = (float)(bar / MarkSheet.Bar);
    }

    /// <summary>Returns whether it lies square with the base.</summary>
    private bool LayOnTable()
    {
        Begin("On the table");
        string ground = plan.IsFlat || plan.Foot.Z == 0
            ? "the table"
            : $"a level pile of books about {Dialogue.Format(plan.Foot.Z * 1000, 0)} mm high";
        dialogue.Say(
            $"Tape the sheet to {ground}, with its arrow toward the base and mark C1 about {Dialogue.Format(plan.Ahead * 1000, 0)} mm in "
            + $"front of the axis of {plan.Joints[0].Name}. If the base has a straight front edge, lay a book between that and the sheet's "
            + $"edge, so that they are parallel: only then can the zero of {plan.Joints[0].Name} be told from a turn of the sheet.");
        return dialogue.Confirm("Is the sheet square with the base?");
    }

    private float? LayOnBox()
    {
        Begin("On a box");
        dialogue.Say($"Now raise the sheet by about {UsualBox} mm, on a level box or a pile of books, roughly over where it lay.");
        string usual = session.Hands is null ? "" : Dialogue.Format(UsualBox);
        return (float?)Number("About how high is that, in mm? Enter goes on without a box:", LowestBox, HighestBox, usual) / 1000;
    }

    private double? Number(string question, double least, double most, string suggested)
    {
        for (string answer; (answer = dialogue.Ask(question, suggested)) != "";)
        {
            if (Dialogue.ParseNumber(answer) is { } number && number >= least && number <= most) return number;
            dialogue.Say($"  Type one number from {least} to {most}.");
        }

        return null;
    }

    private void TouchLevel(Toucher toucher, ArmUnknowns arm, int level, float height, bool square)
    {
        Point origin = plan.Origin(height);
        arm.AddLevel(origin, square);
        session.Hands?.LaySheet(origin, square);
        List<Stance> stances = plan.Choose(height, level == 0 ? TouchesOnTable : TouchesOnBox);
        toucher.Begin();
        foreach ((int n, Stance stance) in stances.Index())
        {
            SheetMark printed = stance.Mark with { At = stance.Mark.At * printScale };
            if (toucher.Touch(stance with { Mark = printed }, level, $"{n + 1} of {stances.Count}, mark {printed.Name}") is { } touch)
            {
                touches.Add(touch);
            }
        }

        toucher.End();
    }
}
