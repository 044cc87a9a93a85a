using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Tests;

/// <summary>Robots for the tests of the hardware, and ways to watch them.</summary>
internal static class Bench
{
    public const double Degree = Math.PI / 180;

    /// <summary>How many seeded cases a test runs: 25, or ARMCTL_FAULT_CASES.</summary>
    public static readonly int Cases = int.TryParse(Environment.GetEnvironmentVariable("ARMCTL_FAULT_CASES"), out int cases) ? cases : 25;

    /// <summary>A job for six joints that keeps each of them moving for about four seconds.</summary>
    public static readonly string[] Job = ["$Move=50,-40,45,60,-30,60", "$Move=-50,25,-30,-60,-100,-60", "$Move=40,-35,40,50,-40,50", "$Move=0,0,0,0,-90,0"];

    /// <summary>A bundled robot with more keys in each joint, and more tables.</summary>
    public static RobotConfig Bundled(string name = "desk-arm-sensors", string eachJoint = "", string tables = "", int hertz = 50) => new(
        RobotConfig.Load(name).Text.Replace("[[joint]]", $"[[joint]]\n{eachJoint}\n").Replace("loop_hz = 50", "").Replace("[board]", $"[board]\nloop_hz = {hertz}") + "\n" + tables,
        name + ".toml");

    /// <summary>The <see cref="Job"/>, or one like it for the five joints of the SO-101.</summary>
    public static string[] JobOf(RobotConfig config) =>
        config.Joints.Length == 6 ? Job : ["$Move=50,-40,45,40,60", "$Move=-50,25,-30,-40,-60", "$Move=40,-35,40,50,50", "$Move=0,0,0,0,0"];

    /// <summary>One horizontal 200 mm link of 200 g that lifts against gravity.</summary>
    public static RobotConfig OneJoint(string keys, string tables = "", string limits = "[-80, 80]", string board = "") => new(
        $"format = 1\n[board]\nchip = \"esp32\"\n{board}\n[[joint]]\nname = \"lift\"\naxis = [0, -1, 0]\nlimits = {limits}\nmass_kg = 0.2\ncom = [100, 0, 0]\n{keys}\n[tool]\nxyz = [200, 0, 0]\n{tables}",
        "one.toml");

    public static void Fault(this Rig rig, string fault, bool present = true) => rig.Simulation.Robot.Faults.Set(fault, present);

    public static double True(this Rig rig, int joint = 0) => rig.Simulation.Robot.Values[joint] / Degree;

    public static double[] Pulses(this Rig rig) => [.. rig.Simulation.Robot.Wiring.Servos.Select((_, i) => rig.Simulation.Robot.Pulse(i))];

    /// <summary>The largest distance of a joint from its target, in degrees.</summary>
    public static double Error(this Rig rig) => rig.Targets.Zip(rig.Simulation.Robot.Values, (a, b) => Math.Abs(a - b)).Max() / Degree;

    public static void Step(this Rig rig, int frames = 1)
    {
        for (int i = 0; i < frames; i++) rig.Simulation.RunFrame();
    }

    /// <summary>How many frames run until there is an alarm.</summary>
    public static int FramesToAlarm(this Rig rig, int most = 200)
    {
        int frames = 0;
        for (; frames < most && rig.Simulation.Firmware.StateName != "Alarm"; frames++) rig.Step();
        if (frames == most) Assert.Fail($"no alarm came by frame {rig.Frames.Count}, with a joint {rig.Error():F1}° from its target");
        return frames;
    }

    /// <summary>Queues moves and returns while they run.</summary>
    public static void Start(this Rig rig, params IEnumerable<string> lines)
    {
        foreach (string line in lines) Assert.True(rig.Sender.Send(line).IsOk);
    }

    /// <summary>The largest true movement of any joint in one frame, in degrees, while something is done.</summary>
    public static double LargestStep(this Rig rig, Action act)
    {
        float[] values = rig.Simulation.Robot.Values, last = [.. values];
        double largest = 0;
        void Note(FrameSample frame)
        {
            largest = Math.Max(largest, values.Zip(last, (a, b) => Math.Abs(a - b)).Max() / Degree);
            values.CopyTo(last, 0);
        }

        rig.Simulation.FrameDone += Note;
        act();
        rig.Simulation.FrameDone -= Note;
        return largest;
    }

    /// <summary>No servo's signal changes for a while.</summary>
    public static void AssertHolds(this Rig rig, int frames)
    {
        double[] before = rig.Pulses();
        for (int i = 0; i < frames; i++)
        {
            rig.Step();
            Assert.Equal(before, rig.Pulses());
        }
    }
}
