using System.Globalization;
using System.Text;
using ArmController.Firmware.Control;
using ArmController.Firmware.Loop;
using ArmController.Firmware.Protocol;
using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Tests;

/// <summary>A line as its sender knows it: with the number of errors and alarms that it had heard by then.</summary>
internal sealed record Written(string Text, int Knew)
{
    public bool Is(params string[] starts) => starts.Any(start => Text.StartsWith(start, StringComparison.Ordinal));
}

/// <summary>Plays acts as a plain sender that fills the window and heeds no reply, and has the <see cref="Rules"/> judge every frame.</summary>
internal sealed class Stage
{
    private const int LongestEnding = 10_000;

    private readonly Queue<Written> unanswered = new();
    private readonly List<Written> sinceReset = [];
    private readonly HashSet<string> faults = [];
    /// <summary>What the board has handed to its UART. It is heard after the frame, since the firmware would catch a failed assertion.</summary>
    private readonly List<byte> written = [];
    private readonly StringBuilder partial = new();
    private readonly Rules rules;
    private readonly Action<Stage> sabotage;
    /// <summary>The firmware that ran the last frame.</summary>
    private object greeter;
    private bool restarting = true, checking;

    public Stage(RobotConfig config, Action<Stage> sabotage = null)
    {
        Simulation = new Simulation(config);
        Simulation.Board.Serial.Written = written.AddRange;
        rules = new Rules(this);
        this.sabotage = sabotage;
    }

    public Simulation Simulation { get; }

    public Machine Machine => ((Controller)Simulation.Firmware).Machine;

    /// <summary>The errors and alarms that have come.</summary>
    public int Heard { get; private set; }

    public void Play(Act[] acts)
    {
        Run(1);
        if (acts.Length % 8 != 0) Do(new Act(Deed.Line, "$H", 0));
        if (acts.Length % 4 != 0) End();
        foreach (Act act in acts) Do(act);
        End();
    }

    private void Do(Act act)
    {
        if (act.Deed == Deed.Line) Send(act.Text);
        if (act.Deed == Deed.Signal) Signal(act.Text[0]);
        if (act.Deed == Deed.Fault && faults.Add(act.Text)) Break(act.Text);
        if (act.Deed == Deed.Mend) Mend();
        Run(act.Frames);
        for (int frames = 0; restarting; Run(1)) Assert.True(frames++ < 200, $"rule 7: no banner came after {act}");
    }

    private void Send(string text)
    {
        if (text.StartsWith(Acts.Here, StringComparison.Ordinal))
        {
            double error = double.Parse(text[Acts.Here.Length..], CultureInfo.InvariantCulture);
            text = Acts.MoveTo(Machine.Joints.Select(joint => Simulation.Firmware.Targets[joint.Index] * (double)joint.UserUnits + error));
        }

        if (unanswered.Sum(line => line.Text.Length + 1) + text.Length >= Receiver.Window) return;
        unanswered.Enqueue(new Written(text, Heard));
        sinceReset.Add(unanswered.Last());
        rules.NoteLine();
        Simulation.Board.Serial.Send(Encoding.ASCII.GetBytes(text + "\n"));
    }

    private void Signal(char signal)
    {
        rules.NoteSignal(signal);
        restarting |= signal == Signals.Reset;
        Simulation.Board.Serial.Send([(byte)signal]);
    }

    private void Break(string fault)
    {
        // No sender can know of a restart in time for the bytes that are on the wire.
        while (fault == "board-reset" && Simulation.Board.Serial.Unread > 0) Run(1);
        restarting |= fault == "board-reset";
        rules.NoteFault(fault);
        Simulation.Robot.Faults.Set(fault, true);
    }

    private void Mend()
    {
        foreach (string fault in faults) Simulation.Robot.Faults.Set(fault, false);
        faults.Clear();
    }

    /// <summary>Rule 7: with every hold ended, every line is answered and the robot comes to rest.</summary>
    private void End()
    {
        Run(3);
        for (int frames = 0; unanswered.Count > 0 || !Machine.Still; frames++)
        {
            if (frames == LongestEnding) Assert.Fail($"rule 7: still {Machine.State}, with {unanswered.Count} lines unanswered");
            if (frames % 10 == 0 && Machine.Holding && rules.HasJudgedHold) Signal('~');
            Run(1);
        }
    }

    private void Run(int frames)
    {
        for (int i = 0; i < frames; i++)
        {
            sabotage?.Invoke(this);
            int first = Machine.LineCount, heard = Heard, dropped = sinceReset.Count;
            Written[] lines = [.. sinceReset];
            greeter = Simulation.Firmware;
            Simulation.RunFrame();
            Hear([.. written]);
            written.Clear();
            while (Simulation.Board.Serial.Take() >= 0)
            {
            }

            // Across a reset the board counts afresh, so any line may be the one that runs.
            bool counted = !restarting && dropped == sinceReset.Count && Machine.LineCount >= first;
            IEnumerable<Written> running = counted ? lines.Take(Machine.LineCount).Skip(first - 1) : lines;
            rules.Judge([.. running.Where(line => line.Knew >= heard)]);
        }
    }

    private void Hear(byte[] bytes)
    {
        foreach (byte b in bytes)
        {
            if (b is not ((byte)'\r' or (byte)'\n')) partial.Append((char)b);
            if (b != '\n') continue;
            Hear(partial.ToString());
            partial.Clear();
        }
    }

    private void Hear(string line)
    {
        bool error = line.StartsWith("error:", StringComparison.Ordinal);
        if (error || line == "ok")
        {
            Assert.True(unanswered.TryDequeue(out Written answered), $"rule 7: {line} answers no line");
            rules.JudgeReply(answered, accepted: !error, checking);
        }

        checking = line == "[MSG:Enabled]" || (checking && !line.StartsWith("Grbl ", StringComparison.Ordinal));
        if (error || line.StartsWith("ALARM:", StringComparison.Ordinal)) Heard++;
        Assert.NotEqual("ALARM:20", line);
        if (line is ['<', .., '>']) rules.JudgeReport(line);
        if (line.StartsWith("Grbl ", StringComparison.Ordinal)) StartOver();
    }

    /// <summary>The reset with which check mode ends keeps the lines that wait.</summary>
    private void StartOver()
    {
        if (restarting && !Machine.ResetPending && Simulation.Board.Serial.Unread == 0 && greeter == Simulation.Firmware)
        {
            unanswered.Clear();
            restarting = false;
        }

        sinceReset.Clear();
        sinceReset.AddRange(unanswered);
    }
}
