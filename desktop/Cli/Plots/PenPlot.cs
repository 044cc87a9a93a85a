using ArmController.Robots;
using ArmController.Setup;
using ArmController.Simulator;
using ScottPlot;

namespace ArmController.Cli;

/// <summary>
/// Draws what a virtual pen makes of a drawing, over the strokes that it was sent. The pen is sprung, so it never misses the paper.
/// </summary>
internal sealed class PenPlot
{
    private readonly List<List<Spot>> ink = [];
    private bool down;

    /// <summary><paramref name="lineOf"/> gives the text of the controller's n-th line.</summary>
    public PenPlot(Simulation simulation, Func<int, string> lineOf) => simulation.FrameDone += frame =>
    {
        string line = frame.State == "Run" ? lineOf(frame.Line) : "";
        bool draws = line.StartsWith("G1 X", StringComparison.Ordinal) || (down && line == "");
        if (draws && !down) ink.Add([]);
        if (down = draws) ink[^1].Add(new Spot(simulation.Robot.Pose.X, simulation.Robot.Pose.Y) * 1000);
    };

    public void Save(string path, PenJob drawing, string robot)
    {
        using var plot = new Plot();
        void Draw(List<List<Spot>> lines, string legend, Color colour, float width)
        {
            // A gap between two strokes is a point that is not a number.
            Coordinates[] points =
                [.. lines.SelectMany(line => line.Select(spot => new Coordinates(spot.X, spot.Y)).Append(Coordinates.NaN))];
            var added = plot.Add.ScatterLine(points, colour);
            (added.LegendText, added.LineWidth) = (legend, width);
        }

        Draw(drawing.Lines, "commanded", Colors.LightSteelBlue, 4);
        Draw(ink, "virtual pen", Colors.FireBrick, 1.5f);
        plot.Title($"{robot}, simulated");
        plot.XLabel("x (mm)");
        plot.YLabel("y (mm)");
        plot.HideGrid();
        Spot[] all = [drawing.Placed.Min, drawing.Placed.Max, .. ink.SelectMany(line => line)];
        double margin = 0.12 * Math.Max(drawing.Placed.Size.Length, 1);
        plot.Axes.SetLimits(all.Min(p => p.X) - margin, all.Max(p => p.X) + margin, all.Min(p => p.Y) - margin, all.Max(p => p.Y) + margin);
        plot.Axes.SquareUnits();
        plot.ShowLegend(Alignment.LowerRight, Orientation.Horizontal);
        using Stream file = TextFile.Create(path);
        file.Write(plot.GetImageBytes(700, 700, ImageFormat.Png));
    }
}
