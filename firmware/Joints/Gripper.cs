using ArmController.Firmware.Records;
using ArmController.Geometry;

namespace ArmController.Firmware.Joints
{
    /// <summary>The gripper. It moves at a steady speed, and is no joint: nothing but its own servo knows of it.</summary>
    internal sealed class Gripper
    {
        /// <summary>How far closed it is now, from 0 to 1.</summary>
        public float Share;

        /// <summary>Whether it lifts a pen, which must be off the paper on the way to park.</summary>
        public bool IsPen;

        /// <summary>Set from when it is given a goal until its servo has been told the last of the way. A step skips it otherwise.</summary>
        public bool Busy;

        private readonly float open, stroke, step;
        private float goal, taken;

        public Gripper(RecordReader reader, float period)
        {
            open = reader.Float();
            stroke = reader.Float() - open;
            step = period / reader.Float();
        }

        public bool Moving => Share != goal;

        /// <summary>Its servo's value.</summary>
        public float Value => open + stroke * Share;

        /// <summary>Starts toward a share between open (0) and closed (1).</summary>
        public void Set(float closedShare)
        {
            goal = Scalar.Clamp(closedShare, 0, 1);
            Busy = true;
        }

        /// <summary>Starts to lift it if it is a pen, and says whether that is still under way.</summary>
        public bool LiftPen()
        {
            if (IsPen) Set(0);
            return IsPen && Share != 0;
        }

        /// <summary>Stays as it is, so that what it holds is not dropped.</summary>
        public void Stop() => goal = Share;

        /// <summary>Whether it has moved since this was last asked.</summary>
        public bool TakeMoved()
        {
            Busy = Moving;
            return taken != (taken = Share);
        }

        /// <summary>Moves on by one frame.</summary>
        public void Advance()
        {
            if (Share != goal) Share = Scalar.Clamp(goal, Share - step, Share + step);
        }
    }
}
