using System;
using ArmController.Firmware.Control;
using ArmController.Firmware.Joints;
using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Firmware.Safety
{
    /// <summary>
    /// After a stall, brings the joint's target back to where the joint is. Its servo stops pushing, and so neither burns out nor
    /// leaps when the obstacle is taken away. The other joints only brake.
    /// </summary>
    internal sealed class BackOff : MotionSource
    {
        private const float LongestSeconds = 5;

        private readonly Machine machine;
        private readonly JointLoop loop;
        private readonly float goal;
        private float seconds;

        public BackOff(Machine machine, JointLoop stalled)
        {
            this.machine = machine;
            loop = stalled;
            goal = stalled.Relief;
        }

        public override MachineState State => MachineState.Alarm;

        public override bool Advance(float[] wanted)
        {
            Array.Copy(machine.Guard.Position, wanted, wanted.Length);
            Joint joint = loop.Sensor.Joint;
            float from = wanted[joint.Index], period = machine.Period;

            // The step from which half the joint's acceleration stops it at the goal.
            float step = Scalar.Sqrt(Scalar.Abs(goal - from) * joint.MaxAcceleration) * period;
            wanted[joint.Index] = Scalar.Clamp(goal, from - step, from + step);
            bool done = loop.Unwind(machine.Servos) && from == goal;
            return !done && (seconds += period) < LongestSeconds;
        }
    }
}
