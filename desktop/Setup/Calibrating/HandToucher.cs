using ArmController.Kinematics;
using ArmController.Robots;
using Point = System.Numerics.Vector3;

namespace ArmController.Setup;

/// <summary>A way to get the tool onto marks. It finds the arm homed and in its park pose, and leaves it so.</summary>
internal abstract class Toucher
{
    /// <summary>The error to expect of a touch along one axis, in metres.</summary>
    public abstract double Noise { get; }

    public abstract void Begin();

    /// <summary>Null if the mark was passed over.</summary>
    public abstract Touch? Touch(Stance stance, int level, string title);

    public virtual void End()
    {
    }
}

/// <summary>The user leads the limp arm to each mark, and its encoders are read.</summary>
internal sealed class HandToucher(Session session, TouchPlan plan) : Toucher
{
    private const int GuideSteps = 30;

    /// <summary>The sine of a lean, and the radians of a twist, that are worth a word.</summary>
    private const float Noticeable = 0.25f;

    private readonly Dialogue dialogue = session.Dialogue;

    public override double Noise => 0.0004;

    public override void Begin()
    {
        dialogue.Choose("Take hold of the arm. Enter lets it go limp:");
        session.Hands?.Guide(session.Hands.Values);
        session.Board.Move("$Relax");
        dialogue.Say("Hold the tool's point on the middle of each mark, without leaning on it, and press Enter. The angles need only be "
            + "roughly as named. s skips a mark.");
    }

    public override Touch? Touch(Stance stance, int level, string title)
    {
        if (session.Hands is { } hands) Lead(hands, hands.ValuesOn(stance));
        if (dialogue.Choose($"{title}{Describe(stance)}:", "skip") == "skip") return null;
        return new Touch(stance.Mark, level, session.Board.Measured(session.Config.Joints), new int[stance.Values.Length]);
    }

    public override void End()
    {
        if (session.Hands is { } hands) Lead(hands, [.. session.Config.Joints.Select(joint => joint.Park)]);
        dialogue.Choose("Lift the tool well clear of the sheet. Enter powers the arm and parks it:");
        session.Board.Home();
        session.Hands?.Guide(null);
    }

    private void Lead(VirtualHands hands, float[] to)
    {
        float[] from = hands.Values;
        for (int step = 1; step <= GuideSteps; step++)
        {
            hands.Guide([.. from.Zip(to, (a, b) => float.Lerp(a, b, (float)step / GuideSteps))]);
            session.Board.Pause(0.02);
        }

        session.Board.Pause(0.2);
    }

    private string Describe(Stance stance)
    {
        if (plan.Joints.Length <= 3) return "";
        Point up = -Skeleton.Rotate(stance.Pose, ToolAxis.Of(session.Config.Model));
        Point outward = Point.Normalize((Skeleton.PositionOf(stance.Pose) - plan.Foot) with { Z = 0 });
        float along = Point.Dot(up, outward), left = Point.Dot(up, Point.Cross(Point.UnitZ, outward));
        string lean = Math.Max(Math.Abs(along), Math.Abs(left)) < Noticeable ? "upright"
            : Math.Abs(along) > Math.Abs(left) ? $"leaning {(along > 0 ? "away from" : "toward")} the base"
            : $"leaning to the robot's {(left > 0 ? "left" : "right")}";
        Joint last = plan.Joints[^1];
        double turn = Math.Round(stance.Values[last.Index] / ModelConfig.UnitOf(last.Type) / 15) * 15;
        return $", the tool {lean}{(plan.Joints.Length > 4 ? $", {last.Name} near {Dialogue.Format(turn, 0)}" : "")}";
    }
}
