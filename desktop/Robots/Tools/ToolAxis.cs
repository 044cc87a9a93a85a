using ArmController.Geometry;
using ArmController.Kinematics;
using Point = System.Numerics.Vector3;

namespace ArmController.Robots;

/// <summary>Which way a tool points, and how an arm holds it down on a table.</summary>
internal static class ToolAxis
{
    /// <summary>The tool frame's own axis that lies nearest to the line from its link to its point; z for a tool with no length.</summary>
    public static Point Of(ModelConfig model)
    {
        var back = new Transform();
        back.SetInverse(model.Tool.Origin);
        Point reach = -Skeleton.PositionOf(back);
        Point[] axes = [Point.UnitZ, Point.UnitX, Point.UnitY, -Point.UnitZ, -Point.UnitX, -Point.UnitY];
        return axes.MaxBy(axis => Point.Dot(axis, reach));
    }

    /// <summary>The tool's pose at park, turned the shortest way until it points straight down.</summary>
    public static Transform Down(ModelConfig model)
    {
        var pose = new Transform();
        model.Tree.GetPose(model.Tool, [.. model.Tree.Joints.Select(joint => joint.Park)], pose);
        Point points = Skeleton.Rotate(pose, Of(model)), about = Point.Cross(points, -Point.UnitZ);
        if (about.Length() > 1e-4) Turn(pose, Point.Normalize(about), MathF.Atan2(about.Length(), -points.Z));
        return pose;
    }

    /// <summary>Turns a pose on the spot, about a unit axis of the base frame.</summary>
    public static void Turn(Transform pose, Point axis, float angle)
    {
        var turn = new Rotation();
        turn.SetAxisAngle(new Vector3(axis.X, axis.Y, axis.Z), angle);
        pose.SetRotationProduct(turn, pose);
    }
}
