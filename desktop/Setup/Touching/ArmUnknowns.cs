using ArmController.Dynamics;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;
using Point = System.Numerics.Vector3;

namespace ArmController.Setup;

/// <summary>The tool on a mark.</summary>
/// <param name="Mark">The mark, at the printer's scale.</param>
/// <param name="Level">Which placing of the sheet it was.</param>
/// <param name="Values">Each joint as its encoder read it, or else as the servos' signals stand for it.</param>
/// <param name="Ways">The sign of each servo's last travel.</param>
internal sealed record Touch(SheetMark Mark, int Level, float[] Values, int[] Ways);

/// <summary>A number to be fitted, in SI units: what is believed before any touch, and how far off that may well be.</summary>
internal sealed class Unknown(string name, double start, double spread)
{
    public string Name => name;

    public double Start { get; } = start;

    public double Spread => spread;

    public double Value { get; set; } = start;

    public double Change => Value - Start;

    /// <summary>A play or a compliance.</summary>
    public bool NeverNegative { get; init; }
}

/// <summary>All that touches can tell of an arm and of the sheet, and where the tool is if those numbers are right.</summary>
internal sealed class ArmUnknowns
{
    private const double Degree = Math.PI / 180, Millimetre = 0.001;

    private readonly RobotConfig config;
    private readonly ModelConfig model;
    private readonly ServoConfig servos;
    private readonly List<LinkLength> lengths;
    private readonly Transform tool = new();
    private readonly Statics statics;
    private readonly bool[] measured;
    private readonly List<Unknown[]> levels = [];

    /// <summary>The play of each servo is given where it has just been measured.</summary>
    public ArmUnknowns(RobotConfig config, double?[] play)
    {
        this.config = config;
        model = new ModelConfig(config);
        servos = config.Section<ServoConfig>();
        statics = new Statics(model.Tree) { PayloadFrame = model.Tool, Payload = model.Payload };
        measured = [.. config.Joints.Select(joint => config.Section<EncoderConfig>().Encoders.Any(encoder => encoder.Joint == joint))];
        lengths = [.. LinkLength.Of(config, model).Where(length => Skeleton.PathOf(model.Tool).Contains(length.Frame))];
        Lengths = lengths.ToDictionary(length => length, length => new Unknown(length.Name, length.Stated, SpreadOf(length)));

        double UnitOf(Joint joint) => ModelConfig.UnitOf(joint.Type);
        Zeros = [.. config.Joints.Select(joint => new Unknown($"{joint.Name} zero", 0, 2 * UnitOf(joint)))];
        Play = [.. config.Joints.Zip(config.Section<CompensationConfig>().Servos, (joint, known) => new Unknown(
            $"{joint.Name} play",
            play[joint.Index] ?? known.Backlash,
            measured[joint.Index] || play[joint.Index] == 0 ? 0 : (play[joint.Index] is null ? 0.7 : 0.2) * UnitOf(joint))
        { NeverNegative = true })];
        Compliance = [.. config.Joints.Zip(config.Section<GravityLoads>().Worst, (joint, load) => new Unknown(
            $"{joint.Name} sag",
            servos.Servos[joint.Index].Compliance,
            measured[joint.Index] || load < 1e-2 ? 0 : Math.Min(3 / load, 100) * UnitOf(joint))
        { NeverNegative = true })];
    }

    public IReadOnlyDictionary<LinkLength, Unknown> Lengths { get; }

    /// <summary>By joint: its true value less the one that the config gives it.</summary>
    public Unknown[] Zeros { get; }

    /// <summary>By servo. With an encoder on its joint, touches say nothing of these.</summary>
    public Unknown[] Play { get; }

    /// <inheritdoc cref="Play"/>
    public Unknown[] Compliance { get; }

    public IEnumerable<Unknown> OfSheet => levels.SelectMany(level => level);

