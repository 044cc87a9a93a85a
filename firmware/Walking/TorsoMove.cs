using System;
using ArmController.Firmware.Control;
using ArmController.Geometry;

namespace ArmController.Firmware.Walking
{
    /// <summary>A straight move of the torso over planted feet, from rest to rest.</summary>
    internal sealed class TorsoMove
    {
        /// <summary>Metres per second, and per second squared: gentle enough that the ZMP stays within millimetres of the centre of mass.</summary>
        public const float MaxSpeed = 0.06f, Acceleration = 0.2f;

        /// <summary>A turn counts as the arc that it makes at this radius.</summary>
        private const float Radius = 0.1f;

        public readonly float[] From = new float[6], To = new float[6];

        /// <summary>How much of it is done.</summary>
        public float Share = 1;

        /// <summary>Metres per second.</summary>
        public float Speed;

        public int Line;

        private float length, feed;

        public bool Active => Share < 1;

        /// <summary>The length of a move between two poses.</summary>
        public static float Distance(float[] from, float[] to)
        {
            float straight = 0, turn = 0;
            for (int i = 0; i < 3; i++)
            {
                float shift = to[i] - from[i], angle = (to[i + 3] - from[i + 3]) * Radius;
                straight += shift * shift;
                turn += angle * angle;
            }

            return Scalar.Sqrt(Scalar.Max(straight, turn));
        }

        /// <summary>Ends the move, and takes a pose for its end.</summary>
        public void RestAt(float[] pose)
        {
            Array.Copy(pose, To, 6);
            Share = 1;
            Speed = 0;
        }

        /// <summary>Ends the move where it is.</summary>
        public void Stop()
        {
            for (int i = 0; i < 6; i++) From[i] = To[i] + (1 - Share) * (From[i] - To[i]);
            RestAt(From);
        }

        /// <summary>Starts from the end of the last move. A feed of 0 is the highest speed.</summary>
        public void Start(float[] target, float feed, int line)
        {
            Array.Copy(To, From, 6);
            RestAt(target);
            length = Distance(From, To);
            if (length > 1e-6f) Share = 0;
            this.feed = feed;
            Line = line;
        }

        public void Advance(Machine machine)
        {
            float change = Acceleration * machine.Period, left = (1 - Share) * length;
            float wanted = machine.Holding ? 0 : feed > 0 ? Scalar.Min(feed * machine.FeedOverride, MaxSpeed) : MaxSpeed * machine.RapidOverride;
            float stopping = Scalar.Sqrt(2 * Acceleration * left + change * change / 4) - change / 2;
            Speed = Scalar.Min(Scalar.Clamp(wanted, Speed - change, Speed + change), Scalar.Max(stopping, change / 2));
            Share += Speed * machine.Period / length;
            if (Share >= 1) RestAt(To);
        }
    }
}
