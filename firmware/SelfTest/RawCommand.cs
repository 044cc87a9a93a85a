using ArmController.Firmware.Control;
using ArmController.Firmware.Drivers;
using ArmController.Firmware.Joints;
using ArmController.Firmware.Protocol;
using ArmController.Geometry;

namespace ArmController.Firmware.SelfTest
{
    /// <summary>
    /// <c>$Raw</c> prints what no calibration has touched: "[RAW:N,powered,signal,counts]" for each servo, with -1 for no encoder
    /// that works; then "[IMU:ax,ay,az,gx,gy,gz]" in m/s² and °/s along the chip's axes, if there is an IMU that works. A limp servo's
    /// signal is 0, or on the bus its position.
    /// </summary>
    [MayAllocate]
    internal sealed class RawCommand : Command
    {
        private readonly Machine machine;
        private int row;

        public RawCommand(Machine machine)
            : base("RAW", Kind.Report) => this.machine = machine;

        public override Outcome Begin(Line line)
        {
            row = 0;
            return line.AtEnd ? Outcome.Working : Refusals.NoValues();
        }

        public override Outcome Continue()
        {
            if (row < machine.Servos.All.Length)
            {
                PrintServo(machine.Output, row++);
                return Outcome.Working;
            }

            AttitudeFilter filter = machine.Sensors.Filter;
            if (filter != null && filter.Imu.Trouble == Trouble.None && !machine.Servos.Chips.I2c.Stuck) PrintImu(machine.Output, filter.Imu);
            return Outcome.Ok;
        }

        private static void PrintImu(Output output, Mpu6050 imu)
        {
            int[] counts = { imu.AccelX, imu.AccelY, imu.AccelZ, imu.GyroX, imu.GyroY, imu.GyroZ };
            output.Write(Output.Bytes("[IMU"));
            for (int i = 0; i < counts.Length; i++)
            {
                output.Write(i == 0 ? ':' : ',');
                output.WriteFixed(counts[i] * (i < 3 ? Mpu6050.MetresPerSecond2PerCount : Mpu6050.RadiansPerSecondPerCount * Scalar.DegreesPerRadian));
            }

            output.WriteLine("]");
        }

        private void PrintServo(Output output, int index)
        {
            Servo servo = machine.Servos.All[index];
            bool powered = servo.Steps >= 0;
            int counts = -1;
            foreach (JointSensor sensor in machine.Sensors.Joints)
            {
                if (sensor.Joint.Index == index) counts = sensor.Valid ? sensor.Encoder.Counts : -1;
            }

            output.Write(Output.Bytes("[RAW:"));
            output.WriteInt(index + 1);
            output.Write(',');
            output.Write(powered ? '1' : '0');
            output.Write(',');
            output.WriteFixed(powered ? servo.Signal : servo.Kind == ServoKind.Sts3215 ? machine.Servos.Chips.ServoBus.Servos[servo.Channel].Position : 0);
            output.Write(',');
            output.WriteInt(counts);
            output.WriteLine("]");
        }
    }
}
