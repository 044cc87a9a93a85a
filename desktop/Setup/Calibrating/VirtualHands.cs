using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;
using ArmController.Simulator;
using Point = System.Numerics.Vector3;

namespace ArmController.Setup;

/// <summary>
/// What a person does beside a real robot, done to a virtual one: reading a protractor and a meter, tilting the base, laying the sheet
/// down and bringing the tool to its marks.
/// </summary>
internal sealed class VirtualHands(Simulation simulation)
{
    private const double Gravity = 9.81;

    /// <summary>Metres: how well a mark is touched along each axis, and how well the sheet and the box's height are judged.</summary>
    private const float TouchError = 0.0005f, SheetError = 0.008f, BoxError = 0.003f;

    /// <summary>Degrees by which the sheet is turned when laid square with the base, and when laid by eye.</summary>
    private const float SquareError = 0.3f, EyeError = 4;

    /// <summary>A servo's steps may be too coarse ever to meet the mark, so after this many jogs a person settles for less.</summary>
    private const int PatientJogs = 8;

    private readonly Random random = new(simulation.Options.Seed);
    private readonly Transform sheet = new();
    private Point slip;

    /// <summary>The degrees or millimetres to which the protractor is read.</summary>
    public double Resolution { get; init; } = 0.5;

    public double Hertz => Math.Round(1e6 / simulation.Robot.Wiring.Pca9685!.PeriodMicroseconds, 1);

    /// <summary>A biped's torso goes where its legs put it.</summary>
    public bool CanTilt => simulation.Robot.Body is FixedBody;

    public bool Physics => simulation.Options.Physics;

    public float[] Values => [.. simulation.Robot.Values];

    /// <summary>Where the tool's point really is.</summary>
    public Point Tool => Skeleton.PositionOf(simulation.Robot.Pose);

    private FixedBody Arm => (FixedBody)simulation.Robot.Body;

    /// <summary>A servo's true value in degrees or millimetres.</summary>
    public double Measure(int servo)
    {
        RobotConfig config = simulation.Config;

        // The virtual biped cannot be hung up, so the give of its legs under its weight is left out.
        double value = (CanTilt ? null : simulation.Robot.Wiring.Servos[servo].Update())
            ?? config.Section<ServoConfig>().Servos[servo].ValueFor(simulation.Robot.Values);
        return Read(value / ModelConfig.UnitOf(config.Joints[servo].Type));
    }

    /// <summary>Degrees or millimetres as a protractor or a ruler shows them.</summary>
    public double Read(double value) => Math.Round(value / Resolution) * Resolution;

    public void TiltForward(double degrees)
    {
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(degrees));
        if (CanTilt) simulation.Robot.Body.SpecificForce.Set((float)(-sin * Gravity), 0, (float)(cos * Gravity));
    }

    /// <summary>Holds a link at one end of its play, or lets it go for 0.</summary>
    public void Rock(int servo, int side) => Arm.Leaning[servo] = side;

    /// <summary>Holds the limp arm at these joint values, or lets it go for null.</summary>
    public void Guide(float[]? values) => Arm.Guide(values);

    /// <summary>Clears the table, and puts the sheet roughly where it is asked for.</summary>
    public void LaySheet(Point origin, bool square)
    {
        (Arm as ArmPhysics)?.ClearTable();
        sheet.SetPosition(origin.X + Any(SheetError), origin.Y + Any(SheetError), origin.Z > 0 ? origin.Z + Any(BoxError) : origin.Z);
        sheet.SetRollPitchYaw(0, 0, float.DegreesToRadians(Any(square ? SquareError : EyeError)));
    }

    /// <summary>The true joint values with which a hand puts the tool on a mark, turned as a stance has it.</summary>
    public float[] ValuesOn(Stance stance)
    {
        ModelConfig model = simulation.Config.Section<VirtualConfig>().Model;
        var solver = new IkSolver(new Chain(model.Tree, model.Tool)) { MaxSearches = 1 };
        Point at = Place(stance.Mark) + Slip();
        var target = new Transform();
        target.Set(stance.Pose);
        target.SetPosition(at.X, at.Y, at.Z);
        solver.Solve(target, IkGoal.PositionFirst, stance.Values);
        return [.. solver.Solution];
    }

    /// <summary>The jog that a person would type next, or nothing once the tool looks to be on the mark.</summary>
    public string JogTo(SheetMark mark, int jogsSoFar, bool flat)
    {
        // The table stops the tool, so a person stops as it touches, and never presses it on.
        if (jogsSoFar == 0) slip = Slip() with { Z = Math.Abs(Any(TouchError)) };
        Point way = (Place(mark) + slip - Tool) * 1000 * new Point(1, 1, flat ? 0 : 1);
        if (way.Length() < 0.4 + 0.25 * Math.Max(0, jogsSoFar - PatientJogs)) return "";
        way *= way.Length() > 20 ? 20 / way.Length() : way.Length() > 3 ? 0.85f : 0.6f;
        return $"x{Dialogue.Format(way.X)} y{Dialogue.Format(way.Y)}{(flat ? "" : $" z{Dialogue.Format(way.Z)}")}";
    }

    private Point Place(SheetMark mark) => Skeleton.Apply(sheet, new Point(mark.At, 0));

    private Point Slip() => new(Any(TouchError), Any(TouchError), Any(TouchError));

    private float Any(float most) => most * (2 * random.NextSingle() - 1);
}
