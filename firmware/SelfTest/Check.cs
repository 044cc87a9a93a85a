using ArmController.Firmware.Control;
using ArmController.Firmware.Drivers;
using ArmController.Kinematics;

namespace ArmController.Firmware.SelfTest
{
    /// <summary>A part of the self-test. Each step is one slice, and prints one line at most.</summary>
    [MayAllocate]
    internal abstract class Check
    {
        protected readonly Machine Machine;

        private long resumeFrame;

        protected Check(Machine machine) => Machine = machine;

        /// <summary>Whether its next step belongs to a later frame.</summary>
        public bool IsWaiting => Machine.Clock.Frames < resumeFrame;

        protected bool BusIsStuck => Machine.Servos.Chips.I2c != null && Machine.Servos.Chips.I2c.Stuck;

        /// <summary>True once it has printed its last line.</summary>
        public abstract bool Step();

        /// <summary>A number with 0 to 3 decimals. The interpreter's own formats are slow, and write "-0.0".</summary>
        protected static string Text(float value, int decimals)
        {
            int scale = decimals == 0 ? 1 : decimals == 1 ? 10 : decimals == 2 ? 100 : 1000;
            int size = (int)(Geometry.Scalar.Min(Geometry.Scalar.Abs(value), 1e6f) * scale + 0.5f);
            string whole = (value < 0 && size != 0 ? "-" : "") + (size / scale).ToString();
            return decimals == 0 ? whole : whole + "." + (scale + size % scale).ToString().Substring(1);
        }

        /// <summary>A joint's value as people see it, with its unit.</summary>
        protected static string Text(Joint joint, float value) => Text(value * joint.UserUnits, 1) + (joint.Type == JointType.Revolute ? " degrees" : " mm");

        protected static string Hex(int address) => "0x" + address.ToString("X2");

        protected static string Failures(Device device) => device.Errors == 0 ? "" : "; failed transfers since boot: " + device.Errors.ToString();

        /// <summary>Puts off the next step by at least one frame. Returns false, as a step that is not the last does.</summary>
        protected bool Wait(float seconds)
        {
            resumeFrame = Machine.Clock.Frames + 1 + (int)(seconds / Machine.Period);
            return false;
        }

        /// <summary>Like <see cref="Fail"/> and <see cref="Skip"/> it returns true, as a last step does.</summary>
        protected bool Pass(string name, string detail) => Print("PASS ", name, detail);

        protected bool Fail(string name, string detail) => Print("FAIL ", name, detail);

        protected bool Skip(string name, string detail) => Print("SKIP ", name, detail);

        /// <summary>Prints the line for a chip that is lost, or that a stuck bus hides. False if it is neither.</summary>
        protected bool ReportLoss(string name, Device device, bool onI2c) =>
            onI2c && BusIsStuck ? Skip(name, "the I2C bus is stuck")
            : device.Trouble != Trouble.None && Fail(name, Alarms.Lost(device, Machine.Servos).Text);

        private bool Print(string verdict, string name, string detail)
        {
            Machine.Output.Message(verdict + name + ": " + detail);
            return true;
        }
    }
}
