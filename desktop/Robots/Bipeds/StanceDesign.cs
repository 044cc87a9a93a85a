using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Walking;
using Point = System.Numerics.Vector3;

namespace ArmController.Robots;

/// <summary>Works out from a biped's masses how it must stand, and what its servos bear.</summary>
internal sealed class StanceDesign(KinematicTree tree, Biped biped, Frame leftSole, Frame rightSole)
{
    private const int Iterations = 30;

    /// <summary>The joint values of the last pose tried.</summary>
    public float[] Values { get; } = [.. tree.Joints.Select(joint => joint.Park)];

    /// <summary>Whether the legs reach the last pose tried.</summary>
    public bool Reached { get; private set; }

    /// <summary>The place of the upright torso that puts the centre of mass over a point this far to the left of the stance's origin.</summary>
    public (Point Torso, Skeleton Skeleton) StandOver(float left)
    {
        var torso = new Point(0, 0, biped.TorsoZ);
        for (int i = 0; i < Iterations; i++) torso -= (torso + Pose(torso, Point.Zero).CentreOfMass - left * Point.UnitY) with { Z = 0 };
        return (torso, Pose(torso, Point.Zero));
    }

    /// <summary>The share of a foot's move, averaged over forward and sideways, that the centre of mass makes with it.</summary>
    public float FootShare(Point torso)
    {
        const float Nudge = 0.005f;
        float Along(Point way) => Point.Dot(way, Pose(torso, Nudge * way).CentreOfMass - Pose(torso, -Nudge * way).CentreOfMass) / (2 * Nudge);
        return (Along(Point.UnitX) + Along(Point.UnitY)) / 2;
    }

    /// <summary>The torque of each joint of the legs, and 0 for the others, with the weight on the left foot (1), both (0) or the right (-1).</summary>
    public float[] Torques(int side)
    {
        Skeleton pose = StandOver(side * biped.HalfStance).Skeleton;
        float half = pose.Mass * CartTable.Gravity / 2;
        Frame[] legs = [.. Skeleton.PathOf(leftSole), .. Skeleton.PathOf(rightSole)];
        return [.. tree.Frames.Where(frame => frame.Joint is not null).Select(joint =>
            legs.Contains(joint) ? pose.HoldingTorque(joint, (leftSole, (1 + side) * half), (rightSole, (1 - side) * half)) : 0)];
    }

    private Skeleton Pose(Point torso, Point leftShift)
    {
        var pose = new Transform { X = torso.X, Y = torso.Y, Z = torso.Z };
        Reached = biped.Left.Solve(pose, new Footprint { X = leftShift.X, Y = biped.HalfStance + leftShift.Y }, Values)
            & biped.Right.Solve(pose, new Footprint { Y = -biped.HalfStance }, Values);
        return new Skeleton(tree, Values);
    }
}
