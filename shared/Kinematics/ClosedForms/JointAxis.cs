using System;
using ArmController.Geometry;

namespace ArmController.Kinematics
{
    /// <summary>A joint's axis in the base frame with every joint at zero, and the small problems about one axis that closed forms are made of.</summary>
    internal sealed class JointAxis
    {
        /// <summary>The joint's place among the tree's values.</summary>
        public readonly int Index;

        public readonly Vector3 Direction, Point;

        public JointAxis(int index, Vector3 direction, Vector3 point)
        {
            Index = index;
            Direction = direction;
            Point = point;
        }

        /// <summary>The same for a joint that only orients, which takes less of a board's heap.</summary>
        public JointAxis WithoutPoint() => new JointAxis(Index, Direction, null);

        /// <summary>Turns a direction about the axis: v·cos + (w × v)·sin + w·(w·v)·(1 - cos).</summary>
        public void Turn(float angle, Vector3 v, Vector3 result)
        {
            float x = Direction.X, y = Direction.Y, z = Direction.Z, vx = v.X, vy = v.Y, vz = v.Z;
            float s = (float)Math.Sin(angle), c = (float)Math.Cos(angle), k = (x * vx + y * vy + z * vz) * (1 - c);
            result.X = vx * c + (y * vz - z * vy) * s + x * k;
            result.Y = vy * c + (z * vx - x * vz) * s + y * k;
            result.Z = vz * c + (x * vy - y * vx) * s + z * k;
        }

        /// <summary>What is left of a motion that begins with a turn about the axis. The result must be another object.</summary>
        public void Undo(float angle, Transform motion, Transform result)
        {
            result.SetRotationAbout(Point, Direction, -angle);
            result.SetProduct(result, motion);
        }

        /// <summary>The turn about the axis that brings one direction nearest to another: the angle between w × from and w × to.</summary>
        public float AngleBetween(Vector3 from, Vector3 to)
        {
            float x = Direction.X, y = Direction.Y, z = Direction.Z;
            float ax = y * from.Z - z * from.Y, ay = z * from.X - x * from.Z, az = x * from.Y - y * from.X;
            float bx = y * to.Z - z * to.Y, by = z * to.X - x * to.Z, bz = x * to.Y - y * to.X;
            return (float)Math.Atan2(x * (ay * bz - az * by) + y * (az * bx - ax * bz) + z * (ax * by - ay * bx), ax * bx + ay * by + az * bz);
        }

        /// <summary>The turns middle ± spread of a direction after which its product with v is a height. False if there is none.</summary>
        public bool TurnsTo(Vector3 turned, Vector3 v, float height, out float middle, out float spread)
        {
            Vector3 w = Direction, u = turned;
            float along = w.Dot(u) * w.Dot(v), a = u.Dot(v) - along, c = height - along;
            float b = (w.Y * u.Z - w.Z * u.Y) * v.X + (w.Z * u.X - w.X * u.Z) * v.Y + (w.X * u.Y - w.Y * u.X) * v.Z;
            float square = a * a + b * b - c * c;
            middle = (float)Math.Atan2(b, a);
            spread = (float)Math.Atan2(square > 0 ? Math.Sqrt(square) : 0, c);
            return square > -1e-4f * c * c;
        }

        /// <summary>The turn about the axis that is nearest to a rotation: atan2(w·skew(R - Rᵀ), trace(R) - wᵀ·R·w).</summary>
        public float NearestTurnTo(Rotation r)
        {
            float x = Direction.X, y = Direction.Y, z = Direction.Z;
            float along = x * (r.R00 * x + r.R01 * y + r.R02 * z) + y * (r.R10 * x + r.R11 * y + r.R12 * z) + z * (r.R20 * x + r.R21 * y + r.R22 * z);
            return (float)Math.Atan2(x * (r.R21 - r.R12) + y * (r.R02 - r.R20) + z * (r.R10 - r.R01), r.R00 + r.R11 + r.R22 - along);
        }
    }
}
