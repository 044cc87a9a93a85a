using System;
using ArmController.Firmware.Control;
using ArmController.Firmware.Drivers;
using ArmController.Firmware.Joints;
using ArmController.Geometry;

namespace ArmController.Firmware.SelfTest
{
    /// <summary>The IMU at rest: it must feel one g, from below, and no turning beyond a gyro's bias.</summary>
    [MayAllocate]
    internal sealed class ImuCheck : Check
    {
        private const string Name = "imu";
        private const int Readings = 12;

        /// <summary>What an uncalibrated chip may be off by, in g, °/s and degrees; and the °/s by which a still one's readings may differ.</summary>
        private const float MostForceError = 0.15f, MostBias = 25, MostTilt = 20, MostStray = 5;

        private readonly Vector3 force = new Vector3(), rate = new Vector3(), firstRate = new Vector3(), reading = new Vector3();
        private float stray;
        private int count;

        public ImuCheck(Machine machine)
            : base(machine)
        {
        }

        public override bool Step()
        {
            AttitudeFilter filter = Machine.Sensors.Filter;
            if (filter == null) return Skip(Name, "the config has none");
            Mpu6050 imu = filter.Imu;
            if (ReportLoss(Name, imu, true)) return true;
            if (count == Readings) return Report(imu);

            const float Scale = Mpu6050.RadiansPerSecondPerCount * Scalar.DegreesPerRadian;
            reading.Set(imu.GyroX * Scale, imu.GyroY * Scale, imu.GyroZ * Scale);
            if (count++ == 0) firstRate.Set(reading);
            rate.SetSum(rate, reading, 1f / Readings);
            force.SetSum(force, filter.Force, 1 / (9.80665f * Readings));
            reading.SetSum(reading, firstRate, -1);
            stray = Scalar.Max(stray, reading.Length());
            return Wait(0.05f);
        }

        private bool Report(Mpu6050 imu)
        {
            float g = force.Length(), bias = rate.Length();
            float tilt = (float)Math.Atan2(Scalar.Sqrt(force.X * force.X + force.Y * force.Y), force.Z) * Scalar.DegreesPerRadian;
            string detail = Text(g, 2) + " g, tilt " + Text(tilt, 1) + " degrees, gyro bias " + Text(bias, 1) + " degrees/s, identity " + Hex(imu.Identity);

            // A standing biped is never quite still, because it balances.
            bool balancing = Machine.Torso != null && Machine.Homed;
            return stray > MostStray && !balancing ? Fail(Name, "its gyro varies by " + Text(stray, 0) + " degrees/s. The robot is not at rest, or the chip is loose or faulty")
                : Scalar.Abs(g - 1) > MostForceError ? Fail(Name, detail + ". At rest it must feel 1 g: a faulty chip, or a wrong accel_offset")
                : bias > MostBias ? Fail(Name, detail + ". That is more bias than a sound gyro has")
                : tilt > MostTilt ? Fail(Name, detail + ". The robot is not upright, or imu.rpy is not how the chip is mounted")
                : Pass(Name, detail + Failures(imu));
        }
    }
}
