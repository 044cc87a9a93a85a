using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Robots;

/// <summary>Joins rigid bodies.</summary>
internal static class Masses
{
    /// <summary>One body from two, where <paramref name="pose"/> places the second in the first one's frame. Null is no mass.</summary>
    public static Inertia? Combine(Inertia? first, Inertia? second, Transform pose)
    {
        if (second is not { Mass: > 0 }) return first;
        Inertia moved = Move(second, pose);
        if (first is null) return moved;

        // About the common centre, the two centres add the tensor of their reduced mass at their separation.
        float mass = first.Mass + moved.Mass, share = moved.Mass / mass, reduced = first.Mass * share;
        float x = moved.X - first.X, y = moved.Y - first.Y, z = moved.Z - first.Z;
        return new Inertia
        {
            Mass = mass,
            X = first.X + share * x,
            Y = first.Y + share * y,
            Z = first.Z + share * z,
            Xx = first.Xx + moved.Xx + reduced * (y * y + z * z),
            Yy = first.Yy + moved.Yy + reduced * (x * x + z * z),
            Zz = first.Zz + moved.Zz + reduced * (x * x + y * y),
            Xy = first.Xy + moved.Xy - reduced * x * y,
            Xz = first.Xz + moved.Xz - reduced * x * z,
            Yz = first.Yz + moved.Yz - reduced * y * z,
        };
    }

    /// <summary>The centre goes to pose·centre, and the tensor to R·I·Rᵀ.</summary>
    private static Inertia Move(Inertia body, Transform pose)
    {
        var centre = new Vector3(body.X, body.Y, body.Z);
        pose.Apply(centre, centre);
        Transform tensor = new(), back = new();
        back.SetInverse(pose);
        tensor.SetRotation(body.Xx, body.Xy, body.Xz, body.Xy, body.Yy, body.Yz, body.Xz, body.Yz, body.Zz);
        tensor.SetRotationProduct(pose, tensor);
        tensor.SetRotationProduct(tensor, back);
        var moved = new Inertia { Mass = body.Mass, X = centre.X, Y = centre.Y, Z = centre.Z };
        (moved.Xx, moved.Yy, moved.Zz, moved.Xy, moved.Xz, moved.Yz) = (tensor.R00, tensor.R11, tensor.R22, tensor.R01, tensor.R02, tensor.R12);
        return moved;
    }
}
