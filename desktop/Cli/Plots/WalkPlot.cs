using ArmController.Robots;
using ArmController.Simulator;
using ScottPlot;
using Point = System.Numerics.Vector3;
using Transform = ArmController.Geometry.Transform;

namespace ArmController.Cli;

/// <summary>Draws what a virtual biped really did: its footsteps, centre of mass and ZMP from above, and its lean over time.</summary>
internal sealed class WalkPlot
{
    /// <summary>Past this many samples every other one is dropped, so that a walk of any length fits.</summary>
    private const int MaxSamples = 40000;

    /// <summary>A sole has made a footprint when it has moved less than this, in metres, for so many seconds.</summary>
    private const float Resting = 0.003f, RestingSeconds = 0.2f;

    /// <summary>The ZMP is averaged over this long each way, which hides the steps of the servo pulses.</summary>
    private const double SmoothingSeconds = 0.06;

    private readonly Simulation simulation;
    private readonly BipedConfig legs;
    private readonly Foot[] feet;
    private List<Sample> samples = [];
    private int stride = 1, frames;

    public WalkPlot(Simulation simulation)
    {
        this.simulation = simulation;
        legs = simulation.Config.Section<BipedConfig>();
        feet = [new(legs.LeftSole!, "left foot", Colors.SteelBlue), new(legs.RightSole!, "right foot", Colors.SeaGreen)];
        simulation.FrameDone += Add;
    }

    public void Save(string path, string title)
    {
        var sheet = new Multiplot();
        sheet.AddPlots(2);
        DrawFloor(sheet.GetPlot(0), title);
        DrawLean(sheet.GetPlot(1));
        var grid = new ScottPlot.MultiplotLayouts.CustomGrid();
        grid.Set(sheet.GetPlot(0), new GridCell(0, 0, 4, 1, rowSpan: 3));
        grid.Set(sheet.GetPlot(1), new GridCell(3, 0, 4, 1));
        sheet.Layout = grid;
        using Stream file = TextFile.Create(path);
        file.Write(sheet.Render(1200, 900).GetImageBytes());
    }

    private static Coordinates FromAbove(Point point) => new(point.X * 1000.0, point.Y * 1000.0);

    private static void DrawLine(Plot plot, IEnumerable<Coordinates> points, string legend, Color colour, float width)
    {
        var line = plot.Add.ScatterLine(points.ToArray(), colour);
        (line.LegendText, line.LineWidth) = (legend, width);
    }

    private void Add(FrameSample frame)
    {
        var skeleton = new Skeleton(simulation.Config.Model.Tree, simulation.Robot.Values);
        Transform torso = simulation.Robot.Pose;
        foreach (Foot foot in feet)
        {
            var sole = new Transform();
            sole.SetProduct(torso, skeleton[foot.Sole]);
            foot.Track(sole, frame.Time);
        }

        if (frames++ % stride != 0) return;
        var angles = new Geometry.Vector3();
        torso.GetRollPitchYaw(angles);
        Point? pressure = (simulation.Robot.Body as PhysicsBody)?.CentreOfPressure;
        samples.Add(new Sample(frame.Time, Skeleton.Apply(torso, skeleton.CentreOfMass), pressure, angles.X, angles.Y));
        if (samples.Count < MaxSamples) return;
        samples = [.. samples.Where((_, i) => i % 2 == 0)];
        stride *= 2;
    }

    /// <summary>Where the floor pushed, in physics. Otherwise the cart-table ZMP, from the motion of the centre of mass.</summary>
    private IEnumerable<Point> Zmp()
    {
        int reach = Math.Max(1, (int)Math.Round(SmoothingSeconds * simulation.Config.Board.LoopHertz / stride));
        for (int i = reach; i < samples.Count - reach; i++)
        {
            Point[] pushes = [.. samples.GetRange(i - reach, 2 * reach + 1).Select(sample => sample.Pressure).OfType<Point>()];
            if (pushes.Length > 0) yield return pushes.Aggregate(Point.Add) / pushes.Length;
            if (simulation.Options.Physics) continue;
            Point at = samples[i].Centre;
            float seconds = (float)(samples[i + reach].Time - samples[i - reach].Time) / 2;
            Point a = (samples[i + reach].Centre - 2 * at + samples[i - reach].Centre) / (seconds * seconds);
            yield return new Point(Walking.CartTable.ZeroMomentPoint(at.X, at.Z, a.X, 0), Walking.CartTable.ZeroMomentPoint(at.Y, at.Z, a.Y, 0), 0);
        }
    }

    private void DrawFloor(Plot plot, string title)
    {
        var half = new Point(legs.Biped!.SoleLength / 2, legs.Biped.SoleWidth / 2, 0);
        Point[] corners = [half, half * new Point(-1, 1, 0), -half, half * new Point(1, -1, 0)];
        foreach (Foot foot in feet)
        {
            foreach ((int i, Transform print) in foot.Prints.Index())
            {
                var outline = plot.Add.Polygon([.. corners.Select(corner => FromAbove(Skeleton.Apply(print, corner)))]);
                (outline.FillColor, outline.LineColor, outline.LegendText) = (foot.Colour.WithAlpha(0.12), foot.Colour.WithAlpha(0.6), i == 0 ? foot.Name : "");
            }
        }

        DrawLine(plot, Zmp().Select(FromAbove), "ZMP", Colors.DarkOrange, 1.2f);
        DrawLine(plot, samples.Select(sample => FromAbove(sample.Centre)), "centre of mass", Colors.Black, 2);
        plot.Title($"{title}, from above ({(simulation.Options.Physics ? "MuJoCo" : "kinematic")})");
        plot.XLabel("x (mm)");
        plot.YLabel("y (mm)");
        plot.Axes.Margins(0.1, 0.2);
        plot.Axes.SquareUnits();
        plot.ShowLegend(Alignment.LowerRight, Orientation.Horizontal);
    }

    private void DrawLean(Plot plot)
    {
        DrawLine(plot, samples.Select(sample => new Coordinates(sample.Time, double.RadiansToDegrees(sample.Roll))), "roll", Colors.FireBrick, 1.5f);
        DrawLine(plot, samples.Select(sample => new Coordinates(sample.Time, double.RadiansToDegrees(sample.Pitch))), "pitch", Colors.SlateBlue, 1.5f);
        plot.XLabel("time (s)");
        plot.YLabel("torso (°)");
        plot.ShowLegend(Edge.Right);
    }

    private sealed record Sample(double Time, Point Centre, Point? Pressure, float Roll, float Pitch);

    private sealed record Foot(Kinematics.Frame Sole, string Name, Color Colour)
    {
        private Point place;
        private double arrived;
        private bool printed;

        public List<Transform> Prints { get; } = [];

        public void Track(Transform sole, double time)
        {
            Point toe = Skeleton.Apply(sole, 0.05f * Point.UnitX);
            if (Point.Distance(toe, place) > Resting) (place, arrived, printed) = (toe, time, false);
            if (printed || time - arrived < RestingSeconds || sole.R22 < 0.5 || Prints.Count == MaxSamples) return;
            Prints.Add(sole);
            printed = true;
        }
    }
}
