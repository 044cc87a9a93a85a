using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;
using ArmController.Kinematics;

namespace ArmController.Firmware.Reports
{
    /// <summary>
    /// <c>$Joints</c>: where the joints are and how far the gripper is closed. <c>$Joints=On</c> adds that to the replies to live
    /// targets. <c>$Joints=Names</c>: what the joints are called, and their limits.
    /// </summary>
    internal sealed class JointsCommand : Command
    {
        private static readonly byte[] Opening = Output.Bytes("[JNT:");

        private readonly Machine machine;
        private int next;

        public JointsCommand(Machine machine)
            : base("JOINTS", Kind.Report) => this.machine = machine;

        public static void Print(Machine machine)
        {
            Output output = machine.Output;
            float[] measured = machine.Sensors.Measured;
            output.Write(Opening);
            foreach (Joint joint in machine.Joints)
            {
                output.WriteFixed(measured[joint.Index] * joint.UserUnits);
                output.Write(',');
            }

            output.WriteInt(machine.Servos.Grip);
            output.Write(']');
            output.EndLine();
        }

        public override Outcome Begin(Line line)
        {
            if (!line.AtEnd) return Choose(line);
            Print(machine);
            return Outcome.Ok;
        }

        public override void Reset() => machine.Readout.Echoes = false;

        [MayAllocate]
        public override Outcome Continue()
        {
            if (next == machine.Joints.Length)
            {
                if (machine.Servos.Gripper != null) machine.Output.WriteLine("[GRIPPER]");
                return Outcome.Ok;
            }

            Joint joint = machine.Joints[next++];
            Output output = machine.Output;
            output.Write(Output.Bytes("[JOINT:" + joint.Name + (joint.Type == JointType.Revolute ? ",deg" : ",mm")));
            for (int end = 0; end < 2 && !joint.Continuous; end++)
            {
                output.Write(',');
                output.WriteFixed((end == 0 ? joint.Lower : joint.Upper) * joint.UserUnits);
            }

            output.WriteLine("]");
            return Outcome.Working;
        }

        [MayAllocate]
        private Outcome Choose(Line line)
        {
            next = 0;
            string word = line.Take('=') ? line.ReadName() : "";
            if (!line.AtEnd || (word != "NAMES" && word != "ON" && word != "OFF"))
            {
                return new Outcome(3, "$Joints takes Names, On, Off or nothing");
            }

            if (word == "NAMES") return Outcome.Working;
            machine.Readout.Echoes = word == "ON";
            return Outcome.Ok;
        }
    }
}
