using ArmController.Firmware.Drivers;
using ArmController.Firmware.Records;
using ArmController.Geometry;

namespace ArmController.Firmware.Joints
{
    /// <summary>A complementary filter on the up vector: the gyro turns it, and the accelerometer slowly pulls it back.</summary>
    internal sealed class AttitudeFilter
    {
        public readonly Attitude Attitude = new Attitude();
        public readonly Mpu6050 Imu;
        public readonly GyroBias Bias;

        /// <summary>The last reading, calibrated and in the base's frame, in m/s².</summary>
        public readonly Vector3 Force = new Vector3();

        /// <summary>The accelerometer's weight per second. It counts for less once the gyro's bias is known, and for more at rest.</summary>
        private const float PullUncalibrated = 1.6f, PullMoving = 0.3f, PullStill = 2;

        private const float Gravity = 9.80665f, LongestStep = 0.15f;

        /// <summary>Null for a chip whose axes are the base's.</summary>
        private readonly Transform mounting = new Transform();
        private readonly Vector3 rate = new Vector3();

        /// <summary>In counts, and m/s² per count.</summary>
        private readonly float offsetX, offsetY, offsetZ, scaleX, scaleY, scaleZ;
        private long last;
        private bool started;

        public AttitudeFilter(SharedBus bus, RecordReader reader, int readingsPerSecond)
        {
            Imu = new Mpu6050(bus, reader.Byte(), readingsPerSecond);
            reader.Read(mounting);
            offsetX = reader.Float() / Mpu6050.MetresPerSecond2PerCount;
            offsetY = reader.Float() / Mpu6050.MetresPerSecond2PerCount;
            offsetZ = reader.Float() / Mpu6050.MetresPerSecond2PerCount;
            scaleX = reader.Float() * Mpu6050.MetresPerSecond2PerCount;
            scaleY = reader.Float() * Mpu6050.MetresPerSecond2PerCount;
            scaleZ = reader.Float() * Mpu6050.MetresPerSecond2PerCount;
            reader.Read(rate);
            mounting.Rotate(rate, rate);
            Bias = new GyroBias(rate, readingsPerSecond);
            if (mounting.R00 + mounting.R11 + mounting.R22 == 3) mounting = null;
        }

        public void Step(long now)
        {
            Mpu6050 imu = Imu;
            if (!imu.Read()) return;
            const float G = Mpu6050.RadiansPerSecondPerCount;
            Vector3 f = Force, w = rate;
            f.X = (imu.AccelX - offsetX) * scaleX;
            f.Y = (imu.AccelY - offsetY) * scaleY;
            f.Z = (imu.AccelZ - offsetZ) * scaleZ;
            w.X = imu.GyroX * G;
            w.Y = imu.GyroY * G;
            w.Z = imu.GyroZ * G;
            if (mounting != null)
            {
                mounting.Rotate(f, f);
                mounting.Rotate(w, w);
            }

            GyroBias bias = Bias;
            bias.Watch(w, f);

            // After a gap the gyro has missed some of the turning, so the filter starts afresh from the accelerometer.
            float dt = (now - last) * 1e-6f, pull = dt * (bias.Still ? PullStill : bias.Learned ? PullMoving : PullUncalibrated);
            if (!started || dt > 5 * LongestStep) pull = 1;
            if (dt > LongestStep) dt = LongestStep;
            started = true;
            last = now;

            // up += (up × ω)·dt + pull·(f/g - up), brought back to unit length.
            Attitude a = Attitude;
            float wx = a.RateX = w.X - bias.X, wy = a.RateY = w.Y - bias.Y, wz = a.RateZ = w.Z - bias.Z;
            float ux = a.UpX, uy = a.UpY, uz = a.UpZ, keep = 1 - pull, push = pull / Gravity;
            float x = (ux + (uy * wz - uz * wy) * dt) * keep + f.X * push;
            float y = (uy + (uz * wx - ux * wz) * dt) * keep + f.Y * push;
            float z = (uz + (ux * wy - uy * wx) * dt) * keep + f.Z * push;
            float length = Scalar.Sqrt(x * x + y * y + z * z);
            if (length < 0.1f) return;
            a.UpX = x / length;
            a.UpY = y / length;
            a.UpZ = z / length;
        }
    }
}
