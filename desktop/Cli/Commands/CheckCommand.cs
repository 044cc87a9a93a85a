using System.CommandLine;
using ArmController.Firmware.Boards;
using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Cli;

/// <summary><c>armctl check</c></summary>
internal sealed class CheckCommand : Command
{
    public CheckCommand()
        : base("check", "Validate a config against its chip, its servos and its supply")
    {
        var robot = new RobotArgument();
        var strict = new Option<bool>("--strict") { Description = "Exit with status 1 if there is a warning" };
        Add(robot);
        Add(strict);
        SetAction(parsed =>
        {
            var config = RobotConfig.Load(parsed.GetRequiredValue(robot));
            int bytes = config.ToRecordWithSource().Length;
            config.Warnings.AddRange(config.Section<CollisionConfig>().Advice());
            string? heap = WeighHeap(config);
            foreach (string warning in config.Warnings) Console.Error.WriteLine($"warning: {warning}");
            string joints = config.Joints.Length == 1 ? "1 joint" : $"{config.Joints.Length} joints";
            Console.WriteLine($"{config.Name} is valid: {joints} on {BoardConfig.ChipNames[(int)config.Board.Chip]} at {config.Board.LoopHertz} Hz, a record of {bytes} bytes");
            PrintMargins(config);
            if (heap is not null) Console.WriteLine(heap);
            return parsed.GetValue(strict) && config.Warnings.Count > 0 ? Exit.Refused : Exit.Done;
        });
    }

    /// <summary>Warns if the chip has too little, and returns the estimate in words.</summary>
    private static string? WeighHeap(RobotConfig config)
    {
        Chip chip = config.Board.Chip;
        if (chip == Chip.Linux) return null;
        int needed = new Simulation(config).Heap.Needed, kilobytes = (needed + 1023) / 1024, there = HeapEstimate.Of(chip);
        if (needed > there)
        {
            string better = needed < HeapEstimate.Of(Chip.Esp32) ? "an ESP32 or an ESP32-S3" : "a board with PSRAM";
            string cause = $"has a heap of about {there / 1024} KB, and this robot needs about {kilobytes}, so it may not start";
            config.Warnings.Add(config.Root.Table("board").Describe("chip", $"{cause}. Use {better}"));
        }

        return $"heap: an estimated {kilobytes} KB, of " + chip switch
        {
            Chip.Esp32 => $"the 79 to {there / 1024} KB reported for an ESP32 without PSRAM",
            Chip.Esp32C3 => $"the {there / 1024} KB reported for an ESP32-C3",
            _ => "megabytes on an ESP32-S3 with PSRAM",
        };
    }

    private static void PrintMargins(RobotConfig config)
    {
        SupplyConfig supply = config.Section<SupplyConfig>();
        if (supply.Amperes is { } amperes) Console.WriteLine($"stall current: {supply.StallCurrent} A of the supply's {amperes} A");
        string[] loads =
        [
            .. config.Section<ServoConfig>().Servos.Zip(config.Section<GravityLoads>().Worst, (servo, worst) => (servo, Share: worst / servo.StallTorque))
                .Where(load => GravityLoads.IsRated(load.servo) && load.Share >= 0.005)
                .Select(load => $"{load.servo.Name} {100 * load.Share:0} %"),
        ];
        if (loads.Length > 0) Console.WriteLine($"gravity at its worst, of the stall torque: {string.Join(", ", loads)}");
    }
}
