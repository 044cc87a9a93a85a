using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ArmController.Client;
using ArmController.Geometry;
using ArmController.Robots;

namespace ArmController.Tests;

/// <summary>Repeats the study in examples/accuracy. With ARMCTL_REFRESH=1 it rewrites the table there.</summary>
public class AccuracyStudyTests
{
    [Fact]
    public void The_commanded_paths_are_true_and_the_table_is_current()
    {
        var table = new StringBuilder("| Path | Commanded, worst (mm) | Virtual arm, RMS (mm) | Virtual arm, worst (mm) |\n|---|---|---|---|\n");
        foreach (string file in new[] { "lines", "circles" }) Study(File.ReadAllLines(Repo.PathOf($"examples/accuracy/{file}.gcode")), table);

        string path = Repo.PathOf("examples/accuracy/README.md"), page = File.ReadAllText(path);
        if (Environment.GetEnvironmentVariable("ARMCTL_REFRESH") == "1") File.WriteAllText(path, page = page[..page.IndexOf("| Path", StringComparison.Ordinal)] + table);
        double[] printed = Numbers(page[page.IndexOf("| Path", StringComparison.Ordinal)..]), measured = Numbers(table.ToString());
        Assert.Equal(measured.Length, printed.Length);
        Assert.All(measured.Zip(printed), pair => Assert.Equal(pair.First, pair.Second, 0.02 + 0.1 * Math.Abs(pair.First)));
    }

    private static double[] Numbers(string text) => [.. Regex.Matches(text, @"-?\d+(\.\d+)?").Select(match => double.Parse(match.Value, CultureInfo.InvariantCulture))];

    private static void Study(string[] program, StringBuilder table)
    {
        var rig = new Rig(RobotConfig.Load("planar-arm"));
        string[] lines = [.. program.Select(Job.Clean).Where(line => line.Length > 0)];
        rig.Run(lines[0]);
        foreach (string[] pair in lines[1..].Chunk(2))
        {
            double[] from = Numbers(pair[0][2..]), to = Numbers(pair[1][2..]);
            double Error(Transform pose)
            {
                double x = pose.X * 1000.0 - from[0], y = pose.Y * 1000.0 - from[1], dx = to[0] - from[0], dy = to[1] - from[1];
                return Math.Abs(to.Length == 4 ? double.Hypot(x - to[2], y - to[3]) - double.Hypot(to[2], to[3]) : (x * dy - y * dx) / double.Hypot(dx, dy));
            }

            rig.Run(pair[0], "G4 P0.3");
            var errors = new List<(double Commanded, double Actual)>();
            void Measure(Simulator.FrameSample frame) => errors.Add((Error(rig.PoseAt(frame.Targets)), Error(rig.Simulation.Robot.Pose)));
            rig.Simulation.FrameDone += Measure;
            rig.Run(pair[1]);
            rig.Simulation.FrameDone -= Measure;

            Assert.InRange(errors.Max(e => e.Commanded), 0, 0.1);
            FormattableString name = to.Length == 4
                ? (FormattableString)$"circle about ({from[0] + to[2]}, {from[1] + to[3]}), radius {-to[2]}"
                : $"line ({from[0]}, {from[1]}) to ({to[0]}, {to[1]})";
            table.Append(CultureInfo.InvariantCulture, $"| {FormattableString.Invariant(name)} | {errors.Max(e => e.Commanded):F3} | {Math.Sqrt(errors.Average(e => e.Actual * e.Actual)):F2} | {errors.Max(e => e.Actual):F2} |\n");
        }
    }
}
