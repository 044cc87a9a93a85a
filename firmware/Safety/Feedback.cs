using ArmController.Firmware.Control;
using ArmController.Firmware.Joints;
using ArmController.Firmware.Records;
using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Firmware.Safety
{
    /// <summary>Reads the encoders in turn. A driven joint is trimmed and watched; the target of a limp one follows its encoder.</summary>
    internal sealed class Feedback
    {
        public readonly JointLoop[] Loops;

        /// <summary>Loads change while any joint moves and shortly after, so no joint settles sooner than this after the last move.</summary>
        private const float SettleSeconds = 0.66f;

        private readonly Machine machine;
        private float untilRested;
        private bool failed;

        public Feedback(Machine machine, SafetySettings safety)
        {
            this.machine = machine;
            JointSensor[] sensors = machine.Sensors.Joints;
            Loops = new JointLoop[sensors.Length];
            var tunings = new LoopTuning[2];
            for (int i = 0; i < Loops.Length; i++)
            {
                Joint joint = sensors[i].Joint;
                int type = joint.Type == JointType.Revolute ? 0 : 1;
                if (tunings[type] == null) tunings[type] = new LoopTuning(safety, 1 / joint.UserUnits, machine.Sensors.Turns * machine.Period);
                Loops[i] = new JointLoop(sensors[i], tunings[type]);
            }
        }

        /// <summary>Turns 0 and 1 each read every other encoder. After a failure the next frame reads all that failed, whatever its turn.</summary>
        public void Step(int turn)
        {
            ServoBank servos = machine.Servos;
            JointLoop[] loops = Loops;
            Guard guard = machine.Guard;
            if (!guard.Still || !machine.Homed || machine.Alarm != null) untilRested = SettleSeconds;
            else if (untilRested > 0) untilRested -= machine.Period;
            bool retry = failed, rested = untilRested <= 0;
            failed = false;
            for (int n = retry ? 0 : turn < 2 ? turn : loops.Length, stride = retry ? 1 : 2; n < loops.Length; n += stride)
            {
                JointLoop loop = loops[n];
                JointSensor sensor = loop.Sensor;
                if (retry && n % 2 != turn && sensor.Encoder.Failures == 0) continue;
                if (!sensor.Read())
                {
                    failed |= sensor.Encoder.Trouble == Drivers.Trouble.None;
                    continue;
                }

                int i = sensor.Joint.Index;
                if (servos.All[i].Mode != ServoMode.Following || machine.Alarm != null)
                {
                    Track(loop, i);
                    continue;
                }

                Finding finding = loop.Update(guard.Position[i], servos.Trim, i, rested);
                if (finding != Finding.None) Raise(loop, finding);
            }
        }

        /// <summary>The open loop. Noise within the tolerance leaves the target alone, so that a robot at rest reports one pose.</summary>
        private void Track(JointLoop loop, int i)
        {
            ServoBank servos = machine.Servos;
            ServoMode mode = servos.All[i].Mode;
            JointSensor sensor = loop.Sensor;
            if (mode == ServoMode.Off && servos.Trim[i] != 0) loop.Unwind(servos);
            if ((mode == ServoMode.Off || mode == ServoMode.Raw) && Scalar.Abs(sensor.Value - machine.Guard.Position[i]) > sensor.Tolerance)
            {
                machine.Guard.Place(i, sensor.Value);
            }

            loop.Rest(machine.Guard.Position[i], servos.Trim[i]);
        }

        [MayAllocate]
        private void Raise(JointLoop loop, Finding finding)
        {
            machine.Raise(finding == Finding.Stalled ? Alarms.Stalled(loop.Sensor.Joint) : Alarms.Astray(loop.Sensor, machine.Guard.Position));
            if (finding == Finding.Stalled) machine.HandTo(new BackOff(machine, loop));
        }
    }
}
