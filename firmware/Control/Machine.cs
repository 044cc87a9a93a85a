using ArmController.Firmware.Boards;
using ArmController.Firmware.Joints;
using ArmController.Firmware.Protocol;
using ArmController.Firmware.Records;
using ArmController.Firmware.Timing;
using ArmController.Kinematics;

namespace ArmController.Firmware.Control
{
    /// <summary>The robot and its one state machine: what drives the joints, and whether anything may.</summary>
    internal sealed class Machine
    {
        public readonly Board Board;
        public readonly BoardSettings Settings;
        public readonly RobotModel Model;
        public readonly Joint[] Joints;
        public readonly FrameClock Clock;
        public readonly SerialLine Serial;
        public readonly Output Output;
        public readonly Guard Guard;
        public readonly ServoBank Servos;
        public readonly Sensors Sensors;
        public readonly LoopTiming Timing = new LoopTiming();
        public readonly MotionReadout Readout = new MotionReadout();

        /// <summary>Seconds per frame.</summary>
        public readonly float Period;

        /// <summary>What is moving the robot, or null.</summary>
        public MotionSource Source;

        /// <summary>The latched alarm, or null.</summary>
        public Alarm Alarm;

        /// <summary>Whether <c>$H</c> has powered every servo.</summary>
        public bool Homed;

        /// <summary>A feed hold: sources slow to a stop and keep their plans.</summary>
        public bool Holding;

        /// <summary>Check mode: lines are parsed and vetted, and nothing moves.</summary>
        public bool Checking;

        /// <summary>Parked and relaxed by <c>$SLP</c>, until a reset.</summary>
        public bool Asleep;

        /// <summary>The overrides of programmed feeds (0.1 to 2) and of joint moves (0.25 to 1).</summary>
        public float FeedOverride = 1, RapidOverride = 1;

        /// <summary>The frame that motion commands move and status reports show.</summary>
        public Frame Tip;

        /// <summary>A biped's torso, which takes the tip's place in moves and reports; null for an arm.</summary>
        public Torso Torso;

        /// <summary>A soft reset has stopped the robot, and the dispatcher has yet to finish it.</summary>
        public bool ResetPending;

        /// <summary>The board restarts once its last words are out.</summary>
        public bool RebootPending;

        /// <summary>The slot of flash that the robot came from.</summary>
        public readonly int RecordSlot;

        /// <summary>Lines received since boot or the last reset; while a command runs, its own number.</summary>
        public int LineCount;

        private readonly float[] wanted;

        public Machine(Board board, Record record)
        {
            Board = board;
            RecordSlot = record.Slot;
            Settings = new BoardSettings(board.Chip, record);
            Model = new RobotModel(record);
            Joints = Model.Tree.Joints;
            Period = 1f / Settings.LoopHertz;
            Clock = new FrameClock(board, Settings.LoopHertz);
            Serial = board.OpenSerial(0, Settings.TxPin, Settings.RxPin, Settings.Baud);
            Output = new Output(board, Serial, Settings.Baud);
            Guard = new Guard(Joints, Period);
            Tip = Model.Tool;
            Servos = new ServoBank(this, record);
            Sensors = new Sensors(this, record);
            wanted = new float[Joints.Length];
            Alarm ??= Joints.Length == 0 ? Alarms.NoRobot() : Alarms.HomingRequired();
        }

        public MachineState State =>
            Alarm != null ? MachineState.Alarm
            : Asleep ? MachineState.Sleep
            : Checking ? MachineState.Check
            : Holding ? (Still || (Source != null && Source.Paused) ? MachineState.Held : MachineState.Holding)
            : Source != null ? Source.State
            : Guard.Still ? MachineState.Idle : MachineState.Run;

        /// <summary>Whether the robot is at rest, and a new source may take it over. A source that only keeps it standing is idle.</summary>
        public bool Still => Source == null ? Guard.Still : Source.State == MachineState.Idle;

        /// <summary>Whether any servo gets a signal, homed or not.</summary>
        public bool Powered
        {
            get
            {
                foreach (Servo servo in Servos.All)
                {
                    if (servo.Mode != ServoMode.Off) return true;
                }

                return false;
            }
        }

        /// <summary>Moves the joint targets on by one frame.</summary>
        public void Advance()
        {
            if (Source == null)
            {
                Guard.Brake();
                return;
            }

            if (!Source.Advance(wanted)) Source = null;
            Guard.Follow(wanted);
        }

        /// <summary>Drops all planned motion. The guard brings the joints to rest and holds them.</summary>
        public void Halt()
        {
            Source?.Abort();
            Source = null;
            Holding = false;
        }

        /// <summary>Latches an alarm and halts.</summary>
        [MayAllocate]
        public void Raise(Alarm alarm)
        {
            Halt();
            if (Alarm != null && Alarm.Text == alarm.Text) return;
            Alarm = alarm;
            Output.WriteLine("ALARM:" + alarm.Code.ToString());
            Output.Message(alarm.Text);
        }

        /// <summary>The urgent half of a soft reset: the robot stops, with an alarm if it was moving.</summary>
        public void RequestReset()
        {
            if (ResetPending) return;
            MachineState state = State;
            if (state == MachineState.Run || state == MachineState.Jog || state == MachineState.Holding || state == MachineState.Home)
            {
                Raise(ResetAlarm(state == MachineState.Home));
            }

            Halt();
            ResetPending = true;
        }

        /// <summary>The rest of a soft reset. The servos keep holding.</summary>
        public void Reset()
        {
            Halt();
            if (Asleep) Alarm ??= Alarms.HomingRequired();
            ResetPending = Checking = Asleep = false;
            FeedOverride = RapidOverride = 1;
            LineCount = 0;
            Greet();
        }

        /// <summary>Prints the banner that senders wait for.</summary>
        [MayAllocate]
        public void Greet()
        {
            Output.WriteLine("\r\nGrbl 1.1h [ArmController '$' for help]");
            if (Alarm == null) return;
            Output.Message("'$H'|'$X' to unlock");
            Output.Message(Alarm.Text);
        }

        /// <summary>Why a motion command cannot be taken now, or null.</summary>
        public Outcome RefuseMotion() => Alarm != null ? Refusals.Locked(Alarm) : Homed ? null : Refusals.NotHomed();

        [MayAllocate]
        private static Alarm ResetAlarm(bool homing) =>
            homing ? new Alarm(6, "Reset during homing. Send $H again") : new Alarm(3, "Reset while moving. The robot has stopped and holds. Send $X to go on");
    }
}
