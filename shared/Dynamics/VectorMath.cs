using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Dynamics
{
    /// <summary>The steps that the dynamics repeat. Each writes into its first argument.</summary>
    internal static class VectorMath
    {
        /// <summary>sum += scale·v</summary>
        public static void Add(Vector3 sum, Vector3 v, float scale) => sum.Set(sum.X + scale * v.X, sum.Y + scale * v.Y, sum.Z + scale * v.Z);

        /// <summary>v = Rᵀ·v</summary>
        public static void TurnBack(Vector3 v, Rotation r)
        {
            float x = v.X, y = v.Y, z = v.Z;
            v.X = r.R00 * x + r.R10 * y + r.R20 * z;
            v.Y = r.R01 * x + r.R11 * y + r.R21 * z;
            v.Z = r.R02 * x + r.R12 * y + r.R22 * z;
        }

        /// <summary>v = v·cos + (axis × v)·sin + axis·(axis·v)·(1 - cos)</summary>
        public static void Turn(Vector3 v, Vector3 axis, float cos, float sin)
        {
            float x = v.X, y = v.Y, z = v.Z, a = axis.X, b = axis.Y, c = axis.Z, along = (a * x + b * y + c * z) * (1 - cos);
            v.X = x * cos + (b * z - c * y) * sin + a * along;
            v.Y = y * cos + (c * x - a * z) * sin + b * along;
            v.Z = z * cos + (a * y - b * x) * sin + c * along;
        }

        /// <summary>Adds the effort at a frame's joint to the driven joints. By virtual work a leader bears its factor's share.</summary>
        public static void AddEffort(float[] torques, Frame frame, float effort)
        {
            if (frame.Joint != null)
            {
                torques[frame.Joint.Index] = torques[frame.Joint.Index] + effort;
                return;
            }

            Coupling coupling = frame.Coupling;
            for (int i = 0; i < coupling.Factors.Length; i++)
            {
                int leader = coupling.Leaders[i].Index;
                torques[leader] = torques[leader] + coupling.Factors[i] * effort;
            }
        }
    }
}
