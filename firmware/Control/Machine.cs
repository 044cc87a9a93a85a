using ArmController.Firmware.Boards;
using ArmController.Firmware.Joints;
using ArmController.Firmware.Protocol;
using ArmController.Firmware.Records;

namespace ArmController.Firmware.Control
{
    /// <summary>
    /// The one state machine: what drives the joints, and whether anything may. Others read its fields and call its methods. They are
    /// fields because the interpreter never inlines a property, and a test fails if any other class writes to one.
    /// </summary>
    internal sealed class Machine : Equipment
    {
        /// <summary>Decides from this state which lines may run.</summary>
        public readonly Gate Gate;

        /// <summary>What is moving the robot, or null.</summary>
        public MotionSource Source;

        /// <summary>The latched alarm, or null.</summary>
        public Alarm Alarm;

        /// <summary>Whether <c>$H</c> has powered every servo.</summary>
        public bool Homed;

        /// <summary>A hold: all that moves slows to a stop and keeps its plan. Only '~', a reset or an alarm ends it.</summary>
        public bool Holding;

        /// <summary>A line was refused, so the waypoints that follow it would take another path than was meant.</summary>
        public bool Locked;

        /// <summary>Check mode: lines are parsed and vetted, and nothing moves.</summary>
        public bool Checking;

        /// <summary>Parked and relaxed by <c>$SLP</c>, until a reset.</summary>
        public bool Asleep;

        /// <summary>The overrides of programmed feeds (0.1 to 2) and of joint moves (0.25 to 1).</summary>
        public float FeedOverride = 1, RapidOverride = 1;

        /// <summary>A soft reset has stopped the robot, and the dispatcher has yet to finish it.</summary>
        public bool ResetPending;

        /// <summary>The board restarts once its last words are out.</summary>
        public bool RebootPending;

        /// <summary>Lines received since boot or the last reset; while a command runs, its own number.</summary>
        public int LineCount;

        /// <summary>A lock that does not last ends once this long has passed with nothing refused: a person has seen it and typed again.</summary>
        private const int QuietMicroseconds = 500000;

        private readonly float[] wanted;
        private long lockedUntil;
        private bool lockLasts, homing;

        public Machine(Board board, Record record)
            : base(board, record)
        {
            Gate = new Gate(this);
            wanted = new float[Joints.Length];
            Alarm = Joints.Length == 0 ? Alarms.NoRobot() : Alarms.HomingRequired(Joints);
        }

        public MachineState State =>
            Alarm != null ? MachineState.Alarm
            : Asleep ? MachineState.Sleep
            : Checking ? MachineState.Check
            : Holding ? (Still || (Source != null && Source.Paused) ? MachineState.Held : MachineState.Holding)
            : homing ? MachineState.Home
            : Source != null ? Source.State
            : Guard.Still ? MachineState.Idle : MachineState.Run;

        /// <summary>Whether the robot is at rest, and a new source may take it over. A source that only keeps it standing is idle.</summary>
        public bool Still => Source == null ? Guard.Still : Source.State == MachineState.Idle;

