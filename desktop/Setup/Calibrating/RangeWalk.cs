using ArmController.Kinematics;
using ArmController.Robots;

namespace ArmController.Setup;

/// <summary>Takes a calibrated joint to each of its limits in small steps, so that the user can end its range where it hums or touches.</summary>
internal sealed class RangeWalk(Session session, Joint joint, Calibration fit)
{
    /// <summary>Degrees or millimetres.</summary>
    private const double Step = 5;

    /// <summary>The share of the way that it goes at once. The calibration's own points lay about as far out.</summary>
    private const double KnownShare = 0.6;

    private readonly double unit = ModelConfig.UnitOf(joint.Type);

    /// <summary>The servo's values that may be used.</summary>
    public (double Lowest, double Highest) Run()
    {
        (double lowest, double highest) = session.Posture.Room(joint.Index);
        (double lowestAllowed, double highestAllowed) = session.Posture.Room(joint.Index, mindTable: false);
        double middle = (lowest + highest) / 2;
        if (lowest > lowestAllowed + unit || highest < highestAllowed - unit) session.Dialogue.Say("  It stops short of the table, where its limits would go further.");
        return (Walk(middle, Math.Max(lowest, fit.Lowest)) ?? fit.Lowest, Walk(middle, Math.Min(highest, fit.Highest)) ?? fit.Highest);
    }

    /// <summary>Where the user ended it, or null if it got to the end.</summary>
    private double? Walk(double from, double end)
    {
        double step = Math.CopySign(Step * unit, end - from);
        for (int left = (int)((end - from) * (1 - KnownShare) / step); left >= 0; left--)
        {
            double value = end - left * step;
            session.Board.Drive(joint.Index, fit.SignalAt(value));
            if (session.Dialogue.Choose($"At {Dialogue.Format(value / unit)}. Enter if it is free; b if it hums or touches:", "back") == "") continue;
            session.Board.Drive(joint.Index, fit.SignalAt(value - step));
            return value - step;
        }

        return null;
    }
}
