using System;
using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;
using ArmController.Firmware.Timing;
using ArmController.Kinematics;

namespace ArmController.Firmware.Arms.Following
{
    /// <summary>
    /// Keeps the newest target as it was sent, and passes it on when it has its turn. However fast they come, it passes on no more than
    /// the board has time for: the follower carries on between them at the target's speed.
    /// </summary>
    internal sealed class Intake : Worker
    {
        /// <summary>Null until a pose has been followed.</summary>
        public PoseGoal PoseGoal;

        private const int SpacingMicroseconds = 30000, PoseSpacingMicroseconds = 50000, MostPassedOver = 2;

        /// <summary>About the bytes that a checked line has beyond its text.</summary>
        private const int Framing = 14;

        private readonly Machine machine;
        private readonly Follower follower;
        private readonly float[] newest;
        private long arrived, due;
        private int waiting, passedOver;
        private bool isPose;

        public Intake(Machine machine, Follower follower)
        {
            this.machine = machine;
            this.follower = follower;
            newest = new float[machine.Joints.Length + 7];
        }

        /// <summary>
        /// Takes a target in millimetres and degrees, and its line's length; or 0 if the lines behind it are meant to wait.
        /// </summary>
        public void Take(float[] target, bool pose, int lineLength)
        {
            Array.Copy(target, newest, target.Length);
            waiting = (follower.Pending ? waiting : 0) + passedOver + 1;
            passedOver = 0;

            // On a board that is behind with its lines, each one that waits shows that this came an interval earlier.
            float behind = lineLength == 0 ? 0 : (Receiver.Window - machine.Receiver.Free) / (float)(lineLength + Framing);
            arrived = machine.Board.Now() - (follower.Lapsed ? 0 : (int)(1e6f * follower.Cadence.Interval * behind));
            isPose = pose;
            follower.Pending = true;
        }

        /// <summary>Whether the next target must be read, even if there is a newer one.</summary>
        public bool IsStarved => passedOver >= MostPassedOver;

        /// <summary>Counts a target that is not read.</summary>
        public Outcome PassOver()
        {
            passedOver++;
            return Outcome.Ok;
        }

        public override bool Work()
        {
            if (machine.Source != follower) return false;
            bool begins = follower.Pending && machine.Clock.FrameStart >= due && (!follower.Solving || PoseGoal.IsReady);
            if (!begins && !(follower.Solving && PoseGoal.HasWork)) return false;
            if (!follower.HasTurn()) return false;
            if (begins) PassOn();
            else PoseGoal.Step();
            return true;
        }

        private void PassOn()
        {
            follower.Pending = false;
            due = machine.Clock.FrameStart + (isPose ? PoseSpacingMicroseconds : SpacingMicroseconds);
            if (isPose)
            {
                PoseGoal.Aim(newest, arrived, waiting);
                return;
            }

            follower.Solving = false;
            PoseGoal?.Drop();
            foreach (Joint joint in machine.Joints) newest[joint.Index] /= joint.UserUnits;
            follower.Sample(newest, arrived, waiting);
        }
    }
}
