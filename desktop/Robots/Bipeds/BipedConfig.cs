using System.Diagnostics.CodeAnalysis;
using ArmController.Firmware.Records;
using ArmController.Kinematics;
using ArmController.Walking;
using Point = System.Numerics.Vector3;

namespace ArmController.Robots;

/// <summary><c>[biped]</c>: the soles, the gait and the balance. The stance and the gains are worked out here, once.</summary>
internal sealed class BipedConfig : ConfigSection
{
    /// <summary>The error, in radians of its shaft, at which a hobby servo is taken to give its full torque. An estimate.</summary>
    public const double FullTorqueError = 8 * Math.PI / 180;

    /// <summary>The preview, in time constants √(height / g) of the falling body: what lies further ahead weighs under half a percent.</summary>
    private const double PreviewTimeConstants = 5.5;

    /// <summary>The share of their length that the legs give up by default, to have room for a step.</summary>
    private const double Crouch = 0.12;

    private readonly RobotConfig config;
    private readonly ConfigTable table;
    private readonly BalanceConfig? balance;
    private readonly CatchConfig? catching;

    public BipedConfig(RobotConfig config)
    {
        this.config = config;
        table = config.Root.Table("biped");
        if (!config.Root.Has("biped")) return;
        Biped = new Biped();
        LeftSole = config.Model.ReadFrame(table, "left_sole", Tree.Find("left_sole"));
        RightSole = config.Model.ReadFrame(table, "right_sole", Tree.Find("right_sole"));
        var zero = new Skeleton(Tree, new float[config.Joints.Length]);
        Biped.FallAngle = (float)double.DegreesToRadians(table.Number("fall_angle", 60, 20, 90));
        if (LegReader.JointsOf(LeftSole).Length is 2 or 3)
        {
            Rocking = ReadRocking(Biped, zero, LeftSole, RightSole);
            return;
        }

        float straight = ReadLegs(Biped, zero, LeftSole, RightSole);
        var stance = new StanceDesign(Tree, Biped, LeftSole, RightSole);
        ReadGait(Biped, Stand(Biped, stance));
        Biped.SagOnBoth = ReadSag(stance.Torques(0));
        Biped.SagOnLeft = [.. ReadSag(stance.Torques(1)).Zip(Biped.SagOnBoth, (one, both) => one - both)];
        Biped.SagOnRight = [.. ReadSag(stance.Torques(-1)).Zip(Biped.SagOnBoth, (one, both) => one - both)];
        balance = new BalanceConfig(config, table, Biped, straight);
        catching = new CatchConfig(config, table, Biped);
        HoldsHeading = ReadHeading(false);
        if (HoldsHeading && !Biped.CanTurn) throw table.Error("hold_heading", "needs hip yaw joints to steer with");
    }

    [MemberNotNullWhen(true, nameof(Biped), nameof(LeftSole), nameof(RightSole))]
    public bool IsBiped => Biped is not null;

    /// <summary>Of legs that rock, only the soles, the stance and the angle of a fall.</summary>
    public Biped? Biped { get; }

    /// <summary>The gait of legs of two or three joints; null for longer ones.</summary>
    public RockingLegs? Rocking { get; }

    public bool HoldsHeading { get; private set; }

    /// <summary>A step that suits these legs, in whole millimetres and degrees; 0 for a way that they cannot go.</summary>
    public (double Forward, double Sideways, double Turn) UsualStep => Rocking is { } legs
        ? (Math.Floor(850 * legs.MostForward), 0, Math.Min(15, Math.Round(float.RadiansToDegrees(legs.MostTurn))))
        : (Math.Round(280 * LegLength), Math.Round(140 * LegLength), Biped!.CanTurn ? 15 : 0);

    /// <summary>The size of a knee or a hip in metres, for what a robot falls on.</summary>
    public float JointRadius => (Rocking is null ? Biped!.Left.Shin : Biped!.SoleWidth) / 4;

    /// <summary>The centre of the underside of a sole.</summary>
    public Frame? LeftSole { get; }

    /// <inheritdoc cref="LeftSole"/>
    public Frame? RightSole { get; }

    /// <summary>The joint values in which it stands.</summary>
    public float[] Standing { get; private set; } = [];

    private double LegLength => Biped!.Left.Thigh + Biped.Left.Shin;

    private KinematicTree Tree => config.Model.Tree;

