using ArmController.Geometry;

namespace ArmController.Firmware.Joints
{
    /// <summary>
    /// Learns a gyro's bias, only while the base is still: through two whole seconds no reading strays, and their means agree. A steady
    /// tilting would pass the gyro's test but not the accelerometer's.
    /// </summary>
    internal sealed class GyroBias
    {
        /// <summary>Rad/s, in the base's frame.</summary>
        public float X, Y, Z;

        /// <summary>Whether it has been learned since boot, and whether the base is still now.</summary>
        public bool Learned, Still;

        /// <summary>Rad/s and m/s²: how far a reading may stray, and how far the means of two seconds may differ.</summary>
        private const float RateStray = 0.025f, ForceStray = 0.4f, RateDrift = 0.002f, ForceDrift = 0.04f;

        /// <summary>The data sheet's limit is 20 °/s on each axis; more than that is a steady turn.</summary>
        private const float LargestBias = 0.6f;

        /// <summary>The first readings of this second, or the means of the one before; and the sums of the differences from them.</summary>
        private readonly Vector3 rate = new Vector3(), force = new Vector3(), rateSum = new Vector3(), forceSum = new Vector3();
        private readonly int second;
        private int window, count;
        private bool comparing;

        public GyroBias(Vector3 known, int readingsPerSecond)
        {
            X = known.X;
            Y = known.Y;
            Z = known.Z;
            window = second = readingsPerSecond;
        }

        /// <summary>Lets half a second do for the first learning: a biped that steers by its gyro is still for little longer as it powers up.</summary>
        public void Hurry() => window = second / 4;

        public void Watch(Vector3 newRate, Vector3 newForce)
        {
            if (!Gather(newRate, rate, rateSum, RateStray * RateStray) || !Gather(newForce, force, forceSum, ForceStray * ForceStray))
            {
                Still = comparing = false;
                rate.Set(newRate);
                force.Set(newForce);
                Restart();
            }
            else if (++count == window)
            {
                bool agree = MoveToMean(rate, rateSum, RateDrift) & MoveToMean(force, forceSum, ForceDrift);
                Still = comparing && agree && rate.Dot(rate) < LargestBias * LargestBias;
                comparing = true;
                Restart();
                if (Still) Learn(Learned ? 0.3f : 1);
            }
        }

        private static bool Gather(Vector3 reading, Vector3 reference, Vector3 sum, float squareStray)
        {
            float x = reading.X - reference.X, y = reading.Y - reference.Y, z = reading.Z - reference.Z;
            if (x * x + y * y + z * z >= squareStray) return false;
            sum.X += x;
            sum.Y += y;
            sum.Z += z;
            return true;
        }

        /// <summary>True if the mean lay within the drift of the reference.</summary>
        private bool MoveToMean(Vector3 reference, Vector3 sum, float drift)
        {
            float x = sum.X / window, y = sum.Y / window, z = sum.Z / window;
            reference.X += x;
            reference.Y += y;
            reference.Z += z;
            return x * x + y * y + z * z < drift * drift;
        }

        private void Learn(float share)
        {
            X += (rate.X - X) * share;
            Y += (rate.Y - Y) * share;
            Z += (rate.Z - Z) * share;
            Learned = true;
            window = second;
        }

        private void Restart()
        {
            count = 0;
            rateSum.X = rateSum.Y = rateSum.Z = forceSum.X = forceSum.Y = forceSum.Z = 0;
        }
    }
}
