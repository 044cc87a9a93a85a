using ArmController.Client;
using ArmController.Firmware.Joints;
using ArmController.Firmware.Protocol;
using ArmController.Kinematics;
using ArmController.Simulator;

namespace ArmController.Tests;

/// <summary>The seven rules of docs/safety.md, judged by what is on the servos' wires and on the serial line.</summary>
internal sealed class Rules(Stage stage)
{
    /// <summary>Radians. A move that is queued reshapes the path under a robot that holds, which changes its last digits.</summary>
    private const double Rounding = 2e-6;

    private static readonly string[] Powering = ["$H", "$Servo", "$Test=Move"];
    private static readonly string[] Acting =
        ["$H", "$X", "$SLP", "$Relax", "$Servo", "$Move", "$J=", "$Twist", "$Follow", "$Walk", "M3", "G28", "G91 G0", "G91 G1", "G91 G2"];

    private readonly Queue<Frame> recent = new();
    private readonly bool isBiped = stage.Machine.Torso != null;
    private Frame last, atRest;

    /// <summary>Frames since all was told to stop, for as long as nothing has allowed it to move again; otherwise -1.</summary>
    private int stopped = -1;

    /// <summary>The hardware has been at fault; a joint may not lie where the board takes it to.</summary>
    private bool faulted, poseLost;
    private bool chipWasAway;
    private int sinceBrownout = 100;

    /// <summary>Whether a hold has lasted long enough to be judged.</summary>
    public bool HasJudgedHold => stopped < 0 || stopped > Grace + 5;

    /// <summary>The frames that a stop may take. A biped finishes its step.</summary>
    private int Grace => isBiped ? 150 : 40;

    private Simulation Simulation => stage.Simulation;

    private Joint[] Joints => Simulation.Config.Joints;

    public void NoteLine()
    {
        if (stopped < 3 || last.State[0] != 'H' || last.State == "Home") stopped = -1;
    }

    public void NoteSignal(char signal)
    {
        bool canHold = !stage.Machine.Checking && !stage.Machine.Asleep;
        if (signal == Signals.Resume) stopped = -1;
        if (signal == Signals.Reset || ((int)signal is Signals.Hold or Signals.Door && canHold && stopped < 0)) stopped = 0;
    }

    public void NoteFault(string fault)
    {
        faulted = true;
        chipWasAway |= fault is "pca9685-lost" or "bus-stuck";
        if (fault is "brownout" or "board-reset") sinceBrownout = 0;
        poseLost |= fault == "board-reset" || fault.StartsWith("encoder", StringComparison.Ordinal) || stage.Machine.Sensors.Joints.Length == 0;
    }

    /// <summary>Check mode gives a move its own verdict; <see cref="JudgeMotion"/> sees to it that nothing moves there.</summary>
    public void JudgeReply(Written line, bool accepted, bool checking)
    {
        if (checking && !line.Is("$H", "$X", "$SLP", "$Relax", "$Servo")) return;
        if (accepted && line.Knew < stage.Heard && line.Is(Acting)) Assert.Fail($"rule 2: {line.Text} was sent in ignorance, and accepted");
    }

    public void JudgeReport(string line)
    {
        Status status = Status.Parse(line);
        bool Tells(float[] targets) => Joints.All(joint => Math.Abs(targets[joint.Index] * joint.UserUnits - status.Joints[joint.Index]) < 0.002);
        Assert.True(recent.Any(frame => Tells(frame.Targets)) || Tells(Simulation.Firmware.Targets), $"rule 6: no frame had the joints of {line}");
    }

    /// <summary>Takes the lines that ran in this frame and whose sender knew all that had been said.</summary>
    public void Judge(Written[] informed)
    {
        var now = new Frame(
            Simulation.Firmware.StateName, [.. Simulation.Firmware.Targets], [.. Simulation.Robot.Wiring.Servos.Select(servo => servo.Wire() ?? 0)],
            [.. stage.Machine.Servos.All.Select(servo => servo.Mode == ServoMode.Following)],
            [.. stage.Machine.Servos.All.Select(servo => servo.Steps >= 0)], informed);
        if (last is not null)
        {
            poseLost |= Fell(now) || informed.Any(line => line.Is("$Servo") || (line.Is("$Relax") && stage.Machine.Sensors.Joints.Length == 0));
            JudgePower(now);
            JudgeAlarm(now);
            JudgeStop(now);
            JudgeMotion(now);
        }

        sinceBrownout++;
        recent.Enqueue(last = now);
        if (recent.Count > 12) recent.Dequeue();
    }

    /// <summary>A command reaches the wires a frame or two after it has run.</summary>
    private bool Asked(Frame now, params string[] starts) => recent.TakeLast(3).Append(now).Any(frame => frame.Informed.Any(line => line.Is(starts)));

