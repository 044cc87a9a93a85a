using System;
using ArmController.Firmware.Control;
using ArmController.Geometry;

namespace ArmController.Firmware.Walking
{
    /// <summary>Plays a dance about the pose in which the robot stands, and then gives the joints back to its legs.</summary>
    internal sealed class Dancer : MotionSource
    {
        private readonly Machine machine;
        private readonly Legs legs;
        private readonly float[] stance;
        private Dance dance;

        /// <summary>The frame of the cycle, and those still to be danced in full.</summary>
        private int frame, left, line;

        /// <summary>How many frames it has faded in by, and whether that is rising (1) or falling (-1).</summary>
        private int faded, fading;

        public Dancer(Machine machine, Legs legs)
        {
            this.machine = machine;
            this.legs = legs;
            stance = new float[machine.Joints.Length];
        }

        public override MachineState State => MachineState.Run;

        public override int Line => line;

        public override bool Paused => faded == 0;

        /// <summary>Takes the joints from legs that stand still.</summary>
        public void Start(Dance chosen, int cycles)
        {
            Array.Copy(machine.Guard.Position, stance, stance.Length);
            dance = chosen;
            left = cycles * chosen.CycleFrames;
            line = machine.LineCount;
            frame = faded = 0;
            machine.HandTo(this);
            legs.InControl = false;
        }

        public override bool Advance(float[] wanted)
        {
            // A hold fades the dance out, which leaves the robot on both feet. A fade is never turned round, for that would be a jolt.
            int full = dance.FadeFrames;
            bool dancing = left > 0 && !machine.Holding;
            if (faded == 0) fading = dancing ? 1 : 0;
            else if (faded == full) fading = dancing ? 0 : -1;
            if (faded == full && dancing) left--;
            faded += fading;
            frame = (frame + 1) % dance.CycleFrames;

            float t = faded / (float)full, share = t * t * (3 - 2 * t), angle = Scalar.TwoPi * frame / dance.CycleFrames;
            float sine = share * (float)Math.Sin(angle), cosine = share * (float)Math.Cos(angle);
            float[] terms = dance.Terms;
            int i = 0, k = 0;
            foreach (float value in stance) wanted[i++] = value + share * terms[k++] + sine * terms[k++] + cosine * terms[k++];
            if (left == 0 && faded == 0 && machine.Guard.Still) legs.Take(false);
            return true;
        }
    }
}
