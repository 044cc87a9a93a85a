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

        /// <summary>The loops of each turn, as a list.</summary>
        private readonly JointLoop even, odd;
        private float untilRested;
        private bool failed;

        public Feedback(Machine machine, SafetySettings safety)
        {
            this.machine = machine;
            JointSensor[] sensors = machine.Sensors.Joints;
            Loops = new JointLoop[sensors.Length];
            var tunings = new LoopTuning[2];
            for (int i = Loops.Length - 1; i >= 0; i--)
            {
                Joint joint = sensors[i].Joint;
                int type = joint.Type == JointType.Revolute ? 0 : 1;
                if (tunings[type] == null) tunings[type] = new LoopTuning(safety, 1 / joint.UserUnits, machine.Sensors.Turns * machine.Period);
                Loops[i] = new JointLoop(sensors[i], machine.Servos.All[joint.Index], tunings[type]);
                if (i + 2 < Loops.Length) Loops[i].Next = Loops[i + 2];
            }

            even = Loops[0];
            odd = Loops.Length > 1 ? Loops[1] : null;
        }

        /// <summary>Turns 0 and 1 each read every other encoder. After a failure the next frame reads all that failed, whatever its turn.</summary>
        public void Step(int turn)
        {
            bool rested = false;
            if (!machine.Guard.Still || !machine.Homed || machine.Alarm != null) untilRested = SettleSeconds;
            else rested = untilRested <= 0 || (untilRested -= machine.Period) <= 0;
            if (failed)
            {
                failed = false;
                Read(even, rested, turn != 0);
                Read(odd, rested, turn != 1);
            }
            else if (turn < 2)
            {
                Read(turn == 0 ? even : odd, rested, false);
            }
        }

        private void Read(JointLoop first, bool rested, bool onlyFailed)
        {
            float[] targets = machine.Guard.Position, trims = machine.Servos.Trim;
            for (JointLoop loop = first; loop != null; loop = loop.Next)
            {
                if (onlyFailed && loop.Sensor.Encoder.Failures == 0) continue;
                Servo servo = loop.Servo;
                if (!loop.Sensor.Read())
                {
                    failed |= loop.Sensor.Encoder.Trouble == Drivers.Trouble.None;
                }
                else if (servo.Mode != ServoMode.Following || machine.Alarm != null)
                {
                    Track(loop, servo.Index);
                }
                else
                {
                    Finding finding = loop.Update(targets[servo.Index], trims, rested);
                    if (finding != Finding.None) Raise(loop, finding);
                }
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
