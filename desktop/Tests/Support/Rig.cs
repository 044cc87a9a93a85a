using ArmController.Client;
using ArmController.Firmware.Control;
using ArmController.Firmware.Loop;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Tests;

/// <summary>A virtual board with a sender on its serial line, and a record of its frames.</summary>
internal sealed class Rig
{
    public Rig(RobotConfig config = null, SimulationOptions options = null, bool home = true, bool checks = false)
    {
        Simulation = new Simulation(config ?? RobotConfig.Load("desk-arm"), options);
        var link = new VirtualLink(Simulation);
        Sender = checks ? Sender.Checked(link) : new Sender(link);
        Sender.Received += Received.Add;
        Simulation.FrameDone += Frames.Add;
        if (home) Run("$H");
    }

    public Simulation Simulation { get; }

    public Sender Sender { get; }

    public List<string> Received { get; } = [];

    public List<FrameSample> Frames { get; } = [];

    public RobotConfig Config => Simulation.Config;

    public float[] Targets => [.. Simulation.Firmware.Targets];

    /// <summary>The firmware's insides, on an unmetered board.</summary>
    public Machine Machine => ((Controller)Simulation.Firmware).Machine;

    /// <summary>Streams lines that must all be accepted, and waits until the robot is still.</summary>
    public void Run(params IEnumerable<string> lines)
    {
        foreach (string line in lines) Sender.Post(line, reply => Assert.True(reply.IsOk, $"{line}: {reply.Message}"));
        Sender.WaitUntilStill();
    }

    /// <summary>The tool's pose by the tree's general route, not the kernel that the firmware uses.</summary>
    public Transform PoseAt(float[] values)
    {
        var pose = new Transform();
        Config.Model.Tree.GetPose(Config.Model.Tool, values, pose);
        return pose;
    }

    /// <summary>No recorded frame breaks a position or speed limit, nor acceleration by more than 5 %.</summary>
    public void AssertWithinLimits()
    {
        double rate = Config.Board.LoopHertz, rounding = 1e-6;
        for (int f = 2; f < Frames.Count; f++)
        {
            foreach (Joint joint in Config.Joints)
            {
                double a = Frames[f - 2].Targets[joint.Index], b = Frames[f - 1].Targets[joint.Index], c = Frames[f].Targets[joint.Index];
                string broken = !(c >= joint.Lower && c <= joint.Upper) ? "position"
                    : Math.Abs(c - b) > joint.MaxSpeed / rate + rounding ? "speed"
                    : Math.Abs(c - 2 * b + a) > 1.05 * joint.MaxAcceleration / (rate * rate) + rounding ? "acceleration" : null;
                if (broken is not null) Assert.Fail($"{joint.Name} breaks its {broken} limit in frame {f}, line {Frames[f].Line}: {a}, {b}, {c}");
            }
        }
    }
}
