using ArmController.Dynamics;
using ArmController.Firmware.Control;
using ArmController.Firmware.Joints;
using ArmController.Firmware.Timing;
using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Firmware.Arms
{
    /// <summary>Gravity feed-forward: aims each servo past its target by as much as its load will pull it back.</summary>
    internal sealed class GravityFeed : Worker
    {
        /// <summary>Degrees or millimetres: in all, and from one calculation to the next.</summary>
        private const float MostFeed = 10, MostChange = 0.5f;

        /// <summary>M/s², about half a degree. Following the IMU's noise would make a servo hunt.</summary>
        private const float LeastTilt = 0.08f, Gravity = 9.81f;

        private const int FramesPerCalculation = 4;

        private readonly Machine machine;
        private readonly Statics statics;
        private readonly float[] pose, torques, sag;

        /// <summary>Null, or what adds this feed to its own, and needs the loads for the side of the play.</summary>
        private readonly Compensation compensation;
        private long due;
        private int row = -1;
        private bool calculating, behind = true;

        public GravityFeed(Machine machine, Compensation compensation)
        {
            this.machine = machine;
            statics = new Statics(machine.Model.Tree) { PayloadFrame = machine.Model.Tool, Payload = machine.Model.Payload };
            pose = new float[machine.Joints.Length];
            this.compensation = compensation;
            torques = compensation == null ? new float[pose.Length] : compensation.Loads;
            sag = compensation == null ? machine.Servos.Feed : compensation.Sag;
        }

        public override bool Work()
        {
            if (calculating)
            {
                calculating = !statics.Continue(torques);
                if (!calculating && machine.Servos.Compliance != null) row = 0;
                compensation?.Stir();
                return true;
            }

            if (row >= 0)
            {
                for (int end = row + 6; row < end && row < pose.Length; row++) Apply(machine.Joints[row]);
                if (row == pose.Length) row = -1;
                compensation?.Stir();
                return true;
            }

            if (machine.Clock.Frames < due) return false;
            due = machine.Clock.Frames + FramesPerCalculation;
            if ((machine.Alarm != null && machine.Homed) || !(TakeTilt() | TakePose() | behind)) return false;
            behind = false;
            calculating = true;
            statics.Begin(pose);
            return true;
        }

        private bool TakePose()
        {
            bool changed = false;
            int i = 0;
            foreach (float target in machine.Guard.Position)
            {
                changed |= pose[i] != target;
                pose[i++] = target;
            }

            return changed;
        }

        private bool TakeTilt()
        {
            Attitude attitude = machine.Sensors.Attitude;
            if (attitude == null) return false;
            Vector3 known = statics.Gravity;
            float x = -Gravity * attitude.UpX, y = -Gravity * attitude.UpY, z = -Gravity * attitude.UpZ;
            if (Scalar.Abs(x - known.X) + Scalar.Abs(y - known.Y) + Scalar.Abs(z - known.Z) < LeastTilt) return false;
            known.Set(x, y, z);
            return true;
        }

        private void Apply(Joint joint)
        {
            ServoBank servos = machine.Servos;
            float[] compliance = servos.Compliance;
            float wanted = 0, unit = 1 / joint.UserUnits, now = sag[joint.Index];
            int at = joint.Index * torques.Length;
            foreach (float torque in torques) wanted += compliance[at++] * torque;
            wanted = Scalar.Clamp(wanted, -MostFeed * unit, MostFeed * unit);

            // In an alarm a powered servo holds, even if this calculation began before it.
            float most = machine.Alarm == null ? MostChange * unit : 0;
            float next = servos.All[joint.Index].Mode == ServoMode.Off ? wanted : Scalar.Clamp(wanted, now - most, now + most);
            sag[joint.Index] = next;
            behind |= next != wanted;
        }
    }
}
