using ArmController.Firmware.Records;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Walking;
using static System.FormattableString;
using Point = System.Numerics.Vector3;

namespace ArmController.Robots;

/// <summary>Works out the gait of legs of two or three joints from their lengths, masses and limits, and vets its longest steps.</summary>
internal sealed class RockingDesign
{
    private const float Degree = MathF.PI / 180, Fine = Degree / 10;

    /// <summary>The most that a hip swings for a step, if it yaws and if it pitches, and the most that one step turns.</summary>
    private const float MostYaw = 30 * Degree, MostPitch = 25 * Degree, MostTurn = 30 * Degree;

    /// <summary>
    /// Shares of a sole's width: how far inside its edge the rocking puts the centre of mass, and how far the lift then does.
    /// </summary>
    private const float RockedInside = 0.12f, LiftedInside = 0.22f;

    /// <summary>
    /// Time constants of the falling body that rocking and swinging take by default. Quicker than this, it is thrown about.
    /// </summary>
    private const double RockTimeConstants = 2.6, SwingTimeConstants = 3.6;

    /// <summary>The least gap between the soles, in metres.</summary>
    private const float Clearance = 0.001f;

    private readonly RobotConfig config;
    private readonly ConfigTable table;
    private readonly Biped biped;
    private readonly ShortLeg left, right;

    public RockingDesign(RobotConfig config, ConfigTable table, Biped biped, ShortLeg left, ShortLeg right)
    {
        (this.config, this.table, this.biped, this.left, this.right) = (config, table, biped, left, right);
        Legs = new RockingLegs { TorsoX = biped.TorsoX, TorsoY = biped.TorsoY, TorsoZ = biped.TorsoZ, HalfStance = biped.HalfStance };
        Legs.Own = Pattern([.. left.Joints.Concat(right.Joints).Select(frame => (frame.Joint.Index, 1f))]);
        Standing = [.. config.Joints.Select(joint => Legs.Own[joint.Index] == 0 ? joint.Park : 0)];
        if (Beyond(Standing) is { } joint) throw config.Root.Error("biped", $"stands with {joint.Name} at 0, which is beyond its limits");
        float lift = (float)table.Number("lift", Math.Round(100 * biped.SoleWidth, 1), 0.5, 100) / 1000;
        (Legs.RockLeft, Legs.LiftOffLeft) = Rock(left, right, 1, lift);
        (Legs.RockRight, Legs.LiftOffRight) = Rock(right, left, -1, lift);
        Legs.Roll = Math.Abs(Legs.RockLeft[left.Ankle.Index]);
        if (left.Yaw is not null) SwingByYaw(left.Yaw, right.Yaw!);
        else SwingByPitch();
        AllowForSlip(table.Numbers("covers", 2, [100, 100], 20, 200));
        FitSteps();
        Time();
    }

    public RockingLegs Legs { get; }

    public float[] Standing { get; }

    /// <summary>Writes what the firmware's <c>BipedSettings</c> reads.</summary>
    public static void Write(RockingLegs l, RecordWriter writer)
    {
        writer.Begin(Section.RockingLegs);
        writer.Floats([.. l.RockLeft, .. l.RockRight, .. l.LiftOffLeft, .. l.LiftOffRight, .. l.Spread, .. l.Splay, .. l.Own]);
        writer.Floats(l.Reach, l.SplayPerTurn, l.ScuffPerTurn, l.MostForward, l.MostTurn, l.TorsoX, l.TorsoY, l.TorsoZ, l.HalfStance,
            l.Roll);
        writer.Int(l.RockFrames);
        writer.Int(l.SwingFrames);
    }

    private float[] Pattern(params (int Joint, float Amount)[] amounts) =>
        [.. config.Joints.Select(joint => amounts.Where(pair => pair.Joint == joint.Index).Sum(pair => pair.Amount))];

    private Joint? Beyond(float[] values) =>
        Array.Find(config.Joints, joint => values[joint.Index] < joint.Lower || values[joint.Index] > joint.Upper);

