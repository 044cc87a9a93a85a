using System.CommandLine;
using ArmController.Robots;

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
            foreach (string warning in config.Warnings) Console.Error.WriteLine($"warning: {warning}");
            string joints = config.Joints.Length == 1 ? "1 joint" : $"{config.Joints.Length} joints";
            Console.WriteLine($"{config.Name} is valid: {joints} on {BoardConfig.ChipNames[(int)config.Board.Chip]} at {config.Board.LoopHertz} Hz, a record of {bytes} bytes");
            PrintMargins(config);
            return parsed.GetValue(strict) && config.Warnings.Count > 0 ? Exit.Refused : Exit.Done;
        });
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
