using System.Text;
using ArmController.Geometry;
using ArmController.Kinematics;
using static System.FormattableString;
using static ArmController.Robots.TomlText;
using Point = System.Numerics.Vector3;

namespace ArmController.Robots;

/// <summary>
/// Starts a biped's config from two legs of a robot file. All else is fixed at zero, and becomes part of the torso or a leg.
/// </summary>
internal sealed class LegImport
{
    /// <summary>Shares of a leg's length, as on common humanoids: a sole's length and width, and its depth under the ankle.</summary>
    private const float SoleLength = 0.55f, SoleWidth = 0.35f, SoleDepth = 0.18f;

    /// <summary>Legs that rock need larger soles: shares of the distance between their centres.</summary>
    private const float RockingLength = 1.2f, RockingWidth = 0.9f;

    /// <summary>A foot's centre of mass lies near its sole, so the sole is this many times as far under the ankle.</summary>
    private const float DepthOverCentre = 1.3f;

    /// <summary>Degrees per second where the file gives none, and the seconds in which a joint may gain its top speed.</summary>
    private const double UsualSpeed = 300, SpeedUpSeconds = 0.04;

    private readonly RobotFile robot;
    private readonly List<string> notes;
    private readonly LegSurvey survey;
    private readonly Frame[] tips, joints;
    private readonly Dictionary<Frame, string> names = [];
    private readonly Dictionary<Frame, Inertia?> bodies = [];
    private readonly StringBuilder text = new();

    private LegImport(RobotFile robot, Frame[] tips)
    {
        (this.robot, this.tips, notes) = (robot, tips, [.. robot.Notes]);
        survey = new LegSurvey(robot, tips[0], tips[1], notes);
        joints = [.. survey.Legs.SelectMany(leg => leg)];
        HashSet<string> taken = new(["base", "tool", "left_sole", "right_sole"], StringComparer.OrdinalIgnoreCase);
        foreach (Frame joint in joints) names[joint] = NameFor(robot.JointNameOf(joint), taken);
        if (Array.Find(joints, frame => frame.Joint?.Type != JointType.Revolute) is { } odd)
        {
            string cause = odd.Joint is null ? "follows another joint" : "slides";
            throw CannotWalk($"{names[odd]} {cause}, and each joint of a leg must be revolute, with a servo of its own");
        }

        int others = robot.Tree.Joints.Length - joints.Length;
        if (others > 0) notes.Add($"Joints outside the legs, which are fixed at zero: {others}.");
        Weigh();
    }

    private bool Rocks => survey.Legs[0].Length <= 3;

    private float LegLength => Point.Distance(OriginOf(survey.Legs[0][Rocks ? 0 : ^4]), OriginOf(survey.Legs[0][^1]));

    /// <summary>Takes the names of the left foot's link and the right one's, with a comma between them.</summary>
    public static ImportedConfig Write(RobotFile robot, string legs)
    {
        string[] feet = legs.Split(',', StringSplitOptions.TrimEntries);
        if (feet.Length != 2 || feet.Contains(""))
        {
            throw new InputException("--legs takes two links, the left foot and the right: LEFT,RIGHT");
        }

        var import = new LegImport(robot, [robot.Find(feet[0], "left foot"), robot.Find(feet[1], "right foot")]);
        string body = import.WriteBody(), head = Invariant($"format = {RobotConfig.Format}\nname = \"{Title(robot.Name)}\"\n");
        import.Describe(import.Check(head + body));
        string[] remarks =
        [
            $"Imported from {Path.GetFileName(robot.File)}. Lengths are millimetres and angles degrees.",
            "The file says nothing of wiring. Each servo below is a placeholder: set its pin, pulses, angles, stall_torque and speed,",
            "and each joint's park, before you power the robot.",
            .. import.notes,
        ];
        return new ImportedConfig(string.Concat(remarks.Select(remark => $"# {OneLine(remark)}\n")) + head + body, import.notes);
    }

    private static string Millimetres(Point p) => List(1000, 3, p.X, p.Y, p.Z);

    private InputException CannotWalk(string cause) => new($"{robot.File}: these legs cannot walk: {cause}");

    private void Lines(params string[] lines) => text.AppendJoin('\n', lines).Append('\n');

    private Point OriginOf(Frame frame) => joints.Contains(frame) ? survey.AxisOf(frame).At : Point.Zero;

