using System.Reflection;
using ArmController.Firmware.Control;
using ArmController.Robots;
using CsCheck;
using Mono.Cecil;

namespace ArmController.Tests;

/// <summary>Seeded sequences of commands, signals and faults. ARMCTL_SEQUENCES sets how many each robot gets, and ARMCTL_SEED the first.</summary>
public class SequenceTests
{
    private static readonly int Count = Setting("ARMCTL_SEQUENCES", 300), FirstSeed = Setting("ARMCTL_SEED", 0);

    private static readonly Dictionary<string, string[]> Faults = new()
    {
        ["desk-arm-sensors"] = ["estop", "estop", "stall:waist", "stall:shoulder", "encoder-lost:elbow", "brownout", "bus-stuck", "pca9685-lost", "imu-lost", "board-reset"],
        ["so-101"] = ["estop", "stall:shoulder_pan", "encoder-lost:elbow_flex", "servo-hot:wrist_flex", "brownout", "board-reset"],
        ["otto"] = ["board-reset"],
        ["biped-12"] = ["imu-lost", "pca9685-lost", "brownout", "bus-stuck", "board-reset"],
    };

    public static TheoryData<string> Robots => [.. Faults.Keys];

    [Theory]
    [MemberData(nameof(Robots))]
    public void The_seven_rules_hold_in_every_frame(string robot) => Check(robot, Count, null);

    [Theory]
    [InlineData("SLP", "rule [24]")]
    [InlineData("H", "rule [12]")]
    public void A_command_that_acts_in_ignorance_is_caught(string name, string rule) => AssertCaught(rule, stage =>
    {
        Command command = Commands(stage).Single(each => each.Name.SequenceEqual(System.Text.Encoding.ASCII.GetBytes(name)));
        typeof(Command).GetField(nameof(Command.Needs)).SetValue(command, command.Needs & ~Needs.Informed);
    });

    [Fact]
    public void A_gripper_that_closes_through_a_hold_is_caught() => AssertCaught("rule 3", stage => stage.Machine.Servos.Paused = false);

    [Fact]
    public void Every_command_is_played()
    {
        IEnumerable<string> lines = Robots.SelectMany(robot => Acts.Lines(RobotConfig.Load(robot.Data)));
        HashSet<string> played = [.. lines.Select(line => line.Split('=')[0].ToUpperInvariant())];
        using var firmware = ModuleDefinition.ReadModule(typeof(Command).Assembly.Location);
        static bool IsCommand(TypeReference type) => type is TypeDefinition own && (own.Name == nameof(Command) || IsCommand(own.BaseType));
        string[] names = [.. firmware.Types.Where(IsCommand).SelectMany(type => type.Methods).Where(method => method.IsConstructor)
            .Select(method => method.Body.Instructions.Select(instruction => instruction.Operand).OfType<string>().FirstOrDefault())
            .Where(name => name is not null && !name.Any(char.IsLower) && !name.Contains(':'))];
        Assert.Contains("TWIST", names);
        Assert.All(names, name => Assert.Contains("$" + name, played));
    }

    private static int Setting(string name, int otherwise) => int.TryParse(Environment.GetEnvironmentVariable(name), out int value) ? value : otherwise;

    private static Command[] Commands(Stage stage) =>
        (Command[])Field(Field(Field(stage.Machine.Receiver.Signals, "dispatcher"), "commands"), "kept");

    private static object Field(object owner, string name) => owner.GetType().GetField(name, BindingFlags.Instance | BindingFlags.NonPublic).GetValue(owner);

    private static void AssertCaught(string rule, Action<Stage> oldFault) =>
        Assert.Matches(rule, Assert.Throws<CsCheckException>(() => Check("desk-arm-sensors", 3000, oldFault)).ToString());

    /// <summary>CsCheck seeds only its first sample, so the seeds are counted through here, and it is given one that fails to shrink.</summary>
    private static void Check(string robot, int count, Action<Stage> sabotage)
    {
        RobotConfig config = RobotConfig.Load(robot);
        Gen<Act[]> sequences = Acts.Sequences(config, Faults[robot]);
        void Play(Act[] acts) => new Stage(config, sabotage).Play(acts);
        for (int seed = FirstSeed; seed < FirstSeed + count; seed++)
        {
            var random = new PCG(1, (ulong)seed * 0x9E3779B97F4A7C15);
            string name = random.ToString();
            Act[] acts = sequences.Generate(random, null, out _);
            if (Xunit.Record.Exception(() => Play(acts)) is not { } failure) continue;
            sequences.Sample(Play, seed: name, iter: sabotage is null ? 4000 : 1, threads: 1, print: shrunk => $"{string.Join("; ", shrunk.AsEnumerable())} (from seed {seed})");
            Assert.Fail($"seed {seed} failed only once: {failure}");
        }
    }
}
