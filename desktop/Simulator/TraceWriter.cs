using System.Globalization;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;
using nietras.SeparatedValues;

namespace ArmController.Simulator;

/// <summary>Writes one CSV row per frame, in millimetres, degrees and seconds.</summary>
internal sealed class TraceWriter : IDisposable
{
    private readonly Simulation simulation;
    private readonly SepWriter writer;
    private readonly Vector3 angles = new();

    public TraceWriter(Simulation simulation, string path)
    {
        this.simulation = simulation;
        writer = Sep.New(',').Writer(options => options with { Escape = true }).To(new StreamWriter(TextFile.Create(path)) { NewLine = "\n" });
        simulation.FrameDone += Write;
    }

    /// <summary>Turns the firmware's count of received lines into a line of the program.</summary>
    public Func<int, int> ProgramLine { get; set; } = line => line;

    public void Dispose()
    {
        simulation.FrameDone -= Write;
        writer.Dispose();
    }

    private static string Format(double value) => (Math.Round(value, 5) + 0.0).ToString("0.#####", CultureInfo.InvariantCulture);

    private void Write(FrameSample frame)
    {
        using SepWriter.Row row = writer.NewRow();
        VirtualRobot robot = simulation.Robot;
        row["t"].Set(Format(frame.Time));
        row["state"].Set(frame.State);
        row["line"].Format(ProgramLine(frame.Line));
        foreach (Joint joint in simulation.Config.Joints)
        {
            double unit = Robots.ModelConfig.UnitOf(joint.Type);
            row[joint.Name + ".cmd"].Set(Format(frame.Targets.ElementAtOrDefault(joint.Index) / unit));
            row[joint.Name + ".pulse"].Set(Format(robot.Pulse(joint.Index)));
            row[joint.Name + ".true"].Set(Format(robot.Values[joint.Index] / unit));
        }

        Transform pose = robot.Pose;
        pose.GetRollPitchYaw(angles);
        row["x"].Set(Format(pose.X * 1000.0));
        row["y"].Set(Format(pose.Y * 1000.0));
        row["z"].Set(Format(pose.Z * 1000.0));
        row["roll"].Set(Format(double.RadiansToDegrees(angles.X)));
        row["pitch"].Set(Format(double.RadiansToDegrees(angles.Y)));
        row["yaw"].Set(Format(double.RadiansToDegrees(angles.Z)));
        if (simulation.Meter?.LastFrame is not { } cost) return;
        row["step_opcodes"].Format(cost.StepOpcodes);
        row["slice_opcodes"].Format(cost.SliceOpcodes);
        row["allocations"].Format(cost.Allocations);
        row["late_us"].Format(cost.LateMicroseconds);
    }
}
