using System;
using ArmController.Firmware.Control;
using ArmController.Firmware.Motion;
using ArmController.Firmware.Timing;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Motion;

namespace ArmController.Firmware.Arms.Twisting
{
    /// <summary>
    /// Velocity control. Each frame it takes the share of the full twist's joint step that leaves time to stop before any limit,
    /// keep-out zone or singularity. One share for all joints keeps the tool's direction.
    /// </summary>
    internal sealed class TwistFollower : MotionSource
    {
        private const int TimeoutMicroseconds = 250000;

        /// <summary>The share of the joints' acceleration that is spent across the twist.</summary>
        private const float AcrossShare = 0.4f;

        private readonly Machine machine;
        private readonly Arm arm;
        private readonly TwistSolver solver;
        private readonly Easer along;
        private float across;
        private long expires;
        private int line;
        private bool resting;

        public TwistFollower(Machine machine, Arm arm)
        {
            this.machine = machine;
            this.arm = arm;
            along = new Easer(machine.Joints, machine.Period);
            solver = new TwistSolver(machine, arm, this);
        }

        /// <summary>Its background work.</summary>
        public Worker Worker => solver;

        public override MachineState State => MachineState.Jog;

        public override int Line => line;

        public override bool Paused => resting;

        /// <summary>Takes a twist in mm/s and degrees per second. One of zero stops the tool along the last.</summary>
        public void Command(float[] values)
        {
            expires = 0;
            if (!solver.Request(values)) return;
            if (machine.Source != this)
            {
                machine.HandTo(this);
                solver.Restart();
                along.Acceleration = across = 0;
            }

            expires = machine.Clock.FrameStart + TimeoutMicroseconds;
            line = machine.LineCount;
        }

        public override void CancelJog() => expires = 0;

        public override void Abort() => machine.Readout.Feed = 0;

        public override bool Advance(float[] wanted)
        {
            bool live = machine.Clock.FrameStart < expires;
            Array.Copy(machine.Guard.Position, wanted, wanted.Length);
            resting = !solver.HasStep || Move(wanted, live && !machine.Holding && !solver.MustStop);
            Rider head = arm.Head;
            if (head == null || head.Steer(wanted, !resting)) return live || !resting;
            resting &= head.Resting;
            return true;
        }

        /// <summary>Adds this frame's motion. True if there is none.</summary>
        private bool Move(float[] wanted, bool going)
        {
            float[] step = solver.Step, change = machine.Guard.Change;
            Joint[] joints = arm.Chain.Joints;

            // The present motion is a share of the step, plus a rest across it: the path's bend, or what is left of an earlier twist.
            float dot = 0, square = 1e-20f, rest = 0;
            foreach (Joint joint in joints)
            {
                int i = joint.Index;
                float weighted = step[i] / (joint.MaxAcceleration * joint.MaxAcceleration);
                dot += weighted * change[i];
                square += weighted * step[i];
            }

            float share = dot / square;
            foreach (Joint joint in joints)
            {
                float off = (change[joint.Index] - share * step[joint.Index]) / joint.MaxAcceleration;
                if (off > rest) rest = off;
                else if (-off > rest) rest = -off;
            }

            rest /= machine.Period * machine.Period;
            across = Scalar.Min(rest, Scalar.Min(AcrossShare, across + along.Jerk));
            float kept = rest > across ? 1 - across / rest : 0, next = NextShare(share, going);

            // Among zones it mixes only the old motion and the new, which are both known to be clear.
            if (next < kept * share && (!arm.KeepOut.IsEmpty || arm.Links != null))
            {
                along.Acceleration = 0;
                if (share < 0 && next > share) kept = next / share;
                else next = kept * share;
            }

            float gain = next - kept * share;
            foreach (Joint joint in joints)
            {
                int i = joint.Index;
                wanted[i] += gain * step[i] + kept * change[i];
            }

            solver.Moved(next, kept > 0, next * along.FramesToStop(next * solver.Room.StepSize));
            machine.Readout.Feed = solver.Speed * Scalar.Abs(next);
            return next == 0 && kept == 0;
        }

        private float NextShare(float share, bool going)
        {
            TwistRoom room = solver.Room;
            float size = room.StepSize, goal = going ? Scalar.Min(room.TopShare, along.SpeedToStopIn(room.Steps * size) / size) : 0;
            float gap = (goal - share) * size, change = along.Close(gap);
            return change == gap ? goal : share + change / size;
        }
    }
}