    public override void Write(RecordWriter writer)
    {
        if (Biped is not { } b) return;
        if (Rocking is not null)
        {
            RockingDesign.Write(Rocking, writer);
            writer.Flag(HoldsHeading);
            writer.Floats(b.FallAngle);
            return;
        }

        writer.Begin(Section.Biped);
        writer.Byte(Array.IndexOf(Tree.Frames, LeftSole));
        LegReader.Write(b.Left, writer);
        LegReader.Write(b.Right, writer);
        writer.Floats(b.SoleLength, b.SoleWidth, b.HalfStance, b.TorsoX, b.TorsoY, b.TorsoZ, b.FootShare, b.Lift, b.ZmpInset, b.Margin, b.FallAngle);
        writer.Int(b.StepFrames);
        writer.Int(b.ShiftFrames);
        PreviewGains k = b.Gains;
        writer.Floats([.. b.SagOnBoth, .. b.SagOnLeft, .. b.SagOnRight, k.Period, k.Height, k.Integral, k.Position, k.Velocity, k.Acceleration]);
        writer.Int(k.Ramp.Length);
        writer.Floats([.. k.Ramp]);
        balance!.Write(writer);
        writer.Flag(b.QuickSwing);
        writer.Flag(HoldsHeading);
        catching!.Write(writer);
    }

    /// <summary>Whether a joint is one of an ankle's, which lie too near the floor to be given a shape.</summary>
    public bool IsAnkle(Frame joint) =>
        new[] { LeftSole!, RightSole! }.Any(sole => LegReader.JointsOf(sole).TakeLast(Rocking is null ? 2 : 1).Contains(joint));

    private bool ReadHeading(bool fallback)
    {
        bool holds = table.Flag("hold_heading", fallback);
        return holds && config.Section<ImuConfig>().Imu is null ? throw table.Error("hold_heading", "needs an [imu] table") : holds;
    }

    private RockingLegs ReadRocking(Biped biped, Skeleton zero, Frame leftSole, Frame rightSole)
    {
        var left = new ShortLeg(zero, leftSole, cause => table.Error("left_sole", cause));
        var right = new ShortLeg(zero, rightSole, cause => table.Error("right_sole", cause));
        (Point l, Point r) = ReadSoles(biped, zero, leftSole, rightSole, left.IsLike(right));
        biped.HalfStance = (l.Y - r.Y) / 2;
        if (2 * biped.HalfStance <= biped.SoleWidth) throw table.Error("sole", "makes the soles touch each other");
        (biped.TorsoX, biped.TorsoY, biped.TorsoZ) = (-(l.X + r.X) / 2, -(l.Y + r.Y) / 2, -l.Z);
        biped.SagOnBoth = biped.SagOnLeft = biped.SagOnRight = new float[config.Joints.Length];
        HoldsHeading = ReadHeading(config.Section<ImuConfig>().Imu is not null);
        var design = new RockingDesign(config, table, biped, left, right);
        Standing = design.Standing;
        return design.Legs;
    }

    private float Length(string key, double fallback, double min, double max) => (float)(table.Number(key, fallback * 1000, min * 1000, max * 1000) / 1000);

    /// <summary>Returns the torso's height when every joint is at zero.</summary>
    private float ReadLegs(Biped biped, Skeleton zero, Frame leftSole, Frame rightSole)
    {
        LegReader.Read(biped.Left, zero, leftSole, cause => table.Error("left_sole", cause));
        LegReader.Read(biped.Right, zero, rightSole, cause => table.Error("right_sole", cause));
        (Point left, Point right) = ReadSoles(biped, zero, leftSole, rightSole, biped.Left.HipYaw < 0 == biped.Right.HipYaw < 0);
        biped.HalfStance = Length("stance", left.Y - right.Y, 0.01, 2) / 2;
        if (2 * biped.HalfStance <= biped.SoleWidth) throw table.Error(table.Has("stance") ? "stance" : "sole", "makes the soles touch each other; 'stance' must be more than their width");
        biped.TorsoZ = Length("height", Math.Round(-left.Z - Crouch * (biped.Left.Thigh + biped.Left.Shin), 3), -2, 5);
        return -left.Z;
    }