    /// <summary>Of two that do the same to the tool, the earlier one is fitted. A length of zero most likely is zero.</summary>
    public IEnumerable<Unknown> OfArm => new[]
    {
        Lengths.Where(pair => pair.Key.Frame == model.Tool).Select(pair => pair.Value),
        Zeros,
        Lengths.Where(pair => pair.Key.Frame != model.Tool).Select(pair => pair.Value).OrderByDescending(length => Math.Abs(length.Start)),
        Compliance,
        Play,
    }.SelectMany(group => group).Where(unknown => unknown.Spread > 0);

    /// <summary>
    /// Adds a placing of the sheet. At a height of 0 it lies on the table, like the base. A turn of the sheet about the first axis looks
    /// just like
    /// that joint's zero, so that zero can be told only if the sheet has been laid square with the base.
    /// </summary>
    public void AddLevel(Point origin, bool square)
    {
        bool onTable = origin.Z == 0;
        double slope = (onTable ? 0.05 : 0.3) * Degree;
        levels.Add(
        [
            new("sheet x", origin.X, 50 * Millimetre),
            new("sheet y", origin.Y, 50 * Millimetre),
            new("sheet z", origin.Z, (onTable ? 0.2 : 10) * Millimetre),
            new("sheet roll", 0, slope),
            new("sheet pitch", 0, slope),
            new("sheet yaw", 0, (square ? 0.2 : 20) * Degree),
        ]);
    }

    /// <summary>Where a mark is in the base frame.</summary>
    public Point Place(SheetMark mark, int level)
    {
        float[] place = [.. levels[level].Select(unknown => (float)unknown.Value)];
        var sheet = new Transform();
        sheet.SetPosition(place[0], place[1], place[2]);
        sheet.SetRollPitchYaw(place[3], place[4], place[5]);
        return Skeleton.Apply(sheet, new Point(mark.At, 0));
    }

    /// <summary>For each touch, the way from its mark to the tool.</summary>
    public Point[] Misses(IEnumerable<Touch> touches)
    {
        LinkLength.Set(lengths, length => Lengths[length].Change);
        return [.. touches.Select(touch => Tool(touch) - Place(touch.Mark, touch.Level))];
    }

    private Point Tool(Touch touch)
    {
        float[] zeroed = [.. touch.Values.Select((value, j) => value + (float)Zeros[j].Value)], values = [.. zeroed];
        float[] torques = new float[values.Length];
        IReadOnlyList<CompensationSpec> known = config.Section<CompensationConfig>().Servos;

        // The loads are those of the pose that has sagged, which two rounds find closely enough.
        for (int round = 0; round < 2 && measured.Contains(false); round++)
        {
            statics.GetTorques(values, torques);
            zeroed.CopyTo(values, 0);
            for (int s = 0; s < values.Length; s++)
            {
                double load = 0;
                for (int j = 0; j < values.Length; j++) load += servos.Unmix[j][s] * torques[j];
                double behind = Compliance[s].Value * load + Play[s].Value / 2 * Math.Sign(load + known[s].Friction * touch.Ways[s]);
                for (int j = 0; j < values.Length; j++) values[j] -= measured[j] ? 0 : (float)(servos.Unmix[j][s] * behind);
            }
        }

        model.Tree.GetPose(model.Tool, values, tool);
        return Skeleton.PositionOf(tool);
    }

    /// <summary>None for a length whose change would cost the arm its closed-form inverse kinematics.</summary>
    private double SpreadOf(LinkLength length)
    {
        IkFamily FamilyWith(double change)
        {
            LinkLength.Set(lengths, each => each == length ? change : 0);
            return new IkSolver(new Chain(model.Tree, model.Tool)).Family;
        }

        if (FamilyWith(10 * Millimetre) != FamilyWith(0)) return 0;
        return (length.Frame == model.Tool ? 3 : length.Stated == 0 ? 0.5 : 2) * Millimetre;
    }
}
