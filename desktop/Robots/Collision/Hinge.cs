using ArmController.Geometry;
using ArmController.Kinematics;
using Vector3 = System.Numerics.Vector3;

namespace ArmController.Robots;

/// <summary>A frame that moves in its parent, with its axis in the base frame while every joint is at zero.</summary>
internal sealed class Hinge
{
    private Hinge(KinematicTree tree, Frame frame)
    {
        Frame = frame;
        Geometry.Vector3 axis = frame.Axis, ahead = new();
        frame.Origin.Apply(axis, ahead);
        Pivot = Place(tree, frame.Parent, new Vector3(frame.Origin.X, frame.Origin.Y, frame.Origin.Z));
        Axis = Vector3.Normalize(Place(tree, frame.Parent, new Vector3(ahead.X, ahead.Y, ahead.Z)) - Pivot);
        Slides = (frame.Joint?.Type ?? frame.Coupling.Type) == JointType.Prismatic;
        Drivers = frame.Joint is { } joint ? [(joint, 1)] : [.. frame.Coupling.Leaders.Zip(frame.Coupling.Factors.Select(Math.Abs))];
    }

    public Frame Frame { get; }

    public Vector3 Pivot { get; }

    public Vector3 Axis { get; }

    public bool Slides { get; }

    /// <summary>The joints that move it, each with the size of its factor.</summary>
    public (Joint Joint, float Factor)[] Drivers { get; }

    /// <summary>The furthest that it slides from its zero.</summary>
    public float Travel => Slides ? Drivers.Sum(each => each.Factor * Math.Max(-each.Joint.Lower, each.Joint.Upper)) : 0;

    /// <summary>For each frame of a tree, the hinges from the base to it.</summary>
    public static Dictionary<Frame, Hinge[]> Paths(KinematicTree tree)
    {
        Dictionary<Frame, Hinge[]> paths = [];
        foreach (Frame frame in tree.Frames)
        {
            Hinge[] before = frame.Parent is null ? [] : paths[frame.Parent];
            paths[frame] = frame.Joint is null && frame.Coupling is null ? before : [.. before, new Hinge(tree, frame)];
        }

        return paths;
    }

    /// <summary>A frame's point in the base frame while every joint is at zero.</summary>
    public static Vector3 Place(KinematicTree tree, Frame frame, Vector3 point)
    {
        var result = new Geometry.Vector3(point.X, point.Y, point.Z);
        var pose = new Transform();
        tree.GetPose(frame, new float[tree.Joints.Length], pose);
        pose.Apply(result, result);
        return new Vector3(result.X, result.Y, result.Z);
    }

    public float DistanceTo(Vector3 point) => Vector3.Cross(Axis, point - Pivot).Length();
}
