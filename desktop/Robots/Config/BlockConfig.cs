namespace ArmController.Robots;

/// <summary>A box that stands on the table, square with the base: where its middle is and its size in metres, and its kilograms.</summary>
internal sealed record BlockSpec(double[] At, double[] Size, double Mass);

/// <summary><c>[block]</c>: what an arm can pick up under <c>--physics</c>. None of it reaches the board.</summary>
internal sealed class BlockConfig : ConfigSection
{
    public BlockConfig(RobotConfig config)
    {
        if (!config.Root.Has("block")) return;
        ConfigTable table = config.Root.Table("block");
        Block = new BlockSpec(
            [.. table.Numbers("at", 2, null, -JointKeys.MaxLength, JointKeys.MaxLength).Select(mm => mm / 1000)],
            [.. table.Numbers("size", 3, [24, 24, 32], 2, 500).Select(mm => mm / 1000)],
            table.Number("mass_kg", 0.015, 0.001, 100));
    }

    public BlockSpec? Block { get; }
}