    /// <summary>
    /// The patterns that put the weight on one sole, to the left (1) or right (-1). Its ankle leans the robot over it, while the other
    /// presses its outer edge on the floor to push it there. Then the first leans further, and the second lets go.
    /// </summary>
    private (float[] Rock, float[] Lift) Rock(ShortLeg stance, ShortLeg free, int side, float lift)
    {
        float[] Ankles(float lean, float push) =>
            Pattern((stance.Ankle.Index, side * stance.Ankle.Sign * lean), (free.Ankle.Index, side * free.Ankle.Sign * push));
        (float Inside, float Height, bool Allowed) Try(float lean, float push)
        {
            float[] values = [.. Standing.Zip(Ankles(lean, push), (a, b) => a + b)];
            var skeleton = new Skeleton(config.Model.Tree, values);
            var floor = new Transform();
            floor.SetInverse(skeleton[stance.Sole]);
            Point edge = Skeleton.Apply(floor, Skeleton.Apply(skeleton[free.Sole], -side * biped.SoleWidth / 2 * Point.UnitY));
            return (0.5f + side * Skeleton.Apply(floor, skeleton.CentreOfMass).Y / biped.SoleWidth, edge.Z, Beyond(values) is null);
        }

        // Lean for as long as the other foot can follow the floor.
        float lean = 0, push = 0;
        for (float further = push; Try(lean, push).Inside < RockedInside; (lean, push) = (lean + Fine, further))
        {
            while (further < MathF.PI / 3 && Try(lean + Fine, further).Height > 0) further += Fine;
            if (further >= MathF.PI / 3 || !Try(lean + Fine, further).Allowed) break;
        }

        if (Try(lean, push).Inside is < 0 and var shortBy)
        {
            throw table.Error("sole",
                Invariant($"is too narrow for {free.Ankle.Frame.Name}, within its limits, to rock the robot onto the other ")
                + Invariant($"foot: the centre of mass stays {-shortBy * biped.SoleWidth * 1000:0.#} mm short of it. Widen the soles"));
        }

        float top = lean, drawn = push;
        while (top < lean + 10 * Degree && Try(top + Fine, push) is { Inside: < LiftedInside, Allowed: true }) top += Fine;
        while (drawn > top && Try(top, drawn).Height < lift) drawn -= Fine;
        return (Ankles(lean, push), Ankles(top - lean, drawn - push));
    }

    /// <summary>Both hips turn the same way, which twists the torso and carries one foot forward. They turn apart to steer.</summary>
    private void SwingByYaw(ShortLeg.Hinge l, ShortLeg.Hinge r)
    {
        Legs.Spread = Pattern((l.Index, l.Sign), (r.Index, r.Sign));
        Legs.Splay = Pattern((l.Index, l.Sign / 2f), (r.Index, -r.Sign / 2f));
        Legs.Reach = l.At.Y - r.At.Y;
        if (Legs.Reach < 0.005) throw config.Root.Error("biped", $"has {l.Frame.Name} and {r.Frame.Name} on one axis, so it cannot step");
        (Legs.SplayPerTurn, Legs.MostForward, Legs.MostTurn) = (1, Legs.Reach * MathF.Sin(MostYaw), MostTurn);
    }

    /// <summary>
    /// A knee undoes its hip's turn, so the sole stays level. Soles that scuff past each other turn the robot between them.
    /// </summary>
    private void SwingByPitch()
    {
        (ShortLeg.Hinge lh, ShortLeg.Hinge lk, ShortLeg.Hinge rh, ShortLeg.Hinge rk) = (left.Hip!, left.Knee!, right.Hip!, right.Knee!);
        Legs.Spread = Pattern((lh.Index, -lh.Sign), (lk.Index, lk.Sign), (rh.Index, rh.Sign), (rk.Index, -rk.Sign));
        Legs.Splay = Pattern();
        Legs.Reach = 2 * (lh.At.Z - lk.At.Z);

        // The turn that leaves the soles' corners the least to slide, by least squares.
        float half = biped.HalfStance, corner = (biped.SoleLength * biped.SoleLength + biped.SoleWidth * biped.SoleWidth) / 4;
        Legs.ScuffPerTurn = 2 * (half * half + corner) / half;
        Legs.MostForward = Math.Min(Legs.Reach * MathF.Sin(MostPitch), biped.SoleLength / 2);
        Legs.MostTurn = 2 * Legs.MostForward / Legs.ScuffPerTurn;
    }

    /// <summary>A robot that covers only some percent of a step and of a turn makes them that much larger.</summary>
    private void AllowForSlip(double[] covers)
    {
        float forward = (float)covers[0] / 100, turn = (float)covers[1] / 100;
        (Legs.Reach, Legs.MostForward) = (Legs.Reach * forward, Legs.MostForward * forward);
        (Legs.SplayPerTurn, Legs.ScuffPerTurn, Legs.MostTurn) =
            (Legs.SplayPerTurn / turn, Legs.ScuffPerTurn * forward / turn, Legs.MostTurn * turn);
    }

