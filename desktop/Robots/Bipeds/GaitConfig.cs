using ArmController.Firmware.Records;
using ArmController.Kinematics;
using static System.FormattableString;

namespace ArmController.Robots;

/// <summary>Each <c>[[gait]]</c>: a sine for every joint about a biped's stance, vetted here against the joints' limits.</summary>
internal sealed class GaitConfig : ConfigSection
{
    public const int MaxGaits = 16, MaxName = 20;

    private const double LongestFadeSeconds = 10;

    private readonly RobotConfig config;
    private readonly List<Gait> gaits = [];

    public GaitConfig(RobotConfig config)
    {
        this.config = config;
        IReadOnlyList<ConfigTable> tables = config.Root.Tables("gait");
        if (tables.Count > MaxGaits) throw config.Root.Error("gait", $"is given {tables.Count} times; the limit is {MaxGaits}");
        if (tables.Count > 0 && !config.Section<BipedConfig>().IsBiped)
        {
            throw config.Root.Error("gait", "is for a robot with a [biped] table");
        }

        foreach (ConfigTable table in tables) gaits.Add(Read(table));
    }

    public IEnumerable<string> Names => gaits.Select(gait => gait.Name);

    public override void Write(RecordWriter writer)
    {
        if (gaits.Count == 0) return;
        writer.Begin(Section.Gaits);
        writer.Byte(gaits.Count);
        foreach (Gait gait in gaits)
        {
            writer.Text(gait.Name);
            writer.Int(gait.CycleFrames);
            writer.Int(gait.FadeFrames);
            foreach (Sine s in gait.Sines) writer.Floats(s.Offset, s.Amplitude * Math.Cos(s.Phase), s.Amplitude * Math.Sin(s.Phase));
        }
    }

    private Gait Read(ConfigTable table)
    {
        string name = table.Text("name");
        if (name.Length is 0 or > MaxName || !name.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-'))
        {
            throw table.Error("name", $"must be 1 to {MaxName} letters, digits, '_' or '-', so that it can be typed on the serial line");
        }

        if (Names.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            throw table.Error("name", $"is \"{name}\", which an earlier gait already has");
        }

        int count = config.Joints.Length, hertz = config.Board.LoopHertz;
        int cycle = (int)Math.Round(hertz * table.Number("period", null, 0.2, 60));
        double[] amplitudes = table.Numbers("amplitude", count, null, -360, 360);
        double[] offsets = table.Numbers("offset", count, new double[count], -360, 360);
        double[] phases = table.Numbers("phase", count, new double[count], -360, 360);
        Sine[] sines =
        [
            .. config.Joints.Select((joint, i) =>
                new Sine(joint, amplitudes[i] / joint.UserUnits, offsets[i] / joint.UserUnits, double.DegreesToRadians(phases[i]))),
        ];
        DemandWithinLimits(table, sines, cycle);

        // It fades in over half a cycle, or as much longer as the joints need.
        for (int fade = cycle / 2; ; fade++)
        {
            if (Array.Find(sines, sine => !sine.KeepsUp(2 * Math.PI * hertz / cycle, (double)fade / hertz)) is not { } slow)
            {
                return new Gait(name, cycle, fade, sines);
            }

            if (fade > cycle / 2 + LongestFadeSeconds * hertz)
            {
                throw table.Error("period", $"of \"{name}\" would take {slow.Joint.Name} past its 'max_speed' or 'max_accel'; lengthen it");
            }
        }
    }

    /// <summary>Limits and constraints are straight, so a gait that keeps them at its full size keeps them while it fades.</summary>
    private void DemandWithinLimits(ConfigTable table, Sine[] sines, int cycle)
    {
        BipedConfig legs = config.Section<BipedConfig>();
        for (int frame = 0; frame < cycle; frame++)
        {
            double angle = 2 * Math.PI * frame / cycle;
            float[] values = [.. sines.Select((sine, i) => (float)(legs.Standing[i] + legs.Biped!.SagOnBoth[i] + sine.At(angle)))];
            if (Array.Find(config.Joints,
                joint => values[joint.Index] < joint.Lower - 1e-6 || values[joint.Index] > joint.Upper + 1e-6) is { } beyond)
            {
                throw table.Error("amplitude",
                    Invariant($"with 'offset' takes {beyond.Name} to {values[beyond.Index] * beyond.UserUnits:0.#}, beyond its limits"));
            }

            if (config.Model.Tree.Constraints.FirstOrDefault(rule => rule.Evaluate(values) is var value
                && (value < rule.Lower || value > rule.Upper)) is { } broken)
            {
                throw table.Error("amplitude", $"with 'offset' breaks a constraint on {broken.Joints[0].Name}");
            }
        }
    }

    private sealed record Gait(string Name, int CycleFrames, int FadeFrames, Sine[] Sines);

    private sealed record Sine(Joint Joint, double Amplitude, double Offset, double Phase)
    {
        public double At(double angle) => Offset + Amplitude * Math.Sin(angle + Phase);

        /// <summary>Bounds speed and acceleration under a fade of 3t² - 2t³, whatever its phase, at so many radians per second.</summary>
        public bool KeepsUp(double rate, double fadeSeconds)
        {
            double swing = Math.Abs(Amplitude), size = swing + Math.Abs(Offset), slope = 1.5 / fadeSeconds;
            double bend = 6 / (fadeSeconds * fadeSeconds);
            return swing * rate + size * slope <= Joint.MaxSpeed
                && swing * rate * (rate + 2 * slope) + size * bend <= Joint.MaxAcceleration;
        }
    }
}
