using System;
using ArmController.Firmware.Control;
using ArmController.Firmware.Joints;
using ArmController.Firmware.Motion.Collision;
using ArmController.Firmware.Protocol;
using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Firmware.SelfTest
{
    /// <summary>
    /// Powers the servos, then nudges each in turn and brings it back, and sees which encoder follows. The loop stays open, so a
    /// reversed encoder cannot make a joint run away. The servos are left holding.
    /// </summary>
    [MayAllocate]
    internal sealed class MoveCheck : Check
    {
        /// <summary>Degrees or millimetres: how far from both rest and park a limp joint may read and still be powered.</summary>
        private const float FurthestFromPark = 20;

        private const float PowerSeconds = 0.1f, FirstSettleSeconds = 1, SettleSeconds = 0.3f;

        private readonly Servo[] servos;

        /// <summary>The joints before the nudge; and then how far each has gone.</summary>
        private readonly float[] travel;

        /// <summary>Null for a joint that nothing measures.</summary>
        private readonly JointSensor[] sensors;

        private readonly Nudge nudge;

        private Stage stage;
        private RawMove move;
        private float rest, lifterRest, asked;
        private int index;

        public MoveCheck(Machine machine, Clearance clearance)
            : base(machine)
        {
            nudge = new Nudge(machine, clearance);
            servos = machine.Servos.All;
            travel = new float[machine.Joints.Length];
            sensors = new JointSensor[travel.Length];
            foreach (JointSensor sensor in machine.Sensors.Joints) sensors[sensor.Joint.Index] = sensor;
        }

        private enum Stage
        {
            Begin,
            Power,
            Aim,
            Vet,
            Out,
            Back,
            Lower,
        }

        public override bool Step()
        {
            if (stage == Stage.Begin) return Begin();
            if (Machine.Holding || (move != null && move.Stopped)) return Skip("move", "stopped on request. Send $H before the next move");
            if (move != null)
            {
                if (move.Running) return Wait(0);
                move = null;
                return Wait(stage == Stage.Power ? PowerSeconds : SettleSeconds);
            }

            if (stage == Stage.Power) return Power();
            if (stage == Stage.Lower) return Lower();
            if (stage == Stage.Out) return MoveOut();
            if (index == travel.Length) return true;
            Joint joint = Machine.Joints[index];
            return stage == Stage.Aim ? Aim(joint) : stage == Stage.Vet ? Vet(joint) : MoveBack(joint);
        }

        public void Interrupt() => Fail("move", "stopped by an alarm. " + Machine.Alarm.Text);

        private bool Begin()
        {
            Alarm alarm = Machine.Alarm;
            if (travel.Length == 0) return Skip("move", "no robot is stored");
            if (alarm != null && alarm.OfHardware) return Skip("move", "nothing moves while a fault of the hardware is latched. Mend it and send $X");
            Outcome refusal = RawMove.Refuse(Machine) ?? Machine.Gate.Admit(Kind.Probe);
            if (refusal != null) return Skip("move", refusal.Reason);

            // Out of Alarm the status shows the moves, and '!' stops them.
            Machine.WaiveHoming();
            stage = Stage.Power;
            return false;
        }

        /// <summary>A limp servo starts where its encoder says that it is. Far from park that may be a lie, which would make the joint jump.</summary>
        private bool Power()
        {
            if (index == travel.Length)
            {
                index = 0;
                stage = Stage.Aim;
                return Wait(FirstSettleSeconds);
            }

            Servo servo = servos[index];
            bool onBus = servo.Kind == ServoKind.Sts3215;
            if (servo.Steps >= 0 || onBus || Doubt(index) == null)
            {
                int steps = servo.Steps >= 0 ? servo.Steps
                    : onBus ? Machine.Servos.Chips.ServoBus.Servos[servo.Channel].Position
                    : servo.StepsAnywhere(ValueOf(index, Machine.Sensors.Measured));
                move = RawMove.Start(Machine, index, steps / servo.Driver.Resolution);
            }

            index++;
            return false;
        }

        /// <summary>The encoder that puts a servo far from its park pose, or null.</summary>
        private JointSensor Doubt(int servo)
        {
            foreach (JointSensor sensor in Machine.Sensors.Joints)
            {
                Joint joint = sensor.Joint;
                float off = Scalar.Min(Scalar.Abs(sensor.Value - joint.Park), Scalar.Abs(sensor.Value - joint.Rest));
                if (Drives(servo, joint.Index) && off * joint.UserUnits > FurthestFromPark) return sensor;
            }

            return null;
        }

        private bool Aim(Joint joint)
        {
            Servo servo = servos[index];
            if (servo.Steps < 0)
            {
                Fail("move " + joint.Name, WhyLimp(Doubt(index)));
                index++;
                return false;
            }

            nudge.Begin(index);
            stage = Stage.Vet;
            return false;
        }

        private bool Vet(Joint joint)
        {
            Outcome outcome = nudge.Continue();
            if (outcome == Outcome.Ok)
            {
                if (nudge.Lifter >= 0) lifterRest = Slew(nudge.Lifter, nudge.Start, nudge.From);
                stage = Stage.Out;
            }
            else if (outcome != Outcome.Working)
            {
                Skip("move " + joint.Name, outcome.Reason + ". Send $H and test again");
                index++;
                stage = Stage.Aim;
            }

            return false;
        }

        private bool MoveOut()
        {
            asked = ValueOf(index, nudge.To) - ValueOf(index, nudge.From);
            Array.Copy(Machine.Sensors.Measured, travel, travel.Length);
            rest = Slew(index, nudge.From, nudge.To);
            stage = Stage.Back;
            return false;
        }

        /// <summary>Starts a servo on its part of the way between two poses, and returns the signal that it leaves.</summary>
        private float Slew(int which, float[] from, float[] to)
        {
            Servo servo = servos[which];
            float signal = servo.Signal, steps = servo.StepsAnywhere(ValueOf(which, to)) - servo.StepsAnywhere(ValueOf(which, from));
            move = RawMove.Start(Machine, which, signal + steps / servo.Driver.Resolution);
            return signal;
        }

        private bool MoveBack(Joint joint)
        {
            float[] measured = Machine.Sensors.Measured;
            for (int i = 0; i < travel.Length; i++) travel[i] = sensors[i] == null ? 0 : measured[i] - travel[i];
            Judge("move " + joint.Name, joint);
            move = RawMove.Start(Machine, index++, rest);
            stage = nudge.Lifter < 0 ? Stage.Aim : Stage.Lower;
            return false;
        }

        private bool Lower()
        {
            move = RawMove.Start(Machine, nudge.Lifter, lifterRest);
            stage = Stage.Aim;
            return false;
        }

        /// <summary>From the inside, a fault of a servo looks like the same fault of its encoder, so both are named.</summary>
        private bool Judge(string name, Joint joint)
        {
            if (asked == 0) return Skip(name, "its limits leave no room to move from here");
            float size = Scalar.Abs(asked), moved = ValueOf(index, travel), share = moved / asked;
            string wanted = "asked for " + Text(joint, asked), detail = wanted + ", it moved " + Text(joint, moved);
            for (int other = 0; other < travel.Length && Scalar.Abs(share) < 0.3f; other++)
            {
                Joint instead = Machine.Joints[other];
                if (Scalar.Abs(ValueOf(other, travel)) * instead.UserUnits < size * joint.UserUnits / 2 || !IsMeasured(other)) continue;
                return Fail(name, instead.Name + " moved instead. The servos of " + joint.Name + " and " + instead.Name + " are swapped; or their encoders, if you saw " + joint.Name + " move");
            }

            return !IsMeasured(index) ? Skip(name, wanted + " and back. No encoder measures it, so only your eye can tell")
                : share <= -0.3f ? Fail(name, detail + ". Its servo or its encoder is reversed; armctl calibrate finds which")
                : share < 0.3f ? Fail(name, detail + ". Its servo is dead or unpowered, or the joint is blocked; if you saw it move, its encoder is loose")
                : share < 0.6f || share > 1.5f ? Fail(name, detail + ". The joint drags or has play, or its angles or gearing are wrong")
                : Pass(name, detail);
        }

        private static string WhyLimp(JointSensor sensor)
        {
            if (sensor == null) return "left limp, because it was not in its park pose at first. Test again";
            Joint joint = sensor.Joint;
            string cause = Scalar.Abs(sensor.Value + joint.Rest) * joint.UserUnits < FurthestFromPark ? "is reversed" : "is swapped with another, or its zero is wrong";
            return "left limp, because " + joint.Name + " reads " + Text(joint, sensor.Value) + " and parks at " + Text(joint, joint.Rest)
                + ". Park it by hand; if it is parked, its encoder " + cause;
        }

        private bool Drives(int servo, int joint) => servos[servo].Drives == null ? servo == joint : servos[servo].Drives[joint] != 0;

        private float ValueOf(int servo, float[] joints) => servos[servo].Drives == null ? joints[servo] : servos[servo].Mix(joints);

        private bool IsMeasured(int servo)
        {
            for (int i = 0; i < sensors.Length; i++)
            {
                if (sensors[i] == null && Drives(servo, i)) return false;
            }

            return true;
        }
    }
}