    /// <summary>Checks what holds for legs of every kind, and returns the soles' places when every joint is at zero.</summary>
    private (Point Left, Point Right) ReadSoles(Biped biped, Skeleton zero, Frame leftSole, Frame rightSole, bool alike)
    {
        Point left = Skeleton.PositionOf(zero[leftSole]), right = Skeleton.PositionOf(zero[rightSole]);
        if (LegReader.JointsOf(leftSole).Intersect(LegReader.JointsOf(rightSole)).FirstOrDefault() is { } shared)
        {
            throw table.Error("right_sole", $"shares a joint with the left leg: {shared.Name}");
        }

        if (left.Y <= right.Y) throw table.Error("left_sole", "must lie to the left of the right sole, at a larger y");
        if (!alike || Math.Abs(left.Z - right.Z) > 0.002)
        {
            throw table.Error("right_sole", "must end a leg as long as the left one, with as many joints");
        }

        if (zero.Mass <= 0) throw config.Root.Error("biped", "needs the robot's masses to balance it: give 'mass_kg' in [base] and in each [[joint]]");
        if (config.Section<ServoConfig>().Servos.FirstOrDefault(servo => servo.Compliance > 0) is { } bent)
        {
            throw bent.Table.Error("compliance", "is for a robot on a fixed base; a biped has 'biped.sag'");
        }

        double[] sole = table.Numbers("sole", 2, null, 10, 1000);
        (biped.SoleLength, biped.SoleWidth) = ((float)(sole[0] / 1000), (float)(sole[1] / 1000));
        return (left, right);
    }

    /// <summary>Places the torso, and returns the height of the centre of mass.</summary>
    private double Stand(Biped biped, StanceDesign stance)
    {
        (Point torso, Skeleton skeleton) = stance.StandOver(0);
        string cause = FormattableString.Invariant($"of {biped.TorsoZ * 1000:0.#} mm, with the centre of mass between the feet,");
        if (!stance.Reached) throw table.Error("height", $"{cause} is out of the legs' reach");
        Standing = [.. stance.Values];
        if (Array.Find(config.Joints, joint => Standing[joint.Index] < joint.Lower || Standing[joint.Index] > joint.Upper) is { } beyond)
        {
            throw table.Error("height", FormattableString.Invariant($"{cause} needs {beyond.Name} at {double.RadiansToDegrees(Standing[beyond.Index]):0.#}, beyond its limits"));
        }

        (biped.TorsoX, biped.TorsoY, biped.FootShare) = (torso.X, torso.Y, stance.FootShare(torso));
        double height = torso.Z + skeleton.CentreOfMass.Z;
        return biped.FootShare < 0.45 && height > 0.01 ? height : throw config.Root.Error("biped", "has nearly all its mass in its feet; give the torso's in [base]");
    }

    private void ReadGait(Biped biped, double height)
    {
        double hertz = config.Board.LoopHertz, timeConstant = Math.Sqrt(height / CartTable.Gravity);
        biped.StepFrames = Math.Max(4, (int)Math.Round(hertz * table.Number("step_seconds", Math.Max(0.2, 5 * timeConstant), 0.2, 5)));
        biped.ShiftFrames = Math.Clamp((int)Math.Round(biped.StepFrames * table.Number("double_support", 30, 5, 80) / 100), 1, biped.StepFrames - 2);
        biped.Lift = Length("lift", 0.1 * (biped.Left.Thigh + biped.Left.Shin), 0.001, 0.5);
        biped.QuickSwing = table.Choice("swing", ["smooth", "quick"], 0) == 1;
        biped.Margin = Length("margin", 0.005, 0, 0.5);
        biped.ZmpInset = Length("zmp_inset", 0, -0.5, 0.5);
        if (Math.Min(biped.SoleWidth / 2 - Math.Abs(biped.ZmpInset), biped.SoleLength / 2) <= biped.Margin)
        {
            throw table.Error(table.Has("zmp_inset") ? "zmp_inset" : table.Has("margin") ? "margin" : "sole", "leaves the ZMP no room: half the sole's width must be more than 'zmp_inset' and 'margin' together");
        }

        new PreviewDesign(1 / hertz, height).WriteTo(biped.Gains, (int)Math.Ceiling(PreviewTimeConstants * timeConstant * hertz));
    }

    private float[] ReadSag(float[] torques)
    {
        double? given = table.Has("sag") ? double.DegreesToRadians(table.Number("sag", null, 0, 200)) : null;
        return [.. config.Section<ServoConfig>().Servos.Zip(torques, (servo, torque) => (float)(torque * (given ?? FullTorqueError / servo.Gearing / servo.StallTorque)))];
    }
}
