using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Walking;
using Point = System.Numerics.Vector3;

namespace ArmController.Robots;

/// <summary>Finds a leg's closed form in the tree, from where its axes lie when every joint is at zero.</summary>
internal static class LegReader
{
    private const float Tolerance = 1e-4f, ShortestLink = 0.005f;

    private static readonly (string Role, Point Axis, char Name)[] Layout =
    [
        ("hip yaw", Point.UnitZ, 'z'), ("hip roll", Point.UnitX, 'x'), ("hip pitch", Point.UnitY, 'y'),
        ("knee", Point.UnitY, 'y'), ("ankle pitch", Point.UnitY, 'y'), ("ankle roll", Point.UnitX, 'x'),
    ];

    /// <summary>The joints from the torso down to a sole.</summary>
    public static Frame[] JointsOf(Frame sole) =>
        [.. Skeleton.PathOf(sole).Where(frame => frame.Joint is not null || frame.Coupling is not null).Reverse()];

    /// <summary>Refuses a leg with a joint that slides or has no servo, or whose sole is not level and square when all are at zero.</summary>
    public static void DemandPlain(Skeleton zero, Frame sole, Func<string, Exception> error)
    {
        if (Array.Find(JointsOf(sole), frame => frame.Joint?.Type != JointType.Revolute) is { } odd)
        {
            string cause = odd.Joint is null ? "follows another joint" : "slides";
            throw error($"has {odd.Name} in its leg, which {cause}; each joint of a leg must be revolute, with a servo of its own");
        }

        Transform foot = zero[sole];
        if (foot.R00 < 1 - 1e-6 || foot.R22 < 1 - 1e-6) throw error("must have x forward and z up, like the torso, when every joint is at zero");
    }

    public static void Read(Leg leg, Skeleton zero, Frame sole, Func<string, Exception> error)
    {
        Frame[] joints = JointsOf(sole);
        if (joints.Length is not (5 or 6))
        {
            throw error($"ends a leg of {joints.Length} joints ({string.Join(", ", joints.Select(frame => frame.Name))}). Both legs must have "
                + "two or three, or five or six revolute joints: hip yaw (optional), hip roll, hip pitch, knee, ankle pitch, ankle roll");
        }

        DemandPlain(zero, sole, error);
        int[] index = [-1, 0, 0, 0, 0, 0];
        float[] sign = [1, 0, 0, 0, 0, 0];
        var at = new Point[6];
        for (int first = 6 - joints.Length, i = first; i < 6; i++)
        {
            Frame frame = joints[i - first];
            (at[i], Point direction) = zero.AxisOf(frame);
            if (Point.Cross(direction, Layout[i].Axis).Length() > 10 * Tolerance)
            {
                throw error($"has {frame.Name} for its {Layout[i].Role} joint, whose axis must lie along the torso's {Layout[i].Name} when every joint is at zero");
            }

            (index[i], sign[i]) = (frame.Joint.Index, Math.Sign(Point.Dot(direction, Layout[i].Axis)));
        }

        Transform foot = zero[sole];
        if (joints.Length == 5) at[0] = at[1];
        if (Math.Abs(at[0].Y - at[1].Y) > Tolerance || Math.Abs(at[5].Y - at[1].Y) > Tolerance)
        {
            Frame stray = Math.Abs(at[0].Y - at[1].Y) > Tolerance ? joints[0] : joints[^1];
            throw error($"has {stray.Name} to one side of {joints[^5].Name}: the hip yaw, hip roll and ankle roll axes must lie in one "
                + "upright plane, at the same y");
        }

        Point thigh = (at[3] - at[2]) with { Y = 0 }, shin = (at[4] - at[3]) with { Y = 0 };
        if (thigh.Z > -ShortestLink || shin.Z > -ShortestLink)
        {
            throw error($"has {joints[thigh.Z > -ShortestLink ? ^3 : ^2].Name} too high: the thigh and the shin must both hang down, "
                + "by 5 mm or more, when every joint is at zero");
        }

        (leg.HipYaw, leg.HipRoll, leg.HipPitch, leg.Knee, leg.AnklePitch, leg.AnkleRoll) = (index[0], index[1], index[2], index[3], index[4], index[5]);
        (leg.HipYawSign, leg.HipRollSign, leg.HipPitchSign, leg.KneeSign, leg.AnklePitchSign, leg.AnkleRollSign) = (sign[0], sign[1], sign[2], sign[3], sign[4], sign[5]);
        (leg.HipX, leg.HipY, leg.HipZ) = (at[0].X, at[1].Y, at[1].Z);
        (leg.PitchAhead, leg.PitchBelow) = (at[2].X - leg.HipX, leg.HipZ - at[2].Z);
        (leg.Thigh, leg.Shin, leg.Ankle) = (thigh.Length(), shin.Length(), at[4].Z - at[5].Z);
        (leg.ThighPitch, leg.ShinPitch) = (MathF.Atan2(-thigh.X, -thigh.Z), MathF.Atan2(-shin.X, -shin.Z));
        (leg.AnkleX, leg.AnkleY, leg.AnkleZ) = (at[4].X - foot.X, at[5].Y - foot.Y, at[5].Z - foot.Z);
    }

    /// <summary>Writes what the firmware's <c>BipedSettings</c> reads.</summary>
    public static void Write(Leg leg, RecordWriter writer)
    {
        foreach (int index in (int[])[leg.HipYaw, leg.HipRoll, leg.HipPitch, leg.Knee, leg.AnklePitch, leg.AnkleRoll]) writer.Byte(index + 1);
        writer.Floats(leg.HipYawSign, leg.HipRollSign, leg.HipPitchSign, leg.KneeSign, leg.AnklePitchSign, leg.AnkleRollSign);
        writer.Floats(leg.HipX, leg.HipY, leg.HipZ, leg.PitchAhead, leg.PitchBelow, leg.Thigh, leg.Shin, leg.Ankle, leg.ThighPitch, leg.ShinPitch);
        writer.Floats(leg.AnkleX, leg.AnkleY, leg.AnkleZ);
    }
}