        /// <summary>Whether a source is under way and not yet held.</summary>
        public bool Moving
        {
            get
            {
                MachineState state = State;
                return state == MachineState.Run || state == MachineState.Jog || state == MachineState.Holding || state == MachineState.Home;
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

        /// <summary>Gives the joints to a source. Another that had them forgets its plan.</summary>
        public void HandTo(MotionSource source)
        {
            if (Source != source) Source?.Abort();
            Source = source;
        }

        /// <summary>Drops all planned motion. The guard brings the joints to rest and holds them.</summary>
        public void Halt() => HandTo(null);

        public void Hold() => Servos.Paused = Holding = !Asleep && !Checking;

        public void Resume() => Servos.Paused = Holding = false;

        public void Override(float feed, float rapid)
        {
            FeedOverride = feed;
            RapidOverride = rapid;
        }

        /// <summary>Stops everything, latches an alarm and tells the sender.</summary>
        [MayAllocate]
        public void Raise(Alarm alarm)
        {
            StopAll();
            if (Alarm != null && Alarm.Text == alarm.Text) return;
            Alarm = alarm;
            Notices.Give("ALARM:" + alarm.Code.ToString());
            Output.Message(alarm.Text);
        }

        /// <summary>Latches the cause for which a recovery fails, and returns that line's refusal, which is how the sender is told.</summary>
        public Outcome Latch(Alarm cause) => StateRefusals.Locked(Alarm = cause);

        /// <summary>Clears the alarm and the lock.</summary>
        public void Unlock()
        {
            Alarm = null;
            Locked = lockLasts = false;
        }

        /// <summary>Clears an alarm that only asks for homing.</summary>
        public void WaiveHoming()
        {
            if (Joints.Length > 0 && Alarm != null && Alarm.Code == Alarms.HomingCode) Alarm = null;
        }

        /// <summary>Notes a refused line. If it took G-code modes with it, no wait makes later moves right, so the lock lasts.</summary>
        public void Lock(bool lasts)
        {
            if (Alarm != null || !Homed) return;
            Locked = true;
            lockLasts |= lasts;
            lockedUntil = Clock.FrameStart + QuietMicroseconds;
        }

        /// <summary>Lines that wait behind a slow one came without a pause, however late they are read.</summary>
        public void ProlongLock()
        {
            if (Clock.FrameStart < lockedUntil) Lock(false);
        }

        public void BeginLine()
        {
            LineCount++;
            if (Locked) Locked = lockLasts || Clock.FrameStart < lockedUntil;
        }

        /// <summary>Homing has several moves, and the robot is not idle between them.</summary>
        public void SetHoming(bool on) => homing = on;

        /// <summary>Every servo follows its target.</summary>
        public void MarkHomed() => Homed = true;

        /// <summary>Lets a servo go limp.</summary>
        public void Release(int servo)
        {
            Servos.Release(servo);
            Homed = false;
        }

        public void ReleaseAll()
        {
            for (int i = 0; i < Servos.All.Length; i++) Release(i);
        }

        /// <summary>Stops driving a servo without telling it to let go.</summary>
        public void Abandon(int servo)
        {
            Servos.Abandon(servo);
            Homed = false;
        }

        /// <summary>Slews a servo to a raw signal. False, with nothing done, while the robot moves or the emergency stop is open.</summary>
        public bool DriveRaw(int servo, float signal)
        {
            if (Servos.Inhibited || Source != null || !Guard.Still) return false;
            Servos.Drive(servo, signal);
            Homed = false;
            return true;
        }

        /// <summary>Outside an alarm, a servo that still holds from before a restart is left to: it was not parked, and the arm would fall.</summary>
        public void Sleep()
        {
            StopAll();
            for (int i = 0; i < Servos.All.Length; i++)
            {
                if (Alarm != null || Servos.All[i].Mode != ServoMode.Off) Release(i);
            }

            WaiveHoming();
            Asleep = true;
        }

        public void StartChecking() => Checking = true;

        public void RequestReboot() => RebootPending = true;

        /// <summary>The urgent half of a soft reset: the robot stops, with an alarm if it was moving.</summary>
        public void RequestReset()
        {
            if (ResetPending) return;
            if (Moving) Raise(Alarms.Reset(State == MachineState.Home));
            StopAll();
            ResetPending = true;
        }

        /// <summary>The rest of a soft reset. The servos keep holding.</summary>
        public void Reset()
        {
            Halt();
            if (Asleep) Alarm ??= Alarms.HomingRequired(Joints);
            ResetPending = Checking = Asleep = Locked = lockLasts = false;
            Override(1, 1);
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

        /// <summary>Nothing is left for a hold to keep waiting, so that ends too.</summary>
        private void StopAll()
        {
            Halt();
            Servos.Stop();
            homing = false;
            Resume();
        }
    }
}
