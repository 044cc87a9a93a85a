using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;

namespace ArmController.Studio;

/// <summary>The parts of a model as the page draws them, in millimetres and degrees.</summary>
internal static class Shapes
{
    public static JointShape Of(Joint joint)
    {
        double Shown(float value) => Math.Round((double)value * joint.UserUnits, 3);
        return new JointShape(joint.Name, joint.Type == JointType.Revolute ? "°" : " mm", Shown(joint.Lower), Shown(joint.Upper), Shown(joint.Park));
    }

    public static FrameShape Of(Frame frame, ModelConfig model)
    {
        string kind = (frame.Joint?.Type ?? frame.Coupling?.Type) switch
        {
            JointType.Revolute => "revolute",
            JointType.Prismatic => "prismatic",
            _ => frame.Parent is null ? "base" : frame == model.Tool ? "tool" : model.Points.Contains(frame) ? "point" : model.Chains.Contains(frame) ? "chain" : "fixed",
        };
        var axis = new Vector3();
        frame.Origin.Rotate(frame.Axis, axis);
        return new FrameShape(
            frame.Name, Array.IndexOf(model.Tree.Frames, frame.Parent), kind, frame.Joint?.Index ?? -1,
            Millimetres(frame.Origin.X, frame.Origin.Y, frame.Origin.Z), [axis.X, axis.Y, axis.Z], LinkOf(frame));
    }

    public static ClearanceShape ClearanceOf(RobotConfig config)
    {
        MotionConfig motion = config.Section<MotionConfig>();
        CapsuleShape Shape(Capsule c) => new(
            Array.IndexOf(config.Model.Tree.Frames, c.Frame), Millimetres(c.From.X, c.From.Y, c.From.Z), Millimetres(c.To.X, c.To.Y, c.To.Z),
            Millimetres(c.Radius)[0]);
        static double[] Corner(double[] metres) => [.. metres.Select(x => 1000 * x)];
        double[][][] boxes = [.. motion.Boxes.Select(box => new[] { Corner(box.Min), Corner(box.Max) })];
        return new ClearanceShape([.. config.Section<CollisionConfig>().Capsules.Select(Shape)], boxes, 1000 * motion.Floor);
    }

    /// <summary>The walk pad starts with steps that suit the length of the legs.</summary>
    public static BipedShape? BipedOf(RobotConfig config)
    {
        if (config.Section<BipedConfig>() is not { IsBiped: true, Biped: { } biped } legs) return null;
        double[] sole = Millimetres(biped.SoleLength, biped.SoleWidth);
        return new BipedShape(
            [.. new[] { legs.LeftSole, legs.RightSole }.Select(frame => new SoleShape(Array.IndexOf(config.Model.Tree.Frames, frame), sole[0], sole[1]))],
            [legs.UsualStep.Forward, legs.UsualStep.Sideways, legs.UsualStep.Turn],
            [.. config.Section<GaitConfig>().Names]);
    }

    /// <summary>The length of the links from the base to a frame, in metres: the scale of the drawing.</summary>
    public static float Reach(Frame? frame) => frame is null ? 0.01f : Reach(frame.Parent) + Length(frame.Origin) + Length(frame.Offset)
        + (frame.Joint is { Type: JointType.Prismatic } slide ? Math.Max(Math.Abs(slide.Lower), Math.Abs(slide.Upper)) : 0);

    public static double[] Rows(Transform t)
    {
        float[] rows = [t.R00, t.R01, t.R02, t.X * 1000, t.R10, t.R11, t.R12, t.Y * 1000, t.R20, t.R21, t.R22, t.Z * 1000];
        return [.. rows.Select(value => Math.Round((double)value, 4))];
    }

    public static double[] Millimetres(params float[] metres) => [.. metres.Select(value => Math.Round(value * 1000.0, 2))];

    private static float Length(Transform? t) => t is null ? 0 : new Vector3(t.X, t.Y, t.Z).Length();

    /// <summary>A Denavit-Hartenberg link runs along the joint's axis (d) and then across it (a).</summary>
    private static double[][] LinkOf(Frame frame)
    {
        if (frame.Offset is not { } offset) return [];
        Vector3 axis = frame.Axis, corner = new();
        float along = axis.X * offset.X + axis.Y * offset.Y + axis.Z * offset.Z;
        var back = new Transform();
        back.SetInverse(offset);
        back.Apply(new Vector3(axis.X * along, axis.Y * along, axis.Z * along), corner);
        double[][] corners = [Millimetres(back.X, back.Y, back.Z), Millimetres(corner.X, corner.Y, corner.Z), [0, 0, 0]];
        return [.. corners.Where((point, i) => i == 0 || !point.SequenceEqual(corners[i - 1]))];
    }
}