    /// <summary>Joins each link to the leg joint that carries it, or to the torso, in a frame that is square to the torso.</summary>
    private void Weigh()
    {
        Frame[] links = [.. robot.Tree.Frames.Where(frame => frame.Inertia is { Mass: > 0 })];
        if (links.Length == 0) throw CannotWalk("the file gives no masses, and a gait is worked out from them");

        // No part spreads its mass further than the robot is long. Files that say so have their inertias in other units.
        float size = 2 * LegLength, ball = 0.4f * MathF.Pow(size / 10, 2);
        int absurd = 0;
        foreach (Frame link in links)
        {
            Inertia body = link.Inertia;
            if (body.Xx + body.Yy + body.Zz > 2 * body.Mass * size * size)
            {
                absurd++;
                body = new Inertia { Mass = body.Mass, X = body.X, Y = body.Y, Z = body.Z };
                body.Xx = body.Yy = body.Zz = ball * body.Mass;
            }

            Frame carrier = Skeleton.PathOf(link).FirstOrDefault(joints.Contains) ?? robot.Tree.Frames[0];
            Transform pose = survey.PoseOf(link);
            Point at = Skeleton.PositionOf(pose) - OriginOf(carrier);
            pose.SetPosition(at.X, at.Y, at.Z);
            bodies[carrier] = Masses.Combine(bodies.GetValueOrDefault(carrier), body, pose);
        }

        if (absurd > 0)
        {
            notes.Add(Invariant($"Links whose inertia is impossibly large, each taken for a ball of {size * 200:0} mm: {absurd}."));
        }
    }

    /// <summary>The left sole's size, and the way from its ankle to its centre. The right one mirrors it.</summary>
    private (Point Centre, float Length, float Width) FindSole()
    {
        Frame ankle = survey.Legs[0][^1];
        Point[] corners =
        [
            .. from link in robot.Tree.Frames
               where Skeleton.PathOf(link).Contains(ankle)
               from corner in BoxCornersOf(link)
               select Skeleton.Apply(survey.PoseOf(link), corner) - OriginOf(ankle),
        ];
        float lowest = corners.Select(corner => corner.Z).DefaultIfEmpty().Min();
        Point[] underside = [.. corners.Where(corner => corner.Z < lowest + 0.001)];
        if (underside.Length >= 4)
        {
            (Point least, Point most) = (underside.Aggregate(Point.Min), underside.Aggregate(Point.Max));
            notes.Add($"The soles are taken from the boxes of {ankle.Name}.");
            return ((least + most) / 2, most.X - least.X, most.Y - least.Y);
        }

        Point centre = GuessCentre(ankle);
        float apart = 2 * (OriginOf(ankle).Y + centre.Y), length = Rocks ? RockingLength * apart : SoleLength * LegLength;
        float width = Rocks ? RockingWidth * apart : Math.Min(SoleWidth * LegLength, 0.8f * apart);
        notes.Add(Invariant($"The soles are guessed to be {length * 1000:0} mm long and {width * 1000:0} mm wide. Measure them."));
        return (centre, length, width);
    }

    private IEnumerable<Point> BoxCornersOf(Frame link)
    {
        foreach (XmlTag shape in robot.Links.GetValueOrDefault(link.Name)?.Children ?? [])
        {
            if (shape.Child("geometry")?.Child("box")?.Triple("size", [0, 0, 0]) is not { } size) continue;
            var pose = new Transform();
            UrdfReader.ReadOrigin(shape, pose);
            for (int corner = 0; corner < 8; corner++)
            {
                float Half(int axis) => (float)size[axis] * (((corner >> axis) & 1) - 0.5f);
                yield return Skeleton.Apply(pose, new Point(Half(0), Half(1), Half(2)));
            }
        }
    }

    private Point GuessCentre(Frame ankle)
    {
        Point marked = Skeleton.PositionOf(survey.PoseOf(tips[0])) - OriginOf(ankle);
        if (marked.Z < -0.001)
        {
            notes.Add($"The centres of the soles are taken to be at {tips[0].Name} and {tips[1].Name}.");
            return marked;
        }

        Point sole = bodies.GetValueOrDefault(ankle) is { Z: < -0.001f } foot
            ? new Point(foot.X, foot.Y, DepthOverCentre * foot.Z)
            : -SoleDepth * LegLength * Point.UnitZ;
        notes.Add(Invariant($"No link marks the soles. Their centres are guessed to lie {-sole.Z * 1000:0.#} mm under the ankles, ")
            + Invariant($"{sole.X * 1000:0.#} mm ahead and {sole.Y * 1000:0.#} mm outward. Measure them."));
        return sole;
    }

