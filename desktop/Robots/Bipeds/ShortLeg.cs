using ArmController.Kinematics;
using Point = System.Numerics.Vector3;

namespace ArmController.Robots;

/// <summary>The roles of a leg's two or three joints, from where their axes lie when every joint is at zero.</summary>
internal sealed class ShortLeg
{
    private const float Tolerance = 1e-3f, ShortestThigh = 0.005f;

    public ShortLeg(Skeleton zero, Frame sole, Func<string, Exception> error)
    {
        Sole = sole;
        Frame[] joints = Joints = LegReader.JointsOf(sole);
        if (joints.Length is not (2 or 3)) throw error("must end a leg with as many joints as the left one");
        LegReader.DemandPlain(zero, sole, error);
        Hinge[] Along(Point way) =>
        [
            .. from frame in joints
               let axis = zero.AxisOf(frame)
               where Point.Cross(axis.Direction, way).Length() < Tolerance
               select new Hinge(frame, Math.Sign(Point.Dot(axis.Direction, way)), axis.At),
        ];
        Hinge[] rolls = Along(Point.UnitX), pitches = Along(Point.UnitY), yaws = Along(Point.UnitZ);
        if (joints.Except([.. rolls.Concat(pitches).Concat(yaws).Select(hinge => hinge.Frame)]).FirstOrDefault() is { } skew)
        {
            throw error($"has {skew.Name} in its leg, whose axis must lie along the torso's x, y or z when every joint is at zero");
        }

        Ankle = rolls.LastOrDefault(hinge => hinge.Frame == joints[^1])
            ?? throw error($"has {joints[^1].Name} for its ankle, whose axis must lie along the torso's x to rock the robot onto one foot");
        Yaw = yaws.FirstOrDefault();
        if (Yaw is not null) return;
        if (pitches.Length < 2 || pitches[0].At.Z - pitches[1].At.Z < ShortestThigh)
        {
            throw error($"has {joints[0].Name} for its hip, which cannot swing the foot forward and keep the sole level. That takes a "
                + "hip that turns about z, or a hip and a knee below it that both turn about y");
        }

        (Hip, Knee) = (pitches[0], pitches[1]);
    }

    public Frame Sole { get; }

    public Frame[] Joints { get; }

    public Hinge Ankle { get; }

    /// <summary>The hip's yaw joint. A leg without one has a <see cref="Hip"/> and a <see cref="Knee"/> that pitch.</summary>
    public Hinge? Yaw { get; }

    public Hinge? Hip { get; }

    public Hinge? Knee { get; }

    public bool IsLike(ShortLeg other) => Joints.Length == other.Joints.Length && Yaw is null == other.Yaw is null;

    /// <summary>A joint, whether its axis points along the torso's (1) or against it (-1), and a point of that axis.</summary>
    public sealed record Hinge(Frame Frame, int Sign, Point At)
    {
        public int Index => Frame.Joint.Index;
    }
}
