using ArmController.Robots;
using ScottPlot;

namespace ArmController.Cli;

/// <summary>Draws a workspace from above and from the side, with the more dexterous points in front.</summary>
internal static class WorkspacePlot
{
    private static readonly (double Least, string Legend, string Colour)[] Bands =
        [(0, "reachable", "#9ecae1"), (0.25, "25 % of the orientations", "#3182bd"), (0.5, "50 %", "#f5a623"), (1, "all", "#b2182b")];

    /// <summary>The picture as PNG.</summary>
    public static byte[] Draw(Workspace workspace, string title)
    {
        var sheet = new Multiplot();
        sheet.AddPlots(2);
        sheet.Layout = new ScottPlot.MultiplotLayouts.Columns();
        DrawView(sheet.GetPlot(0), workspace, $"{string.Concat(title.Take(40).Where(c => !char.IsControl(c)))}, from above", side: false);
        DrawView(sheet.GetPlot(1), workspace, "From the side", side: true);
        return sheet.Render(1300, 680).GetImageBytes();
    }

    private static void DrawView(Plot plot, Workspace workspace, string title, bool side)
    {
        Coordinates Place(float x, float y, float z) => new(x * 1000.0, (side ? z : y) * 1000.0);
        for (int i = 0; i < Bands.Length; i++)
        {
            IEnumerable<Coordinates> points = workspace.Points.Where(p => p.Dexterity >= Bands[i].Least).Select(p => Place(p.X, p.Y, p.Z));

            // The cloud also shows a workspace with no volume, such as the sphere of a pan/tilt head.
            if (i == 0) points = points.Concat(workspace.Cloud.Select(p => Place(p.X, p.Y, p.Z)));
            if (points.ToArray() is not { Length: > 0 } shown) continue;
            var dots = plot.Add.ScatterPoints(shown, Color.FromHex(Bands[i].Colour));
            (dots.MarkerSize, dots.LegendText) = (4, Bands[i].Legend);
        }

        plot.Add.Marker(0, 0, MarkerShape.FilledSquare, 9, Colors.Black).LegendText = "base";
        plot.Title(title);
        plot.XLabel("x (mm)");
        plot.YLabel(side ? "z (mm)" : "y (mm)");
        plot.Axes.Margins(0.1, 0.25);
        plot.Axes.SquareUnits();
        plot.ShowLegend(Alignment.LowerCenter, Orientation.Horizontal);
    }
}