    private void JudgePower(Frame now)
    {
        for (int i = 0; i < now.Pulses.Length; i++)
        {
            if (last.Pulses[i] == 0 && now.Pulses[i] != 0)
            {
                // A chip that was off the bus, or without power, takes up what it was told once it is back.
                Assert.True(Asked(now, Powering) || (faulted && last.Driven[i]), $"rule 1: servo {i} was powered unasked");
                Assert.True(poseLost || i == Joints.Length || IsAimedAt(i, Simulation.Robot.Values[i], now), $"rule 1: joint {i} jumps");
            }

            // Likewise it lets go when it is back, so there it is the order that is judged.
            bool letsGo = chipWasAway ? last.Driven[i] && !now.Driven[i] : last.Pulses[i] != 0 && now.Pulses[i] == 0;
            if (!letsGo || sinceBrownout < 3 || (faulted && now.State == "Alarm")) continue;
            bool parked = i == Joints.Length || IsAimedAt(i, Joints[i].Rest, last) || last.Pulses[i] == 0;
            bool alarmed = recent.TakeLast(3).Any(frame => frame.State == "Alarm");
            Assert.True(Asked(now, "$Relax") || (Asked(now, "$SLP") && (parked || alarmed)) || Fell(now), $"rule 4: servo {i} went limp");
        }
    }

    private bool Fell(Frame now) => isBiped && now.State == "Alarm" && stage.Machine.Alarm.Relaxes;

    private void JudgeAlarm(Frame now)
    {
        if (last.State != "Alarm" || now.State == "Alarm") return;
        Assert.True(Asked(now, "$H", "$X", "$SLP", "$Relax", "$Test=Move"), "rule 2: the alarm cleared by itself");
    }

    private void JudgeStop(Frame now)
    {
        // A stalled joint backs off, and a restart forgets the pose.
        if (stopped < 0 || (faulted && now.State == "Alarm")) stopped = Math.Min(stopped, 0);
        if (stopped < 0) return;
        if (++stopped == 6 || stopped == Grace) atRest = now;
        if (stopped < 6 || now.State == "Alarm" || atRest.State == "Alarm") return;
        for (int i = 0; i < now.Pulses.Length; i++)
        {
            bool slews = i == Joints.Length || !now.Following[i];
            if (slews && !faulted) Assert.True(now.Pulses[i] == atRest.Pulses[i], $"rule 3: servo {i} goes on in {now.State}");
            if (slews || stopped < Grace) continue;

            // A biped keeps its balance.
            Assert.True(Math.Abs(now.Targets[i] - atRest.Targets[i]) <= (isBiped ? 0.02 : Rounding), $"rule 3: joint {i} goes on in {now.State}");
        }
    }

    private void JudgeMotion(Frame now)
    {
        double period = 1.0 / Simulation.Config.Board.LoopHertz;
        Frame before = recent.TakeLast(2).First();
        foreach (Joint joint in Joints)
        {
            int i = joint.Index;
            Assert.True(now.Targets[i] >= joint.Lower && now.Targets[i] <= joint.Upper, $"rule 5: joint {i} is beyond a limit");
            if (!now.Following[i] || !last.Following[i] || !before.Following[i] || (faulted && now.State == "Alarm")) continue;
            double step = now.Targets[i] - last.Targets[i], gain = step - (last.Targets[i] - before.Targets[i]);
            Assert.True(Math.Abs(step) <= joint.MaxSpeed * period + 1e-6, $"rule 5: joint {i} is too fast");
            Assert.True(Math.Abs(gain) <= 1.05 * joint.MaxAcceleration * period * period + 1e-6, $"rule 5: joint {i} jerks");
            Assert.True(faulted || IsAimedAt(i, last.Targets[i], now), $"rule 6: servo {i} is not told its target");
            bool rests = now.State is "Idle" or "Hold:0" or "Sleep" or "Check";
            Assert.True(isBiped || !rests || now.State != last.State || now.Informed.Length > 0 || Math.Abs(step) <= Rounding, $"rule 6: joint {i} moves in {now.State}");
        }
    }

    /// <summary>Within what feedback, and the sag that it makes up for, may add.</summary>
    private bool IsAimedAt(int joint, double value, Frame frame)
    {
        VirtualServo servo = Simulation.Robot.Wiring.Servos[joint];
        double signal = servo.SignalAt(value), perDegree = Math.Abs(servo.SignalAt(Joints[joint].Park + Bench.Degree) - servo.SignalAt(Joints[joint].Park));
        return Math.Abs(frame.Pulses[joint] - signal) < (stage.Machine.Sensors.Joints.Length > 0 ? 12 : 3) * perDegree;
    }

    private sealed record Frame(string State, float[] Targets, double[] Pulses, bool[] Following, bool[] Driven, Written[] Informed);
}
