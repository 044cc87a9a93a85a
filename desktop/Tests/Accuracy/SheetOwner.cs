using System.Text;
using System.Text.RegularExpressions;
using ArmController.Client;
using ArmController.Robots;
using ArmController.Setup;
using ArmController.Simulator;

namespace ArmController.Tests;

/// <summary>
/// A scripted person at <c>armctl calibrate --geometry</c>, whose arm has hidden errors. They go by the printed text alone.
/// </summary>
internal sealed class SheetOwner : IDisposable
{
    private readonly Armctl folder = new();
    private readonly StringWriter output = new() { NewLine = "\n" };

    public SheetOwner(string robot, int seed, bool physics = false)
    {
        Assert.SkipWhen(physics && Mujoco.Unavailable is not null, Mujoco.Unavailable ?? "");
        var bundled = RobotConfig.Load(robot);
        File.WriteAllText(Path, Practice.GeometryErrors(bundled, seed).Apply(bundled.Text));
        Before = RobotConfig.Load(Path);
        Plan = new TouchPlan(Before);
        Simulation = new Simulation(Before, new SimulationOptions { Seed = seed, Physics = physics });
        Hands = new VirtualHands(Simulation);
    }

    public string Path => folder.PathOf("arm.toml");

    public RobotConfig Before { get; }

    public RobotConfig Saved => RobotConfig.Load(Path);

    public TouchPlan Plan { get; }

    public Simulation Simulation { get; }

    public VirtualHands Hands { get; }

    public string Transcript => output.ToString();

    /// <summary>Is given each question and the usual answer, and may give another; null ends the input.</summary>
    public Func<string, string, string> Answer { get; set; } = (_, usual) => usual;

    public bool Calibrate(bool jog = false)
    {
        string Read()
        {
            StringBuilder text = output.GetStringBuilder();
            string question = text.ToString(Math.Max(0, text.Length - 200), Math.Min(text.Length, 200)).Split('\n')[^1].Trim();
            return Answer(question, question.Contains("how high")
                ? "50" : Regex.Match(question, @"(?:shows|needs) ([^)]+)\)").Groups[1].Value);
        }

        using var link = new VirtualLink(Simulation);
        var sender = Sender.Checked(link);
        sender.Connect();
        var dialogue = new Dialogue(Read, output) { Echo = true };
        return new CalibrationRun(new ConfigFile(File.ReadAllBytes(Path)), Path, Path, sender, dialogue)
        {
            Hands = Hands,
            Geometry = Plan,
            Jog = jog
        }.Run();
    }

    /// <summary>The two figures of the sentence that has these words, in millimetres.</summary>
    public (double Before, double After) Reported(string words)
    {
        Match match = Regex.Match(Transcript.Replace('\n', ' '), words + @".*? from ([\d.]+) to ([\d.]+) mm");
        Assert.True(match.Success, Transcript);
        return (Dialogue.ParseNumber(match.Groups[1].Value).Value, Dialogue.ParseNumber(match.Groups[2].Value).Value);
    }

    public void Dispose()
    {
        folder.Dispose();
        output.Dispose();
    }
}