    private string WriteBody()
    {
        (Point sole, float length, float width) = FindSole();
        Lines("", "[board]", "chip = \"esp32\"", "loop_hz = 50");
        if (!Rocks) Lines("", "[imu]", "rpy = [0, 0, 0]");
        if (!Rocks) notes.Add("An MPU-6050 is assumed to lie flat in the torso, with its x arrow forward. Remove [imu] if there is none.");
        Lines("", "[biped]", $"sole = {List(1000, 0, length, width)}");
        if (survey.Legs[0].Length == 6) Lines("hold_heading = true");
        if (!Rocks) Lines("roll = { ankle_gain = 0 }", "pitch = { ankle_gain = 0 }");
        if (!Rocks) notes.Add("The ankles do not give way to a lean (ankle_gain = 0), which is safe on servos of unknown strength.");
        Lines("", "[base]");
        text.Append(Body(bodies.GetValueOrDefault(robot.Tree.Frames[0])));
        foreach ((Frame[] leg, string side, int sign) in survey.Legs.Zip(["left", "right"], [1, -1]))
        {
            for (int i = 0; i < leg.Length; i++) WriteJoint(leg[i], i == 0 ? null : leg[i - 1]);
            Lines("", "[[point]]", $"name = \"{side}_sole\"", $"parent = \"{names[leg[^1]]}\"",
                $"xyz = {Millimetres(sole with { Y = sign * sole.Y })}");
        }

        return text.ToString();
    }

    /// <summary>A hobby servo turns half a circle, so wider limits are cut to that.</summary>
    private void WriteJoint(Frame frame, Frame? parent)
    {
        Joint joint = frame.Joint;
        (Point at, Point axis) = survey.AxisOf(frame);
        float zero = survey.Values[joint.Index], lower = Math.Max(joint.Lower - zero, -MathF.PI / 2);
        float upper = Math.Min(joint.Upper - zero, MathF.PI / 2);
        if (lower >= upper) throw CannotWalk($"{names[frame]} cannot turn far enough to straighten the leg");
        string limits = List(180 / Math.PI, 2, lower, upper);
        double speed = joint.MaxSpeed > 0 ? Math.Min(joint.MaxSpeed * joint.UserUnits, 1000) : UsualSpeed;
        int index = Array.IndexOf(joints, frame);
        Lines("", "[[joint]]", $"name = \"{names[frame]}\"", $"parent = \"{(parent is null ? "base" : names[parent])}\"");
        Lines($"origin = {{ xyz = {Millimetres(parent is null ? at : at - OriginOf(parent))} }}",
            $"axis = {List(1, 6, axis.X, axis.Y, axis.Z)}");
        Lines($"limits = {limits}", $"max_speed = {Number(speed, 2)}", $"max_accel = {Number(speed / SpeedUpSeconds, 0)}");
        Lines($"servo = {{ {Output(index, joints.Length)}, pulse_us = [500, 2500], angles = {limits} }}");
        text.Append(Body(bodies.GetValueOrDefault(frame)));
    }

    /// <summary>The config's own checks know best what walks. Their message loses its place in a file that nobody will see.</summary>
    private BipedConfig Check(string config)
    {
        const string File = "its config";
        try
        {
            return new RobotConfig(config, File).Section<BipedConfig>();
        }
        catch (InputException e)
        {
            throw CannotWalk(e.Message[(e.Message.IndexOf(' ', File.Length) + 1)..]
                .Replace("'biped.left_sole'", tips[0].Name).Replace("'biped.right_sole'", tips[1].Name));
        }
    }

    private void Describe(BipedConfig config)
    {
        Walking.Biped biped = config.Biped!;
        double seconds = (config.Rocking is { } legs ? 2 * legs.RockFrames + legs.SwingFrames : biped.StepFrames) / 50.0;
        notes.Add(Invariant($"It stands with its hips {biped.TorsoZ * 1000:0} mm high and its soles {biped.HalfStance * 2000:0} mm apart, ")
            + Invariant($"and takes {seconds:0.##} s a step. Try $Walk=4,{config.UsualStep.Forward},0,0."));
    }
}
