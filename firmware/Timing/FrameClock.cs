using ArmController.Firmware.Boards;

namespace ArmController.Firmware.Timing
{
    /// <summary>Paces frames on absolute deadlines, says whether another background slice fits before the next, and collects garbage in the slack.</summary>
    internal sealed class FrameClock
    {
        /// <summary>The budget of one background slice.</summary>
        public const int SliceOpcodes = 3500;

        /// <summary>When the present frame began, in microseconds since boot.</summary>
        public long FrameStart;

        /// <summary>Microseconds from the last deadline to the start of its frame.</summary>
        public int Lateness;

        /// <summary>Frames run, and deadlines given up because a frame ran long.</summary>
        public long Frames, MissedFrames;

        /// <summary>Microseconds that the last garbage collection took, and the bytes that it left free.</summary>
        public int CollectionMicroseconds, FreeBytes;

        /// <summary>Microseconds.</summary>
        public readonly int Period;

        /// <summary>The interpreter's speed, measured at boot.</summary>
        public readonly int NanosecondsPerOpcode;

        private const int ProbeTurns = 500, ProbeOpcodesPerTurn = 13;

        /// <summary>A call takes as long as 5 opcodes and a native one as 23, so a slice takes about this much longer than its count.</summary>
        private const int CallPercent = 30;

        /// <summary>What follows the last slice of a frame: sending output, and getting back to the wait.</summary>
        private const int EpilogueOpcodes = 400;

        /// <summary>Closer to the deadline than this, a sleep might miss its tick edge and last a whole tick.</summary>
        private const int SpinMicroseconds = 1000;

        /// <summary>An allowance for what the board does not count, such as message text.</summary>
        private const int GarbagePerFrame = 16;

        /// <summary>The interpreter caches call frames on the heap. A collection frees them, and the next moves take them back.</summary>
        private const int CallFrameBytes = 18 * 1024;

        /// <summary>A collection visits every dead object, so the megabytes that PSRAM has room for would stop the loop for many frames.</summary>
        private const int MostSpareBytes = 96 * 1024;

        private readonly Board board;
        private readonly int expectedSlice, epilogue;
        private long deadline, sliceStart;
        private int longestSlice, framesSinceCollection, spare;
        private bool started, collectionDue;

        public FrameClock(Board board, int hertz)
        {
            this.board = board;
            Period = 1000000 / hertz;
            long before = board.Now();
            Probe(1);
            NanosecondsPerOpcode = (int)((board.Now() - before) * 1000 / (ProbeTurns * ProbeOpcodesPerTurn));
            longestSlice = expectedSlice = (int)((long)NanosecondsPerOpcode * SliceOpcodes * (100 + CallPercent) / 100000);
            epilogue = NanosecondsPerOpcode * EpilogueOpcodes / 1000 + 100;
        }

        /// <summary>Microseconds until the next deadline.</summary>
        public int Slack() => (int)(deadline - board.Now());

        /// <summary>Asked before each slice. The time between two calls shows what slices really take, native code included.</summary>
        public bool SliceFits()
        {
            long now = board.Now();
            if (sliceStart >= FrameStart && now - sliceStart > longestSlice)
            {
                // A stuck bus or a write to flash says nothing about the next slice.
                longestSlice = now - sliceStart < 2 * expectedSlice ? (int)(now - sliceStart) : 2 * expectedSlice;
            }

            sliceStart = now;
            return deadline - now > longestSlice + epilogue + (collectionDue ? CollectionMicroseconds : 0);
        }

        public void WaitForFrame()
        {
            if (started) CollectInSlack();
            else Start();

            long now = board.Now();
            for (; now < deadline; now = board.Now())
            {
                if (deadline - now > SpinMicroseconds) board.SleepToTick();
            }

            FrameStart = now;
            Lateness = (int)(now - deadline);
            Frames++;
            if (longestSlice > expectedSlice) longestSlice -= longestSlice / 256 + 1;

            // Lost time is never made up: each frame moves the robot by one period, so an overrun slows it and cannot make it jump.
            int missed = (Lateness + Period / 2) / Period;
            MissedFrames += missed;
            deadline += (long)(missed + 1) * Period;
        }

        private static float Probe(float x)
        {
            for (int i = 0; i < ProbeTurns; i++) x = x * 0.5f + 1;
            return x;
        }

        /// <summary>Clears what start-up left, and puts the deadlines on tick edges, so that a plain sleep ends on them.</summary>
        private void Start()
        {
            started = true;
            Collect();
            board.SleepToTick();
            deadline = board.Now();
        }

        /// <summary>
        /// Once garbage fills half of the spare heap, collects when there is time. At three quarters it collects regardless,
        /// because a late frame is better than a pause in the middle of a control step.
        /// </summary>
        private void CollectInSlack()
        {
            int garbage = board.Garbage + ++framesSinceCollection * GarbagePerFrame;
            collectionDue = garbage > spare / 2;
            if (collectionDue && (Slack() > CollectionMicroseconds + epilogue / 2 || garbage > spare / 4 * 3)) Collect();
        }

        private void Collect()
        {
            long before = board.Now();
            FreeBytes = board.CollectGarbage();
            CollectionMicroseconds = (int)(board.Now() - before);
            spare = FreeBytes > 2 * CallFrameBytes ? FreeBytes - CallFrameBytes : FreeBytes / 2;
            if (spare > MostSpareBytes) spare = MostSpareBytes;
            framesSinceCollection = 0;
            collectionDue = false;
        }
    }
}
