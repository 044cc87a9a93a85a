using System;
using ArmController.Firmware.Drivers;
using ArmController.Firmware.Joints;
using ArmController.Kinematics;

namespace ArmController.Firmware.Control
{
    /// <summary>A latched fault: its <c>ALARM:</c> code, and words that say what happened and what to do.</summary>
    internal sealed class Alarm
    {
        public readonly int Code;
        public readonly string Text;

        /// <summary>Whether the servos go limp, whatever the config says.</summary>
        public bool Relaxes;

        /// <summary>Whether a switch, a chip or the bus caused it.</summary>
        public bool OfHardware;

        public Alarm(int code, string text)
        {
            Code = code;
            Text = text;
        }
    }

    /// <summary>The alarms of the core and the hardware. Codes follow grblHAL where it has one.</summary>
    [MayAllocate]
    internal static class Alarms
    {
        public const int HomingCode = 11;

        /// <summary>How the message of a board that waits for <c>$H</c> begins.</summary>
        public const string ServosOff = "Servos are off. Put the robot in its ";

        private const int EstopCode = 10, DriverCode = 17, CrashCode = 20, FollowingCode = 21, SensorCode = 22, BusCode = 23, OverrunCode = 24;

        public static Alarm HomingRequired(Joint[] joints)
        {
            bool rests = false;
            foreach (Joint joint in joints) rests |= joint.Rest != joint.Park;
            return new Alarm(HomingCode, ServosOff + (rests ? "rest" : "park") + " pose and send $H");
        }

        public static Alarm NoRobot() => new Alarm(HomingCode, "No robot is stored on this board. Send one with: armctl push ROBOT --port PORT");

        public static Alarm Reset(bool homing) => homing
            ? new Alarm(6, "Reset during homing. Send $H again")
            : new Alarm(3, "Reset while moving. The robot has stopped and holds. Send $X to go on");

        public static Alarm Crash(Exception exception) =>
            new Alarm(CrashCode, "Firmware fault (" + exception.GetType().Name + "). The robot has stopped. Send $X to go on");

        public static Alarm EmergencyStop() => Hardware(EstopCode, "Emergency stop: its switch is open, or its wire is cut. Release it and send $X");

        public static Alarm BusStuck() =>
            Hardware(BusCode, "The I2C bus is stuck low. Check SDA, SCL and their pull-ups, or cycle the chips' power, then send $X");

        public static Alarm Overruns() =>
            new Alarm(OverrunCode, "The control loop keeps overrunning. Set loop_hz = 50, use fewer sensors or a faster image; see $Stats. Send $X to go on");

        public static Alarm Stalled(Joint joint) =>
            new Alarm(FollowingCode, "Following fault: " + joint.Name + " has stalled. It hit something, or its servo is dead or unpowered. Free it and send $X");

        public static Alarm Astray(JointSensor sensor, float[] targets)
        {
            Joint joint = sensor.Joint;
            float distance = Geometry.Scalar.Abs(targets[joint.Index] - sensor.Value) * joint.UserUnits;
            return new Alarm(FollowingCode, "Following fault: " + joint.Name + " is " + ((int)(distance + 0.5f)).ToString()
                + (joint.Type == JointType.Revolute ? " degrees" : " mm")
                + " from its target. Overload, or a reversed servo or encoder? Free it and send $X, or support it and send $Relax");
        }

        public static Alarm OutOfRange(Joint joint) => Hardware(
            SensorCode, "The encoder of " + joint.Name + " reads far outside the joint's limits. Move the joint inside them, or check the encoder's zero and direction; then send $H");

        public static Alarm Lost(Device device, ServoBank servos)
        {
            string part = "The " + device.Part + (device.Owner < 0 ? "" : " of " + servos.NameOf(device.Owner));
            int code = device is ServoDriver || device is Sts3215 || device is Sts3215Encoder ? DriverCode : SensorCode;
            switch (device.Trouble)
            {
                case Trouble.LostPower:
                    return Hardware(code, part + " lost power and went limp. Check the supply, support the robot where it stopped, and send $H");
                case Trouble.NoMagnet:
                    return Hardware(code, part + " finds no magnet. Check its gap and fixing, then send $X");
                case Trouble.Implausible:
                    return Hardware(code, part + " gives readings that cannot be true. Check its wiring, power and mounting, then send $X");
                case Trouble.Complains:
                case Trouble.Unfit:
                case Trouble.AtOwnLimit:
                    return Hardware(code, part + " " + ((Sts3215)device).Explain());
                default:
                    return Hardware(code, part + " does not answer. Check its wiring and power, then send $X");
            }
        }

        private static Alarm Hardware(int code, string text) => new Alarm(code, text) { OfHardware = true };
    }
}
