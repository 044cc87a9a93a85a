using System.Reflection;
using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;
using ArmController.Robots;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace ArmController.Tests;

/// <summary>Plays each cell of the table in docs/safety.md, with every line that its row names.</summary>
public class StateTableTests
{
    private static readonly string[][] Table =
    [
        .. File.ReadLines(Repo.PathOf("docs/safety.md")).SkipWhile(line => !line.StartsWith("| Kind ", StringComparison.Ordinal))
            .TakeWhile(line => line.StartsWith('|')).Select(line => line.Trim('|').Split('|', StringSplitOptions.TrimEntries)),
    ];

    public static TheoryData<string> Kinds => [.. typeof(Kind).GetFields(BindingFlags.Public | BindingFlags.Static).Select(kind => kind.Name)];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_table_says_what_happens(string kind)
    {
        string[] row = Assert.Single(Table, row => row[0] == kind);
        foreach (string line in row[1].Split('`').Where((_, i) => i % 2 == 1))
        {
            Assert.Equal($"{line}: {string.Join(" | ", row[2..])}", $"{line}: {string.Join(" | ", Table[0][2..].Select(state => Try(state, line)))}");
        }
    }

    [Fact]
    public void Only_the_machine_sets_its_state()
    {
        using var module = ModuleDefinition.ReadModule(typeof(Machine).Assembly.Location);
        IEnumerable<string> writers = module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody)
            .Where(method => method.Body.Instructions.Any(step => step.OpCode.Code is Code.Stfld or Code.Ldflda
                && ((FieldReference)step.Operand).DeclaringType.Name == nameof(Machine)))
            .Select(method => method.DeclaringType.Name);
        Assert.Equal([nameof(Machine)], writers.Distinct());
    }

    private static string Try(string state, string line)
    {
        var rig = new Rig(RobotConfig.Load("desk-arm-sensors"), home: state != "Off");
        if (state == "Alarm")
        {
            rig.Fault("estop");
            rig.Sender.Pause(0.3);
            rig.Fault("estop", false);
        }

        if (state is "Run" or "Hold") rig.Start("$Move=60,0,0,0,-90,0");
        if (state == "Hold") rig.Sender.Signal(Signals.Hold);
        if (state is "Off" or "Check" or "Sleep") rig.Start(state == "Off" ? "$X" : state == "Check" ? "$C" : "$SLP");
        if (state == "Locked") Assert.False(rig.Sender.Send("G99").IsOk);
        rig.Sender.Pause(0.1);
        if (state == "Unaware") rig.Sender.Post("$Nothing");
        string answer = "waits";
        rig.Sender.Post(line, reply => answer = !reply.IsOk ? $"{reply.Code}" : reply.Message.Contains("SKIP move:") ? "skips" : "runs");
        double end = rig.Simulation.Time + 30;
        rig.Sender.WaitUntil(() => answer != "waits" || rig.Simulation.Time > end);
        return answer;
    }
}
