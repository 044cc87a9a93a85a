using System;
using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;
using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Firmware.Reports
{
    /// <summary><c>$Where=NAME[,FRAME]</c>: prints the pose of a named point, link or tip, in the base frame or in any other.</summary>
    internal sealed class WhereCommand : Command
    {
        private readonly Machine machine;
        private Transform point, reference, local;
        private float[] values;

        /// <summary>The next frames to take in on the two ways to the base.</summary>
        private Frame fromPoint, fromReference;

        public WhereCommand(Machine machine)
            : base("WHERE", Kind.Report) => this.machine = machine;

        [MayAllocate]
        public override Outcome Begin(Line line)
        {
            if (!line.Take('=')) return Refusals.NameExpected();
            string name = line.ReadName();
            if ((fromPoint = machine.Model.Tree.Find(name)) == null) return Refusals.UnknownName(name);
            fromReference = null;
            if (line.Take(','))
            {
                name = line.ReadName();
                if ((fromReference = machine.Model.Tree.Find(name)) == null) return Refusals.UnknownName(name);
            }

            if (!line.AtEnd) return Refusals.NameExpected();
            values = new float[machine.Joints.Length];
            Array.Copy(machine.Guard.Position, values, values.Length);
            point = new Transform();
            reference = new Transform();
            local = new Transform();
            return Outcome.Working;
        }

        public override Outcome Continue()
        {
            if (fromPoint != null) fromPoint = Climb(fromPoint, point);
            else if (fromReference != null) fromReference = Climb(fromReference, reference);
            else return Print();
            return Outcome.Working;
        }

        private Frame Climb(Frame frame, Transform total)
        {
            frame.GetLocalPose(values, local);
            total.SetProduct(local, total);
            return frame.Parent;
        }

        [MayAllocate]
        private Outcome Print()
        {
            var angles = new Vector3();
            reference.SetInverse(reference);
            point.SetProduct(reference, point);
            point.GetRollPitchYaw(angles);
            Output output = machine.Output;
            output.Write(Output.Bytes("[POS:"));
            output.WritePose(new[] { point.X, point.Y, point.Z, angles.X, angles.Y, angles.Z });
            output.Write(']');
            output.EndLine();
            point = reference = local = null;
            return Outcome.Ok;
        }
    }
}