    /// <summary>Shortens the longest step and turn, to whole millimetres and degrees, until every mix of them is possible.</summary>
    private void FitSteps()
    {
        float forward = MathF.Floor(Legs.MostForward * 1000 + 0.01f), turn = MathF.Floor(Legs.MostTurn / Degree + 0.01f);
        string? Obstacle(float share) => ObstacleTo(share * forward / 1000, (1 - share) * turn * Degree);
        string? cause = null;
        while (forward >= 1 && (cause = Obstacle(1)) is not null) forward--;
        while (forward >= 1 && turn >= 1 && (cause = Obstacle(0) ?? Obstacle(0.25f) ?? Obstacle(0.5f) ?? Obstacle(0.75f)) is not null)
        {
            turn--;
        }

        if (forward < 1 || turn < 1) throw config.Root.Error("biped", $"has no room for a step: {cause ?? "its legs are too short"}");
        (Legs.MostForward, Legs.MostTurn) = (forward / 1000, turn * Degree);
    }

    /// <summary>What stands in the way of such steps, either way and with either foot, or null.</summary>
    private string? ObstacleTo(float forward, float turn)
    {
        float spread = MathF.Asin(Math.Min(1, (forward + turn * Legs.ScuffPerTurn / 2) / Legs.Reach)), splay = turn * Legs.SplayPerTurn;
        foreach ((int a, int b) in new[] { (1, 1), (1, -1), (-1, 1), (-1, -1) })
        {
            float[] values = [.. Standing.Select((value, i) => value + a * spread * Legs.Spread[i] + b * splay * Legs.Splay[i])];
            if (Beyond(values) is { } joint) return $"{joint.Name} would leave its limits";
            var skeleton = new Skeleton(config.Model.Tree, values);
            (SupportPolygon one, SupportPolygon other) = (Outline(skeleton[left.Sole]), Outline(skeleton[right.Sole]));
            if (Enumerable.Range(0,
                4).Any(i => Math.Max(one.Margin(other.X[i], other.Y[i]), other.Margin(one.X[i], one.Y[i])) > -Clearance))
            {
                return "the soles would touch each other";
            }
        }

        return null;
    }

    private SupportPolygon Outline(Transform sole)
    {
        var (outline, place) = (new SupportPolygon(biped.SoleLength, biped.SoleWidth), new Footprint());
        place.Set(sole.X, sole.Y, MathF.Atan2(sole.R10, sole.R00));
        outline.Set(place, null);
        return outline;
    }

    /// <summary>Shares a step's time out between rocking and swinging, of which each takes at least what the joints' limits need.</summary>
    private void Time()
    {
        double hertz = config.Board.LoopHertz, spread = Math.Asin(Legs.MostForward / Legs.Reach), splay = Legs.MostTurn * Legs.SplayPerTurn;
        (int Frames, string Joint) Needed(Func<int, double> travel) => config.Joints.Max(joint => (
            (int)Math.Ceiling(hertz * Math.PI * Math.Max(travel(joint.Index) / 2 / joint.MaxSpeed,
                Math.Sqrt(travel(joint.Index) / 2 / joint.MaxAcceleration))),
            joint.Name));
        static double Larger(float a, float b) => Math.Max(Math.Abs(a), Math.Abs(b));

        // A lift goes up and down within one swing, as quickly as a swing four times its size.
        var rock = Needed(i => Larger(Legs.RockLeft[i], Legs.RockRight[i]));
        var swing = Needed(i => 4 * Larger(Legs.LiftOffLeft[i], Legs.LiftOffRight[i])
            + 2 * Larger((float)spread * Legs.Spread[i], (float)splay * Legs.Splay[i]));
        double height = biped.TorsoZ + new Skeleton(config.Model.Tree, Standing).CentreOfMass.Z;
        double timeConstant = hertz * Math.Sqrt(Math.Max(height, 0.01) / CartTable.Gravity);
        double rocking = Math.Max(rock.Frames, RockTimeConstants * timeConstant);
        double swinging = Math.Max(swing.Frames, SwingTimeConstants * timeConstant);
        double usual = 2 * rocking + swinging, frames = Math.Round(hertz * table.Number("step_seconds", usual / hertz, 0.2, 10));
        int least = 2 * rock.Frames + swing.Frames;
        if (frames < least)
        {
            throw table.Error("step_seconds",
                Invariant($"must be {least / hertz:0.##} or more for the 'max_speed' and 'max_accel' of {rock.Joint} and {swing.Joint}"));
        }

        Legs.RockFrames = Math.Clamp((int)Math.Round(frames * rocking / usual), rock.Frames, ((int)frames - swing.Frames) / 2);
        Legs.SwingFrames = (int)frames - 2 * Legs.RockFrames;
    }
}
