using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Robots;

/// <summary>The orientations by which a chain's dexterity is judged: as many kinds as its joints could give.</summary>
internal sealed class OrientationSet
{
    private const int Turns = 12;

    private readonly Chain chain;

    /// <summary>Null where the set depends on the place.</summary>
    private readonly Rotation[]? rotations;

    public OrientationSet(Chain chain, IkFamily family, WorkspacePoint[] cloud)
    {
        this.chain = chain;
        Rotation Oriented(WorkspacePoint point)
        {
            chain.Forward(point.Values);
            var rotation = new Rotation();
            rotation.SetRotation(chain.Pose);
            return rotation;
        }

        Rotation first = Oriented(cloud[0]);
        Vector3[] turns = [.. cloud.Take(50).Select(point => Turn(first, Oriented(point)))];
        Vector3 axis = turns.MaxBy(turn => turn.Length())!;
        if (axis.Normalize() < 1e-3f)
        {
            (rotations, Description) = ([first], "the one orientation that the tip has");
        }
        else if (turns.All(turn => turn.Length() - Math.Abs(turn.Dot(axis)) < 1e-5f))
        {
            (rotations, Description) = (AllRound(axis, first), $"{Turns} turns about the one axis of the tip");
        }
        else if (family == IkFamily.TurningBase)
        {
            Description = $"{Turns} pitches in the arm's plane";
        }
        else
        {
            // The six faces of a cube, each with four quarter turns about z if there are joints enough to choose those too.
            bool full = chain.Joints.Length >= 6;
            (float Pitch, float Yaw)[] faces = [(0, 0), (2, 0), (1, 0), (1, 1), (1, 2), (1, 3)];
            rotations = [.. faces.SelectMany(face => Enumerable.Range(0, full ? 4 : 1).Select(spin => Quarters(spin, face.Pitch, face.Yaw)))];
            (Goal, Description) = full ? (IkGoal.Pose, "the 24 orientations of a cube") : (IkGoal.Direction, "6 directions of the tip's z axis");
        }
    }

    public IkGoal Goal { get; } = IkGoal.Pose;

    public string Description { get; }

    /// <summary>The set at the place to which these joint values take the tip.</summary>
    public Rotation[] At(float[] values)
    {
        if (rotations is not null) return rotations;
        chain.Forward(values);
        ChainLink shoulder = chain.Path.Next;
        return AllRound(new Vector3(shoulder.Wx, shoulder.Wy, shoulder.Wz), chain.Pose);
    }

    private static Rotation[] AllRound(Vector3 axis, Rotation from) => [.. Enumerable.Range(0, Turns).Select(i => About(axis, i * MathF.Tau / Turns, from))];

    private static Vector3 Turn(Rotation from, Rotation to)
    {
        var turn = new Vector3();
        from.GetTurnTo(to, turn);
        return turn;
    }

    private static Rotation About(Vector3 axis, float angle, Rotation from)
    {
        var rotation = new Rotation();
        rotation.SetAxisAngle(axis, angle);
        rotation.SetRotationProduct(rotation, from);
        return rotation;
    }

    private static Rotation Quarters(int spin, float pitch, float yaw)
    {
        const float Quarter = MathF.PI / 2;
        Rotation face = new(), turn = new();
        face.SetRollPitchYaw(0, pitch * Quarter, yaw * Quarter);
        turn.SetRollPitchYaw(0, 0, spin * Quarter);
        face.SetRotationProduct(face, turn);
        return face;
    }
}
