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
    /// Finds, in slices, a small move of one servo that touches nothing: toward the middle of its travel, or else the other way. Where
    /// the arm lies on its table, another servo may have to lift it first.
    /// </summary>
    [MayAllocate]
    internal sealed class Nudge
    {
        /// <summary>The joint values now, after the lift, and after the nudge.</summary>
        public readonly float[] Start, From, To;

        /// <summary>The servo that lifts, or -1.</summary>
        public int Lifter;

        /// <summary>Degrees or millimetres of a nudge, and of a lift.</summary>
        private const float Size = 6, LiftSize = 12;

        private readonly Machine machine;
        private readonly Clearance clearance;
        private Outcome obstacle;
        private int index, attempt;
        private bool lifted;

        /// <summary>The clearance is null for a robot that has nothing to keep clear of.</summary>
        public Nudge(Machine machine, Clearance clearance)
        {
            this.machine = machine;
            this.clearance = clearance;
            Start = new float[machine.Joints.Length];
            From = new float[Start.Length];
            To = new float[Start.Length];
        }

        public void Begin(int servo)
        {
            Array.Copy(machine.Guard.Position, Start, Start.Length);
            index = servo;
            attempt = 0;
            obstacle = null;
            Choose();
        }

        /// <summary>One slice: working, ok, or what the plain nudge would touch.</summary>
        public Outcome Continue()
        {
            if (clearance == null) return Outcome.Ok;
            bool idle = Lifter == index || (Lifter >= 0 && machine.Servos.All[Lifter].Steps < 0)
                || (attempt > 0 && To[index] == From[index]);
            Outcome outcome = idle ? Clearance.Contact : clearance.Continue();
            if (outcome == Outcome.Working || (outcome == Outcome.Ok && lifted)) return outcome;
            if (outcome == Outcome.Ok)
            {
                lifted = true;
                clearance.Start(From, To, true);
                return Outcome.Working;
            }

            obstacle ??= clearance.Refusal(false);
            if (++attempt == 2 + 4 * Start.Length) return obstacle;
            Choose();
            return Outcome.Working;
        }

        /// <summary>The first two attempts have no lift. Then each servo lifts, each way, for a nudge each way.</summary>
        private void Choose()
        {
            Lifter = (attempt + 2) / 4 - 1;
            lifted = Lifter < 0;
            Array.Copy(Start, From, Start.Length);
            if (!lifted) Shift(Start, From, Lifter, LiftSize, attempt % 4 < 2);
            Shift(From, To, index, Size, attempt % 2 == 1);
            clearance?.Start(Start, lifted ? To : From, true);
        }

        /// <summary>Toward the middle of the joint's travel or away from it, unless a constraint is in the way.</summary>
        private void Shift(float[] from, float[] to, int servo, float size, bool outward)
        {
            Joint joint = machine.Joints[servo];
            float step = Scalar.Min(size / joint.UserUnits, (joint.Upper - joint.Lower) / 4);
            if (from[servo] > (joint.Lower + joint.Upper) / 2 != outward) step = -step;
            Array.Copy(from, to, to.Length);
            to[servo] += step;
            foreach (JointConstraint constraint in machine.Model.Tree.Constraints)
            {
                float sum = constraint.Evaluate(to), now = constraint.Evaluate(from);
                if ((sum < constraint.Lower && sum < now) || (sum > constraint.Upper && sum > now)) to[servo] = from[servo] - step;
            }

            to[servo] = Scalar.Clamp(to[servo], joint.Lower, joint.Upper);

            // Only this servo moves, so a joint whose servo is mixed with this one goes the other way.
            for (int other = 0; other < to.Length; other++)
            {
                Servo mixed = machine.Servos.All[other];
                if (other != servo && mixed.Drives != null)
                {
                    to[other] -= mixed.Drives[servo] / mixed.Drives[other] * (to[servo] - from[servo]);
                }
            }
        }
    }
}
