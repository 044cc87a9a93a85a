using System;
using ArmController.Firmware.Boards;
using ArmController.Firmware.Control;
using ArmController.Firmware.Features;
using ArmController.Firmware.Protocol;
using ArmController.Firmware.Records;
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
        private Worker lastWorker;
        private Subsystem firstSubsystem;

        public Controller(Board board)
        {
            Record record = RecordStore.Load(board);

            // The record is sound, so it stays in force for the next image.
            string lack = Image.Lack(record);
            if (lack != null) record = new Record { Slot = record.Slot };
            try
            {
                Start(board, record);
            }
            catch (Exception exception)
            {
                // Restarting frees whatever this record has opened. Where the call returns, the board runs without a robot until then.
                if (record.Slot < 0 || lack != null) throw;
                RecordStore.Reject(board, exception.GetType().Name + ": " + exception.Message);
                board.Reboot();
                Start(board, new Record());
                return;
            }

            // Building leaves small gaps between the parts, and the interpreter does not compact to find room for a call.
            record = null;
            board.Compact();
            Machine.Greet();
            if (lack != null) Machine.Output.Message(lack);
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
                // The frame has just taken in bytes. Those that trickle in must not be all that is done while a line is on the wire.
                bool heard = false;
                for (int count = 0; count < MaxSlicesPerFrame; count++)
                {
                    Room room = clock.SliceRoom();
                    if (room == Room.None) break;
                    bool listens = heard ? receiver.Backlog > 0 : count > 0;
                    heard = listens && Receive();
                    if (!heard && !Slice(room == Room.Brief) && listens) break;
                }
            }
            catch (Exception exception)
            {
                Machine.Raise(Alarms.Crash(exception));
            }

            try
            {
                Machine.Output.Flush();
                if (Machine.Notices.Leaving) Machine.Notices.Track();
                if (Machine.RebootPending && Machine.Output.IsEmpty) Reboot();
            }
            catch (Exception exception)
            {
                Machine.Raise(Alarms.Crash(exception));
            }
        }

        private void Start(Board board, Record record)
        {
            Machine = new Machine(board, record);
            clock = Machine.Clock;
            receiver = Machine.Receiver;
            Parts built = new Builder(Machine, record).Parts;
            lastWorker = built.Worker;
            Subsystem[] subsystems = built.Subsystems;
            firstSubsystem = subsystems[0];
            for (int i = 1; i < subsystems.Length; i++) subsystems[i - 1].Next = subsystems[i];
        }

        [MayAllocate]
        private void Reboot() => Machine.Board.Reboot();

        /// <summary>The control step. The allocation gate and the meter know this method by name.</summary>
        private void Step()
        {
            Machine.Servos.Write(Machine.Guard.Position);
            for (Subsystem subsystem = firstSubsystem; subsystem != null; subsystem = subsystem.Next) subsystem.Step();
            Machine.Advance();
        }

        /// <summary>A slice that takes in serial bytes. The allocation gate and the meter know this method by name.</summary>
        private bool Receive() => receiver.Poll();

        /// <summary>One slice for the next worker that has work. The allocation gate and the meter know this method by name.</summary>
        private bool Slice(bool onlyBrief)
        {
            Worker last = lastWorker, worker = last;
            do
            {
                worker = worker.Next;
                if (onlyBrief ? worker.Brief && worker.Work() : (lastWorker = worker).Work()) return true;
            }
            while (worker != last);
            return false;
        }
    }
}
