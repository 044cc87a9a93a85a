using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;
using ArmController.Kinematics;

namespace ArmController.Firmware.Walking
{
    /// <summary>Checks planned joint values, sample by sample, against the limits that the guard would enforce.</summary>
    internal sealed class JointCheck
    {
        /// <summary>The sample to check.</summary>
        public readonly float[] Values;

        private readonly Machine machine;
        private readonly float[] last, change;
        private int samples;

        public JointCheck(Machine machine)
        {
            this.machine = machine;
            int count = machine.Joints.Length;
            Values = new float[count];
            last = new float[count];
            change = new float[count];
        }

        /// <summary>Starts a new motion. Joints outside the legs stay where they are.</summary>
        public void Start()
        {
            System.Array.Copy(machine.Guard.Position, Values, Values.Length);
            samples = 0;
        }

        /// <summary>Why the sample is refused, or null. It follows the last one by so many seconds; with 0 only its position counts.</summary>
        public Outcome Check(float seconds)
        {
            float[] values = Values, lasts = last, changes = change;
            float squared = seconds * seconds;
            bool timed = seconds > 0 && samples++ >= 2;
            int i = 0;
            foreach (Joint joint in machine.Joints)
            {
                float value = values[i], step = value - lasts[i], bend = step - changes[i];
                if (value < joint.Lower || value > joint.Upper) return WalkRefusals.BeyondLimit(joint);
                if (timed && (step < 0 ? -step : step) > joint.MaxSpeed * seconds) return WalkRefusals.TooFast(joint, false);
                if (timed && (bend < 0 ? -bend : bend) > joint.MaxAcceleration * squared) return WalkRefusals.TooFast(joint, true);
                lasts[i] = value;
                changes[i++] = step;
            }

            foreach (JointConstraint constraint in machine.Model.Tree.Constraints)
            {
                float value = constraint.Evaluate(values);
                if (value < constraint.Lower || value > constraint.Upper) return WalkRefusals.Constraint(constraint);
            }

            return null;
        }
    }
}
