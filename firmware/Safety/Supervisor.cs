using ArmController.Firmware.Boards;
using ArmController.Firmware.Control;
using ArmController.Firmware.Drivers;
using ArmController.Firmware.Joints;
using ArmController.Firmware.Protocol;
using ArmController.Firmware.Records;

namespace ArmController.Firmware.Safety
{
    /// <summary>Reads the sensors in every step, raises the alarms of the hardware, and knows whether their causes are gone.</summary>
    internal sealed class Supervisor : Subsystem
    {
        private const int OverrunWindow = 50;

        /// <summary>Long enough for the IMU to wake, and for any chip to fail three times.</summary>
        private const float ProbeSeconds = 0.3f;

        private readonly Machine machine;
        private readonly SafetySettings settings;
        private readonly ServoBank servos;
        private readonly Sensors sensors;
        private readonly SharedBus bus;
        private readonly Feedback feedback;
        private readonly DigitalPin estop;
        private readonly bool hasChips, pollsBus;
        private Alarm handled;
        private bool stuck;
        private long missed, window;
        private int probing, turn, overruns;

        public Supervisor(Machine machine, SafetySettings settings)
        {
            this.machine = machine;
            this.settings = settings;
            servos = machine.Servos;
            sensors = machine.Sensors;
            bus = servos.Chips.I2c;
            if (sensors.Joints.Length > 0) feedback = new Feedback(machine, settings);
            if (settings.EstopPin >= 0) estop = machine.Board.OpenInput(settings.EstopPin);
            pollsBus = servos.Chips.ServoBusIsQuick;
            hasChips = sensors.Devices.Length > 0;
            probing = hasChips ? (int)(ProbeSeconds / machine.Period) : 1;
        }

        /// <summary>Whether every chip has had time to answer, since boot or <see cref="Retry"/>.</summary>
        public bool Ready => probing == 0;

        /// <summary>Whether an emergency stop is wired.</summary>
        public bool HasStop => estop != null;

        /// <summary>The emergency stop comes first, so that it works even if what follows throws.</summary>
        public override void Step()
        {
            // The switch is normally closed to ground, so a cut wire stops the robot too.
            if (estop != null && estop.Read() != servos.Inhibited && (servos.Inhibited = !servos.Inhibited))
            {
                machine.Raise(Alarms.EmergencyStop());
                machine.Guard.Freeze();
                servos.CatchUp(machine.Guard.Position);
            }

            // Not sooner, or the write of an emergency stop would talk over the replies.
            if (pollsBus) servos.PollBus();
            if (machine.Alarm != handled) React();
            if (hasChips) ReadChips();
            if (probing != 0) probing--;
            if (machine.Clock.MissedFrames != missed) CountOverrun();
        }

        [MayAllocate]
        public override void Report(Output output)
        {
            if (sensors.Devices.Length == 0) return;
            int failed = 0, lost = 0;
            foreach (Device device in sensors.Devices)
            {
                failed += device.Errors;
                if (device.Trouble != Trouble.None) lost++;
            }

            output.Message("bus: i2c_failures=" + (bus == null ? 0 : bus.Errors).ToString() + " stuck=" + (stuck ? "1" : "0")
                + " failed_reads=" + failed.ToString() + " lost_chips=" + lost.ToString());
        }

        /// <summary>Gives a stuck bus one more try, which may block for a second. Wait for <see cref="Ready"/> afterwards.</summary>
        public void Retry()
        {
            if (!stuck) return;
            stuck = bus.Stuck = false;
            probing = (int)(ProbeSeconds / machine.Period);
        }

        /// <summary>What would be an alarm right now, or null.</summary>
        [MayAllocate]
        public Alarm Cause()
        {
            if (servos.Inhibited) return Alarms.EmergencyStop();
            if (stuck) return Alarms.BusStuck();
            foreach (Device device in sensors.Devices)
            {
                if (device.Trouble != Trouble.None) return Alarms.Lost(device, servos);
            }

            for (int i = 0; i < sensors.Joints.Length; i++)
            {
                JointLoop loop = feedback.Loops[i];
                int joint = loop.Sensor.Joint.Index;
                if (servos.All[joint].Mode == ServoMode.Following && loop.IsAstray(machine.Guard.Position[joint])) return Alarms.Astray(loop.Sensor, machine.Guard.Position);
            }

            return null;
        }

        private void ReadChips()
        {
            Sensors all = sensors;
            if (bus == null || !bus.Stuck)
            {
                int now = turn = (turn + 1) % all.Turns;
                feedback?.Step(now);
                if (now == 2 || all.Turns == 2) all.Filter?.Step(machine.Clock.FrameStart);
            }

            if (bus != null && bus.Stuck)
            {
                if (!stuck) LoseBus();
            }
            else if (all.Alert.Pending)
            {
                sensors.Alert.Pending = false;
                foreach (Device device in sensors.Devices)
                {
                    if (device.Trouble != device.Reported) Note(device);
                }
            }
        }

        /// <summary>What every alarm does, whoever raised it, beyond halting the motion.</summary>
        private void React()
        {
            Alarm alarm = handled = machine.Alarm;
            if (alarm == null) return;
            servos.Stop();
            if (!alarm.Relaxes && (!settings.RelaxOnAlarm || alarm.Code == Alarms.HomingCode)) return;
            machine.Halt();
            machine.Guard.Freeze();
            machine.ReleaseAll();
        }

        [MayAllocate]
        private void LoseBus()
        {
            stuck = true;
            foreach (JointSensor sensor in sensors.Joints) sensor.Valid = false;
            Raise(Alarms.BusStuck());
            if (servos.Chips.Pca9685 != null) Rewind();
        }

        [MayAllocate]
        private void Note(Device device)
        {
            Trouble trouble = device.Reported = device.Trouble;
            if (trouble == Trouble.None) return;
            Raise(Alarms.Lost(device, servos));
            if (device is Pca9685) Rewind();
            for (int i = 0; i < servos.All.Length; i++)
            {
                Servo servo = servos.All[i];
                if (trouble == Trouble.LostPower && (servo.Driver == device || device.Owner == i))
                {
                    machine.Release(i);
                }
                else if ((trouble == Trouble.NoAnswer || trouble == Trouble.AtOwnLimit) && device is Sts3215 silent && device.Owner == i)
                {
                    // It may still be holding the arm up, so it is not told to let go. It gets no goals until $H finds where it is.
                    silent.On = false;
                    machine.Abandon(i);
                }
            }
        }

        /// <summary>The first fault of the hardware is the one to show, because the later ones mostly follow from it.</summary>
        private void Raise(Alarm alarm)
        {
            if (machine.Alarm == null || !machine.Alarm.OfHardware) machine.Raise(alarm);
            else machine.Halt();
        }

        /// <summary>The servos stopped at the last targets that reached them. Going on from there, nothing jumps when the driver is back.</summary>
        private void Rewind()
        {
            machine.Guard.Freeze();
            for (int i = 0; i < servos.Delivered.Length; i++) machine.Guard.Place(i, servos.Delivered[i]);
        }

        private void CountOverrun()
        {
            missed = machine.Clock.MissedFrames;
            if (machine.Clock.Frames / OverrunWindow != window) overruns = 0;
            window = machine.Clock.Frames / OverrunWindow;
            if (!machine.Guard.Still && ++overruns == settings.Overruns && machine.Alarm == null) machine.Raise(Alarms.Overruns());
        }
    }
}
