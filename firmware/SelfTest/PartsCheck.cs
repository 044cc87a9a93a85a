using ArmController.Firmware.Control;
using ArmController.Firmware.Drivers;
using ArmController.Firmware.Joints;

namespace ArmController.Firmware.SelfTest
{
    /// <summary>The emergency stop, the latched alarm, the PCA9685, the multiplexer and each bus servo, as the control step has found them.</summary>
    [MayAllocate]
    internal sealed class PartsCheck : Check
    {
        private const int FirstServo = 5;

        private readonly bool hasStop;
        private int stage;

        public PartsCheck(Machine machine, bool hasStop)
            : base(machine) => this.hasStop = hasStop;

        public override bool Step()
        {
            Chips chips = Machine.Servos.Chips;
            if (stage == 0) ReportStop();
            else if (stage == 1) ReportAlarm(Machine.Alarm);
            else if (stage == 2 && chips.Pca9685 != null) ReportChip("pca9685", chips.Pca9685, chips.Pca9685.Address);
            else if (stage == 3 && chips.Mux != null) ReportChip("multiplexer", chips.Mux, chips.Mux.Address);
            else if (stage == 4 && Machine.Board.Runtime != null) Pass("runtime", Machine.Board.Runtime);
            else if (stage >= FirstServo) ReportServo(chips.ServoBus.Servos[stage - FirstServo]);
            return ++stage == FirstServo + (chips.ServoBus == null ? 0 : chips.ServoBus.Servos.Length);
        }

        private void ReportStop()
        {
            if (!hasStop) Skip("estop", "the config has no emergency stop");
            else if (Machine.Servos.Inhibited) Fail("estop", "its circuit is open: the switch is pressed, is not a normally closed one, or has lost a wire");
            else Pass("estop", "its circuit is closed");
        }

        /// <summary>A fault that has passed, such as a stall or a brownout, shows only here.</summary>
        private void ReportAlarm(Alarm alarm)
        {
            bool present = Machine.Servos.Inhibited || BusIsStuck;
            foreach (Device device in Machine.Sensors.Devices) present |= device.Trouble != Trouble.None;
            if (alarm == null || alarm.Code == Alarms.HomingCode) Pass("alarm", "no fault is latched");
            else if (alarm.OfHardware && present) Skip("alarm", "latched by a part that fails on a line of its own");
            else Fail("alarm", alarm.Text);
        }

        private void ReportChip(string name, Device chip, int address)
        {
            if (!ReportLoss(name, chip, true)) Pass(name, "works at " + Hex(address) + Failures(chip));
        }

        private void ReportServo(Sts3215 servo)
        {
            string name = "servo " + Machine.Servos.NameOf(servo.Owner), id = "id " + servo.Id.ToString();
            if (servo.Trouble == Trouble.NoAnswer)
            {
                Fail(name, id + " does not answer. Check its cable and power, its id, and the baud rate");
            }
            else if (!ReportLoss(name, servo, false))
            {
                if (!StopsShort(servo)) Pass(name, id + " is at " + servo.Position.ToString() + " counts" + Failures(servo));
                else Fail(name, id + " keeps to " + servo.Limits + ". Narrow the joint's to match, or import LeRobot's calibration");
            }
        }

        private bool StopsShort(Sts3215 chip)
        {
            if (chip.Owner == Machine.Joints.Length) return false;
            Servo servo = Machine.Servos.All[chip.Owner];
            int one = servo.StepsAnywhere(Machine.Joints[chip.Owner].Lower), other = servo.StepsAnywhere(Machine.Joints[chip.Owner].Upper);
            return (one < other ? one : other) < chip.Lowest - Sts3215.Slack || (one < other ? other : one) > chip.Highest + Sts3215.Slack;
        }
    }
}
