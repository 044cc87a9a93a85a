using ArmController.Kinematics;
using ArmController.Robots;
using ArmController.Simulator;
using ScottPlot;

namespace ArmController.Cli;

/// <summary>Draws a run of the virtual board: the tool's commanded and true path from above and from the side, and the joints over time.</summary>
internal sealed class ArmPlot
{
    /// <summary>Past this many samples every other one is dropped, so that a job of any length fits.</summary>
    private const int MaxSamples = 40000;

    private readonly Simulation simulation;
    private readonly Chain chain;
    private List<Sample> samples = [];
    private int stride = 1, frames;

    public ArmPlot(Simulation simulation)
    {
        this.simulation = simulation;
        chain = new Chain(simulation.Config.Model.Tree, simulation.Config.Model.Tool);
        simulation.FrameDone += Add;
    }

    public void Save(string path, string title)
    {
        // A tool that stays at one height needs no view from the side.
        int views = samples.TrueForAll(s => Math.Abs(s.Commanded[2] - samples[0].Commanded[2]) < 1e-4) ? 1 : 2;
        var sheet = new Multiplot();
        sheet.AddPlots(views + 1);
        DrawPath(sheet.GetPlot(0), $"{title}, from above", "y (mm)", 1);
        if (views == 2) DrawPath(sheet.GetPlot(1), "From the side", "z (mm)", 2);
        DrawJoints(sheet.GetPlot(views));
        var grid = new ScottPlot.MultiplotLayouts.CustomGrid();
        for (int view = 0; view < views; view++) grid.Set(sheet.GetPlot(view), new GridCell(0, view, 3, views, rowSpan: 2));
        grid.Set(sheet.GetPlot(views), new GridCell(2, 0, 3, 1));
        sheet.Layout = grid;
        using Stream file = TextFile.Create(path);
        file.Write(sheet.Render(1200, 900).GetImageBytes());
    }

    private void Add(FrameSample frame)
    {
        if (frames++ % stride != 0 || frame.Targets.Length != simulation.Config.Joints.Length) return;
        chain.Forward(frame.Targets);
        Geometry.Transform actual = simulation.Robot.Pose;
        samples.Add(new Sample(frame.Time, [chain.Pose.X, chain.Pose.Y, chain.Pose.Z], [actual.X, actual.Y, actual.Z], frame.Targets));
        if (samples.Count < MaxSamples) return;
        samples = [.. samples.Where((_, i) => i % 2 == 0)];
        stride *= 2;
    }

    private void DrawPath(Plot plot, string title, string label, int axis)
    {
        void Draw(Func<Sample, float[]> point, string legend, Color colour, float width)
        {
            var line = plot.Add.ScatterLine(samples.Select(s => point(s)[0] * 1000.0).ToArray(), samples.Select(s => point(s)[axis] * 1000.0).ToArray(), colour);
            line.LegendText = legend;
            line.LineWidth = width;
        }

        Draw(s => s.Commanded, "commanded", Colors.LightSteelBlue, 4);
        Draw(s => s.Actual, "virtual robot", Colors.FireBrick, 1);
        plot.Title(title);
        plot.XLabel("x (mm)");
        plot.YLabel(label);
        plot.Axes.Margins(0.1, 0.2);
        plot.Axes.SquareUnits();
        plot.ShowLegend(Alignment.LowerRight, Orientation.Horizontal);
    }

    private void DrawJoints(Plot plot)
    {
        foreach (Joint joint in simulation.Config.Joints)
        {
            double unit = ModelConfig.UnitOf(joint.Type);
            var line = plot.Add.ScatterLine(samples.Select(s => s.Time).ToArray(), samples.Select(s => s.Joints[joint.Index] / unit).ToArray());
            line.LegendText = joint.Name;
            line.LineWidth = 1.5f;
        }

        plot.XLabel("time (s)");
        plot.YLabel("joint target (° or mm)");
        plot.ShowLegend(Edge.Right);
    }

    private sealed record Sample(double Time, float[] Commanded, float[] Actual, float[] Joints);
}
