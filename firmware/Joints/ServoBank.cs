using System;
using ArmController.Firmware.Boards;
using ArmController.Firmware.Drivers;
using ArmController.Firmware.Records;
using ArmController.Firmware.Timing;
using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Firmware.Joints
{
    /// <summary>Turns joint targets into signals: one servo for each joint, then the gripper's. A servo gets none until it is powered.</summary>
    internal sealed class ServoBank
    {
        public readonly Servo[] All;
        public readonly Chips Chips;

        /// <summary>Null if the robot has none.</summary>
        public readonly Gripper Gripper;

        /// <summary>What feedback and gravity feed-forward add to each joint's target. The sum stays inside the joint's limits.</summary>
        public readonly float[] Trim, Feed;

        /// <summary>How far each joint gives way per unit of torque on each, row by row; null without feed-forward.</summary>
        public readonly float[] Compliance;

        /// <summary>The last targets that are known to have reached a PCA9685.</summary>
        public readonly float[] Delivered;

        /// <summary>Set while the emergency stop is open: no raw move starts.</summary>
        public bool Inhibited;

        /// <summary>Set during a hold: the gripper and every slew wait where they are.</summary>
        public bool Paused;

        /// <summary>What says where a limp servo lies. Set once they have been made.</summary>
        public Sensors Sensors;

        private const int PulsePeriod = 1000000 / PinServos.Hertz;

        /// <summary>500 µs or counts a second, which is about 45 °/s.</summary>
        private const float SlewPerWrite = 500f / PinServos.Hertz;

        private const float ShortestRawPulse = 500, LongestRawPulse = 2500;

        private readonly Joint[] joints;
        private readonly FrameClock clock;

        /// <summary>The lists of the servos that drive one joint each and of those that drive several; and the gripper's servo.</summary>
        private readonly Servo plain, coupled, jaws;
        private long lastWrite = -PulsePeriod;

        public ServoBank(Board board, Record record, Joint[] joints, FrameClock clock)
        {
            this.joints = joints;
            this.clock = clock;
            int count = joints.Length;
            RecordReader reader = record.Find(Section.Servos), gripper = record.Find(Section.Gripper);
            if (gripper != null) Gripper = new Gripper(gripper, clock.Period / 1e6f);
            All = new Servo[reader == null ? 0 : reader.Byte()];
            if (All.Length != (gripper == null ? count : count + 1)) throw new ArgumentException("the servos do not match the joints");
            for (int i = 0; i < All.Length; i++) All[i] = new Servo(reader, i < count ? count : 0);
            for (int i = All.Length - 1; i >= 0; i--)
            {
                Servo servo = All[i];
                servo.Index = i;
                servo.Next = servo.Drives == null ? plain : coupled;
                if (i == count) jaws = servo;
                else if (servo.Drives == null) plain = servo;
                else coupled = servo;
            }

            if (reader != null && reader.Flag()) Compliance = RecordLists.Floats(reader, count * count);
            Chips = new Chips(board, record, All);
            Trim = new float[count];
            Feed = new float[count];
            Delivered = new float[count];
            foreach (Joint joint in joints) Delivered[joint.Index] = joint.Rest;
        }

        /// <summary>How far the gripper is closed, in percent.</summary>
        public int Grip => Gripper == null ? 0 : (int)(Gripper.Share * 100 + 0.5f);

        [MayAllocate]
        public string NameOf(int servo) => servo < Trim.Length ? joints[servo].Name : "gripper";

        /// <summary>Has a servo follow its target. It starts where it is, as far as that is known, and slews from there.</summary>
        public void Power(int index)
        {
            Servo servo = All[index];
            if (servo.Mode != ServoMode.Following) servo.Mode = ServoMode.Joining;
        }

        /// <summary>Lets a servo go limp.</summary>
        public void Release(int index)
        {
            Servo servo = All[index];
            servo.Driver.Release(servo.Channel);
            Abandon(index);
        }

        /// <summary>Stops driving a servo without telling it to let go.</summary>
        public void Abandon(int index)
        {
            All[index].Mode = ServoMode.Off;
            All[index].Steps = -1;
        }

        /// <summary>
        /// For calibration and tests: slews one servo to a raw signal, limited to 500 to 2500 µs or to its counts. A servo that is off
        /// starts at the signal for where its joint is taken to be.
        /// </summary>
        public void Drive(int index, float signal)
        {
            Servo servo = All[index];
            signal = servo.Kind == ServoKind.Sts3215 ? Scalar.Clamp(signal, 0, 4095) : Scalar.Clamp(signal, ShortestRawPulse, LongestRawPulse);
            servo.RawGoal = (int)(signal * servo.Driver.Resolution + 0.5f);
            servo.Mode = ServoMode.Raw;
        }

        /// <summary>Stops what moves without the guard: the gripper, and every slew.</summary>
        public void Stop()
        {
            Gripper?.Stop();
            foreach (Servo servo in All)
            {
                if (servo.Mode != ServoMode.Following) servo.Mode = servo.Steps < 0 ? ServoMode.Off : ServoMode.Raw;
                servo.RawGoal = servo.Steps;
            }
        }

        public void Write(float[] targets)
        {
            if (Gripper != null && Gripper.Busy && !Paused) Gripper.Advance();

            // A channel takes one duty per pulse period, so a 100 Hz loop writes every other frame.
            if (clock.FrameStart - lastWrite >= PulsePeriod * 3 / 4) Put(targets);
        }

        /// <summary>Writes in this frame even if it is not its turn, so that no signal changes after the targets have stopped.</summary>
        public void CatchUp(float[] targets)
        {
            if (lastWrite != clock.FrameStart) Put(targets);
        }

        /// <summary>Hears the bus servos in a frame without a write too, so that a lost one is known within five frames at any loop rate.</summary>
        public void PollBus()
        {
            if (lastWrite != clock.FrameStart) Chips.ServoBus.Poll();
        }

        private void Put(float[] targets)
        {
            lastWrite = clock.FrameStart;
            float[] trim = Trim, feed = Feed;
            for (Servo servo = plain; servo != null; servo = servo.Next)
            {
                // The usual cases are written out, because this loop is most of what the servos cost.
                int i = servo.Index;
                if (servo.Mode == ServoMode.Following)
                {
                    float value = targets[i] + trim[i] + feed[i];
                    int steps = (int)(value * servo.Gain + servo.Zero);
                    if (steps == servo.Steps) continue;
                    if (value >= servo.From && value <= servo.To)
                    {
                        servo.Driver.Set(servo.Channel, servo.Steps = steps);
                        continue;
                    }
                }

                if (servo.Mode != ServoMode.Off) Put(servo, targets);
            }

            for (Servo servo = coupled; servo != null; servo = servo.Next) Put(servo, targets);
            if (jaws != null && (jaws.Mode != ServoMode.Following || (Gripper.Busy && Gripper.TakeMoved()))) Put(jaws, targets);

            Chips.ServoBus?.Flush();
            Pca9685 pca = Chips.Pca9685;
            if (pca == null) return;
            pca.Flush();
            if (pca.Failures == 0 && !Chips.I2c.Stuck) Array.Copy(targets, Delivered, targets.Length);
        }

        private void Put(Servo servo, float[] targets)
        {
            bool follows = servo.Mode == ServoMode.Following;
            if (!follows && (servo.Mode == ServoMode.Off || Paused)) return;
            int steps = follows ? StepsFor(servo, servo.Index, targets) : Slew(servo, servo.Index, targets);
            if (steps != servo.Steps) servo.Driver.Set(servo.Channel, servo.Steps = steps);
        }

        private int StepsFor(Servo servo, int index, float[] targets)
        {
            if (index == targets.Length) return servo.StepsAt(Gripper.Value, float.MinValue, float.MaxValue);
            Joint joint = joints[index];
            if (servo.Drives == null) return servo.StepsAt(targets[index] + Trim[index] + Feed[index], joint.Lower, joint.Upper);
            float value = 0;
            for (int i = 0; i < targets.Length; i++)
            {
                if (servo.Drives[i] != 0) value += servo.Drives[i] * Scalar.Clamp(targets[i] + Trim[i] + Feed[i], joints[i].Lower, joints[i].Upper);
            }

            return servo.StepsAt(value, float.MinValue, float.MaxValue);
        }

        private int Slew(Servo servo, int index, float[] targets)
        {
            if (servo.Steps < 0) return RestingSteps(servo, index);
            int most = (int)(SlewPerWrite * servo.Driver.Resolution + 0.5f), way = (servo.Mode == ServoMode.Raw ? servo.RawGoal : StepsFor(servo, index, targets)) - servo.Steps;
            if (way > most || way < -most) return servo.Steps + (way < 0 ? -most : most);
            if (servo.Mode == ServoMode.Joining) servo.Mode = ServoMode.Following;
            return servo.Steps + way;
        }

        /// <summary>What would leave a limp servo where it lies, even if that is outside its joint's limits.</summary>
        private int RestingSteps(Servo servo, int index)
        {
            if (servo.Kind == ServoKind.Sts3215 && Chips.ServoBus.Servos[servo.Channel].Position >= 0) return Chips.ServoBus.Servos[servo.Channel].Position;
            if (index == Trim.Length) return servo.StepsAnywhere(Gripper.Value);
            float[] measured = Sensors.Measured;
            return servo.StepsAnywhere(servo.Drives == null ? measured[index] + Trim[index] + Feed[index] : servo.Mix(measured) + servo.Mix(Trim) + servo.Mix(Feed));
        }
    }
}
