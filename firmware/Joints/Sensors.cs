using System;
using System.Collections;
using ArmController.Firmware.Boards;
using ArmController.Firmware.Drivers;
using ArmController.Firmware.Records;
using ArmController.Kinematics;

namespace ArmController.Firmware.Joints
{
    /// <summary>What the robot's sensors say.</summary>
    internal sealed class Sensors
    {
        /// <summary>The base's attitude and the filter behind it, or null with no IMU.</summary>
        public readonly Attitude Attitude;

        public readonly AttitudeFilter Filter;

        /// <summary>One for each joint that has an encoder.</summary>
        public readonly JointSensor[] Joints;

        /// <summary>Every chip whose health is watched. A chip comes before those that are reached through it.</summary>
        public readonly Device[] Devices;

        public readonly Alert Alert = new Alert();

        /// <summary>
        /// The encoders are read in two turns, one a frame, so that no frame bears the cost of all. On an arm, whose base hardly moves,
        /// the IMU takes a third turn; otherwise it is read in every frame.
        /// </summary>
        public readonly int Turns;

        private readonly float[] targets, measured;

        public Sensors(Board board, Record record, Joint[] joints, ServoBank servos, float[] targets, int hertz)
        {
            Chips chips = servos.Chips;
            var devices = new ArrayList();
            if (chips.Pca9685 != null) devices.Add(chips.Pca9685);
            if (chips.Mux != null) devices.Add(chips.Mux);
            if (chips.ServoBus != null)
            {
                foreach (Sts3215 servo in chips.ServoBus.Servos) devices.Add(servo);
            }

            RecordReader reader = record.Find(Section.Encoders);
            Joints = new JointSensor[reader == null ? 0 : reader.Byte()];
            Turns = Joints.Length > 2 && record.Find(Section.Imu) != null && record.Find(Section.Biped) == null ? 3 : 2;
            for (int i = 0; i < Joints.Length; i++)
            {
                Joints[i] = new JointSensor(board, joints, servos, reader, Turns * (1f / hertz));
                devices.Add(Joints[i].Encoder);
            }

            // Where every joint has an encoder, those say where the robot lies after a loss of power.
            if (chips.Pca9685 != null) chips.Pca9685.ChecksEveryChange = Joints.Length < joints.Length;
            reader = record.Find(Section.Imu);
            if (reader != null)
            {
                Filter = new AttitudeFilter(chips.I2c, reader, Turns == 3 ? hertz / 3 : hertz);
                Attitude = Filter.Attitude;
                devices.Add(Filter.Imu);
            }

            Devices = (Device[])devices.ToArray(typeof(Device));
            foreach (Device device in Devices) device.Alert = Alert;
            this.targets = targets;
            measured = Joints.Length == 0 ? targets : new float[targets.Length];
        }

        /// <summary>Each joint's measured value; its target where it has no working encoder. Ask afresh each time.</summary>
        public float[] Measured
        {
            get
            {
                if (Joints.Length == 0) return targets;
                Array.Copy(targets, measured, targets.Length);
                foreach (JointSensor sensor in Joints)
                {
                    if (sensor.Valid) measured[sensor.Joint.Index] = sensor.Value;
                }

                return measured;
            }
        }
    }
}
