using System;
using ArmController.Firmware.Boards;
using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;
using ArmController.Firmware.Records;
using ArmController.Firmware.Reports;
using ArmController.Firmware.Safety;
using ArmController.Firmware.Storage;
using ArmController.Firmware.Timing;

namespace ArmController.Firmware.Loop
{
    /// <summary>The firmware's timed loop. Each frame: write the outputs, read the sensors, control step, then background slices.</summary>
    internal sealed class Controller : Application
    {
        private const int MaxSlicesPerFrame = 400;

        public Machine Machine;

        private FrameClock clock;
        private Receiver receiver;
        private Worker[] workers;
        private Subsystem[] subsystems;
        private int nextWorker;

        public Controller(Board board)
        {
            Record record = RecordStore.Load(board);
            try
            {
                Start(board, record);
            }
            catch (Exception exception)
            {
                // Restarting frees whatever this record has opened. Where the call returns, the board runs without a robot until then.
                if (record.Slot < 0) throw;
                RecordStore.Reject(board, exception.GetType().Name + ": " + exception.Message);
                board.Reboot();
                Start(board, new Record());
                return;
            }

            Machine.Greet();
            string rejection = RecordStore.RejectionOfLatest(board);
            if (rejection != null) Machine.Output.Message("The latest stored robot would not start (" + rejection + ")");
        }

        public override string StateName => StateNames.Of(Machine.State);

        public override int Line => Machine.Source == null ? 0 : Machine.Source.Line;

        public override float[] Targets => Machine.Guard.Position;

        public override long FrameStart => clock.FrameStart;

        public override int Lateness => clock.Lateness;

        public override void RunFrame()
        {
            clock.WaitForFrame();

            // The PWM hardware keeps pulsing whatever happens here, so the loop goes on, in the safe state. Each stage is caught by
            // itself, or one that throws in every frame would keep the later ones from telling the user.
            try
            {
                // Input comes first, so that a hold or a reset acts in this very step.
                Receive();
                long start = Machine.Board.Now();
                Step();
                Machine.Timing.Add((int)(Machine.Board.Now() - start), clock.Lateness);
            }
            catch (Exception exception)
            {
                Machine.Raise(Alarms.Crash(exception));
            }

            try
            {
                // One slice always runs, even in a late frame, so that background work never starves.
                Slice();
                bool busy = true;
                for (int count = 0; busy && count < MaxSlicesPerFrame && clock.SliceFits(); count++) busy = Receive() || Slice();
            }
            catch (Exception exception)
            {
                Machine.Raise(Alarms.Crash(exception));
            }

            try
            {
                Machine.Output.Flush();
                if (Machine.RebootPending && Machine.Output.IsEmpty) Reboot();
            }
            catch (Exception exception)
            {
                Machine.Raise(Alarms.Crash(exception));
            }
        }

        private void Start(Board board, Record record)
        {
            Machine machine = Machine = new Machine(board, record);
            clock = machine.Clock;
            var reporter = new StatusReporter(machine);
            reporter.Receiver = receiver = new Receiver(machine.Serial, new RealTime(machine, reporter));

            var parts = new Parts();
            var motion = new MotionParts(machine, record, parts);
            parts.Gcode = motion.Gcode;
            Supervisor supervisor = HardwareParts.Install(machine, record, parts, motion.Queue);
            WalkingParts.Install(machine, record, parts);
            SetupParts.Install(machine, record, parts, supervisor);

            var stats = new StatsCommand(machine, receiver);
            parts.Add(stats);
            parts.Add(new HelpCommand(machine));
            parts.Add(new SettingsCommand(machine));
            parts.Add(new BuildInfoCommand(machine));
            parts.Add(new CheckModeCommand(machine));
            parts.Add(new WhereCommand(machine));
            parts.Add(new PushCommand(machine));
            parts.Add(new PullCommand(machine));
            parts.Add(reporter);
            parts.Add(new Dispatcher(machine, receiver, parts.Commands(), parts.Gcode));
            workers = parts.Workers();
            subsystems = stats.Subsystems = parts.Subsystems();
        }

        [MayAllocate]
        private void Reboot() => Machine.Board.Reboot();

        /// <summary>The control step. The allocation gate and the meter know this method by name.</summary>
        private void Step()
        {
            Machine.Servos.Write(Machine.Guard.Position);
            foreach (Subsystem subsystem in subsystems) subsystem.Step();
            Machine.Advance();
        }

        /// <summary>A slice that takes in serial bytes. The allocation gate and the meter know this method by name.</summary>
        private bool Receive() => receiver.Poll();

        /// <summary>One slice for the next worker that has work. The allocation gate and the meter know this method by name.</summary>
        private bool Slice()
        {
            for (int i = workers.Length; i > 0; i--)
            {
                Worker worker = workers[nextWorker];
                if (++nextWorker == workers.Length) nextWorker = 0;
                if (worker.Work()) return true;
            }

            return false;
        }
    }
}
