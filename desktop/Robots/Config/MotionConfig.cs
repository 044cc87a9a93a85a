using ArmController.Firmware.Arms;
using ArmController.Firmware.Records;
using ArmController.Geometry;
using ArmController.Motion;

namespace ArmController.Robots;

/// <summary>A box that the tool must stay out of: its least and greatest corner in the base frame, in metres.</summary>
internal sealed record KeepOutBox(double[] Min, double[] Max);

/// <summary><c>[motion]</c> and each <c>[[keep_out]]</c>.</summary>
internal sealed class MotionConfig : ConfigSection
{
    public const int MaxBoxes = 8;

    private const double MaxLength = 10000;

    public MotionConfig(RobotConfig config)
    {
        ConfigTable table = config.Root.Table("motion");
        Blend = table.Number("blend", Arm.DefaultBlend * 1000, 0, 100) / 1000;
        Floor = table.Has("floor") ? table.Number("floor", null, -MaxLength, MaxLength) / 1000 : null;
        IReadOnlyList<ConfigTable> boxes = config.Root.Tables("keep_out");
        if (boxes.Count > MaxBoxes) throw config.Root.Error("keep_out", $"is given {boxes.Count} times; the limit is {MaxBoxes}");
        Boxes = [.. boxes.Select(ReadBox)];

        var park = new Transform();
        config.Model.Tree.GetPose(config.Model.Tool, [.. config.Joints.Select(joint => joint.Park)], park);
        double[] point = [park.X, park.Y, park.Z];
        if (park.Z < Floor - 1e-4) config.Warnings.Add(table.Describe("floor", "is above the tool in the park pose; from there it can only rise"));
        foreach ((ConfigTable source, KeepOutBox box) in boxes.Zip(Boxes))
        {
            if (Enumerable.Range(0, 3).All(i => point[i] > box.Min[i] && point[i] < box.Max[i]))
            {
                config.Warnings.Add(source.Describe("min", "and 'max' hold the tool in the park pose; from there it can only leave by the nearest face"));
            }
        }
    }

    /// <summary>The blend tolerance at power-on, in metres.</summary>
    public double Blend { get; }

    /// <summary>The least height of the tool in metres, if there is one.</summary>
    public double? Floor { get; }

    public IReadOnlyList<KeepOutBox> Boxes { get; }

    public override void Write(RecordWriter writer)
    {
        writer.Begin(Section.Motion);
        writer.Floats(Blend, Floor ?? KeepOut.NoFloor);
        writer.Byte(Boxes.Count);
        foreach (KeepOutBox box in Boxes) writer.Floats([.. box.Min, .. box.Max]);
    }

    private static KeepOutBox ReadBox(ConfigTable table)
    {
        double[] min = table.Numbers("min", 3, null, -MaxLength, MaxLength), max = table.Numbers("max", 3, null, -MaxLength, MaxLength);
        if (min.Zip(max).Any(pair => pair.Second - pair.First < 0.5)) throw table.Error("max", "must be at least 0.5 mm above 'min' in x, y and z");
        return new KeepOutBox([.. min.Select(x => x / 1000)], [.. max.Select(x => x / 1000)]);
    }
}
