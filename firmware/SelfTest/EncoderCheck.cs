using ArmController.Firmware.Control;
using ArmController.Firmware.Drivers;
using ArmController.Firmware.Joints;
using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Firmware.SelfTest
{
    /// <summary>Watches each encoder at rest for a moment: whether it answers, its magnet, its noise, and whether its reading can be true.</summary>
    [MayAllocate]
    internal sealed class EncoderCheck : Check
    {
        private const int Readings = 6;

        /// <summary>Degrees or millimetres: the most jitter from one reading to the next, and the furthest beyond a limit that <c>$H</c> accepts.</summary>
        private const float MostJitter = 0.5f, FurthestOutside = 20;

        private float first, last, path;
        private int index, readings, errors;

        public EncoderCheck(Machine machine)
            : base(machine)
        {
        }

        public override bool Step()
        {
            JointSensor[] sensors = Machine.Sensors.Joints;
            if (sensors.Length == 0) return Skip("encoders", "the config has none");
            JointSensor sensor = sensors[index];
            if (readings == 0)
            {
                first = last = sensor.Value;
                path = 0;
                errors = sensor.Encoder.Errors;
            }

            path += Scalar.Abs(sensor.Value - last);
            last = sensor.Value;
            if (readings++ < Readings && sensor.Valid) return Wait((Machine.Sensors.Turns - 0.5f) * Machine.Period);
            Report("encoder " + sensor.Joint.Name, sensor);
            readings = 0;
            return ++index == sensors.Length;
        }

        private bool Report(string name, JointSensor sensor)
        {
            Encoder encoder = sensor.Encoder;
            var magnetic = encoder as As5600;
            if (magnetic != null && magnetic.Branch != 0 && Machine.Servos.Chips.Mux.Trouble != Trouble.None && !BusIsStuck) return Skip(name, "it is behind the multiplexer");
            if (encoder is Sts3215Encoder && !sensor.Valid) return Skip(name, "its servo gives no position");
            if (ReportLoss(name, encoder, magnetic != null)) return true;
            if (encoder.Errors - errors > 1) return Fail(name, "some of its readings fail. Check its connector, and for long wires set i2c.hz = 100000");

            string magnet = "";
            if (magnetic != null)
            {
                magnet = "; magnet gain " + magnetic.ReadGain().ToString() + " (64 is best on 3.3 V)";
                if ((magnetic.Status & As5600.MagnetWeak) != 0) return Fail(name, "its magnet is too weak or too far" + magnet + ". Bring it nearer");
                if ((magnetic.Status & As5600.MagnetStrong) != 0) return Fail(name, "its magnet is too strong or too near" + magnet + ". Widen the gap");
            }

            // Steady travel, as of a joint that is still settling, is not noise.
            Joint joint = sensor.Joint;
            float jitter = (path - Scalar.Abs(last - first)) / Readings, margin = FurthestOutside / joint.UserUnits;
            if (jitter * joint.UserUnits > MostJitter) return Fail(name, "it jitters by " + Text(joint, jitter) + ". Check its ground and its fixing, and whether the servo hunts");
            return joint.Continuous || (last > joint.Lower - margin && last < joint.Upper + margin)
                ? Pass(name, "reads " + Text(joint, last) + magnet + Failures(encoder))
                : Fail(name, "reads " + Text(joint, last) + ", far outside the joint's limits: it is reversed or swapped, or its zero is wrong. See armctl calibrate");
        }
    }
}
