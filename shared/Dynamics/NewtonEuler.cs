using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Dynamics
{
    /// <summary>
    /// Inverse dynamics of a tree on a fixed base by the recursive Newton-Euler method: τ = M(q)·q̈ + C(q, q̇)·q̇ + G(q). Arrays hold
    /// one value for each of the tree's joints, in SI units; efforts are N·m, or N for a joint that slides.
    /// </summary>
    public sealed class NewtonEuler
    {
        /// <summary>The acceleration of free fall in the base frame, in m/s²; at first 9.81 along -z.</summary>
        public readonly Vector3 Gravity = new Vector3(0, 0, -9.81f);

        /// <summary>Kilograms carried at the origin of <see cref="PayloadFrame"/>.</summary>
        public float Payload;

        /// <summary>Where the payload hangs, or null for none.</summary>
        public Frame PayloadFrame;

        private readonly MovingBody ground = new MovingBody(null, null);
        private readonly MovingBody[] bodies;
        private readonly float[] column;

        /// <summary>A calculator for one tree. Changes to its frames' masses take effect at the next call.</summary>
        public NewtonEuler(KinematicTree tree)
        {
            Frame[] frames = tree.Frames;
            column = new float[tree.Joints.Length];
            bodies = new MovingBody[frames.Length];
            for (int i = 0; i < frames.Length; i++)
            {
                int parent = TreeCheck.IndexOf(frames, frames[i].Parent, i);
                bodies[i] = new MovingBody(frames[i], parent < 0 ? ground : bodies[parent]);
            }
        }

        /// <summary>The efforts that give these accelerations at these values and speeds. Null speeds or accelerations are zero.</summary>
        public void GetTorques(float[] values, float[] speeds, float[] accelerations, float[] torques)
        {
            Place(values);
            Recurse(speeds, accelerations, 1, torques);
        }

        /// <summary>G(q): the efforts that hold it still. <see cref="Statics"/> finds the same with less work and memory.</summary>
        public void GetGravity(float[] values, float[] torques) => GetTorques(values, null, null, torques);

        /// <summary>C(q, q̇)·q̇: the Coriolis and centrifugal efforts.</summary>
        public void GetCoriolis(float[] values, float[] speeds, float[] torques)
        {
            Place(values);
            Recurse(speeds, null, 0, torques);
        }

        /// <summary>M(q): n x n, row-major and symmetric.</summary>
        public void GetMassMatrix(float[] values, float[] result)
        {
            Place(values);
            int n = column.Length;
            for (int j = 0; j < n; j++)
            {
                for (int i = 0; i < n; i++) column[i] = i == j ? 1 : 0;
                Recurse(null, column, 0, column);
                for (int i = j; i < n; i++) result[i * n + j] = result[j * n + i] = column[i];
            }
        }

        private void Place(float[] values)
        {
            foreach (MovingBody body in bodies) body.Loaded = body.Frame.Inertia != null || body.Frame == PayloadFrame;
            for (int i = bodies.Length - 1; i >= 0; i--)
            {
                MovingBody body = bodies[i];
                if (!body.Loaded) continue;
                body.Parent.Loaded = true;
                body.Place(values);
            }
        }

        private void Recurse(float[] speeds, float[] accelerations, float weight, float[] torques)
        {
            ground.Lift(Gravity, weight);
            foreach (MovingBody body in bodies)
            {
                if (body.Loaded) body.Move(speeds, accelerations, body.Frame == PayloadFrame ? Payload : 0);
            }

            for (int i = 0; i < column.Length; i++) torques[i] = 0;
            for (int i = bodies.Length - 1; i >= 0; i--)
            {
                if (bodies[i].Loaded && bodies[i].Carried) bodies[i].Bear(torques);
            }
        }
    }
}
