using System;
using ArmController.Firmware.Control;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Motion;

namespace ArmController.Firmware.Arms.Twisting
{
    /// <summary>How far and how fast a twist may go on, given the joints' limits, the keep-out zones and singularities.</summary>
    internal sealed class TwistRoom
    {
        public const float Far = 1e6f;

        /// <summary>Full steps from the last sample until the tool meets a zone.</summary>
        public float ClearSteps = Far;

        /// <summary>Full steps until the first obstacle.</summary>
        public float Steps;

        /// <summary>The largest share of the step that the joints' speeds allow.</summary>
        public float TopShare;

        /// <summary>The step in the units of an <see cref="Easer"/>.</summary>
        public float StepSize;

        private const float SpeedShare = 0.85f;

        /// <summary>
        /// Leverage is the tool's speed, in sizes of the arm, per radian of the fastest joint. It vanishes at a singularity, and by
        /// no more than the slope per radian on the way there.
        /// </summary>
        private const float LeastLeverage = 0.015f, LeverageSlope = 0.3f;

        private readonly Machine machine;
        private readonly Arm arm;

        /// <summary>The joint step that was last seen to lead toward a singularity.</summary>
        private readonly float[] inward;

        private readonly Vector3 from, to;
        private float leverage;
        private int falls;

        public TwistRoom(Machine machine, Arm arm)
        {
            this.machine = machine;
            this.arm = arm;
            from = arm.Solver.Idle.Axis;
            to = arm.Solver.Idle.Wanted;
            inward = new float[machine.Joints.Length];
        }

        public void Restart() => falls = 0;

        /// <summary>Takes the tool's position from the chain's last forward pass.</summary>
        public void StartSurvey()
        {
            Transform tool = arm.Chain.Pose;
            from.Set(tool.X, tool.Y, tool.Z);
            arm.KeepOut.StartAt(from, 0);
        }

        /// <summary>How many of a step lead to the nearest zone.</summary>
        public float StepsToZone(Vector3 step)
        {
            float way = step.Length();
            if (way < 1e-9f) return Far;
            float steps = arm.Chain.Size / way;
            to.SetSum(from, step, steps);
            float share = arm.KeepOut.ClearShare(from, to, 0);

            // It stops a hair short, so that it does not creep in by the rounding that lets a tool leave a zone.
            return share < 1 ? share * steps - 1e-5f / way : Far;
        }

        /// <summary>Measures a twist's joint step, which was solved for at a pose that is some steps back by now.</summary>
        public void Measure(float[] step, Twist twist, float moved)
        {
            float[] position = machine.Guard.Position;
            float steps = ClearSteps - moved, perSpeed = 0, perAcceleration = 1e-12f, fastest = 1e-12f, toward = 0, period = machine.Period;
            foreach (Joint joint in arm.Chain.Joints)
            {
                int i = joint.Index;
                float size = step[i], room = joint.Upper - position[i];
                toward += size * inward[i];
                if (size < 0)
                {
                    size = -size;
                    room = position[i] - joint.Lower;
                }

                if (size > perSpeed * joint.MaxSpeed) perSpeed = size / joint.MaxSpeed;
                if (size > perAcceleration * joint.MaxAcceleration) perAcceleration = size / joint.MaxAcceleration;
                if (room < steps * size && !joint.Continuous && size > 0) steps = room / size;
                if ((size *= arm.Tracker.Scales[i]) > fastest) fastest = size;
            }

            foreach (JointConstraint constraint in machine.Model.Tree.Constraints)
            {
                float size = constraint.Evaluate(step), value = constraint.Evaluate(position);
                if (size * size > 1e-14f) steps = Scalar.Min(steps, ((size > 0 ? constraint.Upper : constraint.Lower) - value) / size);
            }

            float way = twist.Linear.Length(), turn = arm.Tracker.HoldsOrientation || way == 0 ? twist.Angular.Length() : 0;
            float now = (way / arm.Chain.Size + 0.3f * turn) / fastest;
            falls = now < 0.9999f * leverage ? falls + 1 : 0;
            leverage = now;
            if (falls > 1) Array.Copy(step, inward, step.Length);
            Steps = toward > 0 ? Scalar.Min(steps, (now - LeastLeverage) / (LeverageSlope * fastest) - moved) : steps;
            StepSize = perAcceleration / (period * period);
            TopShare = perSpeed > SpeedShare * period ? SpeedShare * period / perSpeed : 1;
        }
    }
}
