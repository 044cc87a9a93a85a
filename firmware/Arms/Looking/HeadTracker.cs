using System;
using ArmController.Firmware.Control;
using ArmController.Firmware.Motion;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Motion;

namespace ArmController.Firmware.Arms.Looking
{
    /// <summary>
    /// Keeps the head on a frame of the robot. The background works out where the head should point, and whatever moves the arm lets
    /// it steer the head's joints there in the same frames.
    /// </summary>
    internal sealed class HeadTracker : Rider
    {
        public readonly Gaze Gaze;

        /// <summary>The frame that it follows, or null.</summary>
        public Frame Subject;

        /// <summary>Radians: near enough to stop, and a change of the goal that is a search rather than the subject's motion.</summary>
        private const float DeadBand = 5e-4f, Leap = 0.1f;

        private const float SpeedShare = 0.95f;

        /// <summary>A subject at rest that no step settles on, such as one right on the pan axis, is given up after this many.</summary>
        private const int MaxSteps = 30;

        private const int FramesPerSlice = 5;

        private readonly Machine machine;
        private readonly Arm arm;
        private readonly Easer[] easers;

        /// <summary>For each joint: where it should be, where it should have been at the last sample, and that goal's change in a frame.</summary>
        private readonly float[] goal, sampled, rate;

        private readonly Vector3 point = new Vector3();

        /// <summary>The next frame on the way from the subject to the base.</summary>
        private Frame climbing;
        private int frames, age, steps;
        private bool due, solving, found;

        public HeadTracker(Machine machine, Arm arm, Gaze gaze)
        {
            this.machine = machine;
            this.arm = arm;
            Gaze = gaze;
            int count = machine.Joints.Length;
            goal = new float[count];
            sampled = new float[count];
            rate = new float[count];
            easers = new Easer[count];
            foreach (Joint joint in gaze.Chain.Joints) easers[joint.Index] = new Easer(gaze.Chain.Joints, machine.Period);
        }

        public override bool Owns(Joint joint) => Subject != null && Gaze.Moves(joint);

        public override void GiveUp(Joint[] joints)
        {
            if ((Gaze.Free & Gaze.MaskOf(joints)) != 0) Follow(null);
        }

        /// <summary>Starts on a frame, or ends with null. The robot must be at rest.</summary>
        public void Follow(Frame subject)
        {
            Subject = subject;
            float[] position = machine.Guard.Position;
            Array.Copy(position, Gaze.Values, position.Length);
            Array.Copy(position, goal, position.Length);
            Array.Copy(position, sampled, position.Length);
            Array.Clear(rate, 0, rate.Length);
            age = steps = 0;
            due = solving = found = false;
            Resting = true;
        }

        public override bool Steer(float[] wanted, bool othersMove)
        {
            if (Subject == null) return true;
            float[] position = machine.Guard.Position, change = machine.Guard.Change;
            float period = machine.Period;
            bool there = found;
            Resting = true;
            foreach (Joint joint in Gaze.Chain.Joints)
            {
                if (!Gaze.Moves(joint)) continue;
                int i = joint.Index;
                Easer easer = easers[i];
                float unit = joint.MaxAcceleration * period * period, off = goal[i] - position[i], size = Scalar.Abs(off), speed = 0;
                if (size > DeadBand || (othersMove && rate[i] != 0))
                {
                    there = false;
                    speed = rate[i] / unit + (off < 0 ? -1 : 1) * easer.SpeedToStopIn(size / unit);
                    float most = machine.Holding ? 0 : SpeedShare * joint.MaxSpeed * period / unit;
                    if (!joint.Continuous) most = Scalar.Min(most, easer.SpeedToStopIn((speed < 0 ? position[i] - joint.Lower : joint.Upper - position[i]) / unit));
                    speed = Scalar.Clamp(speed, -most, most);
                }

                float now = change[i] / unit;
                if (now == 0) easer.Acceleration = 0;
                float step = (now + easer.Close(speed - now)) * unit;
                wanted[i] = position[i] + step;
                goal[i] += rate[i];
                Resting &= step == 0;
            }

            age++;
            if (othersMove) steps = 0;
            due = steps < MaxSteps;
            return there && Resting;
        }

        public override bool Work()
        {
            if (!solving)
            {
                if (!due) return false;
                Sample();
            }

            if (climbing != null) Climb();
            else if (Gaze.Step()) Publish();
            return true;
        }

        private void Sample()
        {
            foreach (Joint joint in machine.Joints)
            {
                if (!Gaze.Moves(joint)) Gaze.Values[joint.Index] = machine.Guard.Position[joint.Index];
            }

            point.Set(0, 0, 0);
            climbing = Subject;
            frames = age;
            age = 0;
            due = false;
            solving = true;
        }

        private void Climb()
        {
            for (int i = 0; i < FramesPerSlice && climbing != null; i++, climbing = climbing.Parent)
            {
                climbing.GetLocalPose(Gaze.Values, arm.Scratch);
                arm.Scratch.Apply(point, point);
            }

            Gaze.AimAt(point.X, point.Y, point.Z);
        }

        private void Publish()
        {
            found = ++steps >= MaxSteps || Gaze.Moved < 0.1f * DeadBand;
            bool follows = !found && steps < 3 && Gaze.Moved < Leap && frames > 0;
            foreach (Joint joint in Gaze.Chain.Joints)
            {
                int i = joint.Index;
                float value = Gaze.Values[i];
                rate[i] = follows ? (value - sampled[i]) / frames : 0;
                goal[i] = value + age * rate[i];
                sampled[i] = value;
            }

            solving = false;
        }
    }
}
