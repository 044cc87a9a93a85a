using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ArmController.Client;
using ArmController.Robots;
using ArmController.Setup;
using ArmController.Simulator;

namespace ArmController.Tests;

/// <summary>A scripted person at <c>armctl calibrate</c>, with a config in a folder of their own and a virtual robot. They go by the printed text alone.</summary>
internal sealed class Owner : IDisposable
{
    private readonly Armctl folder = new();
    private readonly StringWriter output = new() { NewLine = "\n" };
    private readonly CancellationTokenSource interrupt = new();

    public Owner(RobotConfig config, int seed = 1)
        : this(Encoding.UTF8.GetBytes(config.Text), seed)
    {
    }

    public Owner(byte[] bytes, int seed = 1)
    {
        File.WriteAllBytes(Path, bytes);
        Rig = new Rig(RobotConfig.Load(Path), new SimulationOptions { Seed = seed }, home: false);
    }

    public string Path => folder.PathOf("arm.toml");

    public string[] Files => [.. Directory.GetFiles(folder.Folder).Select(System.IO.Path.GetFileName).Order(StringComparer.Ordinal)];

    public Rig Rig { get; }

    public RobotConfig Saved => RobotConfig.Load(Path);

    public string Transcript => output.ToString();

    /// <summary>The part whose heading was printed last.</summary>
    public string Part => Regex.Matches(Transcript, @"^== (?:Joint.*: )?(.*)$", RegexOptions.Multiline).LastOrDefault()?.Groups[1].Value;

    /// <summary>Is given each question and the usual answer, and may give another; null ends the input.</summary>
    public Func<string, string, string> Answer { get; set; } = (_, usual) => usual;

    /// <summary>A bundled robot with the errors of one fresh from its box.</summary>
    public static RobotConfig Unboxed(string robot, int seed)
    {
        var config = RobotConfig.Load(robot);
        return new RobotConfig(Practice.Errors(config, seed).Apply(config.Text), "arm.toml");
    }

    public static double Setting(string variable, double usual) =>
        Environment.GetEnvironmentVariable(variable) is { } text ? double.Parse(text, CultureInfo.InvariantCulture) : usual;

    public void PressControlC() => interrupt.Cancel();

    public bool Calibrate(string only = "", int points = 2)
    {
        int asked = 0;
        string Read()
        {
            Assert.True(++asked < 400, Transcript);
            string question = Transcript[(Transcript.LastIndexOf('\n') + 1)..].Trim();
            string answer = Answer(question, question.Contains("gripper") ? "s" : Regex.Match(question, @"shows (\S+)\)").Groups[1].Value);
            interrupt.Token.ThrowIfCancellationRequested();
            return answer;
        }

        Rig.Sender.Cancellation = interrupt.Token;
        return new CalibrationRun(new ConfigFile(File.ReadAllBytes(Path)), Path, Path, Rig.Sender, new Dialogue(Read, output) { Echo = true })
        {
            Hands = new VirtualHands(Rig.Simulation) { Resolution = Setting("CALIBRATION_PROTRACTOR", 0.5) },
            Only = only.Split(',', StringSplitOptions.RemoveEmptyEntries),
            WidePoints = points,
        }.Run();
    }

    /// <summary>Homes the board as it now is, takes each joint to its ends and a few places between, and returns the worst true error in degrees.</summary>
    public double WorstError()
    {
        RobotConfig saved = Saved;
        Sender sender = Rig.Sender;
        Rig.Run("$H");
        double worst = 0;
        foreach (double share in new[] { 0, 0.3, 0.7, 1 })
        {
            foreach (Kinematics.Joint joint in saved.Joints)
            {
                // What a constraint refuses is tried again nearer to park.
                for (double reach = 0.999; reach > 0; reach -= 0.1)
                {
                    IEnumerable<double> pose = saved.Joints.Select(each => each != joint ? each.Park : double.Lerp(each.Park, double.Lerp(each.Lower, each.Upper, share), reach));
                    if (sender.Send("$Move=" + string.Join(',', pose.Select(value => (value / Bench.Degree).ToString("F3", CultureInfo.InvariantCulture)))).IsOk) break;
                    Rig.Run("$X");
                }

                Assert.Equal("Idle", sender.WaitUntilStill().State);
                sender.Pause(0.6);
                worst = Math.Max(worst, Rig.Error());
            }
        }

        return worst;
    }

    public void Dispose()
    {
        folder.Dispose();
        output.Dispose();
        interrupt.Dispose();
    }
}
